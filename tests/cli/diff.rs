//! `diff`. Random pairs of Boolean specs are in the cross-check against Spot.

use std::fs;
use std::process::Command;

use expect_test::expect;
use serde_json::{Value, json};

use crate::support::{BINARY, BUSES, Run, hopeless, run};

const GATE: &str = "spec Gate\nenv boolean r;\nsys boolean g;\n";
const ANSWERED: &str = "pattern answered(p, s) {\n  var boolean owing;\n  !owing;\n  \
    alw next(owing) <-> (owing | p) & !s;\n  alwEv !owing;\n}\n";

/// The files have no extension, so their texts decide their languages.
fn diff(options: &str, old: &str, new: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("old"), old).unwrap();
    fs::write(folder.path().join("new"), new).unwrap();
    let folder = format!("{}{}", folder.path().display(), std::path::MAIN_SEPARATOR);
    let done = run(&format!("diff {options} {folder}old {folder}new"), "");
    Run { stdout: done.stdout.replace(&folder, ""), ..done }
}

/// The status, `runs` and `contract`.
fn verdict(old: &str, new: &str) -> Value {
    let done = diff("--format json", old, new);
    json!([done.status, done.json()["runs"], done.json()["contract"]])
}

#[test]
fn the_report_names_the_statement_and_the_outputs() {
    let signals = "inputs r\noutputs g, busy\nG(busy <-> r)\n";
    let done =
        diff("", &format!("{signals}G(r -> X g)\n"), &format!("{signals}serve: G(r -> F g)\n!g\n"));
    assert_eq!(done.status, 1);
    expect![[r#"
        --- old
        +++ new
        The new version is neither stronger nor weaker.
          runs:     incomparable (some are gone, and some are new)
          contract: incomparable (it asks more of the system in some cases, and less in others)

        A run that only the old version has:
          it breaks the new guarantee on line 5, at step 0:
            | !g
            step  0
            g     1

        A run that only the new version has:
          it breaks the old guarantee on line 4, at step 1:
            | G(r -> X g)
            step  0  1
            r     1  0
            g     0  0

        Outputs, on the inputs that both versions allow:
          fixed: at step 0, `g` could be true or false, and is now false, whatever the inputs
          unchanged: `busy`
    "#]]
    .assert_eq(&done.stdout);
}

#[test]
fn a_new_assumption_leaves_fewer_runs_and_asks_less() {
    let spec = "inputs r\noutputs g\nG(g <-> r)\n";
    assert_eq!(verdict(spec, &format!("{spec}assume G F r\n")), json!([1, "stronger", "weaker"]));
}

#[test]
fn a_conversion_means_the_same() {
    let typed = "inputs n: 0..2\noutputs m: {lo, mid, hi}, g[2]\nG(n = 2 -> m = hi & g[1])\n";
    let pattern = format!("{GATE}{ANSWERED}asm G r -> next(!r);\ngar answered(r, g);\n");
    for (spec, language) in [(typed, "tlsf"), (BUSES, "ltl"), (&pattern, "ltl")] {
        let converted = run(&format!("convert --to {language} -"), spec).stdout;
        assert_eq!(verdict(spec, &converted), json!([0, "same", "same"]), "{converted}");
    }
}

#[test]
fn values_are_compared_by_name_and_by_number() {
    let modes = |values: &str| format!("inputs r\noutputs m: {{{values}}}\nG(r <-> m = b)\n");
    assert_eq!(verdict(&modes("a, b, c"), &modes("c, a, b")), json!([0, "same", "same"]));
    assert_eq!(verdict(&modes("a, b"), &modes("c, a, b")), json!([1, "weaker", "weaker"]));
    // The sum is a circuit over bits, whose meaning moves with the least value of the range.
    let sum = |range: &str| format!("inputs n: 0..3\noutputs k: {range}\nG(k = n + 3)\n");
    for range in ["0..7", "1..9", "-2..6"] {
        assert_eq!(verdict(&sum("3..6"), &sum(range)), json!([0, "same", "same"]), "{range}");
    }
    let echo = |range: &str| format!("inputs n: {range}\noutputs g\nG(g <-> n = 1)\n");
    assert_eq!(verdict(&echo("0..2"), &echo("0..3")), json!([1, "weaker", "stronger"]));
}

#[test]
fn other_signals_are_part_of_the_answer() {
    let old = "inputs r, gone, turned\noutputs m: {a, b}, k\nG(r -> m = a)\n";
    let new = "inputs r\noutputs m: {a, c}, k: 0..3, turned, added\nG(r -> m = a)\n";
    let done = diff("", old, new);
    assert_eq!(done.status, 1);
    expect![[r#"
        --- old
        +++ new
        The new version is neither stronger nor weaker.
          runs:     incomparable (some are gone, and some are new)
          contract: incomparable (it asks more of the system in some cases, and less in others)

        Signals:
          `m`: can now be `c`; can no longer be `b`
          `k`: was `bool`, and is now `0..3`; the old one is compared as a signal of its own, with `@old`
          `turned`: was an input, and is now an output
          `added`: new output
          `gone`: removed input

        A run that only the old version has:
          it breaks the type of `m` in the new version, at step 0:
            step  0
            m     b

        A run that only the new version has:
          it breaks the type of `m` in the old version, at step 0:
            step  0
            m     c

        Outputs are not compared, as the versions differ in what is an input.
    "#]].assert_eq(&done.stdout);
    assert_eq!(
        verdict("inputs r, x\noutputs g\nG(x -> g)", "inputs r\noutputs g, x\nG(x -> g)"),
        json!([1, "same", "same"])
    );
}

#[test]
fn the_state_of_a_pattern_is_not_compared() {
    let pattern = format!("{GATE}{ANSWERED}gar answered(r, g);\n");
    let ltl = |formula: &str| format!("inputs r\noutputs g\n{formula}\n");
    assert_eq!(verdict(&pattern, &ltl("G(r -> F g)")), json!([0, "same", "same"]));
    assert_eq!(verdict(&pattern, &ltl("G F g")), json!([1, "stronger", "stronger"]));
    let trigger = format!("{GATE}gar trig [true]*[r] |=> [true]*[g];\n");
    // A trigger does not see an `r` at the step at which an earlier one is answered.
    assert_eq!(verdict(&trigger, &ltl("G(r -> X F g)")), json!([1, "stronger", "stronger"]));
    assert_eq!(verdict(&trigger, &ltl("G(r & !g -> X F g)")), json!([1, "weaker", "weaker"]));
    // These rules leave the state no value once `p` has held.
    let stuck = format!(
        "{GATE}pattern never(p) {{ var boolean s; !s; G !next(s) & !p; GF true; }}\ngar never(g);\n"
    );
    assert_eq!(verdict(&stuck, &ltl("G !g")), json!([0, "same", "same"]));
    assert_eq!(verdict(&stuck, &ltl("!g")), json!([1, "weaker", "weaker"]));
}

#[test]
fn a_pattern_that_guesses_is_compared_only_where_that_is_exact() {
    // It says `F G p`, with a state that guesses when that begins.
    let settles = format!(
        "{GATE}pattern settles(p) {{ var boolean s; G s -> p & next(s); GF s; }}\ngar settles(g);\n"
    );
    assert_eq!(verdict(&settles, "inputs r\noutputs g\nF G g\n"), json!([3, null, null]));
    assert_eq!(
        verdict(&settles, &format!("{settles}gar g;\n")),
        json!([1, "stronger", "stronger"])
    );
}

#[test]
fn a_variable_of_one_version_is_computed_unless_it_has_a_choice() {
    let plain = format!("{GATE}gar G g -> PREV(r);\n");
    let monitor = |rules: &str| format!("{GATE}monitor boolean m {{ {rules} }}\ngar G g -> m;\n");
    assert_eq!(verdict(&plain, &monitor("!m; G next(m) <-> r;")), json!([0, "same", "same"]));
    assert_eq!(verdict(&plain, &monitor("m; G next(m) <-> r;")), json!([1, "weaker", "weaker"]));
    let free = diff("--format json", &plain, &monitor("G next(m) <-> r;")).json();
    assert_eq!(
        (&free["runs"], &free["signals"][0]["computed"]),
        (&json!("incomparable"), &json!(false))
    );
}

#[test]
fn a_rewriting_is_proved_where_the_whole_spec_is_out_of_reach() {
    let (old, new) = (hopeless(), hopeless().replace("G(late -> ", "G(late & true -> "));
    assert_eq!(verdict(&old, &new), json!([0, "same", "same"]));
    let done = diff("--format json --timeout 1", &old, &format!("{old}G !late\n"));
    assert_eq!((done.status, &done.json()["runs"]), (3, &Value::Null));
    assert_eq!(done.json()["outputs"]["late"]["status"], "unknown");
}

#[test]
fn a_text_with_errors_is_not_a_difference() {
    let done = diff("", "inputs r\noutputs g\nG(r -> g)\n", "inputs r\noutputs g\nG(r ->\n");
    assert_eq!((done.status, &*done.stdout), (2, ""));
    assert!(done.stderr.contains("new:3"), "{}", done.stderr);
}

#[test]
#[cfg(unix)]
fn it_is_a_difftool_for_git() {
    let folder = tempfile::tempdir().unwrap();
    let git = |arguments: &[&str]| {
        let identity = ["-c", "user.name=A", "-c", "user.email=a@example.org"];
        let mut command = Command::new("git");
        command.current_dir(&folder).env("GIT_CONFIG_GLOBAL", "/dev/null").args(identity);
        String::from_utf8(command.args(arguments).output().unwrap().stdout).unwrap()
    };
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    let gate = format!("import \"lib.spectra\"\n{GATE}gar answered(r, g);\n");
    write("lib.spectra", &format!("spec Lib\n{ANSWERED}"));
    write("gate.spectra", &gate);
    for arguments in [&["init"][..], &["add", "."], &["commit", "-m", "Start"]] {
        git(arguments);
    }
    write("gate.spectra", &format!("{gate}gar G g -> r;\n"));
    write("added.spectra", &format!("{GATE}gar g;\n"));
    git(&["add", "."]);
    let printed = git(&["difftool", "-y", "--cached", "-x", &format!("'{BINARY}' diff")]);
    for name in ["added", "gate"] {
        let head = format!("+++ {name}.spectra (new)\nThe new version is stronger");
        assert!(printed.contains(&head), "{printed}");
    }
}
