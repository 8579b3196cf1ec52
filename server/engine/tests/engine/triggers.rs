//! The automata of Spectra's triggers, against a matcher that follows the definitions.

use fastrand::Rng;
use ltlskel_model::{BinaryOp, FormulaId, Letter, Node, Spec, Trace, Value};

use crate::support::evaluate::holds;
use crate::support::parse;

/// The values of `a` and `n`.
type Step = (bool, u32);

type Test = fn(Step) -> bool;

const STEPS: [(&str, Test); 6] = [
    ("true", |_| true),
    ("[a]", |it| it.0),
    ("[!a]", |it| !it.0),
    ("[n = 0]", |it| it.1 == 0),
    ("[n = 1]", |it| it.1 == 1),
    ("[a & n != 1]", |it| it.0 && it.1 != 1),
];

enum Regex {
    Empty,
    Step(usize),
    /// With `|`, `&`, or a space for concatenation.
    Join(char, Box<Regex>, Box<Regex>),
    Complement(Box<Regex>),
    Repeat(Box<Regex>, usize, Option<usize>),
}

impl Regex {
    fn random(rng: &mut Rng, depth: usize) -> Regex {
        let inner = |rng: &mut Rng| Box::new(Regex::random(rng, depth - 1));
        match if depth == 0 { 0 } else { rng.usize(..20) } {
            0..=2 => Regex::Step(rng.usize(..STEPS.len())),
            3 => Regex::Empty,
            4 => Regex::Complement(inner(rng)),
            5..=9 => {
                let least = rng.usize(..3);
                Regex::Repeat(inner(rng), least, rng.bool().then(|| least + rng.usize(..2)))
            }
            _ => Regex::Join([' ', ' ', ' ', '|', '&'][rng.usize(..5)], inner(rng), inner(rng)),
        }
    }

    fn text(&self) -> String {
        match self {
            Regex::Empty => "()".into(),
            Regex::Step(step) => STEPS[*step].0.into(),
            Regex::Join(sign, a, b) => format!("({} {sign} {})", a.text(), b.text()),
            Regex::Complement(a) => format!("~{}", a.text()),
            Regex::Repeat(a, 0, None) => format!("({}*)", a.text()),
            Regex::Repeat(a, 1, None) => format!("({}+)", a.text()),
            Regex::Repeat(a, 0, Some(1)) => format!("({}?)", a.text()),
            Regex::Repeat(a, least, None) => format!("({}{{{least},}})", a.text()),
            Regex::Repeat(a, least, Some(most)) => format!("({}{{{least}, {most}}})", a.text()),
        }
    }

    fn matches(&self, word: &[Step]) -> bool {
        match self {
            Regex::Empty => word.is_empty(),
            Regex::Step(step) => word.len() == 1 && STEPS[*step].1(word[0]),
            Regex::Join('|', a, b) => a.matches(word) || b.matches(word),
            Regex::Join('&', a, b) => a.matches(word) && b.matches(word),
            Regex::Join(_, a, b) => {
                (0..=word.len()).any(|at| a.matches(&word[..at]) && b.matches(&word[at..]))
            }
            Regex::Complement(a) => !a.matches(word),
            Regex::Repeat(a, least, most) => (*least..=most.unwrap_or(least + word.len()))
                .any(|times| a.matches_times(times, word)),
        }
    }

    fn matches_times(&self, times: usize, word: &[Step]) -> bool {
        match times {
            0 => word.is_empty(),
            _ => (0..=word.len())
                .any(|at| self.matches(&word[..at]) && self.matches_times(times - 1, &word[at..])),
        }
    }
}

/// After each step: whether the trigger waits for its cause, or has just got its effect.
fn waits(cause: &Regex, effect: &Regex, word: &[Step]) -> Vec<bool> {
    let (mut is_owing, mut start) = (cause.matches(&[]), 0);
    let after = |end| {
        let was_owing = is_owing;
        let is_matched = if is_owing { effect } else { cause }.matches(&word[start..end]);
        if is_matched {
            (is_owing, start) = (!is_owing || cause.matches(&[]), end);
        }
        was_owing == is_matched
    };
    (1..=word.len()).map(after).collect()
}

fn operand(spec: &Spec, formula: FormulaId) -> FormulaId {
    spec.formulas.node(formula).operands().next().unwrap()
}

/// The same from the spec's hidden variable, which must have exactly one value at each step.
fn accepts(spec: &Spec, word: &[Step]) -> Vec<bool> {
    let Node::Binary(BinaryOp::And, start, moves) = spec.formulas.node(spec.statements[0].formula)
    else {
        panic!()
    };
    let (moves, accepting) =
        (operand(spec, moves), operand(spec, operand(spec, spec.statements[1].formula)));
    let holds_on = |formula, (a, n): Step, now: Value, next: Value| {
        let letter = |state| Letter { inputs: vec![a.into(), Value(n)], outputs: vec![state] };
        holds(
            &spec.formulas,
            formula,
            &Trace { steps: vec![letter(now)], cycle: vec![letter(next)] },
        )
    };
    let only = |test: &dyn Fn(Value) -> bool| {
        let states = Vec::from_iter(spec.hidden[0].ty.all().values().filter(|&it| test(it)));
        assert_eq!(states.len(), 1);
        states[0]
    };
    let mut state = only(&|it| holds_on(start, word[0], it, it));
    let after = |&step: &Step| {
        state = only(&|next| holds_on(moves, step, state, next));
        holds_on(accepting, step, state, state)
    };
    word.iter().map(after).collect()
}

#[test]
fn a_trigger_owes_its_effect_after_each_cause_that_it_waited_for() {
    let (mut rng, mut seen) = (Rng::with_seed(1), [0; 2]);
    for _ in 0..300 {
        let [cause, effect] = [(); 2].map(|()| Regex::random(&mut rng, 3));
        let text = format!(
            "spec T env boolean a; env Int(0..2) n; gar trig {} |=> {};",
            cause.text(),
            effect.text()
        );
        let spec = parse(&text);
        assert!(!effect.matches(&[]) || spec.hidden.is_empty(), "{text}");
        for _ in (0..4).filter(|_| !effect.matches(&[])) {
            let word = Vec::from_iter((0..6).map(|_| (rng.bool(), rng.u32(..3))));
            let expected = waits(&cause, &effect, &word);
            // Where the automaton has one state, it gets no variable, and always accepts.
            let found =
                if spec.hidden.is_empty() { vec![true; word.len()] } else { accepts(&spec, &word) };
            assert_eq!(found, expected, "{text} on {word:?}");
            expected.iter().for_each(|&it| seen[usize::from(it)] += 1);
        }
    }
    assert!(seen.iter().all(|&it| it > 500), "{seen:?}");
}
