//! What each construct of Spectra is read as, and its errors.

use expect_test::{Expect, expect};
use ltlskel_hir::{Document, Options, Reading, read, to_ltl, to_tlsf};
use ltlskel_model::{Role, Spec};
use ltlskel_syntax::{Dialect, Parens, print_formula};

use crate::{apply, check, contract, formulas, spec, tree_text};

const HEADER: &str = "spec Test\ntype Mode = {IDLE, BUSY, OFF};\nenv boolean a;\nenv boolean b;\n\
    env Int(0..7) n;\nsys boolean x;\nsys Mode mode;\nsys Int(0..3) k;\nsys boolean[3] q;\n\
    sys Int(0..3)[2][2] grid;\n";

fn reading(text: &str) -> Reading {
    read(text, Dialect::Spectra, &Options::default())
}

fn after_header(text: &str) -> Spec {
    spec(&format!("{HEADER}{text}"))
}

fn assert_same(text: &str, expansion: &str) {
    assert_eq!(formulas(&after_header(text)), formulas(&after_header(expansion)), "{text}");
}

/// The problems of each line on its own, each with the codes that are left after its first fix.
fn check_lines(lines: &[&str], expected: Expect) {
    let problems = |text: &str| {
        let mut found = reading(text).problems;
        found.retain(|it| it.code.name() != "unused-input");
        found
    };
    let mut out = String::new();
    for line in lines {
        let text = format!("{HEADER}{line}");
        out += &format!("{}\n", line.replace('\n', " ⏎ "));
        for it in problems(&text) {
            out += &format!("  {} at «{}»: {}\n", it.code.name(), &text[it.range], it.message);
            if let Some(fix) = it.fixes.first() {
                let left =
                    Vec::from_iter(problems(&apply(&text, fix)).iter().map(|it| it.code.name()));
                out += &format!("    {} {left:?}\n", fix.title);
            }
        }
    }
    expected.assert_eq(&out);
}

#[test]
fn both_generations_of_keywords_mean_the_same() {
    let old = "module Dock\nenvvar boolean a; input boolean b; in boolean c;\n\
        sysvar boolean x; output boolean y; out boolean z; auxvar boolean w;\n\
        -- a comment\nassumption initially a and b or c;\nguarantee trans x implies next(y iff z);\n\
        guarantee always w = TRUE;\nguarantee alwaysEventually PREV(x) SINCE ONCE(HISTORICALLY(y));";
    let new = "spec Dock\nenv boolean a; env boolean b; env boolean c;\n\
        sys boolean x; sys boolean y; sys boolean z; aux boolean w;\n\
        // a comment\nasm a & b | c;\ngar G x -> next(y <-> z);\n\
        gar alw w = true;\ngar GF Y x S O H y;";
    assert_eq!(spec(old), spec(new));
}

#[test]
fn operators_bind_as_in_spectra() {
    for (plain, enclosed) in [
        ("a -> b <-> x", "a -> (b <-> x)"),
        ("a <-> b -> x", "(a <-> b) -> x"),
        ("a -> b -> x", "a -> (b -> x)"),
        ("a | b xor x", "(a | b) xor x"),
        ("a xor b | x", "(a xor b) | x"),
        ("a | b & x", "a | (b & x)"),
        ("!a = b", "(!a) = b"),
        ("PREV a S b & x", "((PREV a) S b) & x"),
        ("a S b = x", "(a S b) = x"),
        ("n % 2 + 1 = k", "(n % (2 + 1)) = k"),
        ("n + k * 2 > 3", "(n + (k * 2)) > 3"),
        ("n + 1 in {2, 4-5}", "(n + 1) in {2, 4, 5}"),
        ("a & forall i in Int(0..1). q[i] | b", "a & (forall i in Int(0..1). (q[i] | b))"),
    ] {
        assert_same(&format!("gar {plain};"), &format!("gar {enclosed};"));
    }
}

