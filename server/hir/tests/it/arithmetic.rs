//! Seeded random typed formulas, held against plain integer arithmetic on every valuation.

use fastrand::Rng;
use ltlskel_hir::{to_formula, to_ltl, to_tlsf};
use ltlskel_model::{BinaryOp, Bits, FormulaId, Node, Signal, Spec, Type, UnaryOp, Value};

use crate::{reading, spec, spec_with, with_ins};

/// The value of a formula without temporal operators but `X`. `value` gives a signal at a step.
fn holds(spec: &Spec, root: FormulaId, value: &dyn Fn(Signal, usize) -> Value) -> bool {
    const STEPS: usize = 3;
    let mut table = vec![[false; STEPS + 1]; spec.formulas.len()];
    for id in spec.formulas.subformulas([root]) {
        for step in 0..STEPS {
            let of = |operand: FormulaId| table[operand.index()][step];
            table[id.index()][step] = match spec.formulas.node(id) {
                Node::Constant(constant) => constant,
                Node::Signal(signal) => value(signal, step) == Value::TRUE,
                Node::Within(signal, low, high) => (low..=high).contains(&value(signal, step)),
                Node::Bit(signal, k) => value(signal, step).bit(k),
                Node::Unary(UnaryOp::Not, a) => !of(a),
                Node::Unary(UnaryOp::Next, a) => table[a.index()][step + 1],
                Node::Binary(BinaryOp::And, a, b) => of(a) && of(b),
                Node::Binary(BinaryOp::Or, a, b) => of(a) || of(b),
                Node::Binary(BinaryOp::Implies, a, b) => !of(a) || of(b),
                Node::Binary(BinaryOp::Iff, a, b) => of(a) == of(b),
                Node::Binary(BinaryOp::Xor, a, b) => of(a) != of(b),
                node => panic!("{node:?} is temporal"),
            };
        }
    }
    table[root.index()][0]
}

/// A value for each input at each step. The inputs are `x`, `y`, `q[3]`, `b[2]` and `m`.
type Run = [[i64; 8]; 3];
/// A text, and its value in a run; `None` where an index is out of range.
type Term = (String, Box<dyn Fn(&Run, usize) -> Option<i64>>);
type Formula = (String, Box<dyn Fn(&Run) -> bool>);
type Operator = fn(i64, i64) -> i64;

fn term(rng: &mut Rng, depth: u32, may_look_ahead: bool) -> Term {
    match if depth == 0 { rng.u8(..3) } else { rng.u8(..12) } {
        0 => ("x".into(), Box::new(|run, step| Some(run[step][0]))),
        1 => ("y".into(), Box::new(|run, step| Some(run[step][1]))),
        2 => {
            let number = rng.i64(-4..10);
            (number.to_string(), Box::new(move |_, _| Some(number)))
        }
        3 if may_look_ahead => {
            let (text, of) = term(rng, depth - 1, false);
            (format!("({text})'"), Box::new(move |run, step| of(run, step + 1)))
        }
        3 | 4 => {
            let (text, of) = term(rng, depth - 1, may_look_ahead);
            let element = |run: &Run, step: usize, at: i64| {
                (0..3).contains(&at).then(|| run[step][2 + at as usize])
            };
            (
                format!("q[x + {text}]"),
                Box::new(move |run, step| element(run, step, run[step][0] + of(run, step)?)),
            )
        }
        5 => {
            let count = |run: &Run, step: usize| {
                let [_, y, _, _, _, first, second, m] = run[step];
                let chosen = (0..2).contains(&y).then(|| run[step][5 + y as usize])?;
                Some(first + second + i64::from(m == 1) + chosen)
            };
            ("count(b, m = mid, b[y])".into(), Box::new(count))
        }
        6 => {
            let (text, of) = term(rng, depth - 1, may_look_ahead);
            (format!("-{text}"), Box::new(move |run, step| Some(-of(run, step)?)))
        }
        7 | 8 => {
            let ((text, of), divisor, is_quotient) =
                (term(rng, depth - 1, may_look_ahead), rng.i64(1..10), rng.bool());
            let divide = move |a: i64| {
                if is_quotient { a.div_euclid(divisor) } else { a.rem_euclid(divisor) }
            };
            let sign = if is_quotient { '/' } else { '%' };
            (
                format!("({text} {sign} {divisor})"),
                Box::new(move |run, step| of(run, step).map(divide)),
            )
        }
        _ => {
            let [(a, of_a), (b, of_b)] = [(); 2].map(|()| term(rng, depth - 1, may_look_ahead));
            let signs: [(char, Operator); 3] =
                [('+', |a, b| a + b), ('-', |a, b| a - b), ('*', |a, b| a * b)];
            let (sign, apply) = rng.choice(signs).unwrap();
            (
                format!("({a} {sign} {b})"),
                Box::new(move |run, step| Some(apply(of_a(run, step)?, of_b(run, step)?))),
            )
        }
    }
}

