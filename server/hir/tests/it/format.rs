//! The formatter: its layout by example, and its promises over random and real texts.

use std::fs;
use std::path::{Path, PathBuf};

use expect_test::{Expect, expect};
use fastrand::Rng;
use ltlskel_hir::{Document, Options};
use ltlskel_syntax::{Dialect, FormatError, Kind, TextEdit, decode, edit_encoded, format};

fn document(text: &str) -> Document {
    Document::open(text, Dialect::detect("-".as_ref(), text), &Options::default())
}

/// Formats `old`, and checks that a second pass changes nothing, and meaning and comments stay.
#[track_caller]
fn formatted(old: &Document, options: &Options) -> String {
    let edits = format(old).unwrap_or_else(|error| panic!("{error}:\n{}", old.text()));
    let new =
        Document::open(TextEdit::apply(&edits, old.text()), old.dialect(), &Options::default());
    let comments = |document: &Document| -> Vec<String> {
        let elements = document.elements();
        let comments = elements.iter().filter(|it| it.kind == Kind::Comment);
        comments.map(|it| document.text()[it.range].to_owned()).collect()
    };
    assert_eq!(format(&new), Ok(Vec::new()), "{}", new.text());
    assert_eq!(comments(&new), comments(old));
    assert!(new.read(options).spec == old.read(options).spec, "{}", old.text());
    new.text().to_owned()
}

#[track_caller]
fn check(text: &str, expected: Expect) {
    expected.assert_eq(&formatted(&document(text), &Options::default()));
}

