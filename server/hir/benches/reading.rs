//! How reading scales with a file's size, what one edit costs against a full parse, and what
//! junk costs against a spec of its size.

use std::hint::black_box;
use std::time::{Duration, Instant};

use ltlskel_hir::{Document, Options, read};
use ltlskel_syntax::{Dialect, MAX_BYTES, TextRange, TextSize};

/// The number of guarantees in a usual file.
const USUAL: usize = 40;

fn guarantee(i: usize) -> String {
    format!("G((request_{i} && !grant_{i}) -> X(grant_{i} W !request_{i}));\n")
}

fn ltl(statements: usize) -> String {
    let declare = |i| format!("inputs request_{i}; outputs grant_{i}\n");
    (0..statements).map(|i| declare(i) + &guarantee(i)).collect()
}

fn tlsf(statements: usize) -> String {
    let names = |name| (0..statements).map(|i| format!("{name}_{i};\n")).collect::<String>();
    let (inputs, outputs) = (names("request"), names("grant"));
    let guarantees: String = (0..statements).map(guarantee).collect();
    format!("MAIN {{ INPUTS {{ {inputs} }} OUTPUTS {{ {outputs} }} GUARANTEE {{ {guarantees} }} }}")
}

/// The fastest of many runs, which is the one that other processes disturbed least.
fn time(mut work: impl FnMut()) -> Duration {
    let (start, mut best) = (Instant::now(), Duration::MAX);
    while start.elapsed() < Duration::from_secs(2) {
        let run = Instant::now();
        work();
        best = best.min(run.elapsed());
    }
    best
}

fn scaling(dialect: Dialect, make: fn(usize) -> String) {
    let mut usual_rate = None;
    for factor in [1, 10, 100] {
        let text = make(USUAL * factor);
        // Every size reads as many bytes in a run, so that a busy machine slows all alike.
        let repeats = 100 / factor as u32;
        let once = |_| assert!(read(&text, dialect, &Options::default()).spec.is_some());
        let took = time(|| (0..repeats).for_each(once)) / repeats;
        let rate = took.as_secs_f64() / text.len() as f64;
        let ratio = rate / *usual_rate.get_or_insert(rate);
        let bytes = text.len();
        println!(
            "{dialect:?}\t{factor:>4}x {bytes:>8} bytes {took:>9.2?}  {ratio:.2} of 1x per byte"
        );
    }
}

fn editing() {
    let text: String = (0..10_000).map(guarantee).collect();
    let full = time(|| drop(black_box(Document::open(&text, Dialect::Ltl, &Options::default()))));
    let mut document = Document::open(&text, Dialect::Ltl, &Options::default());
    for (place, statement) in [("first", 0), ("middle", 5000), ("last", 9999)] {
        let at = text.find(&format!("request_{statement} ")).expect("the statement is there");
        let at = TextSize::new(at as u32);
        let edit = time(|| {
            document.edit(TextRange::empty(at), "!");
            document.edit(TextRange::at(at, 1.into()), "");
        }) / 2;
        let share = 100.0 * edit.as_secs_f64() / full.as_secs_f64();
        println!(
            "edit in the {place} of 10,000 statements: {edit:.2?}, {share:.2}% of a full parse ({full:.2?})"
        );
    }
}

/// Texts of the largest size that is read at all.
fn junk() -> [(&'static str, String); 4] {
    let mut rng = fastrand::Rng::with_seed(0);
    let mut random = |alphabet: &[u8]| -> String {
        (0..MAX_BYTES).map(|_| char::from(alphabet[rng.usize(..alphabet.len())])).collect()
    };
    let printable: Vec<u8> = (b' '..=b'~').chain([b'\n']).collect();
    [
        ("printable text", random(&printable)),
        ("short lines", random(b"ab?(&\n")),
        ("one word a line", random(b"abc\n")),
        ("one long line", random(b"ab ?(&")),
    ]
}

fn refusing() {
    let spec = ltl(USUAL * 100);
    let took = time(|| drop(black_box(read(&spec, Dialect::Ltl, &Options::default()))));
    let spec_rate = took.as_secs_f64() / spec.len() as f64;
    for (name, text) in junk() {
        for dialect in [Dialect::Ltl, Dialect::Tlsf] {
            let took = time(|| assert!(read(&text, dialect, &Options::default()).spec.is_none()));
            let ratio = took.as_secs_f64() / text.len() as f64 / spec_rate;
            println!(
                "{dialect:?}\t16 MiB of junk, {name}: {took:.2?}, {ratio:.2} of a spec per byte"
            );
        }
    }
}

fn main() {
    scaling(Dialect::Ltl, ltl);
    scaling(Dialect::Tlsf, tlsf);
    editing();
    refusing();
}
