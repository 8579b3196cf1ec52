//! Properties over seeded random texts and formulas.

use fastrand::Rng;
use ltlskel_hir::{Document, Options, to_tlsf};
use ltlskel_model::{BinaryOp, FormulaId, Node, OutputId, Signal, Spec, UnaryOp};
use ltlskel_syntax::{Dialect, Parens, TextRange, TextSize, print_formula};

use crate::{formulas, spec, tlsf};

const WORDS: &[&str] = &[
    "\n",
    "\n",
    "\n",
    "\r\n",
    " ",
    " ",
    ";",
    "a",
    "b",
    "g",
    "GF",
    "G",
    "Y",
    "U",
    "S",
    "Z",
    "T",
    "Ⓧ",
    "R-1",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "!",
    "&",
    "-",
    ">",
    "<",
    "->",
    "=",
    "1",
    "..",
    ".",
    ",",
    ":",
    "\"",
    "\\",
    "/",
    "*",
    "/*",
    "*/",
    "//",
    "#",
    "😀",
    "é",
    "→",
    "inputs ",
    "outputs ",
    "assume ",
    "allow open ",
    "when ",
    "[spec_unit u]",
    "group_order",
    "G(a -> F g)\n",
    "n: a U b;",
    "ASSERT {",
    "f(",
    "|",
    "+",
    "'",
    " in ",
    "0..3",
    "param N = 2",
    "type ",
    "define ",
    "forall i in ",
    "n: 0..N",
    "count(",
    "q[",
    "{x, y}",
    "==",
];

fn words(rng: &mut Rng, most: usize) -> String {
    (0..rng.usize(..=most)).map(|_| WORDS[rng.usize(..WORDS.len())]).collect()
}

fn random_range(rng: &mut Rng, text: &str) -> TextRange {
    let start = text.floor_char_boundary(rng.usize(..=text.len()));
    let length = if rng.u8(..8) == 0 { 40 } else { 3 };
    let end = text.floor_char_boundary(start + rng.usize(..length));
    TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
}

#[test]
fn an_incremental_parse_equals_a_full_one() {
    let ltl =
        "inputs a, b\noutputs g\nassume GF a\nm: G(a -> F g)\n  & b;\nallow open g when Y a\n";
    let typed = "inputs q[2], n: 0..3\noutputs m: {x, y}\ndefine f(a) = a + 1 < n'\n\
                 forall i in 0..1: q[i] -> f(i * 2) & m in {x}\n";
    let untyped = "inputs a, b\nparam\nN = 2\noutputs g\nG(a + b * g=1)\n";
    let tlsf =
        tlsf("f(x) = x > 0 : a otherwise : g;", "INPUTS { a } OUTPUTS { g } ASSERT { f(n); }");
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let (text, dialect) = match seed % 6 {
            0 => (tlsf.clone(), Dialect::Tlsf),
            1 => (ltl.to_owned(), Dialect::Ltl),
            2 => (typed.to_owned(), Dialect::Ltl),
            3 => (untyped.to_owned(), Dialect::Ltl),
            _ => (words(&mut rng, 80), Dialect::Ltl),
        };
        let mut document = Document::open(text, dialect, &Options::default());
        for _ in 0..20 {
            document.edit(random_range(&mut rng, document.text()), &words(&mut rng, 2));
            let (text, options) = (document.text(), Options::default());
            let full = Document::open(text, dialect, &Options::default());
            assert_eq!(document.elements(), full.elements(), "seed {seed}: {text:?}");
            assert_eq!(crate::tree_text(&document), text, "seed {seed}");
            assert_eq!(document.read(&options), full.read(&options), "seed {seed}: {text:?}");
        }
    }
}

#[test]
fn an_edit_reparses_only_its_neighbourhood() {
    let line = "G(request -> F grant)\n";
    let mut document = Document::open(line.repeat(10_000), Dialect::Ltl, &Options::default());
    for typed in ["(", "x", " &\n", "\"", "\n"] {
        let parsed = document.edit(TextRange::empty(110_002.into()), typed);
        assert!(parsed <= 4 * line.len(), "{typed:?} took {parsed} bytes");
    }
}

fn random_formula(rng: &mut Rng, spec: &mut Spec, binary: &[BinaryOp], depth: u32) -> FormulaId {
    use UnaryOp::*;
    let kind = if depth == 0 { 0 } else { rng.u8(..5) };
    if kind == 0 {
        return spec
            .formulas
            .signal(Signal::Output(OutputId::new(rng.usize(..spec.outputs.len()))));
    }
    let a = random_formula(rng, spec, binary, depth - 1);
    if kind == 1 {
        let unary = [Not, Next, Finally, Globally, Yesterday, Historically, Once];
        return spec.formulas.unary(rng.choice(unary).unwrap(), a);
    }
    let b = random_formula(rng, spec, binary, depth - 1);
    spec.formulas.binary(*rng.choice(binary).unwrap(), a, b)
}

/// Whether the spec has a subformula `!(!a <-> b)` or `a S O b`.
fn syfco_misreads(spec: &Spec) -> bool {
    let node = |id| spec.formulas.node(id);
    (0..spec.formulas.len()).any(|at| match node(FormulaId::new(at)) {
        Node::Binary(BinaryOp::Since, _, b) => matches!(node(b), Node::Unary(UnaryOp::Once, _)),
        Node::Unary(UnaryOp::Not, inner) => match node(inner) {
            Node::Binary(BinaryOp::Iff, a, _) => matches!(node(a), Node::Unary(UnaryOp::Not, _)),
            _ => false,
        },
        _ => false,
    })
}

#[test]
fn a_printed_formula_reads_back_as_itself() {
    use BinaryOp::*;
    let binary = [And, Or, Implies, Iff, Until, WeakUntil, Release, Since, Xor, StrongRelease];
    let header = "outputs a, Fa, GF, \"G\", \"U\", \"a b\", \"true\"\n";
    for seed in 0..500 {
        let (mut rng, mut made) = (Rng::with_seed(seed), spec(header));
        let root = random_formula(&mut rng, &mut made, &binary, 4);
        for parens in [Parens::Minimal, Parens::Clear, Parens::Full] {
            let text = print_formula(&made, root, parens, usize::MAX);
            assert_eq!(spec(&format!("{header}{text}")).formulas, made.formulas, "{text}");
        }
        let mut made = spec("outputs a, b, c");
        let root = random_formula(&mut rng, &mut made, &binary[..8], 4);
        let text = print_formula(&made, root, Parens::Clear, usize::MAX);
        let converted =
            to_tlsf(&spec(&format!("outputs a, b, c\n{text}")), &Default::default(), "", None)
                .unwrap()
                .result;
        let back = spec(&converted);
        assert!(!syfco_misreads(&back), "{converted}");
        assert_eq!(formulas(&back) == [text], !syfco_misreads(&made), "{converted}");
    }
}
