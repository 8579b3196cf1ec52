//! Whether a given skeleton is right: the model checker of Finkbeiner and Torfah.

mod checker;
mod wellformed;

use std::sync::OnceLock;

use ltlskel_bdd::budget;
use ltlskel_model::{Event, Request, Spec, Verification, WantedSkeletons};

pub(crate) use checker::model_check;

use super::skeleton;
use super::verdicts::Runs;
use crate::automata::machine::{Machine, SubsetConstruction};
use crate::automata::symbolic::{Alphabet, Automaton};
use crate::schedule::{Context, portfolio};

pub(crate) fn answer(spec: &Spec, request: &Request, runs: &Runs, context: Context) {
    let Some(candidate) = &request.candidate else { return };
    let alphabet = Alphabet::declared(spec, context.memory_mib);
    if let Some(flaw) = wellformed::flaw(candidate, &alphabet) {
        return context.answer(Event::Verification(Verification::Malformed(flaw)));
    }
    let by_subsets = || {
        let (automaton, outputs) = (Automaton::of_runs(spec, context), candidate.outputs.clone());
        let mut subsets = SubsetConstruction::new(&automaton, spec.timing, outputs, context);
        let alphabet = &automaton.alphabet;
        model_check(&Machine::import(candidate, alphabet), &mut |it| subsets.node(it), alphabet)
    };
    let by_skeleton = || {
        let whole = candidate.outputs.len() == spec.shown_outputs().count();
        let own = if whole { Vec::new() } else { candidate.outputs.clone() };
        let (wanted, truth) =
            (WantedSkeletons { own, whole, ..Default::default() }, OnceLock::new());
        let keep = |event| {
            if let Event::Skeleton(found) | Event::OwnSkeleton(_, found) = event {
                truth.get_or_init(|| found);
            }
        };
        // A product that does not fit leaves nothing out, as the subsets may still answer.
        skeleton::answer(
            spec,
            &wanted,
            runs,
            None,
            context.answering_to(&keep).noting_to(&OnceLock::new()),
        );
        let truth = truth.get().unwrap_or_else(|| budget::give_up());
        let [candidate, truth] = [candidate, truth].map(|it| Machine::import(it, &alphabet));
        model_check(&candidate, &mut |index| truth.node(index).into(), &alphabet)
    };
    let counterexample = portfolio::verify(context, by_subsets, by_skeleton);
    context.answer(Event::Verification(
        counterexample.map_or(Verification::Correct, Verification::Wrong),
    ));
}
