//! What one more guarantee does to the runs of a part.

use itertools::Itertools;
use ltlskel_bdd::Bdd;
use ltlskel_model::{Formula, FormulaId, OutputId, Remedy, Repair, ScopeId, Value, ValueSet};

use super::choices;
use super::search::{Found, GapSearch};
use crate::automata::games::Time;
use crate::schedule::limits::MAX_RAGGED_BITS;

/// A repair that blocks no inputs and leaves every trigger reachable.
pub(super) struct Trial {
    pub(super) repair: Repair,
    /// The moves that runs still make.
    pub(super) moves: Bdd,
    pub(super) closes_its_gap: bool,
    /// The other gaps, by their places, that no choice is left of.
    pub(super) also_closes: Vec<usize>,
    /// Whether each output still takes all the values that it took.
    pub(super) keeps_values: bool,
}

/// What the runs have before any repair.
pub(super) struct Baseline {
    /// Each state with the inputs that a run can go on with.
    domain: Bdd,
    /// For each rule whose trigger some run meets, the moves that meet it.
    triggers: Vec<Bdd>,
    values: Vec<(OutputId, ValueSet)>,
}

impl GapSearch {
    pub(super) fn baseline(&self) -> Baseline {
        let (formulas, moves) = (&self.spec.formulas, &self.prefixes.moves);
        let rules = self.spec.statements.iter().flat_map(|it| formulas.rules(it.formula));
        let triggers = rules.filter(|rule| rule.is_always).map(|rule| rule.premises).unique();
        let triggers = triggers.filter_map(|premises| self.meeting(&premises).map(|it| it.0));
        Baseline {
            domain: moves.exists(&self.graph.alphabet().output_set),
            triggers: triggers.filter(|trigger| trigger.meets(moves)).collect(),
            values: self.values(moves),
        }
    }

    /// The moves by which all of `parts` are seen to hold at one step, and which step that is.
    pub(super) fn meeting(&self, parts: &[FormulaId]) -> Option<(Bdd, Time)> {
        let (graph, formulas) = (&self.graph, &self.spec.formulas);
        let looks_ahead = parts.iter().any(|&part| formulas.has_future(part));
        let time = if looks_ahead { Time::Before } else { Time::Now };
        let each: Option<Vec<Bdd>> =
            parts.iter().map(|&it| graph.function(formulas, it, time)).collect();
        let started = looks_ahead.then(|| graph.started.clone());
        Some((graph.manager().all(each?.into_iter().chain(started)), time))
    }

    /// The values of each output in `moves`. Of a wide one, only its least and its greatest.
    fn values(&self, moves: &Bdd) -> Vec<(OutputId, ValueSet)> {
        let (manager, alphabet) = (self.graph.manager(), self.graph.alphabet());
        let others = moves.support().into_iter().filter(|var| !alphabet.outputs.contains(var));
        let taken = moves.exists(&manager.var_set(others));
        let values = |output| {
            let field = alphabet.output(output);
            if field.vars.len() <= MAX_RAGGED_BITS {
                return field.values(manager, &taken);
            }
            let ends = [field.least(manager, &taken), field.greatest(manager, &taken)];
            ValueSet::new(ends.into_iter().flatten().map(|it| (it, it)), field.last)
        };
        self.spec.shown_outputs().map(|output| (output, values(output))).collect()
    }

    /// The moves that keep `statement`, whose rules look at most one step ahead.
    pub(super) fn keeping(&self, statement: FormulaId) -> Option<Bdd> {
        let (formulas, manager) = (&self.spec.formulas, self.graph.manager());
        let mut kept = manager.constant(true);
        for rule in formulas.rules(statement) {
            let (met, time) = self.meeting(&[&rule.premises[..], &[rule.effect]].concat())?;
            let premises = rule.premises.iter().map(|&it| self.graph.function(formulas, it, time));
            let mut triggered = manager.all(premises.collect::<Option<Vec<_>>>()?);
            if !rule.is_always {
                triggered = &triggered - &self.graph.started;
            } else if time == Time::Before {
                triggered &= &self.graph.started;
            }
            kept &= &triggered.implies(&met);
        }
        Some(kept)
    }

    /// Tries `statement` as a repair of the gap `found[index]`. `None` where it is none.
    pub(super) fn try_out(
        &self,
        baseline: &Baseline,
        (found, index): (&[Found], usize),
        remedy: Remedy,
        statement: FormulaId,
    ) -> Option<Trial> {
        let (graph, old) = (&self.graph, &self.prefixes.moves);
        let rule = self.keeping(statement)?;
        let moves = graph.prefixes(&[old & &rule]).moves;
        let domain = moves.exists(&graph.alphabet().output_set);
        let states = domain.exists(&graph.alphabet().input_set);
        let blocks_inputs = moves.is_false() || domain != &baseline.domain & &states;
        if blocks_inputs
            || old.is_within(&rule)
            || !baseline.triggers.iter().all(|it| it.meets(&moves))
        {
            return None;
        }
        let own = &found[index].group;
        let closes_its_gap = self.choices.unaccepted(&self.spec, graph, &moves, own).is_false();
        // Another gap is not closed by being tied to this one's outputs, as in `a <-> b`.
        let untied = moves.exists(&choices::var_set(graph, own.roots.clone()));
        let is_closed = |&other: &usize| {
            self.choices.unaccepted(&self.spec, graph, &untied, &found[other].group).is_false()
        };
        let also_closes =
            (0..found.len()).filter(|&other| other != index).filter(is_closed).collect();
        let values = self.values(&moves);
        let is_own = |output| found[index].gap.outputs().contains(&output);
        let narrowed =
            values.iter().zip(&baseline.values).filter(|(new, old)| new != old && is_own(new.0));
        let constants = narrowed.filter_map(|((output, new), _)| Some((*output, new.only()?)));
        let makes_constant: Option<(OutputId, Value)> = constants.min();
        let statement = Formula::new(&self.spec.formulas, statement);
        let repair = Repair { remedy, statement, scope: ScopeId(0), makes_constant };
        Some(Trial {
            repair,
            moves,
            closes_its_gap,
            also_closes,
            keeps_values: values == baseline.values,
        })
    }
}
