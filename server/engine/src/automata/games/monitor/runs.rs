//! The monitor for the runs of a spec, which also remembers the step before.

use ltlskel_model::{Codes, FormulaId, Spec};

use super::builder::{Builder, Patterns};
use super::{Goal, Monitor};
use crate::automata::coding::encode;
use crate::automata::past::PastCompiler;
use crate::automata::tableau::Junction::And;
use crate::automata::tableau::{Claim, Wire};
use crate::schedule::Context;

/// A word is a run if it keeps `invariants` at each step and meets the one goal of `monitor`.
pub(in crate::automata::games) struct RunMonitor {
    pub(in crate::automata::games) monitor: Monitor,
    pub(in crate::automata::games) invariants: Vec<Wire>,
    /// False at step 0 alone.
    pub(in crate::automata::games) started: Wire,
    /// For each bit of the inputs, and then of the outputs, its value one step ago.
    pub(in crate::automata::games) echoes: Vec<Wire>,
    /// For each watched formula, its truth now and one step ago.
    pub(in crate::automata::games) watched: Vec<[Wire; 2]>,
}

impl RunMonitor {
    /// The formulas of `watched` must not look ahead.
    pub(in crate::automata::games) fn new(
        spec: &Spec,
        watched: &[FormulaId],
        context: Context,
    ) -> Self {
        let (coding, encoded) = encode(spec, &spec.formulas, Codes::Canonical);
        let (formulas, patterns) = (&*encoded.formulas, &mut Patterns::default());
        let past = PastCompiler::new(coding, formulas, context.tuning.rewriting);
        let (goals, choiceless) = Default::default();
        let mut builder = Builder { formulas, past, patterns, context, goals, choiceless };
        let mut parts = Vec::new();
        for statement in &spec.statements {
            // Each bit has a latch anyway, so a rule about two steps needs none of its own.
            builder.past.all_are_registers = spec.formulas.next_depth(statement.formula) <= 1;
            parts.push(builder.unlatched_root(encoded.of(statement.formula)));
        }
        let parts = match Goal::join(And, parts) {
            Goal::Join(And, parts) => parts,
            only => vec![only],
        };
        let (mut invariants, mut rest) = (Vec::new(), Vec::new());
        for part in parts {
            match part {
                Goal::Ever(failure, false) => invariants.push(!failure),
                other => rest.push(other),
            }
        }
        let past = &mut builder.past;
        let watch = |&formula: &FormulaId| {
            let term =
                past.normaliser.term(Claim { formula: encoded.of(formula), value: true, delay: 0 });
            let now = past.value(term, 0);
            [now, past.latches.delay(now)]
        };
        let watched = watched.iter().map(watch).collect();
        let mut latches = builder.past.latches;
        let goal = Goal::join(And, rest).latched(&mut latches).recurring(&mut latches);
        let bits = Vec::from_iter(latches.tableau.signals());
        let echoes = bits.into_iter().map(|bit| latches.echo(bit)).collect();
        let started = latches.since_step(1);
        latches.tableau.rules.extend(&invariants);
        latches.tableau.drop_repeats();
        let monitor = Monitor { latches, goals: vec![goal] };
        RunMonitor { monitor, invariants, started, echoes, watched }
    }
}
