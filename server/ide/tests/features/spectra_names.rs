//! Definition, references, rename, hover and the outline in Spectra.

use expect_test::expect;
use ltlskel_hir::Side;
use ltlskel_ide::{View, definition, format, hints, imported_definition};
use ltlskel_syntax::{FormatError, TextEdit};

use crate::{Fixture, LIBRARY, hover, names, rename, source_at, structure};

/// The line of the library that the definition is on, from there to its end.
fn imported(input: &str) -> Option<&'static str> {
    let (source, _, offset) = source_at(input);
    let (path, range) = imported_definition(&source, offset)?;
    assert!(path.ends_with("specs/lib.spectra"));
    assert_eq!(definition(&source, Side::Spec, offset), None);
    LIBRARY[range.start().into()..].lines().next()
}

#[test]
fn types_predicates_and_values_each_have_their_own_names() {
    names::check(
        "spec S type a$0 = boolean; env a a; predicate a(a b): b; gar a(a);",
        expect!["spec S type «a» = boolean; env ‹a› a; predicate a(‹a› b): b; gar a(a);"],
    );
    names::check(
        "spec S type a = boolean; env a a; predicate a(a b): b; gar a(a$0);",
        expect!["spec S type a = boolean; env a «a»; predicate a(a b): b; gar a(‹a›);"],
    );
    names::check(
        "spec S type a = boolean; env a a; predicate a(a b): b; gar $0a(a);",
        expect!["spec S type a = boolean; env a a; predicate «a»(a b): b; gar ‹a›(a);"],
    );
}

#[test]
fn a_local_name_hides_a_global_one() {
    names::check(
        "spec S env boolean $0i; gar i & forall i in Int(0..1). i > 0; pattern p(i) { GF i; }",
        expect![
            "spec S env boolean «i»; gar ‹i› & forall i in Int(0..1). i > 0; pattern p(i) { GF i; }"
        ],
    );
    names::check(
        "spec S pattern p(a) { var {S0, S1} s; var {S0} t; s = $0S0 & t = S0; } env boolean S0;",
        expect![
            "spec S pattern p(a) { var {«S0», S1} s; var {‹S0›} t; s = ‹S0› & t = ‹S0›; } env boolean S0;"
        ],
    );
}