fn comparison(rng: &mut Rng, depth: u32) -> Formula {
    let [(a, of_a), (b, of_b)] = [(); 2].map(|()| term(rng, depth, true));
    // After `in` there is only arithmetic, and so no comparison to count.
    let kinds = if b.contains("count") { 6 } else { 8 };
    let (low, high, other) = (rng.i64(-3..4), rng.i64(-1..8), rng.i64(-3..8));
    let (text, test): (String, Box<dyn Fn(i64, i64) -> bool>) = match rng.u8(..kinds) {
        0 => (format!("{a} = {b}"), Box::new(|a, b| a == b)),
        1 => (format!("{a} != {b}"), Box::new(|a, b| a != b)),
        2 => (format!("{a} < {b}"), Box::new(|a, b| a < b)),
        3 => (format!("{a} <= {b}"), Box::new(|a, b| a <= b)),
        4 => (format!("{a} > {b}"), Box::new(|a, b| a > b)),
        5 => (format!("{a} >= {b}"), Box::new(|a, b| a >= b)),
        6 => (format!("{a} in {low}..{b}"), Box::new(move |a, b| (low..=b).contains(&a))),
        _ => (
            format!("{a} in {{{other}, {low}..{high}, {b}}}"),
            Box::new(move |a, b| a == other || a == b || (low..=high).contains(&a)),
        ),
    };
    (text, Box::new(move |run| of_a(run, 0).zip(of_b(run, 0)).is_some_and(|(a, b)| test(a, b))))
}

fn random_spec(rng: &mut Rng, depth: u32) -> (String, Formula) {
    let mut range = || {
        let min = rng.i64(-3..3);
        format!("{min}..{}", min + rng.i64(0..7))
    };
    let header = format!(
        "inputs x: {}, y: {}, q[3]: {}, b[2], m: {{lo, mid, hi}}\nrule: ",
        range(),
        range(),
        range()
    );
    let formula = comparison(rng, depth);
    (header + &formula.0, formula)
}

/// A random code for each input at each step, which may be past the last value, and the run that it stands for.
fn random_codes(rng: &mut Rng, spec: &Spec) -> ([[u32; 8]; 3], Run) {
    let codes = [(); 3]
        .map(|()| std::array::from_fn(|at| rng.u32(..1 << spec.inputs[at].ty.last().width())));
    let value = |at: usize, code: u32| {
        let min = if let Type::Range { min, .. } = spec.inputs[at].ty { min } else { 0 };
        min + i64::from(code.min(spec.inputs[at].ty.last().0))
    };
    (codes, codes.map(|step: [u32; 8]| std::array::from_fn(|at| value(at, step[at]))))
}

/// Whether the first statement of `encoded`, a spec over the bits of `typed`, holds on these codes.
fn holds_in_bits(typed: &Spec, encoded: &Spec, codes: &[[u32; 8]; 3]) -> bool {
    let (names, bits) = (typed.in_bits(), Bits::new(typed));
    holds(encoded, encoded.statements[0].formula, &|signal, step| {
        let is_it = |&bit: &_| names.input(bit).name == encoded.variable(signal).name;
        let mut owners = bits.inputs.iter().enumerate();
        let (input, k) = owners
            .find_map(|(input, own)| Some((input, own.iter().rev().position(is_it)?)))
            .unwrap();
        Value(codes[step][input] >> k & 1)
    })
}

