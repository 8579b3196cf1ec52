//! The choice between the methods that find skeletons.
//!
//! The subset construction suits skeletons with many states. Abstraction refinement suits specs with
//! many subsets and few states. They take turns of growing length. Squeezing comes first where the
//! spec's own automaton was not built in a moment, and excerpts stand in meanwhile.

use itertools::Itertools;
use ltlskel_bdd::budget::{self, Stopped};
use ltlskel_model::{OutputId, Skeleton, Spec, Timing};

use crate::automata::machine::{Machine, SubsetConstruction, Subsets};
use crate::automata::symbolic::Automaton;
use crate::automata::tableau::{Bound, Tableau};
use crate::questions::skeleton::{AbstractionRefinement, Assembly, excerpt, witness_excerpt};
use crate::schedule::limits::STRONGER_SPECS;
use crate::schedule::methods::{ABSTRACTION_REFINEMENT, EXCERPT, SQUEEZING, SUBSETS};
use crate::schedule::turns::{Turn, take_turns};
use crate::schedule::{Context, Rounds, Shortcut};

/// Finds the skeletons over runs that `assembly` lacks. `automaton` is that of its only shape.
pub(crate) fn search_shapes(
    assembly: &mut Assembly,
    mut automaton: Option<Automaton>,
    context: Context,
) {
    let unfinished = take_turns(0..assembly.shapes.len(), |&mut shape, turn| {
        if turn != Turn::Quick {
            // What the earlier turns found must not wait for this long one.
            assembly.publish(context);
            let spec = &assembly.shapes[shape].spec;
            if automaton.is_none() {
                assembly.publish_excerpts(shape, context, |own, witness| {
                    witness_excerpt(spec, own, witness)
                });
            }
        }
        turn.run(|| search_shape(assembly, shape, automaton.take(), context))
    });
    assembly.publish(context);
    if let Some(&(_, why)) = unfinished.first() {
        budget::pass_on(why);
    }
}

fn search_shape(
    assembly: &mut Assembly,
    shape: usize,
    automaton: Option<Automaton>,
    context: Context,
) {
    let spec = &assembly.shapes[shape].spec;
    let context = context.on_part(assembly.shapes[shape].outputs());
    let squeezes = match context.tuning.squeezing {
        Shortcut::Never => false,
        Shortcut::WhenSlow => automaton.is_none(),
        Shortcut::First => true,
    };
    if squeezes && !assembly.missing(shape).is_empty() {
        for skeleton in squeeze(spec, assembly.missing(shape), context) {
            assembly.add(shape, skeleton, context);
        }
    }
    let wanted = assembly.missing(shape);
    if wanted.is_empty() {
        return;
    }
    let automaton = automaton.unwrap_or_else(|| Automaton::of_runs(spec, context));
    let mut search = SkeletonSearch::new(&automaton, spec.timing, wanted, context);
    _ = Turn::Quick.run(|| search.resume(&mut |found| assembly.add(shape, found, context)));
    assembly.publish_excerpts(shape, context, |own, witness| {
        context.run(&EXCERPT, || excerpt(&mut search.construction.subsets, own, witness)).ok()
    });
    search.resume(&mut |found| assembly.add(shape, found, context));
}

/// Those of the `wanted` skeletons that a weaker and a stronger spec agree on.
///
/// More runs can only add values and edges. So where the two have the same skeleton, every spec
/// between them has it too. That is so for most specs of the form `A -> G`, whose automata are
/// large and whose skeletons are tiny.
fn squeeze(spec: &Spec, wanted: Vec<Vec<OutputId>>, context: Context) -> Vec<Skeleton> {
    let skeletons = |bound: Bound, wanted: Vec<Vec<OutputId>>| {
        let tableau = Tableau::bound(spec, bound, context.tuning)?;
        let mut found = Vec::new();
        _ = context.run(&SQUEEZING, || {
            let automaton = Automaton::build(&tableau, context);
            if !automaton.initial.is_false() {
                SkeletonSearch::new(&automaton, spec.timing, wanted, context)
                    .resume(&mut |it| found.push(it));
            }
        });
        Some(found)
    };
    let mut upper = skeletons(Bound::Weaker, wanted).unwrap_or_default();
    let mut decided = Vec::new();
    for rank in 0..STRONGER_SPECS {
        if upper.is_empty() {
            break;
        }
        let undecided = upper.iter().map(|skeleton| skeleton.outputs.clone()).collect();
        let Some(lower) = skeletons(Bound::Stronger(rank), undecided) else { break };
        // The form is canonical, so equal skeletons are equal values.
        decided.extend(upper.extract_if(.., |skeleton| lower.contains(skeleton)));
    }
    decided
}

