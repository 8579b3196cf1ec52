//! What the user sees: diagnostics, hovers, lenses, and where a lens leads.

use std::fs;
use std::path::PathBuf;

use expect_test::expect;
use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use crate::support::client::{Client, URI, column, range};
use crate::support::{ARBITER, BINARY, eventually, pairs};

const CLOSE_THE_GAP: &str = "idle: G(!r1 -> X(!g1 & !g2))\n";

pub(crate) fn path(location: &Value) -> PathBuf {
    Url::parse(location["uri"].as_str().unwrap()).unwrap().to_file_path().unwrap()
}

/// Clicks a lens. Returns the file that opens, and its text from the selection on.
pub(crate) fn click(client: &mut Client, lens: &Value) -> (PathBuf, String) {
    let command = &lens["command"];
    client.request(
        "workspace/executeCommand",
        json!({"command": command["command"], "arguments": command["arguments"]}),
    );
    let shown = client.expect("window/showDocument");
    let line = shown["selection"]["start"]["line"].as_u64().unwrap() as usize;
    let text = fs::read_to_string(path(&shown)).unwrap();
    (path(&shown), text.split_inclusive('\n').skip(line).collect())
}

#[test]
fn from_a_warning_to_a_finished_spec() {
    let mut client = Client::start();
    client.open(URI, ARBITER);
    let diagnostics = client.settle(URI);
    assert_eq!(column(&diagnostics, "/code"), ["open-output", "open-output"]);
    let warning = &diagnostics[0];
    let headline = "nothing decides `g1` and `g2` after a step with `!r1`\n";
    assert!(column(&diagnostics, "/message")[0].starts_with(headline));
    assert_eq!((&warning["severity"], &warning["range"]), (&json!(2), &range((1, 8), (1, 10))));
    assert_eq!(
        warning["relatedInformation"][0]["location"],
        json!({"uri": URI, "range": range((4, 9), (4, 11))})
    );
    assert_eq!(diagnostics[1]["severity"], 4);

    assert!(client.hover(URI, (1, 12)).contains("`g2` is **open**"));
    client.expect("workspace/codeLens/refresh");
    let lenses = client.lenses(URI);
    assert_eq!(
        column(&lenses, "/command/title"),
        ["3 states · 2 outputs open", "g1, g2 ? after !r1"]
    );
    let (file, selected) = click(&mut client, &lenses[1]);
    expect![[r#"
        state s1  // after `!r1`
          g1 = ?
          g2 = ?
          goto s1 when !r1
          goto s2 when r1"#]]
    .assert_eq(selected.split("\n\n").next().unwrap());

    client.insert(URI, (5, 0), CLOSE_THE_GAP);
    assert_eq!(client.settle(URI), [] as [Value; 0]);
    assert!(client.hover(URI, (1, 12)).contains("`g2` is **fixed**"));
    assert_eq!(column(&client.lenses(URI), "/command/title"), ["2 states · all outputs fixed"]);
    eventually(|| {
        fs::read_to_string(&file)
            .ok()
            .filter(|text| text.contains("state s1") && !text.contains('?'))
    });

    client.request("shutdown", Value::Null);
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_status(), Some(0));
    assert!(!file.ancestors().nth(2).unwrap().exists());
}

#[test]
fn a_syntax_error_keeps_the_last_results_as_stale_on_the_moved_declarations() {
    let mut client = Client::start();
    client.open(URI, ARBITER);
    client.settle(URI);
    let lens = client.lenses(URI).swap_remove(0);
    let (file, _) = click(&mut client, &lens);

    client.insert(URI, (0, 0), "G(g1 ->);\n");
    let diagnostics = client.settle(URI);
    assert_eq!(column(&diagnostics, "/code"), ["syntax", "open-output", "open-output"]);
    assert!(column(&diagnostics, "/message")[2].contains("(stale)"));
    assert_eq!(diagnostics[2]["range"], range((2, 12), (2, 14)));
    assert!(client.hover(URI, (2, 12)).contains("Stale"));
    assert!(
        column(&client.lenses(URI), "/command/title").iter().all(|title| title.contains("stale"))
    );
    eventually(|| fs::read_to_string(&file).ok().filter(|text| text.contains("stale")));

    client.replace_all(URI, ARBITER);
    assert!(!json!(client.settle(URI)).to_string().contains("stale"));
}

#[test]
fn a_spec_that_was_never_whole_gets_no_verdicts() {
    let mut client = Client::start();
    client.open(URI, "inputs r\noutputs g\nG(g <-> r &)\n");
    assert_eq!(column(&client.settle(URI), "/code"), ["syntax"]);
    assert!(client.lenses(URI).is_empty());
    let id = client.show_skeleton(json!({"uri": URI}));
    assert_eq!(client.response(&id)["error"]["code"], -32803);
}

#[test]
fn without_the_whole_skeleton_a_lens_leads_to_the_outputs_own() {
    let mut client = Client::start();
    client.open(URI, &pairs(40));
    let own = |lens: &Value| {
        let target = &lens["command"]["arguments"][0];
        (&target["output"], &target["machine"]) == (&json!("g39"), &json!("own"))
    };
    let lens = eventually(|| client.lenses(URI).into_iter().find(own));
    let (file, selected) = click(&mut client, &lens);
    assert!(selected.starts_with("state s1  // after `!r39`\n  g39 = ?\n"), "{selected}");
    assert!(fs::read_to_string(file).unwrap().contains("The own skeleton of `g39`"));
}

#[test]
fn the_command_waits_for_the_analysis_and_finds_the_nearest_open_state() {
    let mut client = Client::start();
    client.open(URI, ARBITER);
    let id = client.show_skeleton(json!({"uri": URI, "output": "g2"}));
    let nearest = client.response(&id)["result"].take();
    let text = fs::read_to_string(path(&nearest)).unwrap();
    let line =
        text.lines().nth(nearest["range"]["start"]["line"].as_u64().unwrap() as usize).unwrap();
    assert!(line.ends_with("// after `!r1`"), "{line}");

    // The state of a lens from before an edit may no longer exist.
    let id =
        client.show_skeleton(json!({"uri": URI, "output": "g2", "state": 99, "machine": "whole"}));
    assert_eq!(client.response(&id)["result"], nearest);
    for (argument, code) in [
        (json!({"uri": URI, "output": "r1"}), -32803),
        (json!({"uri": "file:///b.ltl"}), -32602),
        (json!(7), -32602),
    ] {
        let id = client.show_skeleton(argument);
        assert_eq!(client.response(&id)["error"]["code"], code);
    }
}

#[test]
fn a_client_without_capabilities_is_told_where_the_skeleton_is_and_asked_nothing() {
    let mut client = Client::spawn(BINARY);
    client.request("initialize", json!({"capabilities": {}}));
    client.open(URI, ARBITER);
    let id = client.show_skeleton(json!({"uri": URI}));
    let file = path(&client.response(&id)["result"]);
    assert!(
        client.expect("window/showMessage")["message"]
            .as_str()
            .unwrap()
            .contains(file.to_str().unwrap())
    );
    assert!(
        client.backlog.iter().all(|message| message["method"] == "textDocument/publishDiagnostics")
    );
}

#[test]
fn closing_a_file_clears_its_diagnostics() {
    let mut client = Client::start();
    client.open(URI, ARBITER);
    client.settle(URI);
    client.backlog.clear();
    client.close(URI);
    assert_eq!(
        client.expect("textDocument/publishDiagnostics"),
        json!({"uri": URI, "diagnostics": []})
    );
}