#[test]
fn arithmetic_is_exact_and_no_code_breaks_a_type() {
    let mut outcomes = [0; 2];
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let (text, (_, expected)) = random_spec(&mut rng, 1 + seed as u32 % 3);
        let typed = spec(&text);
        let encoded = typed.in_bits();
        for _ in 0..16 {
            let (codes, run) = random_codes(&mut rng, &typed);
            let position = |signal: Signal, step: usize| {
                let Signal::Input(input) = signal else { panic!("there are only inputs") };
                Value(codes[step][input.index()]).min(typed.input(input).ty.last())
            };
            assert_eq!(
                holds(&typed, typed.statements[0].formula, &position),
                expected(&run),
                "{text}\n{run:?}"
            );
            assert_eq!(
                holds_in_bits(&typed, &encoded, &codes),
                expected(&run),
                "{text}\n{codes:?}"
            );
            outcomes[usize::from(expected(&run))] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 2000), "{outcomes:?}");
}

#[test]
fn converting_keeps_the_contract() {
    for seed in 0..120 {
        let mut rng = Rng::with_seed(seed);
        let (text, (_, expected)) = random_spec(&mut rng, seed as u32 % 2);
        let read = reading(&text, &Default::default());
        let typed = read.spec.unwrap();
        let one = to_formula(&typed).unwrap().result;
        let converted = [
            spec(&to_ltl(&typed, &read.map).unwrap()),
            spec(&to_tlsf(&typed, &Default::default(), "", None).unwrap().result),
            spec_with(&one.formula, &with_ins(&one.inputs.join(","))),
        ];
        for _ in 0..8 {
            let (codes, run) = random_codes(&mut rng, &typed);
            for encoded in &converted {
                assert!(!encoded.is_typed());
                assert_eq!(holds_in_bits(&typed, encoded, &codes), expected(&run), "{text}");
            }
        }
    }
}

/// A formula over `b[3]` and `n` with quantifiers and definitions, and the same one written out.
/// `variables` are those in scope, with the value that each has in the written-out text.
fn with_expansion(seed: u64, depth: u32, variables: &[(String, i64)]) -> (String, String) {
    let mut rng = Rng::with_seed(seed);
    let (name, value) = rng.choice(variables).cloned().unwrap_or(("K".into(), 2));
    let inner = |offset: u64, variables: &[(String, i64)]| {
        with_expansion(seed * 7 + offset, depth - 1, variables)
    };
    match if depth == 0 { rng.u8(..3) } else { rng.u8(3..8) } {
        0 => (format!("b[{name}]"), format!("b_{value}")),
        1 => (format!("b[({name} + 1) % N]'"), format!("X b_{}", (value + 1) % 3)),
        2 => (format!("at({name})"), format!("n = {value}")),
        3 => {
            let ((a, plain_a), (b, plain_b)) = (inner(1, variables), inner(2, variables));
            (format!("leads({a}, {b})"), format!("(({plain_a}) -> ({plain_b}))"))
        }
        4 => {
            let (a, plain) = inner(1, variables);
            (format!("!({a})"), format!("!({plain})"))
        }
        5 => ("b[n]".into(), "(n = 0 & b_0 | n = 1 & b_1 | n = 2 & b_2)".into()),
        kind => {
            let (word, sign) = if kind == 6 { ("forall", " & ") } else { ("exists", " | ") };
            let (variable, first) = (format!("i{depth}"), rng.i64(0..2));
            let body = |value| inner(3, &[variables, &[(variable.clone(), value)]].concat());
            let cases: Vec<String> = (first..3).map(|value| body(value).1).collect();
            (
                format!("({word} {variable} in {first}..N-1: {})", body(0).0),
                format!("({})", cases.join(sign)),
            )
        }
    }
}

#[test]
fn arrays_quantifiers_and_definitions_equal_their_expansion() {
    let header = "inputs b[N], n: 0..N\ndefine leads(a, c) = a -> c\ndefine at(k) = n = k\nparam K = N - 1\nparam N = 3\n";
    for seed in 1..300 {
        let (short, long) = with_expansion(seed, 3, &[]);
        let specs = [
            spec(&format!("{header}{short}")),
            spec(&format!("inputs b_0, b_1, b_2, n: 0..3\n{long}")),
        ];
        let mut rng = Rng::with_seed(seed);
        for _ in 0..16 {
            let run = [(); 3].map(|()| [rng.u32(..2), rng.u32(..2), rng.u32(..2), rng.u32(..4)]);
            let value = |signal: Signal, step: usize| {
                let Signal::Input(input) = signal else { panic!("there are only inputs") };
                Value(run[step][input.index()])
            };
            let [a, b] = specs.each_ref().map(|it| holds(it, it.statements[0].formula, &value));
            assert_eq!(a, b, "{short}\n{long}\n{run:?}");
        }
    }
}
