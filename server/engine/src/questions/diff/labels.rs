//! For each output, a shortest input history at which its label changed.
//!
//! One automaton has the runs of both versions. A further output that never changes, the *switch*, says
//! whose run it is, and what the versions share does not read it. A breadth-first search then goes
//! through the subsets that hold runs of both.

use itertools::Itertools;
use ltlskel_bdd::{Bdd, budget};
use ltlskel_model::{
    BinaryOp, Cube, FormulaId, Formulas, LabelDiff, Node, OutputId, Side, Signal, Spec, Timing,
    UnaryOp, ValueSet, Variable, Versions,
};
use rustc_hash::FxHashSet;

use super::searches::formulas_of_runs;
use crate::automata::machine::Possible;
use crate::automata::symbolic::{Alphabet, Automaton};
use crate::automata::tableau::Tableau;
use crate::automata::tables::SearchTree;
use crate::decompose::conjuncts;
use crate::minimal_subset::minimal_subset;
use crate::schedule::Context;
use crate::schedule::portfolio::{OrderPolicy, with_some_layout};

/// Tells what it finds about `outputs` as it goes, since it may run until it is stopped.
pub(super) fn compare(
    joint: &Spec,
    versions: &Versions,
    mut outputs: Vec<OutputId>,
    context: Context,
    tell: &dyn Fn(Vec<(OutputId, LabelDiff)>),
) {
    let (tableau, switch) = runs_of_both(joint, versions, context);
    let automaton = with_some_layout(&tableau, OrderPolicy::FixedThenSifted, context, |layout| {
        Automaton::laid_out(&tableau, layout, context)
    });
    let alphabet = &automaton.alphabet;
    let is_of = [false, true].map(|is_new| alphabet.output_is(switch, is_new.into()));
    let timings = Side::BOTH.map(|side| versions.of(side).timing);
    // Each subset, over the current variables, with the inputs that first led to it.
    let mut subsets = SearchTree::<Bdd, Inputs>::with_root(automaton.initial.clone());
    let (mut seen_letters, mut seen_successors) = (FxHashSet::default(), FxHashSet::default());
    let (mut ring, mut steps) = (0..1, 0);
    while !ring.is_empty() {
        let mut successors = Vec::new();
        for index in ring.clone() {
            let step = automaton.step(subsets.node(index).expect("it has been found"));
            let letters = step.exists(&automaton.next_set);
            let labels = Labels::new(is_of.each_ref().map(|it| &letters & it), timings, alphabet);
            if seen_letters.insert(letters) {
                outputs.retain(|&output| {
                    let Some((now, values)) = labels.change(output) else { return true };
                    let steps = subsets.path_to(index).chain([&now]);
                    let (history, essence) = steps.map(|it| it.cubes(alphabet)).unzip();
                    tell(vec![(output, LabelDiff::Changed { history, essence, values })]);
                    false
                });
            }
            if outputs.is_empty() {
                return;
            }
            let next = step.and_exists(&labels.domain, &alphabet.output_set);
            successors.push((index, labels.domain, next));
        }
        steps += 1;
        tell(outputs.iter().map(|&output| (output, LabelDiff::SameFor(steps))).collect());
        for (index, domain, successors) in successors {
            if seen_successors.insert(successors.clone()) {
                for (when, subset) in alphabet.split(&successors) {
                    budget::spend(1);
                    let inputs = Inputs { when, domain: domain.clone() };
                    subsets.reach(Some(index), inputs, subset.rename(&automaton.to_current));
                }
            }
        }
        ring = ring.end..subsets.len();
    }
    tell(outputs.iter().map(|&output| (output, LabelDiff::Same)).collect());
}

/// The inputs of one step of a history, among those that both versions allow there.
struct Inputs {
    when: Bdd,
    domain: Bdd,
}