/// The search for some skeletons of one automaton. It can be stopped at any point and resumed.
pub(crate) struct SkeletonSearch<'a> {
    /// Abstraction refinement and excerpts share its expansions of subsets.
    construction: SubsetConstruction<'a>,
    /// The outputs of all wanted skeletons together.
    outputs: Vec<OutputId>,
    /// The sets of outputs whose skeletons are still missing.
    wanted: Vec<Vec<OutputId>>,
    /// A method is dropped once it lacks memory.
    is_constructing: bool,
    refinements: Vec<AbstractionRefinement>,
    /// A machine from which all wanted skeletons can be projected.
    solved: Option<Machine>,
    rounds: Rounds,
    context: Context<'a>,
}

impl<'a> SkeletonSearch<'a> {
    /// Each of `wanted` lists, in rising order, the outputs of one skeleton.
    pub(crate) fn new(
        automaton: &'a Automaton,
        timing: Timing,
        wanted: Vec<Vec<OutputId>>,
        context: Context<'a>,
    ) -> Self {
        let outputs = wanted.iter().flatten().copied().sorted().dedup().collect_vec();
        let mut refinements = Vec::new();
        if context.tuning.abstraction_refinement != Shortcut::Never {
            let narrower = wanted.iter().filter(|set| **set != outputs);
            refinements =
                narrower.chain([&outputs]).cloned().map(AbstractionRefinement::new).collect();
        }
        SkeletonSearch {
            construction: SubsetConstruction::new(automaton, timing, outputs.clone(), context),
            outputs,
            wanted,
            is_constructing: true,
            refinements,
            solved: None,
            rounds: Rounds::of(&SUBSETS),
            context,
        }
    }

    /// Passes each wanted skeleton to `found`. It gives up if every method lacks memory.
    pub(crate) fn resume(&mut self, found: &mut dyn FnMut(Skeleton)) {
        while self.solved.is_none() && !self.wanted.is_empty() {
            if !self.is_constructing && self.refinements.is_empty() {
                budget::give_up();
            }
            if self.context.tuning.abstraction_refinement != Shortcut::First
                || self.refinements.is_empty()
            {
                self.construct();
            }
            self.refine(found);
            self.rounds.advance();
        }
        while let (Some(solved), Some(outputs)) = (&self.solved, self.wanted.first()) {
            let skeleton = self.export(solved, outputs);
            self.wanted.remove(0);
            found(skeleton);
        }
    }

    fn export(&self, machine: &Machine, outputs: &[OutputId]) -> Skeleton {
        let Subsets { automaton, timing, .. } = self.construction.subsets;
        machine.minimise(outputs).export(&automaton.alphabet, timing)
    }

    fn construct(&mut self) {
        if !self.is_constructing {
            return;
        }
        // Far more subsets than states known to differ is the sign that refinement will win.
        let whole = self.refinements.last().filter(|it| it.outputs() == self.outputs);
        let is_wasteful = whole.is_some_and(|it| self.construction.found.len() > 4 * it.states());
        let steps = if is_wasteful { self.rounds.steps / 6 } else { self.rounds.steps };
        match self.context.run_for(&SUBSETS, steps, || self.construction.finish()) {
            Ok(machine) => {
                // Stored first, so that it survives an interrupted minimisation.
                self.solved = Some(self.solved.insert(machine).minimise(&self.outputs));
            }
            Err(Stopped::Steps) => {}
            Err(_) => {
                self.is_constructing = false;
                self.construction.discard();
            }
        }
    }

    /// The refinement for all outputs gets a whole turn, and the narrower ones share another.
    fn refine(&mut self, found: &mut dyn FnMut(Skeleton)) {
        let mut index = 0;
        while self.solved.is_none() && !self.wanted.is_empty() && index < self.refinements.len() {
            let is_whole = self.refinements[index].outputs() == self.outputs;
            let steps =
                self.rounds.steps / if is_whole { 1 } else { self.refinements.len() as u64 };
            let resume = || self.refinements[index].resume(&mut self.construction.subsets);
            match self.context.run_for(&ABSTRACTION_REFINEMENT, steps, resume) {
                Ok(machine) if is_whole => self.solved = Some(machine),
                Ok(machine) => {
                    let skeleton = self.export(&machine, &machine.outputs);
                    self.wanted.retain(|outputs| *outputs != machine.outputs);
                    self.refinements.remove(index);
                    found(skeleton);
                }
                Err(Stopped::Steps) => index += 1,
                Err(_) => _ = self.refinements.remove(index),
            }
        }
    }
}
