//! What an `import` brings, and where its errors stand.

use expect_test::{Expect, expect};
use ltlskel_hir::{Imports, Options};

use crate::check_with;

/// `files` are by their paths below `/proj`, where the text is `/proj/specs/main.spectra`.
fn check(text: &str, files: &[(&str, &str)], expected: Expect) {
    let imports = Imports::load("/proj/specs/main.spectra".as_ref(), text, |path| {
        let found = files.iter().find(|it| path.strip_prefix("/proj") == Ok(it.0.as_ref()));
        found.map(|it| it.1.to_owned()).ok_or("there is no such file".to_owned())
    });
    check_with(text, &Options { imports, ..Options::default() }, expected);
}

#[test]
fn an_import_brings_definitions_which_keep_their_own_names() {
    check(
        "import \"../lib/a.spectra\"\nspec Main\ndefine LIMIT := 1;\nsys Level x;\ngar high(x) & x != LIMIT;",
        &[
            (
                "lib/a.spectra",
                "import \"./b.spectra\" spec A define LIMIT := 2; predicate high(Level l): l > LIMIT;",
            ),
            ("lib/b.spectra", "spec B type Level = Int(0..5);"),
        ],
        expect![[r#"
            [] -> ["x: 0..5"], mealy
            x > 2 & x != 1
        "#]],
    );
}

#[test]
fn an_import_brings_no_variables_and_no_constraints() {
    let files = [("specs/a.spectra", "spec A env boolean e; gar GF false;")];
    check(
        "import \"a.spectra\" spec Main sys boolean x; gar x;",
        &files,
        expect![[r#"
        no-effect at «"a.spectra"»: the assumptions and guarantees of `a.spectra` have no effect: an import brings only definitions
        [] -> ["x"], mealy
        x
    "#]],
    );
    check(
        "import \"a.spectra\" spec Main sys boolean x; gar x = e;",
        &files,
        expect![[r#"
        no-effect at «"a.spectra"»: the assumptions and guarantees of `a.spectra` have no effect: an import brings only definitions
        undeclared-signal at «e»: `e` is a variable of `a.spectra`, and an import brings no variables; declare it here
    "#]],
    );
}

#[test]
fn a_missing_file_is_one_error_and_leaves_a_spec_that_does_not_need_it() {
    check(
        "import \"gone.spectra\" spec Main sys boolean x; gar soon(x); gar later(x);",
        &[],
        expect![[r#"
            invalid-import at «"gone.spectra"»: cannot import `gone.spectra`: there is no such file
        "#]],
    );
    check(
        "import \"gone.spectra\" spec Main sys boolean x; gar x;",
        &[],
        expect![[r#"
        invalid-import at «"gone.spectra"»: cannot import `gone.spectra`: there is no such file
        [] -> ["x"], mealy
        x
    "#]],
    );
}

#[test]
fn a_cycle_is_one_error_at_the_import() {
    check(
        "import \"main.spectra\" spec Main",
        &[],
        expect![[r#"
        invalid-import at «"main.spectra"»: `main.spectra` imports itself
        [] -> [], mealy
    "#]],
    );
    let files = [
        ("specs/a.spectra", "import \"b.spectra\" spec A"),
        ("specs/b.spectra", "\nimport \"../specs/main.spectra\" spec B"),
    ];
    check(
        "import \"a.spectra\" spec Main",
        &files,
        expect![[r#"
        invalid-import at «"a.spectra"»: in `b.spectra`, line 2: `../specs/main.spectra` imports itself, by way of `a.spectra` and `b.spectra`
        [] -> [], mealy
    "#]],
    );
}

#[test]
fn a_file_that_is_imported_twice_is_no_cycle() {
    let files = [
        ("specs/a.spectra", "import \"b.spectra\" spec A"),
        ("specs/b.spectra", "spec B define yes := true;"),
    ];
    check(
        "import \"a.spectra\" import \"b.spectra\" spec Main sys boolean x; gar x = yes;",
        &files,
        expect![[r#"
            [] -> ["x"], mealy
            x
        "#]],
    );
}

#[test]
fn an_error_in_another_file_stands_where_the_author_can_see_it() {
    let text = "import \"a.spectra\" spec Main sys boolean x; gar p(x);";
    check(
        text,
        &[("specs/a.spectra", "spec A\r\n\r\npredicate p(boolean b): b &;")],
        expect![[r#"
            invalid-import at «"a.spectra"»: cannot import `a.spectra`: in its line 3, expected an expression, found `;`
        "#]],
    );
    check(
        text,
        &[("specs/a.spectra", "spec A\npredicate p(boolean b): b + 1 = 2;")],
        expect![[r#"
            type-mismatch at «gar p(x);»: in `a.spectra`, line 2: expected a number, but `b` is a Boolean
        "#]],
    );
}

#[test]
fn a_chain_of_imports_that_never_ends_is_cut_off() {
    let text = "import \"a/a.spectra\" spec Main";
    let imports = Imports::load("/main.spectra".as_ref(), text, |_| Ok(text.to_owned()));
    let problems = crate::reading(text, &Options { imports, ..Options::default() }).problems;
    assert_eq!(problems.len(), 1);
    assert!(problems[0].message.ends_with("it is past the limit of 64 imports"), "{problems:?}");
}
