//! What is offered at the cursor in Spectra.

use expect_test::{Expect, expect};

const HEAD: &str = "import \"lib.spectra\"
env boolean[2] call; sys {UP, GF, 7}[2] move; sys Colour lamp; define N := 2; regexp r := [true];
";

#[track_caller]
fn check(rest: &str, expected: Expect) {
    crate::completion::check(&format!("{HEAD}{rest}"), expected);
}

#[test]
fn a_declaration_starts_with_its_keyword() {
    check(
        "g$0",
        expect![
            "«g» env sys asm gar define type predicate pattern monitor counter aux regexp import spec"
        ],
    );
    check(
        "monitor boolean m { m; }\n$0",
        expect![
            "«» env sys asm gar define type predicate pattern monitor counter aux regexp import spec"
        ],
    );
    check(
        "spec Name\n$0",
        expect![
            "«» env sys asm gar define type predicate pattern monitor counter aux regexp import spec"
        ],
    );
}

#[test]
fn a_new_name_gets_nothing() {
    check("env boolean c$0", expect!["«c» "]);
    check("sys {A, $0", expect!["«» "]);
    check("define c$0", expect!["«c» "]);
    check("gar ca$0: true;", expect!["«ca» "]);
    check("pattern p(a, $0", expect!["«» "]);
    check("predicate p(boolean $0", expect!["«» "]);
    check("gar forall $0", expect!["«» "]);
    check("counter $0", expect!["«» "]);
    check("// ca$0", expect!["nothing"]);
    check("import 'li$0b'", expect!["nothing"]);
}

#[test]
fn types_and_their_sizes() {
    check("sys $0", expect!["«» boolean Int Colour"]);
    check("predicate p(Int(0..1) a, C$0", expect!["«C» boolean Int Colour"]);
    check("gar each{$0", expect!["«» boolean Int Colour"]);
    check("gar alw forall i in $0", expect!["«» boolean Int Colour"]);
    check("pattern p(a) { var $0 }", expect!["«» boolean Int Colour"]);
    check("type T = Int(0..$0", expect!["«» N"]);
}

#[test]
fn a_pattern_is_offered_only_as_a_whole_constraint() {
    check(
        "gar name: a$0",
        expect![
            "«a» ini alw alwEv G GF call move lamp N UP GF rises RED GREEN next PREV ONCE HISTORICALLY forall exists true false answers trig"
        ],
    );
    check(
        "gar alw $0",
        expect![
            "«» call move lamp N UP GF rises RED GREEN next PREV ONCE HISTORICALLY forall exists true false"
        ],
    );
}

#[test]
fn operands_and_operators_alternate() {
    check("gar alw call[0] $0", expect!["«» & | -> <-> xor = != in mod SINCE TRIGGERED"]);
    check("gar alw call.any $0", expect!["«» & | -> <-> xor = != in mod SINCE TRIGGERED"]);
    check("gar trig [true]* $0", expect!["«» r"]);
    check(
        "gar trig [call[0] & $0",
        expect![
            "«» call move lamp N UP GF rises RED GREEN next PREV ONCE HISTORICALLY forall exists true false"
        ],
    );
}

#[test]
fn local_names_are_in_scope_in_an_unfinished_declaration() {
    check(
        "gar alw forall i in Int(0..1). $0",
        expect![
            "«» i call move lamp N UP GF rises RED GREEN next PREV ONCE HISTORICALLY forall exists true false"
        ],
    );
    check(
        "predicate p(boolean a): a & $0",
        expect![
            "«» a call move lamp N p UP GF rises RED GREEN next PREV ONCE HISTORICALLY forall exists true false"
        ],
    );
    check(
        "pattern p(a) { var {S0, S1} s; alw $0 }",
        expect![
            "«» S1 S0 s a call move lamp N UP GF rises RED GREEN next PREV ONCE HISTORICALLY forall exists true false"
        ],
    );
    check(
        "gar forall i in Int(0..1). call[i];\ngar alw $0",
        expect![
            "«» call move lamp N UP GF rises RED GREEN next PREV ONCE HISTORICALLY forall exists true false"
        ],
    );
}

#[test]
fn a_variable_is_compared_with_its_own_values() {
    check("gar alw lamp = $0", expect!["«» RED GREEN lamp N"]);
    check("gar alw next(move[N - 1]) != U$0;", expect!["«U» UP GF 7 move N"]);
    check("gar alw lamp in {RED, $0};", expect!["«» RED GREEN"]);
    check("gar alw lamp not in {$0", expect!["«» RED GREEN"]);
}

#[test]
fn an_array_has_its_functions_after_the_dot() {
    check("gar alw call.$0", expect!["«» all any sum prod min max"]);
    check("gar alw call.a$0;", expect!["«a» all any sum prod min max"]);
    check("gar alw call.all$0;", expect!["«all» all any sum prod min max"]);
}

#[test]
fn a_counter_has_its_rules() {
    check(
        "counter c(0..3) { c = 0; $0 }",
        expect![
            "«» inc: dec: reset: overflow: underflow: ini alw alwEv G GF call move lamp N c UP GF rises RED GREEN next PREV ONCE HISTORICALLY forall exists true false"
        ],
    );
    check("counter c(0..3) { overflow: $0 }", expect!["«» keep modulo false"]);
    check(
        "counter c(0..3) { inc: $0",
        expect![
            "«» call move lamp N c UP GF rises RED GREEN next PREV ONCE HISTORICALLY forall exists true false"
        ],
    );
}
