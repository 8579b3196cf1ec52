//! The assumptions that somebody might write: at most three words, which the statements tie together.

use itertools::Itertools;
use ltlskel_bdd::budget;
use ltlskel_model::AssumptionKind::{self, Initial, Invariant, Justice, Transition};
use ltlskel_model::{Assumption, BinaryOp, Formula, FormulaId, Formulas, UnaryOp};

use super::words::{Kinship, Subject, Vocabulary, Word};
use crate::schedule::limits::MAX_ASSUMPTION_CANDIDATES;

// What makes an assumption less likely to be what the author forgot.
const STATEMENT: u32 = 4;
const WORD: u32 = 2;
const UNFAMILIAR_WORD: u32 = 1;
const DISTANT_WORD: u32 = 1;
const SAFETY: u32 = 1;

/// A word, by its place in the vocabulary, at a step or at the next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Literal {
    pub(super) word: usize,
    pub(super) is_next: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    /// The condition is that the literals do not all hold.
    Exclusion(AssumptionKind),
    /// Again and again, the literals all hold at once.
    Coincidence,
}

pub(super) struct Candidate {
    pub(super) shape: Shape,
    pub(super) literals: Vec<Literal>,
    pub(super) cost: u32,
}

fn now(word: usize) -> Literal {
    Literal { word, is_next: false }
}

/// The cheapest first. Where there are too many, those of three words are left out first.
pub(super) fn all(vocabulary: &Vocabulary) -> Vec<Candidate> {
    let words = &vocabulary.words;
    let about = |subject| words.iter().positions(|it| it.subject == subject).collect_vec();
    let (inputs, outputs) = (about(Subject::Inputs), about(Subject::Outputs));
    let present = [&inputs[..], &outputs].concat();
    let changes = about(Subject::InputChange).into_iter().map(now);
    let effects = inputs.iter().map(|&word| Literal { word, is_next: true }).chain(changes);
    let mut list = List { vocabulary, candidates: Vec::new() };
    let of_inputs = [Initial, Justice, Invariant].map(Shape::Exclusion);
    let (justice, transition) = (Shape::Exclusion(Justice), Shape::Exclusion(Transition));

    for &a in &inputs {
        list.add(&of_inputs, &[now(a)]);
    }
    for (&a, &b) in inputs.iter().tuple_combinations() {
        list.add(&of_inputs, &[now(a), now(b)]);
        list.add(&[Shape::Coincidence], &[now(a), now(b)]);
    }
    for (&output, &input) in outputs.iter().cartesian_product(&inputs) {
        list.add(&[justice], &[now(output), now(input)]);
    }
    for effect in effects.clone() {
        if !effect.is_next {
            list.add(&[transition], &[effect]);
        }
        for &a in &present {
            list.add(&[transition], &[now(a), effect]);
        }
    }
    for (&a, &b, &c) in inputs.iter().tuple_combinations() {
        if !list.add(&[Shape::Exclusion(Invariant), Shape::Coincidence], &[a, b, c].map(now)) {
            break;
        }
    }
    for ((&a, &b), effect) in present.iter().tuple_combinations().cartesian_product(effects) {
        if !list.add(&[transition], &[now(a), now(b), effect]) {
            break;
        }
    }
    list.candidates.sort_by_key(|it| it.cost);
    list.candidates
}

struct List<'a> {
    vocabulary: &'a Vocabulary,
    candidates: Vec<Candidate>,
}

