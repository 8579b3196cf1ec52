//! The errors and warnings of the typed language, and their fixes.

use expect_test::{Expect, expect};
use ltlskel_hir::Options;

use crate::{apply, check_with, codes, reading, with_ins};

const HEADER: &str = "type Mode = {idle, busy}\ninputs a, b, n: 0..7, q[2]\noutputs mode: Mode, lamp: {red, green}, k: 0..3\n\
                      G(a | b | q[0] | n > 1)\n";

/// The problems of each line on its own, each with the line that its first fix gives.
fn check_lines(header: &str, lines: &[&str], expected: Expect) {
    let mut out = String::new();
    for line in lines {
        let text = format!("{header}{line}");
        out += &format!("{line}\n");
        for problem in reading(&text, &Options::default()).problems {
            out += &format!(
                "  {} at «{}»: {}\n",
                problem.code.name(),
                &text[problem.range],
                problem.message
            );
            if let Some(fixed) = problem.fixes.first().map(|fix| apply(&text, fix)) {
                let changed: Vec<&str> =
                    fixed.lines().filter(|it| !text.lines().any(|old| old == *it)).collect();
                let left = codes(&fixed, &Options::default()).join(", ");
                out += &format!("    {} [{left}]\n", changed.join(" / "));
            }
        }
    }
    expected.assert_eq(&out);
}