#[test]
fn definitions_and_quantifiers_equal_their_expansion() {
    assert_same("define on := x & a; N := 7 / 2; gar G on -> k = N;", "gar G (x & a) -> k = 3;");
    assert_same(
        "predicate rises(Int(0..3) v): next(v) > v; predicate idle() { mode = IDLE } gar G idle() -> rises(k);",
        "gar G mode = IDLE -> next(k) > k;",
    );
    assert_same("predicate first(boolean[3] row): row[0]; gar first(q);", "gar q[0];");
    assert_same("gar forall i in Int(0..2). q[i];", "gar q[0] & q[1] & q[2];");
    assert_same(
        "gar exists m in Mode. m != OFF & mode = m;",
        "gar mode = IDLE | mode = BUSY | false;",
    );
    assert_same("gar q.all -> q.any;", "gar q[0] & q[1] & q[2] -> q[0] | q[1] | q[2];");
    assert_same(
        "gar grid.sum = n;",
        "gar (grid[0][0] + grid[0][1]) + (grid[1][0] + grid[1][1]) = n;",
    );
    assert_same("define cost[2][2] := {{1, 2}, {3, 0}}; gar k = cost[1][0];", "gar k = 3;");
    assert_same("gar mode not in {IDLE};", "gar !(mode = IDLE);");
    assert_same("gar mode > IDLE;", "gar mode != IDLE;");
    assert_same("gar a T b;", "gar (a S b) | H a;");
    expect!["alwEv q[0] & alwEv q[1]"]
        .assert_eq(&formulas(&after_header("gar each{Int(0..1) i}: GF q[i];")).concat());
}