impl List<'_> {
    /// Adds a candidate of each shape, if the literals go together. It tells whether there is room.
    fn add(&mut self, shapes: &[Shape], literals: &[Literal]) -> bool {
        budget::spend(1);
        let has_room = self.candidates.len() < MAX_ASSUMPTION_CANDIDATES;
        if has_room && let Some(cost) = self.cost(literals) {
            for &shape in shapes {
                let cost = cost
                    + match shape {
                        Shape::Exclusion(Initial | Justice) => 0,
                        Shape::Exclusion(Invariant | Transition) => SAFETY,
                        // It comes after one assumption for each word, as those are weaker.
                        Shape::Coincidence => STATEMENT * (literals.len() as u32 - 1) + 1,
                    };
                self.candidates.push(Candidate { shape, literals: literals.to_vec(), cost });
            }
        }
        has_room
    }

    /// `None` where two literals speak of one signal at one step, or have too little to do with each other.
    fn cost(&self, literals: &[Literal]) -> Option<u32> {
        let word = |literal: &Literal| &self.vocabulary.words[literal.word];
        let mut distant = 0;
        for (a, b) in literals.iter().tuple_combinations() {
            let is_same_step = a.is_next == b.is_next && word(b).subject != Subject::InputChange;
            if is_same_step && word(a).signals.iter().any(|it| word(b).signals.contains(it)) {
                return None;
            }
            match self.vocabulary.kinship(a.word, b.word) {
                Kinship::Close => {}
                Kinship::Distant => distant += 1,
                Kinship::None => return None,
            }
        }
        let unfamiliar = literals.iter().filter(|it| !word(it).is_familiar).count() as u32;
        Some(
            STATEMENT
                + WORD * literals.len() as u32
                + UNFAMILIAR_WORD * unfamiliar
                + DISTANT_WORD * distant,
        )
    }
}

impl Candidate {
    pub(super) fn kind(&self) -> AssumptionKind {
        match self.shape {
            Shape::Exclusion(kind) => kind,
            Shape::Coincidence => Justice,
        }
    }

    /// Whether its form alone shows that it implies `other`.
    pub(super) fn implies(&self, other: &Candidate) -> bool {
        let is_part = |is_next: bool| {
            let moved = |it: &Literal| Literal { is_next: it.is_next || is_next, ..*it };
            self.literals.iter().all(|it| other.literals.contains(&moved(it)))
        };
        match (self.shape, other.shape) {
            (Shape::Coincidence, Shape::Coincidence) => {
                other.literals.iter().all(|it| self.literals.contains(it))
            }
            (Shape::Exclusion(Invariant), Shape::Exclusion(_)) => is_part(false) || is_part(true),
            (own, others) => own == others && is_part(false),
        }
    }

    /// The assumption as an author would write it.
    pub(super) fn assumption(&self, vocabulary: &mut Vocabulary) -> Assumption {
        let Vocabulary { formulas, words, .. } = vocabulary;
        let read = self.literals.iter().map(|it| &words[it.word]).collect_vec();
        let root = match (self.shape, self.literals.last()) {
            (Shape::Coincidence, _) => formulas.all(read.iter().map(|it| it.formula)),
            (Shape::Exclusion(Transition), Some(last)) => {
                let premise = formulas.all(read[..read.len() - 1].iter().map(|it| it.formula));
                let mut effect = words[last.word].negation;
                if last.is_next {
                    effect = formulas.unary(UnaryOp::Next, effect);
                }
                formulas.implication(premise, effect)
            }
            (Shape::Exclusion(_), _) => not_all(formulas, &read),
        };
        Assumption { kind: self.kind(), condition: Formula::new(formulas, root) }
    }
}

/// That `words` do not all hold, with the fewest negations: `!(a & b)`, `a -> b` or `a | b`.
fn not_all(formulas: &mut Formulas, words: &[&Word]) -> FormulaId {
    if let [only] = words {
        return only.negation;
    }
    let (premises, effects): (Vec<&Word>, Vec<&Word>) = words.iter().partition(|it| it.is_positive);
    let premise = formulas.all(premises.iter().map(|it| it.formula));
    let effect = formulas.any(effects.iter().map(|it| it.negation));
    match (premises.is_empty(), effects.is_empty()) {
        (true, _) => effect,
        (_, true) => formulas.negation(premise),
        _ => formulas.binary(BinaryOp::Implies, premise, effect),
    }
}