impl Inputs {
    /// A cube within `when`, and the literals of it that keep an input of `domain` within `when`.
    fn cubes(&self, alphabet: &Alphabet) -> (Cube, Cube) {
        let (cube, others) = (alphabet.prime_implicant(&self.when), &self.domain - &self.when);
        let suffice = |literals: &[_]| !alphabet.conjunction(literals).meets(&others);
        (cube.clone(), minimal_subset(cube, suffice, |_| ()))
    }
}

/// The labels of both versions after one history.
struct Labels<'a> {
    /// For each version, the letters that its runs go on with.
    letters: [Bdd; 2],
    /// The inputs with which runs of both go on.
    domain: Bdd,
    timings: [Timing; 2],
    alphabet: &'a Alphabet,
}

impl<'a> Labels<'a> {
    fn new(letters: [Bdd; 2], timings: [Timing; 2], alphabet: &'a Alphabet) -> Self {
        let [old, new] = letters.each_ref().map(|it| it.exists(&alphabet.output_set));
        Labels { letters, domain: &old & &new, timings, alphabet }
    }

    /// Inputs on which the labels of `output` differ, and those labels.
    fn change(&self, output: OutputId) -> Option<(Inputs, [ValueSet; 2])> {
        let Labels { letters, domain, timings, alphabet } = self;
        let [old, new] = [0, 1].map(|side| match timings[side] {
            Timing::Mealy => {
                Possible::of_letters(&letters[side], output, alphabet).map(|it| it & domain)
            }
            Timing::Moore => Possible::of_letters_unseen(&letters[side], domain, output, alphabet),
        });
        if old == new {
            return None;
        }
        let pairs = old.cases(alphabet).into_iter().cartesian_product(new.cases(alphabet));
        let (old, new) =
            pairs.into_iter().find(|(old, new)| old.0 != new.0 && old.1.meets(&new.1))?;
        Some((Inputs { when: &old.1 & &new.1, domain: domain.clone() }, [old.0, new.0]))
    }
}

/// The tableau, and its switch, which is true in the runs of the new version.
fn runs_of_both(joint: &Spec, versions: &Versions, context: Context) -> (Tableau, OutputId) {
    let (mut spec, switch) = (joint.clone(), OutputId::new(joint.outputs.len()));
    spec.outputs.push(Variable::boolean(""));
    let formulas = &mut spec.formulas;
    let [old, new] = Side::BOTH.map(|side| {
        let roots = formulas_of_runs(versions.of(side)).into_iter();
        roots.flat_map(|root| conjuncts(formulas, root)).collect_vec()
    });
    let [is_old, is_new] = [false, true].map(|it| formulas.literal(Signal::Output(switch), it));
    let stays_new = formulas.unary(UnaryOp::Next, is_new);
    let stays = formulas.binary(BinaryOp::Iff, is_new, stays_new);
    let mut roots = vec![formulas.unary(UnaryOp::Globally, stays)];
    let [in_old, in_new] = [&old, &new].map(|it| FxHashSet::from_iter(it.iter().copied()));
    for &conjunct in new.iter().chain(&old).unique() {
        roots.push(match (in_old.contains(&conjunct), in_new.contains(&conjunct)) {
            (true, true) => conjunct,
            (true, false) => guarded(formulas, is_old, conjunct),
            (false, _) => guarded(formulas, is_new, conjunct),
        });
    }
    (Tableau::new(&spec, &spec.formulas, &roots, context.tuning), switch)
}

/// `guard -> formula` for a guard that never changes. It goes inside `G` and `F`, so that an invariant
/// stays one.
fn guarded(formulas: &mut Formulas, guard: FormulaId, formula: FormulaId) -> FormulaId {
    match formulas.node(formula) {
        Node::Unary(op @ (UnaryOp::Globally | UnaryOp::Finally), operand) => {
            let operand = guarded(formulas, guard, operand);
            formulas.unary(op, operand)
        }
        _ => formulas.implication(guard, formula),
    }
}