#[test]
fn formulas_are_spaced_and_keep_their_spelling() {
    check(
        "\n\n  inputs a,b  \noutputs\tg\n\n\n\nG ( a->X!g )&&GFa ;[] <>( g = 1 )\n\
         ! F [ 1 .. 3 ] a U(b∧~ g)\nallow  open g when(Y(a))\ntiming : moore",
        expect![[r#"
            inputs  a, b
            outputs g

            G(a -> X !g) && GFa; [] <>(g=1)
            !F[1..3] a U (b ∧ ~g)
            allow open g when (Y(a))
            timing: moore
        "#]],
    );
}

#[test]
fn neighbouring_lines_are_aligned() {
    check(
        "inputs a\noutputs g\nm :G a // one\nassume longer: F a # two\n\nalone:    g   /* c */\n\
         a_name_that_is_far_too_long_to_be_aligned_with: g\nb: g",
        expect![[r#"
            inputs  a
            outputs g
            m:             G a // one
            assume longer: F a # two

            alone: g /* c */
            a_name_that_is_far_too_long_to_be_aligned_with: g
            b: g
        "#]],
    );
}

#[test]
fn line_breaks_stay_and_nesting_is_indented() {
    check(
        "outputs a\nG(\na ->\n// why\n(a\n| a)\n      )\n& a\n   // next\n /* one\n  * two */\na\n\
         [ spec_unit  u-1 ]\ngroup_order=( u  v )  ;",
        expect![[r#"
            outputs a
            G(
              a ->
              // why
              (a
                | a)
            )
              & a
            // next
             /* one
              * two */
            a
            [spec_unit u-1]
            group_order = (u v);
        "#]],
    );
}

#[test]
fn tlsf_gets_one_entry_a_line() {
    check(
        "INFO{TITLE:\"t\" SEMANTICS:Mealy,Strict TAGS: a-b ,( + )} GLOBAL{PARAMETERS{n=2;}\n\
         DEFINITIONS{enum e=\nIDLE:0* , 10\nGO : 11; f (x,i)=\ni<=0:x [ i ]\notherwise:X(f(x,i-1));\n\
         s=| {0,1..n} | ;}}\nMAIN{INPUTS{r [n] ; // requests\ne mode;}OUTPUTS{g;}\n\
         ASSERT{&& [0<=i<n]\n(r[i]->F [1 : 2]NOT g);}}",
        expect![[r#"
            INFO {
              TITLE:     "t"
              SEMANTICS: Mealy, Strict
              TAGS:      a-b, ( + )
            }
            GLOBAL {
              PARAMETERS { n = 2; }
              DEFINITIONS {
                enum e =
                  IDLE: 0*, 10
                  GO:   11;
                f(x, i) =
                  i <= 0    : x[i]
                  otherwise : X (f(x, i - 1));
                s = |{0, 1 .. n}|;
              }
            }
            MAIN {
              INPUTS {
                r[n]; // requests
                e mode;
              }
              OUTPUTS { g; }
              ASSERT {
                &&[0 <= i < n]
                  (r[i] -> F[1:2] NOT g);
              }
            }
        "#]],
    );
}

#[test]
fn line_endings_and_unusual_blanks_stay() {
    let format = |text| formatted(&document(text), &Options::default());
    assert_eq!(format("outputs a \r\n\r\n\r\n a&a \n a"), "outputs a\r\n\r\na & a\na\r\n");
    assert_eq!(format("\u{feff}outputs a\r a\u{a0}&a"), "\u{feff}outputs a\ra\u{a0}& a\r");
    assert_eq!(format(" \n"), "");
}

#[test]
fn a_text_with_a_syntax_error_is_refused() {
    for text in ["G( a", "a  /* b", "INFO {  TITLE }"] {
        assert_eq!(format(&document(text)), Err(FormatError::Syntax));
    }
}

#[test]
fn edits_keep_the_encoding_and_bytes_that_do_not_decode() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>();
    let utf32 = |text: &str| text.chars().flat_map(|it| (it as u32).to_le_bytes()).collect();
    let latin1 = |text: &str| [b"/* \xe9\xc3 */ ", text.as_bytes()].concat();
    let marked = |text: &str| format!("\u{feff}{text}").into_bytes();
    let lone =
        |text: &str| [utf16("\u{feff}/* "), vec![0xd8, 0], utf16(" */ "), utf16(text)].concat();
    for encode in [&utf16 as &dyn Fn(&str) -> Vec<u8>, &utf32, &latin1, &marked, &lone] {
        let old = encode("é∧𝐆b  // 😀");
        let edits = format(&document(&decode(old.clone()))).unwrap();
        assert_eq!(edit_encoded(&old, &edits), Some(encode("é ∧ 𝐆 b // 😀\n")));
    }
}

/// Tokens are set apart by `·`.
fn random_formula(rng: &mut Rng, dialect: Dialect, depth: u32) -> String {
    let (atoms, prefixes, infixes): (&[_], &[_], &[_]) = match dialect {
        Dialect::Ltl => (
            &["a", "g", "GFa", "\"a b\"", "1", "g·=·0", "true"],
            &["!", "~", "G", "GF", "[]", "<>", "Y", "X·[·2·]", "F·[·1·..·2·]", "○"],
            &["&", "||", "*", "/\\", "->", "<=>", "U", "S", "xor", "→"],
        ),
        _ => (
            &["a", "g", "b·[·n·-·1·]", "f·(·a·,·|·{·|·{·}·|·,·1·}·|·)", "true", "(·m·==·ON·)"],
            &["!", "NOT", "G", "X·[·2·]", "F·[·1·:·n·]", "&&·[·0·<=·i·<·n·]", "||·[·i·IN·{·1·}·]"],
            &["&&", "||", "->", "<->", "U", "W", "AND"],
        ),
    };
    let mut operand = || random_formula(&mut rng.fork(), dialect, depth - 1);
    match if depth == 0 { None } else { Some((operand(), operand())) } {
        Some((a, _)) if rng.u8(..4) == 0 => format!("(·{a}·)"),
        Some((a, _)) if rng.bool() => format!("{}·{a}", rng.choice(prefixes).unwrap()),
        Some((a, b)) => format!("{a}·{}·{b}", rng.choice(infixes).unwrap()),
        None => rng.choice(atoms).unwrap().to_string(),
    }
}

fn random_text(rng: &mut Rng, dialect: Dialect) -> String {
    const GAPS: &[&str] = &["", "  ", "\t", "\n", " \r\n\n\n ", "/* c */", " // d \n", "/*\n e */"];
    let [a, b, c] = [(); 3].map(|()| random_formula(rng, dialect, 3));
    let tokens = match dialect {
        Dialect::Ltl => format!(
            "inputs a·,·\"a b\"\noutputs·g\nassume x·:·{a}·;·{b}\nlong·:·{c}\nallow·open·g·when·a"
        ),
        _ => format!(
            "INFO·{{·TITLE·:·\"t\nu\"·SEMANTICS·:·Mealy·}}·GLOBAL·{{·PARAMETERS·{{·n·=·2·;·}}·\
             DEFINITIONS·{{·enum·e·=·ON·:·1*·OFF·:·00·;·f·(·x·,·k·)·=·k·>·0·:·x·otherwise·:·g·}}·}}·\
             MAIN·{{·INPUTS·{{·a·;·b·[·n·]·;·e·m·}}·OUTPUTS·{{·g·}}·ASSERT·{{·{a}·;·{b}·;·{c}·}}·}}"
        ),
    };
    let gap = |rng: &mut Rng| if rng.u8(..6) == 0 { *rng.choice(GAPS).unwrap() } else { " " };
    tokens.split('·').flat_map(|token| [gap(rng), token]).collect()
}

#[test]
fn formatting_is_idempotent_and_keeps_meaning_and_comments() {
    const SEEDS: u64 = 300;
    for dialect in [Dialect::Ltl, Dialect::Tlsf] {
        let mut specs = 0;
        for seed in 0..SEEDS {
            let old = Document::open(
                random_text(&mut Rng::with_seed(seed), dialect),
                dialect,
                &Options::default(),
            );
            // A random gap may join two words, or end a statement too soon.
            if format(&old) != Err(FormatError::Syntax) {
                formatted(&old, &Options::default());
                specs += u64::from(old.read(&Options::default()).spec.is_some());
            }
        }
        assert!(specs > SEEDS / 3, "only {specs} texts were specs");
    }
}

fn specs_in(folder: &Path, found: &mut Vec<PathBuf>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            specs_in(&path, found);
        } else if path.extension().is_some_and(|it| it == "ltl" || it == "tlsf") {
            found.push(path);
        }
    }
}

#[test]
#[ignore = "needs a folder of specs, named by LTLSKEL_CORPUS"]
fn every_spec_of_a_folder_is_formatted_faithfully() {
    let (folder, mut paths) = (std::env::var_os("LTLSKEL_CORPUS").unwrap(), Vec::new());
    specs_in(folder.as_ref(), &mut paths);
    assert!(!paths.is_empty(), "there is no spec in {folder:?}");
    let (mut changed, mut without_meaning) = (0, Vec::new());
    for path in &paths {
        let text = decode(fs::read(path).unwrap());
        let part = fs::read(path.with_extension("part")).ok().map(decode);
        let options = Options { part, ..Options::default() };
        let old = Document::open(&text, Dialect::detect(path, &text), &Options::default());
        let new = std::panic::catch_unwind(|| formatted(&old, &options));
        changed += usize::from(new.unwrap_or_else(|_| panic!("in {}", path.display())) != text);
        without_meaning.extend(old.read(&options).spec.is_none().then_some(path));
    }
    println!("{} files, {changed} changed; not read as a spec: {without_meaning:?}", paths.len());
}
