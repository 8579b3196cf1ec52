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
    hover::check(&at("want &"), expect![]);
    hover::check(&at("q[i]"), expect![]);
    hover::check(&at("at(i))"), expect![]);
    hover::check(&at("N-1"), expect![]);
    hover::check(&at("Mode, lamp"), expect![]);
    hover::check(&at("idle <->"), expect![]);
    hover::check(&at("i)))"), expect![]);
}

#[test]
fn each_name_has_its_own_references() {
    names::check(&at("N-1"), expect![]);
    names::check(&at("i] ="), expect![]);
    names::check(&at("idle <->"), expect![]);
    names::check(
        "outputs g[2]\ndefine unused(x) = $0g[x]\nallow open g[0]\nG(g[1] ? g)",
        expect![],
    );
}

#[test]
fn renaming_keeps_the_meaning() {
    rename::check(&at("q[N]"), "slot", expect![]);
    rename::check(&at("Mode ="), "State", expect![]);
    rename::check(&at("busy"), "red", expect![]);
    rename::check(&at("N = 2"), "i", expect![]);
    rename::check("outputs $0g[2]\nG g[0]", "F", expect![]);
}

#[test]
fn the_outline_has_the_definitions() {
    structure::check_outline(SPEC, expect![]);
}
