//! Verdicts, coverage and skeletons over implementations.
//!
//! The winning moves of the game form an automaton, on which the methods for runs work unchanged.
//! Without assumptions, an implementation of the whole is one of each part, side by side, and each has
//! a run on every input sequence. So each part then gets a game of its own.

use std::cell::OnceCell;

use ltlskel_model::{
    Advice, Allowance, Event, OutputId, Role, ScopeId, Signal, Skeleton, Spec, Timing, UnaryOp,
    Verdict, WantedSkeletons,
};

use super::coverage::restrict;
use super::instrument::{allowed, probe_of};
use super::skeleton::Assembly;
use super::verdicts::{Findings, Runs, Verdicts, Wanted, self_composition};
use crate::automata::games::{Game, Patterns};
use crate::automata::symbolic::Automaton;
use crate::decompose::{Embedding, Part, Shape, split};
use crate::schedule::Context;
use crate::schedule::portfolio::SkeletonSearch;

pub(crate) struct Implementations<'a> {
    spec: &'a Spec,
    /// That of `spec`. The system must win it.
    game: &'a Game,
    parts: OnceCell<Parts>,
}

struct Parts {
    /// The smallest first.
    shapes: Vec<Shape>,
    is_whole: bool,
    /// For each shape, the automaton of its histories once that is built; `None` where it has none.
    automata: Vec<OnceCell<Option<Automaton>>>,
}

impl<'a> Implementations<'a> {
    pub(crate) fn new(spec: &'a Spec, game: &'a Game) -> Self {
        Implementations { spec, game, parts: OnceCell::new() }
    }

    fn parts(&self, context: Context) -> &Parts {
        self.parts.get_or_init(|| {
            let spec = self.spec;
            let mut shapes = if spec.has_assumptions() { Vec::new() } else { split(spec, context) };
            let is_whole = shapes.iter().map(|shape| shape.parts.len()).sum::<usize>() <= 1;
            if is_whole {
                let part = Part { embedding: Embedding::new(spec, spec.signals()), is_total: true };
                shapes = vec![Shape { spec: spec.clone(), parts: vec![part] }];
            }
            for part in shapes.iter_mut().flat_map(|shape| &mut shape.parts) {
                part.is_total = true;
            }
            shapes.sort_by_key(|shape| shape.spec.formulas.len());
            Parts { automata: shapes.iter().map(|_| OnceCell::new()).collect(), shapes, is_whole }
        })
    }

    fn automaton(&self, shape: usize, context: Context) -> Option<&Automaton> {
        let parts = self.parts(context);
        let build = || {
            if parts.is_whole {
                return self.game.histories(context);
            }
            let mut owed = Spec { scopes: vec![Vec::new()], ..parts.shapes[shape].spec.clone() };
            for statement in &mut owed.statements {
                statement.role = Role::Guarantee { scope: ScopeId(0), promise: statement.formula };
            }
            Game::new(&owed, &mut Patterns::default(), context).histories(context)
        };
        parts.automata[shape].get_or_init(build).as_ref()
    }

    /// An output that is fixed over `runs` is so over implementations, and is left out.
    pub(crate) fn choices(&self, runs: Option<&Runs>, context: Context) {
        let is_wanted = |output| runs.is_none_or(|runs| !runs.is_fixed(output));
        let shapes = &self.parts(context).shapes;
        context.in_turns(shapes.iter().enumerate(), |&mut (index, shape)| {
            let wanted =
                shape.spec.shown_outputs().filter(|own| is_wanted(shape.outputs()[own.index()]));
            let wanted = Vec::from_iter(wanted);
            if wanted.is_empty() {
                return;
            }
            let automaton = self.automaton(index, context.on_part(shape.outputs()));
            find_verdicts(&shape.spec, automaton, wanted, &|own, verdict| {
                for Part { embedding, .. } in &shape.parts {
                    answer(
                        Event::Verdict(embedding.output(own), embedding.verdict(verdict, &[])),
                        context,
                    );
                }
            });
        });
        let is_uncovered =
            |&output: &OutputId| is_wanted(output) && runs.is_none_or(|it| !it.is_covered(output));
        self.coverage(self.spec.shown_outputs().filter(is_uncovered), context);
    }

