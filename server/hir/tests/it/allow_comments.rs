//! `// ltlskel: allow open …` in TLSF and Spectra.

use expect_test::expect;
use ltlskel_hir::Options;
use ltlskel_syntax::{Parens, print_formula};

use crate::{check, spec_with, tlsf};

const SPECTRA: &str = "spec T env boolean a; sys boolean x; sys Int(0..3)[2] k; gar G a -> x;\n";

fn allows(text: &str, options: &Options) -> Vec<String> {
    let spec = spec_with(text, options);
    let show = |allow: &ltlskel_model::Allow| {
        let when =
            allow.when.map(|it| format!(" when {}", print_formula(&spec, it, Parens::Clear, 99)));
        format!("{}{}", spec.output(allow.output).name, when.unwrap_or_default())
    };
    spec.allows.iter().map(show).collect()
}

#[test]
fn a_comment_accepts_outputs_of_spectra() {
    let text = format!(
        "{SPECTRA}// ltlskel: allow open x, k[1] when PREV(!a)\n--ltlskel: allow open k;\n"
    );
    assert_eq!(
        allows(&text, &Options::default()),
        ["x when PREV(!a)", "k[1] when PREV(!a)", "k[0]", "k[1]"]
    );
}

#[test]
fn other_comments_are_prose() {
    let text = format!(
        "{SPECTRA}// ltlskel: reports x as open\n/* ltlskel: allow open x */\n// allow open x"
    );
    assert_eq!(allows(&text, &Options::default()), [""; 0]);
}

#[test]
fn a_comment_accepts_a_bit_or_a_bus_of_tlsf() {
    let main = "INPUTS { r[n]; } OUTPUTS { g[n]; Burst b; // ltlskel: allow open b\n }\n\
        // ltlskel: allow open g[n - 1] when r[0] && Y r[1]\n";
    let text = tlsf("enum Burst = ONE: 00 MORE: 1*;", main);
    assert_eq!(allows(&text, &Options::default()), ["b_0", "b_1", "g_1 when r_0 & Y r_1"]);
    let in_values = Options { tlsf_values: true, ..Options::default() };
    assert_eq!(allows(&text, &in_values), ["b", "g_1 when r[0] & Y r[1]"]);
}

#[test]
fn a_comment_with_a_slip_is_an_error_at_the_slip() {
    let slips = ["open", "x", "open y", "open a", "open x when x", "open x if a"];
    let comments = String::from_iter(slips.map(|it| format!("// ltlskel: allow {it}\n")));
    check(
        &format!("{SPECTRA}{comments}"),
        expect![[r#"
            syntax at «open»: expected an expression after `open`
            syntax at «x»: expected `open`, `constant` or `initial`, found `x`
            undeclared-signal at «y»: `y` is not declared
            invalid-allow at «a»: `a` is not an output, so it cannot be open
            invalid-allow at «x»: the condition may read the earlier values of `x`, but not the one that is open
            syntax at «if»: expected `,`, `when` or the end of the line, found `if`
        "#]],
    );
}

#[test]
fn slips_are_accepted_for_any_signal_and_survive_conversion() {
    let text = format!("{SPECTRA}// ltlskel: allow constant x\n// ltlskel: allow initial a, k\n");
    let reading = ltlskel_hir::read(&text, ltlskel_syntax::Dialect::Spectra, &Options::default());
    let converted = ltlskel_hir::to_ltl(&reading.spec.unwrap(), &reading.map).unwrap();
    let spec = spec_with(&converted, &Options::default());
    let show = |it: &ltlskel_model::Acceptance| {
        format!("{} {}", it.slip.keyword(), spec.variable(it.signal).name)
    };
    let shown = Vec::from_iter(spec.acceptances.iter().map(show)).join(", ");
    expect![
        "constant x, initial a, initial k_0_b1, initial k_0_b0, initial k_1_b1, initial k_1_b0"
    ]
    .assert_eq(&shown);
}

#[test]
fn only_an_open_output_is_accepted_under_a_condition() {
    check(
        "inputs r; outputs g; G(r -> g); allow constant g when r",
        expect![[r#"
        syntax at «when»: only `allow open` can have a condition
    "#]],
    );
    check(
        &format!("{SPECTRA}// ltlskel: allow initial x when a"),
        expect![[r#"
        syntax at «when»: only `allow open` can have a condition
    "#]],
    );
    check(
        &format!("{SPECTRA}// ltlskel: allow initial a & x"),
        expect![[r#"
        invalid-allow at «a & x»: `allow initial` names signals, and `a & x` is none
    "#]],
    );
}