#[test]
fn names_are_found_in_broken_declarations_and_in_directives() {
    names::check(
        "spec S\nsys boolean x[2];\ngar alw $0x & ;\ngar ^x; // x\n// ltlskel: allow open x",
        expect![[r#"
            spec S
            sys boolean «x»[2];
            gar alw ‹x› & ;
            gar ^‹x›; // x
            // ltlskel: allow open ‹x›"#]],
    );
    names::check(
        "spec S\nmonitor boolean m { alw $0m = ; }\ndefine d := m &\ngar d;",
        expect![[r#"
            spec S
            monitor boolean «m» { alw ‹m› = ; }
            define d := ‹m› &
            gar d;"#]],
    );
    names::check(
        "spec S\ndefine d := 1 +\ngar $0d;",
        expect![[r#"
        spec S
        define «d» := 1 +
        gar ‹d›;"#]],
    );
}

#[test]
fn definition_leads_into_an_import() {
    assert_eq!(imported("import \"lib.spectra\" env $0Colour c;"), Some("Colour = {RED, GREEN};"));
    assert_eq!(imported("import \"lib.spectra\" gar RED = $0GREEN;"), Some("GREEN};"));
    assert_eq!(imported("import \"x/../li$0b.spectra\""), Some("spec Library"));
    assert_eq!(imported("import \"lib.spectra\" gar $0foreign;"), None);
    assert_eq!(imported("import \"lib.spectra\" predicate rises(): true; gar $0rises();"), None);
}

#[test]
fn a_rename_follows_directives() {
    rename::check(
        "spec S env boolean a; sys boolean $0x; gar G a -> x; -- ltlskel: allow open x when !a",
        "y",
        expect![
            "spec S env boolean a; sys boolean y; gar G a -> y; -- ltlskel: allow open y when !a"
        ],
    );
    rename::check(
        "MAIN { INPUTS { $0a; } OUTPUTS { x[2]; } ASSERT { a -> x[0]; } } // ltlskel: allow open x[0] when !a",
        "b",
        expect![
            "MAIN { INPUTS { b; } OUTPUTS { x[2]; } ASSERT { b -> x[0]; } } // ltlskel: allow open x[0] when !b"
        ],
    );
}

#[test]
fn a_rename_is_refused_for_imported_names_and_clashes() {
    rename::check(
        "import \"lib.spectra\" gar $0answers(true, true);",
        "b",
        expect![
            "refused: `answers` is declared in `lib.spectra`, which other specs may import too"
        ],
    );
    rename::check(
        "import \"lib.spectra\" env {$0RED, BLUE} c;",
        "PINK",
        expect!["refused: `RED` is declared in `lib.spectra`, which other specs may import too"],
    );
    rename::check(
        "import \"lib.spectra\" predicate $0p(): true;",
        "answers",
        expect!["refused: the pattern `answers` exists already, in `lib.spectra`"],
    );
    rename::check(
        "import \"lib.spectra\" env boolean $0a; gar rises(a);",
        "rises",
        expect![[r#"import "lib.spectra" env boolean rises; gar rises(rises);"#]],
    );
    rename::check(
        "spec S env boolean $0a; monitor boolean m { m; }",
        "m",
        expect!["refused: the monitor `m` exists already"],
    );
    rename::check(
        "spec S env boolean $0a;",
        "next",
        expect!["refused: `next` cannot be a name in Spectra"],
    );
    rename::check(
        "spec S env boolean $0a; gar forall i in Int(0..1). a;",
        "i",
        expect!["refused: the name `i` would change what `a` means on line 1"],
    );
}

#[test]
fn a_rename_takes_a_shared_name_as_the_reader_does() {
    rename::check(
        "spec S sys {A, B} m; define $0A := B; gar G m = A;",
        "Z",
        expect!["spec S sys {A, B} m; define Z := B; gar G m = A;"],
    );
    rename::check(
        "spec S env {A, B} $0B; sys {A, B} m; predicate f(): m = B; gar G f();",
        "Z",
        expect!["spec S env {A, B} Z; sys {A, B} m; predicate f(): m = B; gar G f();"],
    );
    rename::check(
        "spec S sys {A, B} m; env boolean $0A; gar G m = A;",
        "Z",
        expect!["spec S sys {A, B} m; env boolean Z; gar G m = A;"],
    );
    rename::check(
        "spec S sys {$0A, B} m; pattern p(s) { var {A, C} v; v = A; GF s = (m = A); } gar p(true);",
        "Z",
        expect![
            "spec S sys {Z, B} m; pattern p(s) { var {Z, C} v; v = Z; GF s = (m = Z); } gar p(true);"
        ],
    );
    rename::check(
        "spec S type x = boolean; sys x $0x; // ltlskel: allow open x",
        "y",
        expect!["spec S type x = boolean; sys x y; // ltlskel: allow open y"],
    );
}

#[test]
fn a_rename_knows_that_a_define_hides_a_parameter() {
    rename::check(
        "spec S env boolean a; define p := true; predicate f(boolean $0p): p; gar G f(a);",
        "q",
        expect!["spec S env boolean a; define p := true; predicate f(boolean q): p; gar G f(a);"],
    );
    rename::check(
        "spec S env boolean a; define $0p := true; predicate f(boolean p): p; gar G f(a);",
        "q",
        expect!["spec S env boolean a; define q := true; predicate f(boolean p): q; gar G f(a);"],
    );
    rename::check(
        "spec S env boolean a; define $0d := true; predicate f(boolean p): p; gar G f(a);",
        "p",
        expect!["refused: the name `p` would change what `p` means on line 1"],
    );
}

#[test]
fn a_rename_does_not_change_what_an_import_reads() {
    rename::check(
        "import \"open.spectra\" env boolean $0power; gar G ready();",
        "on",
        expect!["refused: `power` is used in `open.spectra`, which a rename cannot change"],
    );
    // The import would read the predicate in the place of the `define`.
    rename::check(
        "import \"open.spectra\" predicate $0p(): false; define power := true; gar G ready();",
        "power",
        expect!["refused: the name `power` would change what the spec means"],
    );
}

#[test]
fn a_hover_shows_a_declaration_with_its_comment() {
    hover::check(
        "import \"lib.spectra\" sys boolean x; gar $0answers(x, x);",
        expect![[r#"
        From `lib.spectra`:

        ```````spectra
        /** Each `p` is answered by a `q`. */
        pattern answers(p, q) { var boolean w; !w; alw next(w) <-> (w | p) & !q; alwEv !w; }
        ```````
    "#]],
    );
    hover::check(
        "spec S\nenv boolean a; // Not about d.\n-- Far away.\n\n// One,\n// two.\ndefine d := !a;\ngar $0d | a;",
        expect![[r#"
            ```spectra
            // One,
            // two.
            define d := !a;
            ```
        "#]],
    );
    hover::check(
        "spec S\ntype Floor = Int(0..3);\nenv Floor[2] at; // ```Where```.\ngar $0at[0] >= 0;",
        expect![[r#"
            input `at[0]`: the environment sets it

            ---

            `````````spectra
            // ```Where```.
            env Floor[2] at;
            `````````

            ```spectra
            type Floor = Int(0..3);
            ```
        "#]],
    );
    hover::check(
        "spec S env boolean a;\nmonitor boolean $0m { !m; G next(m) = a; }\nsys boolean x; gar G x = m;",
        expect![[r#"
            monitor `m` is **fixed**: the inputs so far always determine its value.

            It is fixed by `!m` and `G next(m) = a`:

            - false by `!m` and `G next(m) = a`, which between them fix it at step 0 and at later steps like it
            - true by `G next(m) = a`, first at step 1 after `a`

            ---

            ```spectra
            monitor boolean m { !m; G next(m) = a; }
            ```
        "#]],
    );
}

#[test]
fn a_hover_shows_how_a_constraint_was_parsed() {
    hover::check(
        "spec S env boolean a; sys boolean x; $0gar n: G next(x) = a & x & a -- why\n -> !a = x;",
        expect![[r#"
            ```spectra
            G ((next(x) = a) & x & a) -> ((!a) = x)
            ```

            Guarantee: this holds at every step.
        "#]],
    );
    hover::check(
        "spec S env Int(0..3) n; asm $0alwEv n + 1 mod 2 = 0;",
        expect![[r#"
            ```spectra
            alwEv ((n + 1) mod 2) = 0
            ```

            Assumption: this holds infinitely often.

            ---

            This assumption is **unneeded**: the spec stays realizable without it.
        "#]],
    );
    hover::check(
        "spec S env Int(0..3) n; asm n $0* 2 + 1 < 4;",
        expect![[r#"
            ```spectra
            n * 2
            ```

            ---

            This assumption is **unneeded**: the spec stays realizable without it.
        "#]],
    );
    hover::check(
        "spec S sys boolean x; $0gar x;",
        expect![[r#"
        ```spectra
        x
        ```

        Guarantee: this holds at step 0 only.
    "#]],
    );
    hover::check(
        "import \"lib.spectra\" sys boolean x; $0gar answers(x, !x);",
        expect![[r#"
        ```spectra
        answers(x, !x)
        ```
    "#]],
    );
}

#[test]
fn a_variable_has_its_hover_in_a_text_with_errors() {
    let (source, _, offset) = source_at("spec S env boolean a; gar $0a & ;");
    let hover = ltlskel_ide::hover(&View::new(&source, None, None), offset).unwrap();
    assert!(hover.markdown.starts_with("input `a`"));
}

#[test]
fn a_monitor_of_an_open_output_has_a_hint_of_its_own() {
    let fixture =
        Fixture::new("spec S sys boolean x; monitor boolean m { G m = x; } gar GF m; gar GF !m;");
    let labels = hints(&fixture.view(), Side::Spec).into_iter().map(|it| it.tooltip);
    assert_eq!(Vec::from_iter(labels), ["open at step 0", "follows open outputs"]);
}

#[test]
fn the_outline_has_each_declaration_once() {
    structure::check_outline(
        "import \"lib.spectra\" spec S\nsys {A, B} x;\naux boolean y;\nmonitor boolean m { !m; }\ncounter c(0..1) { inc: m; }\ndefine d := m; e := !m;\npattern p(a) { var {S0} s; GF a; }\nasm fair: GF d;\ngar alw x = A;\ngar broken: alw (;",
        expect![[r#"
            "lib.spectra"  import
            x  output
              A  enumeration value
              B  enumeration value
            y  auxiliary variable
            m  monitor
            c  counter
            d  definition
            e  definition
            p  pattern
            fair  assumption
            alw x = A  guarantee
            broken  guarantee
        "#]],
    );
}

#[test]
fn spectra_is_not_formatted_and_tlsf_keeps_its_directives() {
    for text in ["spec  S env boolean  a;", "spec S env boolean"] {
        assert_eq!(format(&source_at(text).0), Err(FormatError::NoFormatter));
    }
    let directive = "//  ltlskel: allow open  x when a&&a";
    let (source, ..) = source_at(&format!("MAIN {{ INPUTS {{a;}} OUTPUTS {{x;}} {directive}\n}}"));
    let formatted = TextEdit::apply(&format(&source).unwrap(), source.text());
    assert!(formatted != source.text() && formatted.contains(&format!("{directive}\n")));
}