    /// Whether an implementation has a choice where no `allow open … when …` covers it, by a probe
    /// as in [`coverage`](super::coverage).
    fn coverage(&self, outputs: impl Iterator<Item = OutputId>, context: Context) {
        let (plain, mut spec) = (self.spec, self.spec.clone());
        let scope = ScopeId::new(spec.scopes.len());
        spec.scopes.push(Vec::new());
        let mut probed = Vec::new();
        for output in outputs.filter(|&output| plain.allowance(output) == Allowance::When) {
            let allowed = allowed(&mut spec, output);
            // No one probe can follow a condition on which the two runs need not agree.
            let may_differ =
                |it: &Signal| spec.timing == Timing::Moore || matches!(it, Signal::Output(_));
            if spec.formulas.read_now(allowed).iter().any(may_differ) {
                continue;
            }
            let uncovered = spec.formulas.negation(allowed);
            let (_, same) = probe_of(&mut spec, output, uncovered);
            let formula = spec.formulas.unary(UnaryOp::Globally, same);
            spec.add_guarantee(scope, formula);
            probed.push(output);
        }
        if probed.is_empty() {
            return;
        }
        let automaton = Game::new(&spec, &mut Patterns::default(), context).histories(context);
        let probes = Vec::from_iter(spec.output_ids().skip(plain.outputs.len()));
        find_verdicts(&spec, automaton.as_ref(), probes, &|probe, verdict| {
            let output = probed[probe.index() - plain.outputs.len()];
            let found = verdict.witness().map(|witness| restrict(witness, false, output, plain));
            answer(
                Event::Advice(Advice::Uncovered(
                    output,
                    found.map_or(Verdict::Fixed, Verdict::Open),
                )),
                context,
            );
        });
    }

    pub(crate) fn skeletons(&self, wanted: &WantedSkeletons, context: Context) {
        let shapes = &self.parts(context).shapes;
        let listen = |event| answer(event, context);
        let (mut assembly, inner) =
            (Assembly::new(self.spec, shapes, wanted), context.answering_to(&listen));
        context.in_turns(shapes.iter().enumerate(), |&mut (index, shape)| {
            let (missing, context) = (assembly.missing(index), inner.on_part(shape.outputs()));
            if !missing.is_empty() {
                let found = &mut |skeleton| assembly.add(index, skeleton, context);
                find_skeletons(
                    &shape.spec,
                    self.automaton(index, context),
                    missing,
                    context,
                    found,
                );
            }
            assembly.publish(inner);
        });
    }
}

fn answer(event: Event, context: Context) {
    context.answer(Event::OverImplementations(Box::new(event)));
}

/// With no histories there are no verdicts.
fn find_verdicts(
    spec: &Spec,
    histories: Option<&Automaton>,
    outputs: Vec<OutputId>,
    found: &(dyn Fn(OutputId, &Verdict) + Sync),
) {
    let mut known = Verdicts::unknown(spec.outputs.len());
    if let Some(automaton) = histories {
        let findings = Findings::new(&mut known, Wanted { outputs, history: 0 }, found);
        self_composition::search(automaton, spec.timing, &findings);
    }
}

/// Each of `wanted` lists the outputs of one skeleton. With no histories it has no states.
pub(super) fn find_skeletons(
    spec: &Spec,
    histories: Option<&Automaton>,
    wanted: Vec<Vec<OutputId>>,
    context: Context,
    found: &mut dyn FnMut(Skeleton),
) {
    match histories {
        Some(automaton) => {
            SkeletonSearch::new(automaton, spec.timing, wanted, context).resume(found)
        }
        None => wanted.into_iter().for_each(|outputs| found(Skeleton::empty(spec.timing, outputs))),
    }
}
