//! Well-separation in diagnostics and lenses, and unneeded assumptions in hovers.

use expect_test::{Expect, expect};
use ltlskel_ide::{diagnostics, lenses};

use crate::{Fixture, hover};

/// The messages about assumptions, and whether one has a lens to step through it.
fn check(text: &str, expected: Expect) {
    let fixture = Fixture::new(text);
    let (view, mut shown) = (fixture.view(), String::new());
    for found in diagnostics(&view) {
        if found.code == "not-well-separated" {
            shown += &format!("on `{}`: {}\n", &text[found.range], found.full_message());
            shown.extend(found.help.map(|help| format!("help: {help}\n")));
            let own = lenses(&view).into_iter().filter(|lens| lens.range == found.range);
            shown.extend(own.map(|lens| format!("lens: {}\n", lens.title)));
        } else if found.code.ends_with("-assumptions") {
            shown += &format!("{}\n", found.code);
        }
    }
    expected.assert_eq(&shown);
}

#[test]
fn a_breach_names_its_assumptions_the_last_step_and_the_hidden_choice() {
    check(
        "inputs r, stop\noutputs g\nassume busy: G(g -> X r)\nassume live: G F r\n\
         assume halt: G(stop -> X !r)\n",
        expect![[r#"
            on `assume halt: G(stop -> X !r)`: the system can force the environment to break one of `busy` and `halt` by a step with `stop & g`
            for example:
            step  0
            r     0
            stop  1
            g     1
            so the spec is not well-separated: what relies on a broken assumption is no longer owed
            runs leave out such play, which may hide a `?` of `g` at step 0
            help: weaken an assumption for this case, or rule it out by a guarantee
            lens: Step through this play
        "#]],
    );
}

#[test]
fn a_starved_assumption_has_a_lasso_without_the_state_of_its_pattern() {
    check(
        "import \"lib.spectra\"\nspec S\nenv boolean top; sys boolean up;\n\
         asm rests: G !up & !top -> next(!top);\nasm arrives: answers(!top, top);\n",
        expect![[r#"
            on `asm arrives: answers(!top, top)`: the system can force the environment to break one of `rests` and `arrives`, here by keeping `!up` for ever
            for example:
            step  0  1
            top   0  0
            up    0  0
            step 1 repeats for ever
            so the spec is not well-separated: what relies on a broken assumption is no longer owed
            runs leave out such play, which may hide a `?` of `up`
            help: weaken an assumption for this case, or rule it out by a guarantee
            lens: Step through this play
        "#]],
    );
}

#[test]
fn a_dead_end_in_spectra_hides_no_output() {
    check(
        "spec S\nenv boolean a; sys boolean x;\nasm calm: G !a;\n",
        expect![[r#"
        on `asm calm: G !a`: the environment can leave itself no way to keep `calm` by a step with `a`
        for example:
        step  0
        a     1
        so the spec is not well-separated: what relies on a broken assumption is no longer owed
        help: `G` without `next` is checked one step late; write `alw` to rule this step out
        lens: Step through this play
    "#]],
    );
}

#[test]
fn other_messages_on_the_assumptions_are_not_repeated() {
    check(
        "inputs r\noutputs g\nassume G !g\nG(r -> F g)\n",
        expect![[r#"
        breaks-assumptions
    "#]],
    );
    check(
        "inputs r\noutputs g\nassume G r\nassume F !r\n",
        expect![[r#"
        unsatisfiable-assumptions
    "#]],
    );
}

#[test]
fn a_guarantee_can_separate() {
    check("inputs r\noutputs g\nassume G(g -> r)\nG(g <-> r)\n", expect![[""]]);
}

#[test]
fn the_hover_says_whether_an_assumption_is_needed() {
    let ltl = "inputs r, s\noutputs g\nassume G F r\nassume G F s\nG(g -> r)\nG F g\n";
    hover::check(
        &ltl.replace("assume G F r", "ass$0ume G F r"),
        expect![[r#"
        ```ltl
        G F r
        ```

        Assumption: infinitely often `r` is true.

        ---

        This assumption is needed: without it the spec is unrealizable.
    "#]],
    );
    hover::check(
        &ltl.replace("assume G F s", "assume $0G F s"),
        expect![[r#"
        ```ltl
        G F s
        ```

        Assumption: infinitely often `s` is true.

        ---

        This assumption is **unneeded**: the spec stays realizable without it.
    "#]],
    );
    hover::check(
        "spec S\nenv boolean a; sys boolean x;\na$0sm GF a;\nasm GF !a;\ngar GF x;\n",
        expect![[r#"
            ```spectra
            GF a
            ```

            Assumption: this holds infinitely often.

            ---

            This assumption is **unneeded**: the spec stays realizable without it, if the other assumptions stay.
        "#]],
    );
    hover::check(
        "INFO { TITLE: \"\" DESCRIPTION: \"\" SEMANTICS: Mealy,Strict TARGET: Mealy }\n\
         MAIN { INPUTS { r; } OUTPUTS { g; } REQUIRE { $0!r; } ASSERT { g; r -> !g; } }",
        expect![[r#"
            ```ltl
            !r
            ```

            Reads: `r` is false.

            ---

            This assumption is needed: without it the spec is unrealizable.
        "#]],
    );
}