#[test]
fn a_type_error_names_both_types_and_offers_a_fix() {
    let lines = [
        "mode = red",
        "mode = 1",
        "mode = lamp",
        "k = a",
        "mode < busy",
        "G mode",
        "G(k -> a)",
        "mode = idle | busy",
        "G q",
        "G(a + b)",
        "a=1 * b=0",
        "k + a = 1",
        "0 < k < 3",
        "count(k) = 1",
        "q[mode]",
        "q[0][1]",
        "k in Mode",
        "Xmode = idle",
        "Xa = b",
        "G(Mode)",
        "mode = idel",
        "mode = off",
    ];
    check_lines(
        HEADER,
        &lines,
        expect![[r#"
            mode = red
              type-mismatch at «mode = red»: these cannot be compared: `mode` has type `Mode` (`{idle, busy}`), and `red` is a value of `{red, green}`
                mode = idle []
            mode = 1
              type-mismatch at «mode = 1»: these cannot be compared: `mode` has type `Mode` (`{idle, busy}`), and `1` is a number
                mode = busy []
            mode = lamp
              type-mismatch at «mode = lamp»: these cannot be compared: `mode` has type `Mode` (`{idle, busy}`), and `lamp` has type `{red, green}`
            k = a
              type-mismatch at «k = a»: these cannot be compared: `k` has type `0..3`, and `a` is a Boolean
                k = count(a) []
            mode < busy
              type-mismatch at «<»: `<` takes numbers, but `mode` has type `Mode` (`{idle, busy}`)
            G mode
              type-mismatch at «mode»: expected a Boolean, but `mode` has type `Mode` (`{idle, busy}`)
                G mode = idle []
            G(k -> a)
              type-mismatch at «k»: expected a Boolean, but `k` has type `0..3`
                G(k != 0 -> a) []
            mode = idle | busy
              type-mismatch at «busy»: expected a Boolean, but `busy` is a value of `Mode` (`{idle, busy}`)
                mode = idle | mode = busy []
            G q
              type-mismatch at «q»: expected a Boolean, but `q` is an array of 2 of type `bool`
                G count(q) > 0 []
            G(a + b)
              type-mismatch at «+»: `+` takes numbers, but `a` is a Boolean; in a file with types, "or" is written `|`
                G(a | b) []
            a=1 * b=0
              type-mismatch at «*»: `*` takes numbers, but `b` is a Boolean; in a file with types, "and" is written `&`
                a=1 & b=0 []
            k + a = 1
              type-mismatch at «+»: `+` takes numbers, but `a` is a Boolean
                k + count(a) = 1 []
            0 < k < 3
              type-mismatch at «0 < k < 3»: comparisons do not chain; join them with `&`
                0 < k & k < 3 []
            count(k) = 1
              type-mismatch at «k»: expected Booleans to count, but `k` has type `0..3`
            q[mode]
              type-mismatch at «mode»: expected a number as an index, but `mode` has type `Mode` (`{idle, busy}`)
            q[0][1]
              type-mismatch at «1»: this is one index too many: `q` is an array of 2 of type `bool`
            k in Mode
              type-mismatch at «k in Mode»: these cannot be compared: `k` has type `0..3`, and `Mode` is a type
            Xmode = idle
              undeclared-signal at «Xmode»: `Xmode` is not declared; did you mean `X mode`?
                X mode = idle []
            Xa = b
              undeclared-signal at «Xa»: `Xa` is not declared; did you mean `X a`?
                X a = b []
            G(Mode)
              type-mismatch at «(Mode)»: expected a Boolean, but `(Mode)` is a type
            mode = idel
              undeclared-signal at «idel»: `idel` is not declared; did you mean `idle`?
                mode = idle []
            mode = off
              undeclared-signal at «off»: `off` is not declared; `mode` has the values `{idle, busy}`
        "#]],
    );
}

#[test]
fn values_that_cannot_be_had_are_errors() {
    let lines = [
        "q[2]",
        "forall i in 0..3: q[i]",
        "k / n = 1",
        "k % 0 = 1",
        "X[n] a",
        "forall i in 0..n: a",
        "forall i in 3: a",
        "outputs z: 3..1",
        "outputs z[0]\nz[0]",
        "outputs z[n]",
        "outputs z: Mod\nz = 1",
        "outputs F[2]",
        "outputs idle",
        "type T2 = {x, x}",
        "param P = a",
        "define k = a",
        "define f(x, x) = x",
        "define f = g\ndefine g = X f\nf",
        "define f(x) = x & c",
        "define f(x) = x\nf(a, b)",
        "define F(x) = x",
        "define f(x) = x + 1 > k\nf(a)",
        "g(a)",
        "next(k) = 1",
        "a (b)",
    ];
    check_lines(
        HEADER,
        &lines,
        expect![[r#"
            q[2]
              evaluation at «2»: index 2 is outside this array, whose indices are 0..1
            forall i in 0..3: q[i]
              evaluation at «i»: index 2 is outside this array, whose indices are 0..1
            k / n = 1
              evaluation at «n»: a divisor must be a positive constant
            k % 0 = 1
              evaluation at «0»: a divisor must be a positive constant
            X[n] a
              evaluation at «n»: expected a constant, but this depends on signals
            forall i in 0..n: a
              evaluation at «n»: expected a constant, but this depends on signals
            forall i in 3: a
              evaluation at «3»: expected a set, but this is a number
            outputs z: 3..1
              evaluation at «3..1»: the range `3..1` has no values
            outputs z[0]
            z[0]
              evaluation at «0»: an array needs at least one element, and this size is 0
            outputs z[n]
              type-mismatch at «n»: expected a constant number, but `n` has type `0..7`
            outputs z: Mod
            z = 1
              undeclared-signal at «Mod»: `Mod` is not declared; did you mean `Mode`?
                outputs z: Mode [type-mismatch]
            outputs F[2]
              syntax at «F»: `F[…]` is an operator; choose another name, or write `"F"` everywhere
                outputs "F"[2] []
            outputs idle
              duplicate-name at «idle»: `idle` is declared twice
            type T2 = {x, x}
              duplicate-name at «x»: `x` is listed twice
            param P = a
              type-mismatch at «a»: expected a constant number, but `a` is a Boolean
            define k = a
              duplicate-name at «k»: `k` is declared twice
            define f(x, x) = x
              duplicate-name at «x»: two arguments are named `x`
            define f = g
            define g = X f
            f
              evaluation at «f»: `f` is defined in terms of itself
            define f(x) = x & c
              undeclared-signal at «c»: `c` is not declared
                inputs a, b, n: 0..7, q[2], c []
            define f(x) = x
            f(a, b)
              evaluation at «f(a, b)»: `f` takes 1 argument, not 2
            define F(x) = x
              syntax at «F»: `F(…)` is an operator; choose another name, or write `"F"` everywhere
                define "F"(x) = x []
            define f(x) = x + 1 > k
            f(a)
              type-mismatch at «+»: `+` takes numbers, but `x` is a Boolean
                define f(x) = count(x) + 1 > k []
            g(a)
              undeclared-signal at «g»: `g` is not declared; `define g(…) = …` declares it
            next(k) = 1
              undeclared-signal at «next»: `next` is not declared; write `X a` for a formula, and `x'` for the next value of `x`
            a (b)
              syntax at «a»: `a` takes no arguments; is an operator missing before the `(`?
        "#]],
    );
}

#[test]
fn a_broken_statement_has_one_error() {
    let lines = [
        "G(k + )",
        "G(k 1)",
        "k in {1,",
        "forall i: a",
        "forall i in 0..1 a",
        "q[0",
        "count(a,",
        "define f(x) =\nf(a)",
        "param P",
        "type T2 = {x y}\noutputs z: T2\nz = x",
        "outputs z:\nz = 1",
        "outputs z: {0, 1}",
        "define",
    ];
    check_lines(
        HEADER,
        &lines,
        expect![[r#"
        G(k + )
          syntax at «)»: expected a value, found `)`
        G(k 1)
          syntax at «1»: expected an operator or `)`, found `1`
        k in {1,
          syntax at «,»: expected a value, a range or a type after `,`
        forall i: a
          syntax at «:»: expected `in` and a range or type, found `:`
        forall i in 0..1 a
          syntax at «a»: expected `:`, found `a`
        q[0
          syntax at «[»: this `[` is never closed
        count(a,
          syntax at «,»: expected a formula after `,`
        define f(x) =
        f(a)
          evaluation at «f»: `f` is defined in terms of itself
        param P
          syntax at «P»: expected `=` after `P`
        type T2 = {x y}
        outputs z: T2
        z = x
          syntax at «y»: expected `,` or `}`, found `y`
        outputs z:
        z = 1
          syntax at «:»: expected a type such as `0..7` or `{idle, busy}` after `:`
        outputs z: {0, 1}
          syntax at «0»: expected the name of a value, found `0`
        define
          undeclared-signal at «define»: `define` is not declared
            inputs a, b, n: 0..7, q[2], define []
    "#]],
    );
}

#[test]
fn a_comparison_that_the_types_decide_gets_a_warning() {
    let lines = [
        "G(X k = k + 1)",
        "G(k = k + 1)",
        "k < 4",
        "k = 9",
        "k + 8 > n",
        "2 * k = 3",
        "mode in {idle, busy}",
        "G(X(k) = n)",
        "forall i in 0..3: k >= i",
        "forall i in 4..5: k >= i",
        "G(k' = k + 1)",
        "X(k) = 1",
    ];
    check_lines(
        HEADER,
        &lines,
        expect![[r#"
            G(X k = k + 1)
              constant-comparison at «k = k + 1»: `k = k + 1` is always false, since both sides speak of one step; the next value is `k'`
                G(k' = k + 1) []
            G(k = k + 1)
              constant-comparison at «k = k + 1»: `k = k + 1` is always false, since both sides speak of one step; the next value is `k'`
                G(k' = k + 1) []
            k < 4
              constant-comparison at «k < 4»: `k < 4` is always true: `k` has type `0..3`
            k = 9
              constant-comparison at «k = 9»: `k = 9` is always false: `k` has type `0..3`
            k + 8 > n
              constant-comparison at «k + 8 > n»: `k + 8 > n` is always true, whatever values its signals have
            2 * k = 3
              constant-comparison at «2 * k = 3»: `2 * k = 3` is always false, whatever values its signals have
            mode in {idle, busy}
              constant-comparison at «mode in {idle, busy}»: `mode in {idle, busy}` is always true: `mode` has type `Mode` (`{idle, busy}`)
            G(X(k) = n)
              ambiguous-syntax at «(k) = n»: `X` applies to the whole comparison, so both `k` and `n` are taken at the next step
                G(k' = n) []
            forall i in 0..3: k >= i
            forall i in 4..5: k >= i
              constant-comparison at «k >= i»: `k >= i` is always false: `k` has type `0..3`
            G(k' = k + 1)
            X(k) = 1
        "#]],
    );
}

#[test]
fn whoever_uses_a_type_without_declaring_it_is_told_how() {
    let lines = [
        "G(r -> req[4])",
        "G(r -> x == a)\nF(x == c)",
        "G(r -> g == on)",
        "G(r -> g[1])",
        "G(r -> g > 4)",
        "G(r -> level' = level + 1)",
        "G(count(r) + count(g) < 2)",
    ];
    check_lines(
        "inputs r\noutputs g\n",
        &lines,
        expect![[r#"
            G(r -> req[4])
              undeclared-signal at «req»: `req` is not declared; declare it after `inputs` or `outputs`, for example as `req[5]`
                inputs r, req[5] []
            G(r -> x == a)
            F(x == c)
              undeclared-signal at «x»: `x` is not declared; declare it after `inputs` or `outputs`, for example as `x: {a, c}`
                inputs r, x: {a, c} []
              undeclared-signal at «x»: `x` is not declared; declare it after `inputs` or `outputs`, for example as `x: {a, c}`
                inputs r, x: {a, c} []
            G(r -> g == on)
              undeclared-signal at «on»: `on` is not declared; if `g` is not a Boolean, declare it, for example as `g: {on, other}`
                outputs g: {on, other} []
            G(r -> g[1])
              type-mismatch at «g»: expected an array, but `g` is a Boolean; if `g` is not a Boolean, declare it, for example as `g[2]`
                outputs g[2] []
            G(r -> g > 4)
              type-mismatch at «g > 4»: these cannot be compared: `g` is a Boolean, and `4` is a number; if `g` is not a Boolean, declare it, for example as `g: 0..5`
                outputs g: 0..5 []
            G(r -> level' = level + 1)
              undeclared-signal at «level»: `level` is not declared; declare it after `inputs` or `outputs`, for example as `level: 0..7`
                inputs r, level: 0..7 []
            G(count(r) + count(g) < 2)
              type-mismatch at «+»: `+` means "or" here: it is arithmetic only in a file that declares a `param`, a `type`, or a signal with a type or size
        "#]],
    );
    check_lines(
        "",
        &["G(req[4])", "G(x == a)"],
        expect![[r#"
        G(req[4])
          undeclared-signal at «req»: `req` is not declared; declare it after `inputs` or `outputs`, for example as `req[5]`
        G(x == a)
          undeclared-signal at «x»: `x` is not declared; declare it after `inputs` or `outputs`, for example as `x: {a, other}`
    "#]],
    );
    check_with(
        "G(r -> x == a)",
        &with_ins("r"),
        expect![[r#"
        undeclared-signal at «x»: `x` is not declared; declare it after `inputs` or `outputs`, for example as `x: {a, other}`
    "#]],
    );
}

#[test]
fn a_number_type_of_another_language_asks_for_a_range() {
    check_lines(
        "outputs g\n",
        &["outputs n: int", "type T = Integer", "G(g -> int)"],
        expect![[r#"
        outputs n: int
          undeclared-signal at «int»: there is no type `int`; give a range of whole numbers, such as `0..255`
        type T = Integer
          undeclared-signal at «Integer»: there is no type `Integer`; give a range of whole numbers, such as `0..255`
        G(g -> int)
          undeclared-signal at «int»: `int` is not declared
            inputs int []
    "#]],
    );
}
