//! From a page of warnings to none, by quick fixes alone.

use std::fs;

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use crate::support::client::{Client, column};
use crate::support::{root, run};

const URI: &str = "file:///refine.ltl";
const MAX_FIXES: usize = 12;

fn actions(client: &mut Client, uri: &str, diagnostic: &Value) -> Vec<Value> {
    let params = json!({
        "textDocument": {"uri": uri},
        "range": diagnostic["range"],
        "context": {"diagnostics": [diagnostic]},
    });
    client.request("textDocument/codeAction", params).as_array().unwrap().clone()
}

/// Applies an action to an ASCII text with LF line ends.
fn apply(text: &mut String, uri: &str, action: &Value) {
    for edit in action["edit"]["changes"][uri].as_array().unwrap().iter().rev() {
        let offset = |end: &str| {
            let [line, column] =
                ["line", "character"].map(|it| edit["range"][end][it].as_u64().unwrap() as usize);
            text.split_inclusive('\n').take(line).map(str::len).sum::<usize>() + column
        };
        let range = offset("start")..offset("end");
        text.replace_range(range, edit["newText"].as_str().unwrap());
    }
}

/// Takes the first fix that is `wanted`, of an open output if there is one, until nothing warns.
fn finish(
    client: &mut Client,
    uri: &str,
    mut text: String,
    wanted: impl Fn(&str) -> bool,
) -> String {
    for _ in 0..MAX_FIXES {
        client.replace_all(uri, &text);
        let mut warnings = client.settle(uri);
        warnings.retain(|it| it["severity"].as_u64() <= Some(2));
        warnings.sort_by_key(|it| it["code"] != "open-output");
        let Some(warning) = warnings.first() else { return text };
        let actions = actions(client, uri, warning);
        let fitting =
            |it: &&Value| warning["code"] != "open-output" || wanted(it["title"].as_str().unwrap());
        let action = actions.iter().find(fitting);
        let action = action.unwrap_or_else(|| panic!("no fix for {warning} in\n{text}"));
        apply(&mut text, uri, action);
    }
    panic!("still warnings in\n{text}")
}

#[test]
fn every_example_is_finished_by_repairs_alone_and_by_accepting_alone() {
    let mut client = Client::start();
    for entry in fs::read_dir(root().join("examples")).unwrap() {
        let path = entry.unwrap().path();
        // This library has no outputs.
        if path.ends_with("patterns.spectra") {
            continue;
        }
        let (example, uri) =
            (fs::read_to_string(&path).unwrap(), Url::from_file_path(path).unwrap());
        client.open(uri.as_str(), "");
        for accepts in [false, true] {
            let text = finish(&mut client, uri.as_str(), example.clone(), |it| {
                it.starts_with("Accept") == accepts
            });
            let allows = text.contains("\nallow open") || text.contains("// ltlskel: allow open");
            assert_eq!(allows, accepts, "{text}");
            let text = text.replace("import \"", "import \"examples/");
            let checked = run("check - --deny warnings", &text);
            assert_eq!(checked.status, 0, "{text}{}", checked.stdout);
        }
    }
}

/// Each `ltl` block is added to the spec, and each other block must be what ltlskel says of it.
/// The result is the whole spec, which the tutorial calls `file`.
fn follow_tutorial(page: &str, file: &str) -> String {
    let tutorial = fs::read_to_string(root().join("docs/guide").join(page)).unwrap();
    let (mut client, mut spec) = (Client::start(), String::new());
    client.open(URI, "");
    for block in tutorial.split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("ltl", more) => spec += more,
            ("console", session) => {
                let (command, shown) = session.split_once('\n').unwrap();
                let arguments = command.replace("$ ltlskel", "").replace(file, "-");
                let said = run(&arguments, &spec);
                assert_eq!(
                    (said.status, &*said.stdout.replace("-:", &format!("{file}:"))),
                    (0, shown)
                );
            }
            ("text", titles) => {
                client.replace_all(URI, &spec);
                let first = client.settle(URI).remove(0);
                let actions = actions(&mut client, URI, &first);
                assert_eq!(column(&actions, "/title"), Vec::from_iter(titles.lines()));
            }
            (kind, _) => panic!("a `{kind}` block is not checked"),
        }
    }
    spec
}

#[test]
fn the_tutorial_with_types_shows_what_ltlskel_says() {
    let spec = follow_tutorial("tutorial-types.md", "park.ltl");
    let same_step = run("check -", &spec.replace("cars' = cars + 1", "X cars = cars + 1"));
    assert!(same_step.stdout.contains("warning[constant-comparison]"), "{}", same_step.stdout);
    let overfull = run("check -", &spec.replace(" & cars < SPACES", ""));
    assert!(overfull.stdout.starts_with("error[conflict]"), "{}", overfull.stdout);
}

#[test]
fn the_tutorial_shows_what_ltlskel_says() {
    let spec = follow_tutorial("tutorial.md", "arbiter.ltl");
    let eager = run("check -", &format!("{spec}G(r2 -> X g2)"));
    assert!(eager.stdout.starts_with("error[conflict]"), "{}", eager.stdout);
    let unstarted = run("check - --deny warnings", &spec.replace("start: !g1 & !g2", ""));
    assert!(unstarted.status == 1 && unstarted.stdout.contains("`g1` has no initial value"));
}
