//! Seeded random specs, as text, so that a failure can be read and rerun.

use fastrand::Rng;

pub(crate) fn formula(rng: &mut Rng, names: &[&str], depth: usize) -> String {
    const UNARY: &[&str] = &["!", "X", "X", "F", "G", "Y", "H", "O"];
    const BINARY: &[&str] = &["&", "&", "|", "|", "->", "<->", "xor", "U", "W", "R", "M", "S"];
    match rng.usize(..10) {
        draw if depth == 0 || draw < 2 => {
            format!("{}{}", ["", "!"][rng.usize(..2)], rng.choice(names).unwrap())
        }
        2..6 => format!("{}({})", rng.choice(UNARY).unwrap(), formula(rng, names, depth - 1)),
        _ => {
            let (a, b) = (formula(rng, names, depth - 1), formula(rng, names, depth - 1));
            format!("({a} {} {b})", rng.choice(BINARY).unwrap())
        }
    }
}

/// A few rules of the usual shapes, sometimes with an assumption, under either timing.
pub(crate) fn spec(seed: u64, inputs: &[&str], outputs: &[&str]) -> String {
    let signals = format!("inputs {}\noutputs {}\n", inputs.join(", "), outputs.join(", "));
    signals + &statements(&mut Rng::with_seed(seed), inputs, outputs)
}

/// A spec over `a`, `b`, `p` and `q`. All but `b` have types with codes that stand for no value.
pub(crate) fn typed(seed: u64) -> String {
    const OF_P: &[&str] =
        &["(p = 2)", "(p > 0)", "(p = a)", "(p + a < 3)", "(p' = p + 1)", "(p' = p)", "(p' <= a)"];
    const OF_Q: &[&str] = &["(q = hi)", "(q != mid)", "(q = lo)", "(q' = q)"];
    let rng = &mut Rng::with_seed(seed);
    let last = rng.choice([2, 2, 4]).unwrap();
    let inputs = ["b", "(a = 2)", rng.choice(["(a = 1)", "(a > 0)", "(a' = a)"]).unwrap()];
    let outputs = [OF_P, OF_P, OF_Q].map(|atoms| *rng.choice(atoms).unwrap());
    let signals = format!("inputs a: 0..2, b\noutputs p: 0..{last}, q: {{lo, mid, hi}}\n");
    signals + &statements(rng, &inputs, &outputs)
}

/// A smaller one, over `a` and `p`.
pub(crate) fn small_typed(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    let (signals, inputs, atom) = match rng.bool() {
        true => ("a", ["a", "a"], "(p' = p + 1)"),
        false => ("a: 0..2", ["(a = 2)", "(a > 0)"], "(p = a)"),
    };
    format!("inputs {signals}\noutputs p: 0..2\n") + &statements(rng, &inputs, &["(p = 2)", atom])
}

/// Specs over `a`, `b`, `p` and `q`, each with its seed: a Boolean one for each seed, and then a
/// typed one for each third.
pub(crate) fn specs(seeds: std::ops::Range<u64>) -> impl Iterator<Item = (u64, String)> {
    let boolean = seeds.clone().map(|seed| (seed, spec(seed, &["a", "b"], &["p", "q"])));
    boolean.chain(seeds.clone().take(seeds.count() / 3).map(|seed| (seed, typed(seed))))
}

/// `inputs` and `outputs` are the atoms to use.
fn statements(rng: &mut Rng, inputs: &[&str], outputs: &[&str]) -> String {
    let (both, mut text) = ([inputs, outputs].concat(), String::new());
    if rng.usize(..3) == 0 {
        text += "timing moore\n";
    }
    if rng.usize(..4) == 0 {
        let names = if rng.usize(..3) == 0 { &both } else { inputs };
        text +=
            &format!("assume {}({})\n", ["G", "G F", ""][rng.usize(..3)], formula(rng, names, 2));
    }
    for _ in 0..rng.usize(1..=outputs.len() + 1) {
        // Rules about one output give specs with independent parts.
        let about =
            if rng.bool() { outputs } else { std::slice::from_ref(rng.choice(outputs).unwrap()) };
        let (cause, effect) = (formula(rng, inputs, 1), formula(rng, about, 2));
        text += &match rng.usize(..6) {
            0 | 1 => format!("G({cause} -> X {effect})\n"),
            2 => format!("G({cause} -> {effect})\n"),
            3 => format!("G({} <-> {})\n", about[0], formula(rng, inputs, 2)),
            4 => format!("{effect}\n"),
            _ => format!("{}\n", formula(rng, &both, 3)),
        };
    }
    text
}

/// A machine with a mode `p` and a flag or counter `q`, written rule by rule, with some rules left out.
/// The mode is an enumeration, so every rule reads `name: G(literal & … -> effect)`.
pub(crate) fn controller(seed: u64) -> String {
    const MODES: [&str; 3] = ["lo", "mid", "hi"];
    let rng = &mut Rng::with_seed(seed);
    let (ty, start, effects) = match rng.bool() {
        true => (": 0..2", "q = 0", ["q' = q", "q' = 0", "q' = 2"]),
        false => ("", "!q", ["(X q <-> q)", "X !q", "X q"]),
    };
    let mut rules = vec![format!("p = lo & {start}")];
    for mode in MODES {
        let events: &[&str] = if rng.bool() { &["a", "!a"] } else { &["a & b", "a & !b", "!a"] };
        for event in events {
            rules.push(format!("G(p = {mode} & {event} -> p' = {})", rng.choice(MODES).unwrap()));
        }
    }
    for event in ["b", "!b & p = hi", "!b & p != hi"] {
        rules.push(format!("G({event} -> {})", rng.choice(effects).unwrap()));
    }
    for _ in 0..rng.usize(1..=2) {
        rules.remove(rng.usize(..rules.len()));
    }
    let named = rules.iter().enumerate().map(|(index, rule)| format!("rule{index}: {rule}\n"));
    format!("inputs a, b\noutputs p: {{lo, mid, hi}}, q{ty}\n{}", String::from_iter(named))
}