#[test]
fn types_can_be_aliases_of_arrays_and_list_numbers() {
    check(
        "spec T\ndefine N := 2;\ntype Row = boolean[N];\ntype Level = Int(1..(N + 1));\n\
         sys Row[1] cells; sys Level level; sys {1, 10} coin; sys {B, A} one; sys {A, B} other;\n\
         gar coin = 10 & one = other & cells[0][1] & level = 3;",
        expect![[r#"
            [] -> ["cells[0][0]", "cells[0][1]", "level: 1..3", "coin: {\"1\", \"10\"}", "one: {B, A}", "other: {A, B}"], mealy
            coin = 10 & ((one = A & other = A) | (one = B & other = B)) & cells[0][1] & level = 3
        "#]],
    );
}

#[test]
fn names_live_in_namespaces_and_keywords_only_in_their_places() {
    check(
        "spec T\ntype door = {open, shut};\nenv boolean ^G; env boolean weight;\nsys door door;\n\
         predicate door(boolean always): ^always | weight;\npredicate exists(boolean e): e & ^G;\n\
         gar door(^G) -> door = open & exists(weight);",
        expect![[r#"
            ["G", "weight"] -> ["door: {open, shut}"], mealy
            (G | weight) -> (door = open & (weight & G))
        "#]],
    );
}

#[test]
fn a_shared_name_means_what_it_means_in_spectra() {
    // The value comes first, so the counter is not reached, and the assumption reads no output.
    let with = |name: &str| {
        format!(
            "spec T env {{stop, go}} cmd; sys boolean x; counter {name}(0..1) {{ inc: true; }} asm alw cmd = stop; gar alw x;"
        )
    };
    assert_eq!(spec(&with("stop")), spec(&with("other")));
    // Here the variable comes first, but not in a predicate.
    assert_same(
        "sys {x, y} e; predicate is_x(): e = x; gar x & is_x();",
        "sys {x, y} e; gar x & e != y;",
    );
    assert_same("define on := x; predicate p(boolean on): on; gar p(a);", "gar x;");
    assert_same("sys {01, 1} e; gar e = 01;", "sys {01, 1} e; gar e != 1;");
}

#[test]
fn the_contract_is_strict() {
    let text = "spec T env boolean a; env boolean b; sys boolean x;\n\
        asm !a; asm alw !b; asm G a -> next(!a); asm GF a;\ngar x; gar alw x | a; gar G next(x) | x; gar GF !x;";
    let spec = spec(text);
    let promise = |role| match role {
        Role::Guarantee { scope, promise } => {
            let printed = print_formula(&spec, promise, Parens::Clear, usize::MAX);
            Some(format!("{} assumptions: {printed}\n", spec.scopes[scope.index()].len()))
        }
        Role::Assumption => None,
    };
    expect![[r#"
        1 assumptions: !b -> x
        1 assumptions: !b -> ((x | a) & (next(x | a) W !(next(!b) & (a -> next(!a)))))
        1 assumptions: !b -> ((next(x) | x) W !(next(!b) & (a -> next(!a))))
        4 assumptions: alwEv !x
    "#]]
    .assert_eq(&String::from_iter(spec.statements.iter().filter_map(|it| promise(it.role))));
}

#[test]
fn alw_is_g_where_its_text_has_next_or_an_assumption_reads_the_system() {
    let is_g = |text: &str| {
        let with = |keyword| {
            contract(&after_header(&format!("asm G a; gar G b; {}", text.replace("alw", keyword))))
        };
        with("alw") == with("G")
    };
    assert!(!is_g("gar alw x | a;") && !is_g("asm alw a | b;"));
    assert!(is_g("gar alw next(x);") && is_g("asm alw a | x;") && is_g("asm alw PREV(a);"));
    assert!(is_g("define moves := next(k) != k; gar alw moves;"));
    // The types decide this comparison, so no `next` is left in the formula.
    assert!(is_g("define fits := next(k) <= 3; gar alw x & fits;"));
    assert!(!is_g("gar alw PREV(next(x));"));
}

#[test]
fn monitors_and_counters_count_only_where_they_are_reached() {
    check(
        "spec T env boolean a; sys boolean x;\nmonitor boolean seen { !seen; G next(seen) <-> seen | a; }\n\
         counter c(1..2) { c = 1; reset: seen; }\ncounter idle(0..2) { inc: true; }\n\
         define unused := idle = 0;\ngar GF c = 1 & x;",
        expect![[r#"
            no-effect at «idle»: `idle` has no effect, since no assumption or guarantee mentions it
            ["a"] -> ["x", "seen", "c: 1..2"], mealy
            !seen
            alw next(seen) <-> (seen | a)
            c = 1
            alw seen -> next(c = 1)
            alw !seen -> (next(bit 0 of c) <-> bit 0 of c)
            alwEv c = 1 & x
        "#]],
    );
}

#[test]
fn each_use_of_a_pattern_has_hidden_variables_and_lends_its_justice() {
    let text = "spec T env boolean a; sys boolean x;\n\
        pattern soon(p) { var {WAIT, DONE} s; s = WAIT; G next(s = DONE) <-> p; GF s = DONE; }\n\
        asm soon(a); gar soon(x);";
    check(
        text,
        expect![[r#"
        ["a"] -> ["x"], mealy
        soon_1 = WAIT & alw next(soon_1 = DONE) <-> a
        assume alwEv soon_1 = DONE
        soon_2 = WAIT & alw next(soon_2 = DONE) <-> x
        alwEv soon_2 = DONE
    "#]],
    );
    let spec = spec(text);
    assert_eq!((spec.hidden.len(), spec.background.len()), (2, 1));
    assert_eq!(spec.background[0].index(), 0);
}

#[test]
fn weights_and_existential_guarantees_are_named_once_each() {
    check_lines(
        &[
            "weight -1 a; weight w: 2 x; gar GE x, a; gar e: GEF [a][x];",
            "weight 1 a;",
            "regtest [a]*;",
        ],
        expect![[r#"
            weight -1 a; weight w: 2 x; gar GE x, a; gar e: GEF [a][x];
              not-analysed at «weight»: weights are not analysed: outputs are judged without them, and the spec can be shown to be unrealizable, but not to be realizable
              not-analysed at «gar»: existential guarantees are not analysed: outputs are judged without them, and the spec can be shown to be unrealizable, but not to be realizable
            weight 1 a;
              no-effect at «weight»: the weights have no effect, since none is negative
            regtest [a]*;
              no-effect at «regtest»: `regtest` is not run, and has no effect on the spec
        "#]],
    );
    let asks_more = |text| after_header(text).has_further_demands;
    assert!(asks_more("weight -1 a;") && asks_more("gar GE x;") && asks_more("asm x;"));
    assert!(!asks_more("weight 1 a;") && !asks_more("gar GF x;"));
}

#[test]
fn an_error_names_its_cause_and_place() {
    check_lines(
        &[
            "gar G x && a;",
            "gar x\ngar a;",
            "gar G x ->\ngar a;",
            "gar a -> G x;",
            "garr x;",
            "sys boolean r[2];",
            "monitor boolean m { m = ; G m; }\ngar m;",
            "monitor boolean m { m;\ngar m;",
            "@feature f { }",
            "gar mdoe = IDLE;",
            "gar mode = 1;",
            "gar mode;",
            "gar a -> k in {1, 2};",
            "gar k + a = 1;",
            "gar q[3];",
            "gar q[k];",
            "gar k != 7;",
            "gar n / k = 1;",
            "gar grid.all;",
            "gar G next(next(x));",
            "gar next(x);",
            "asm G next(x);",
            "define d := e; e := d; gar d;",
            "type Mode = {ON};",
            "sys boolean x;",
            "sys Int(3..1) e;",
            "define t[2] := {1, {2}}; gar k = t[0];",
            "pattern p(u) { GF u; } gar G p(x);",
            "pattern p(u) { GF u; } gar a & p(x);",
            "pattern p(u) { GF u; } gar p(x, a); gar p(k);",
            "counter c(0..2) { inc: a; inc: b; } gar c = 0;",
            "gar trig a |=> [x];",
            "gar trig [a]{3, 1} |=> [next(x)];",
            "gar regexp([x]);",
            "gar G ((regexp([x][a])));",
            "asm ONCE(a);",
            "gar n % k = 1;",
            "define on := x; predicate p(boolean on): on;",
            "monitor boolean m { } // ltlskel: allow open m",
        ],
        expect![[r#"
            gar G x && a;
              syntax at «&&»: Spectra writes `&&` as `&`
                Change to `&` []
            gar x ⏎ gar a;
              syntax at «x»: expected `;` after `x`
                Add `;` []
            gar G x -> ⏎ gar a;
              syntax at «->»: expected an expression after `->`
            gar a -> G x;
              syntax at «G»: in Spectra, `G` stands only at the start of a constraint
            garr x;
              syntax at «garr»: `garr` is no keyword; did you mean `gar`?
                Change to `gar` []
            sys boolean r[2];
              syntax at «[»: in Spectra the size follows the type, as in `boolean[4] request`
            monitor boolean m { m = ; G m; } ⏎ gar m;
              syntax at «;»: expected an expression, found `;`
            monitor boolean m { m; ⏎ gar m;
              syntax at «{»: this `{` is never closed
            @feature f { }
              unsupported at «@feature»: the features of Spectra's product lines are not supported
            gar mdoe = IDLE;
              undeclared-signal at «mdoe»: `mdoe` is not declared; did you mean `mode`?
                Change to `mode` []
            gar mode = 1;
              type-mismatch at «mode = 1»: these cannot be compared: `mode` has type `Mode` (`{IDLE, BUSY, OFF}`), and `1` is a number
                Change to `BUSY` []
            gar mode;
              type-mismatch at «mode»: expected a Boolean, but `mode` has type `Mode` (`{IDLE, BUSY, OFF}`)
            gar a -> k in {1, 2};
              type-mismatch at «k»: expected a Boolean, but `k` has type `Int(0..3)`; `in` binds more loosely than all other operators
                Put the `in` in parentheses []
            gar k + a = 1;
              type-mismatch at «a»: expected a number, but `a` is a Boolean
            gar q[3];
              evaluation at «3»: index 3 is outside this array, whose indices are 0..2
            gar q[k];
              nonstandard-spectra at «k»: `k` may be outside the indices 0..2. Spectra refuses that; here the comparison or Boolean with this index is then false
            gar k != 7;
              constant-comparison at «k != 7»: `k != 7` is always true: `k` has type `Int(0..3)`
            gar n / k = 1;
              evaluation at «k»: a divisor must be a positive constant
            gar grid.all;
              type-mismatch at «grid»: expected an array of Booleans, but `grid` is an array of 2 by 2 of type `Int(0..3)`
            gar G next(next(x));
              evaluation at «next(next(x))»: `next` does not nest
            gar next(x);
              nonstandard-spectra at «next(x)»: this constraint is about the first step only, where Spectra has no `next`; for a rule about every step, start it with `alw`. As it stands, the spec cannot be shown to be realizable
            asm G next(x);
              nonstandard-spectra at «next(x)»: in Spectra, an assumption may apply `next` only to `env` variables, and to no past operator. As it stands, the spec cannot be shown to be realizable
            define d := e; e := d; gar d;
              evaluation at «d»: `d` is defined in terms of itself
            type Mode = {ON};
              nonstandard-spectra at «Mode»: `Mode` is declared twice; as in Spectra, the first counts
            sys boolean x;
              duplicate-name at «x»: `x` is declared twice
            sys Int(3..1) e;
              evaluation at «Int(3..1)»: the range `3..1` has no values
            define t[2] := {1, {2}}; gar k = t[0];
              evaluation at «{2}»: this row has another size than the first
            pattern p(u) { GF u; } gar G p(x);
              syntax at «G»: a pattern speaks of the whole run, so `G` cannot stand before it
                Remove `G` []
            pattern p(u) { GF u; } gar a & p(x);
              type-mismatch at «p(x)»: a pattern can stand only as a whole assumption or guarantee
            pattern p(u) { GF u; } gar p(x, a); gar p(k);
              evaluation at «p(x, a)»: `p` takes 1 argument, not 2
              type-mismatch at «k»: expected a Boolean, but `k` has type `Int(0..3)`
            counter c(0..2) { inc: a; inc: b; } gar c = 0;
              duplicate-name at «inc: b»: a counter can have only one `inc`
            gar trig a |=> [x];
              type-mismatch at «a»: `a` is no regular expression; for a step at which it holds, write `[a]`
            gar trig [a]{3, 1} |=> [next(x)];
              evaluation at «{3, 1}»: the first count is larger than the second
            gar regexp([x]);
              syntax at «regexp([x])»: `regexp(…)` needs `G` or `GF` before it
            gar G ((regexp([x][a])));
            asm ONCE(a);
              nonstandard-spectra at «ONCE(a)»: in Spectra, an initial assumption may read only `env` variables, and no past operator. As it stands, the spec cannot be shown to be realizable
            gar n % k = 1;
              evaluation at «k»: a divisor must be positive, whatever values its variables have
            define on := x; predicate p(boolean on): on;
              nonstandard-spectra at «on»: as in Spectra, `on` in this predicate is the `define` and not this parameter; rename one of them
            monitor boolean m { } // ltlskel: allow open m
              no-effect at «m»: `m` has no effect, since no assumption or guarantee mentions it
        "#]],
    );
}

#[test]
fn a_text_past_a_limit_is_refused() {
    let doubling = String::from_iter((1..60).map(|i| format!("r{i} := r{0} r{0};", i - 1)));
    for text in [
        "gar trig [true]*[a][true]{20} |=> [x];".to_owned(),
        format!("gar trig {}[a]{} |=> [x];", "(".repeat(5000), ")".repeat(5000)),
        format!("gar trig {} [a] |=> [x];", "[a] | [b] ".repeat(5000)),
        format!("regexp r0 := [a]; {doubling} gar trig r30 |=> [x];"),
        format!("gar {}a;", "!".repeat(100_000)),
        "gar many{Int(0..9999) i, Int(0..9999) j}: x;".to_owned(),
        "sys boolean[1000][1000] huge;".to_owned(),
    ] {
        let problems = reading(&format!("{HEADER}{text}")).problems;
        assert!(problems.iter().any(|it| it.code.name() == "limit"), "{:.60}: {problems:?}", text);
    }
}

#[test]
fn a_union_of_many_steps_gives_a_small_automaton() {
    let steps = Vec::from_iter((0..40).map(|i| format!("[r[{i}]]"))).join(" | ");
    let spec = after_header(&format!("env boolean[40] r; gar trig true* ({steps}) |=> [x];"));
    assert_eq!(spec.hidden[0].ty.all().len(), 3);
}

const EVERYTHING: &str = include_str!("../../../../tests/fuzz/seeds/spectra/everything.spectra");

#[test]
fn every_prefix_has_a_whole_tree_and_a_spec_or_an_error() {
    assert!(reading(EVERYTHING).spec.is_some());
    for (end, _) in EVERYTHING.char_indices() {
        let (text, options) = (&EVERYTHING[..end], Options::default());
        let document = Document::open(text, Dialect::Spectra, &options);
        assert_eq!(tree_text(&document), text);
        let reading = document.read(&options);
        let has_error =
            reading.problems.iter().any(|it| it.severity == ltlskel_syntax::Severity::Error);
        assert_eq!(reading.spec.is_none(), has_error, "{text}");
    }
}

#[test]
fn a_conversion_reads_back_with_the_hidden_variables_as_outputs() {
    let Reading { spec: Some(original), map, .. } = reading(EVERYTHING) else { panic!() };
    let bits = original.unveiled().in_bits().outputs.len();
    assert!(bits > original.in_bits().outputs.len());
    assert_eq!(spec(&to_ltl(&original, &map).unwrap()).outputs.len(), bits);
    assert_eq!(
        spec(&to_tlsf(&original, &Default::default(), "", None).unwrap().result).outputs.len(),
        bits
    );
}
