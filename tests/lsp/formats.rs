//! The files of other tools, and quick fixes.

use std::fs;

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use crate::support::BINARY;
use crate::support::client::{Client, URI, column, range};

/// Waits until the diagnostics of `uri` have these codes, and returns them.
fn await_codes(client: &mut Client, uri: &str, codes: &[&str]) -> Value {
    let published = client.wait(|message| {
        let diagnostics = message["params"]["diagnostics"].as_array();
        message["params"]["uri"] == uri
            && diagnostics.is_some_and(|it| column(it, "/code") == codes)
    });
    client.backlog.clear();
    published["params"]["diagnostics"].clone()
}

/// Applies the first quick fix of the first diagnostic, and returns its title.
fn fix_first(client: &mut Client) -> Value {
    let diagnostic = client.settle(URI).remove(0);
    let params = json!({
        "textDocument": {"uri": URI}, "range": diagnostic["range"], "context": {"diagnostics": []},
    });
    let action = client.request("textDocument/codeAction", params)[0].clone();
    assert_eq!(action["diagnostics"], json!([diagnostic]));
    let edits = action["edit"]["changes"][URI].as_array().unwrap().iter().rev();
    client.change(
        URI,
        edits.map(|it| json!({"range": it["range"], "text": it["newText"]})).collect(),
    );
    action["title"].clone()
}

#[test]
fn quick_fixes_take_a_spot_formula_to_a_finished_spec() {
    let mut client = Client::start();
    client.open(URI, "/* 😀 */ GFreq -> G(req <-> g) & G(g -> req U g)\r\n");
    assert_eq!(fix_first(&mut client), "Declare the signals (inputs are guessed from their names)");
    assert_eq!(fix_first(&mut client), "Rewrite as assumptions and guarantees");
    assert_eq!(fix_first(&mut client), "Add the parentheses");
    assert_eq!(column(&client.settle(URI), "/code"), ["redundant-guarantee"]);
}

#[test]
fn the_one_warning_stays_one_while_the_text_is_broken() {
    let mut client = Client::start();
    client.open(URI, "inputs r\noutputs g, h\nG F r -> G(g & h)\n");
    assert_eq!(column(&client.settle(URI), "/code"), ["unsplit-implication"]);
    client.insert(URI, (3, 0), "(");
    let diagnostics = client.settle(URI);
    assert_eq!(column(&diagnostics, "/code"), ["syntax", "unsplit-implication"]);
    assert!(diagnostics[1]["message"].as_str().unwrap().contains("(stale)"));
}

#[test]
fn the_part_file_is_followed_on_disk_and_in_the_editor() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a b.part");
    let [spec, part] =
        [path.with_extension("ltl"), path.clone()].map(|it| Url::from_file_path(it).unwrap());
    let (spec, part) = (spec.as_str(), part.as_str());
    let mut client = Client::spawn(BINARY);
    client.replies.insert("client/registerCapability", Value::Null);
    client.initialize(
        json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}}),
        json!({}),
    );
    let registered = client.expect("client/registerCapability");
    assert_eq!(registered["registrations"][0]["method"], "workspace/didChangeWatchedFiles");
    client.open(spec, "G(r=1 -> g=1);");
    await_codes(&mut client, spec, &["no-declarations"]);

    fs::write(&path, ".inputs r\n.outputs g\n").unwrap();
    client
        .notify("workspace/didChangeWatchedFiles", json!({"changes": [{"uri": part, "type": 1}]}));
    assert_eq!(
        await_codes(&mut client, spec, &["open-output"])[0]["range"],
        range((0, 9), (0, 10))
    );

    client.open(part, ".inputs r\n.outputs h\n");
    await_codes(&mut client, spec, &["undeclared-signal"]);
    client.insert(part, (1, 10), " g");
    await_codes(&mut client, spec, &["open-output", "open-output"]);
    client.close(part);
    await_codes(&mut client, spec, &["open-output"]);

    fs::remove_file(&path).unwrap();
    client.insert(spec, (0, 0), " ");
    await_codes(&mut client, spec, &["no-declarations"]);
}

#[test]
fn tlsf_is_served_and_follows_the_settings() {
    let uri = "file:///specs/bus.tlsf";
    let mut client = Client::with_settings(json!({"ins": ["r"], "params": {"elsewhere": 1}}));
    let text = "GLOBAL { PARAMETERS { n = 1; } }\nMAIN {\nOUTPUTS { g[n]; }\nASSERT { g[0]; }\n}";
    client.open(uri, text);
    assert!(client.settle(uri).is_empty());
    assert!(client.hover(uri, (3, 9)).contains("fixed"));
    client.notify("workspace/didChangeConfiguration", json!({"settings": {"params": {"n": 2}}}));
    let diagnostic = &await_codes(&mut client, uri, &["open-output"])[0];
    assert_eq!(diagnostic["range"], range((2, 10), (2, 11)));
    assert!(diagnostic["message"].as_str().unwrap().contains("`g[1]`"));
}

#[test]
fn settings_give_signals_only_to_files_without_any() {
    let mut client = Client::with_settings(json!({"ins": ["r"], "splitImplication": true}));
    client.open(URI, "G F r -> G(r <-> g)");
    assert!(client.settle(URI).is_empty());
    client.replace_all(URI, "outputs r\nG r");
    assert!(client.settle(URI).is_empty());
}

#[test]
fn the_syntax_setting_chooses_the_table_through_edits() {
    let mut client = Client::with_settings(json!({"ins": ["r"], "syntax": "strix"}));
    client.open(URI, "G(g AND r IMP tt)");
    assert!(client.settle(URI).is_empty());
    // Spot's table would leave `g` open here.
    client.replace_all(URI, "G(g & r -> r)");
    assert!(client.settle(URI).is_empty());
}
