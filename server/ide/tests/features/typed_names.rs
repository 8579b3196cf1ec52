//! Hovers, references, renaming and the outline, on the names of the typed language.

use expect_test::expect;

use crate::{hover, names, rename, structure};

const SPEC: &str = "param N = 2\ntype Mode = {idle, busy}\ninputs q[N]: 0..N, want: Mode\n\
                    outputs mode: Mode, lamp: {idle, red}\ndefine at(i) =\n  q[i] = i\n\
                    G(mode = want & (lamp = idle <-> forall i in 0..N-1: at(i)))\n";

/// The spec with the cursor at the start of the first `place`.
fn at(place: &str) -> String {
    SPEC.replacen(place, &format!("$0{place}"), 1)
}

#[test]
fn a_hover_shows_a_type_or_a_definition_as_written() {
    hover::check(
        &at("want &"),
        expect![[r#"
        input `want`: the environment sets it

        ---

        Its type is `Mode`: `{idle, busy}`.
    "#]],
    );
    hover::check(
        &at("q[i]"),
        expect![[r#"
        input `q[0]`: the environment sets it

        ---

        input `q[1]`: the environment sets it

        ---

        Its type is `0..2`.
    "#]],
    );
    hover::check(
        &at("at(i))"),
        expect![[r#"
        ```ltl
        define at(i) =
          q[i] = i
        ```
    "#]],
    );
    hover::check(
        &at("N-1"),
        expect![[r#"
        ```ltl
        param N = 2
        ```
    "#]],
    );
    hover::check(
        &at("Mode, lamp"),
        expect![[r#"
        ```ltl
        type Mode = {idle, busy}
        ```
    "#]],
    );
    hover::check(
        &at("idle <->"),
        expect![[r#"
        ```ltl
        type Mode = {idle, busy}
        lamp: {idle, red}
        ```
    "#]],
    );
    hover::check(
        &at("i)))"),
        expect![[r#"
        ```ltl
        i in 0..N-1
        ```
    "#]],
    );
}

#[test]
fn each_name_has_its_own_references() {
    names::check(
        &at("N-1"),
        expect![[r#"
        param «N» = 2
        type Mode = {idle, busy}
        inputs q[‹N›]: 0..‹N›, want: Mode
        outputs mode: Mode, lamp: {idle, red}
        define at(i) =
          q[i] = i
        G(mode = want & (lamp = idle <-> forall i in 0..‹N›-1: at(i)))
    "#]],
    );
    names::check(
        &at("i] ="),
        expect![[r#"
        param N = 2
        type Mode = {idle, busy}
        inputs q[N]: 0..N, want: Mode
        outputs mode: Mode, lamp: {idle, red}
        define at(«i») =
          q[‹i›] = ‹i›
        G(mode = want & (lamp = idle <-> forall i in 0..N-1: at(i)))
    "#]],
    );
    names::check(
        &at("idle <->"),
        expect![[r#"
        param N = 2
        type Mode = {«idle», busy}
        inputs q[N]: 0..N, want: Mode
        outputs mode: Mode, lamp: {‹idle›, red}
        define at(i) =
          q[i] = i
        G(mode = want & (lamp = ‹idle› <-> forall i in 0..N-1: at(i)))
    "#]],
    );
    names::check(
        "outputs g[2]\ndefine unused(x) = $0g[x]\nallow open g[0]\nG(g[1] ? g)",
        expect![[r#"
            outputs «g»[2]
            define unused(x) = ‹g›[x]
            allow open ‹g›[0]
            G(‹g›[1] ? ‹g›)"#]],
    );
}

#[test]
fn renaming_keeps_the_meaning() {
    rename::check(
        &at("q[N]"),
        "slot",
        expect![[r#"
        param N = 2
        type Mode = {idle, busy}
        inputs slot[N]: 0..N, want: Mode
        outputs mode: Mode, lamp: {idle, red}
        define at(i) =
          slot[i] = i
        G(mode = want & (lamp = idle <-> forall i in 0..N-1: at(i)))
    "#]],
    );
    rename::check(
        &at("Mode ="),
        "State",
        expect![[r#"
        param N = 2
        type State = {idle, busy}
        inputs q[N]: 0..N, want: State
        outputs mode: State, lamp: {idle, red}
        define at(i) =
          q[i] = i
        G(mode = want & (lamp = idle <-> forall i in 0..N-1: at(i)))
    "#]],
    );
    rename::check(
        &at("busy"),
        "red",
        expect!["refused: the enumeration value `red` exists already"],
    );
    rename::check(
        &at("N = 2"),
        "i",
        expect![[r#"
        param i = 2
        type Mode = {idle, busy}
        inputs q[i]: 0..i, want: Mode
        outputs mode: Mode, lamp: {idle, red}
        define at(i) =
          q[i] = i
        G(mode = want & (lamp = idle <-> forall i in 0..i-1: at(i)))
    "#]],
    );
    rename::check(
        &at("q[N]"),
        "i",
        expect![[r#"
        param N = 2
        type Mode = {idle, busy}
        inputs "i"[N]: 0..N, want: Mode
        outputs mode: Mode, lamp: {idle, red}
        define at(i) =
          "i"[i] = i
        G(mode = want & (lamp = idle <-> forall i in 0..N-1: at(i)))
    "#]],
    );
    rename::check(
        "outputs $0g[2]\nG g[0]",
        "F",
        expect![[r#"
        outputs "F"[2]
        G "F"[0]"#]],
    );
}

#[test]
fn the_outline_has_the_definitions() {
    structure::check_outline(
        SPEC,
        expect![[r#"
            N  parameter
            Mode  type
              idle  enumeration value
              busy  enumeration value
            q  input
            want  input
            mode  output
            lamp  output
              idle  enumeration value
              red  enumeration value
            at  definition
            G(mode = want & (lamp = idle <-> forall i in 0..N-1: at(i)))  guarantee
        "#]],
    );
}
