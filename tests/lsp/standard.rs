//! The features that every language has: completion, navigation, rename, structure and layout.

use std::fs;

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use crate::support::BINARY;
use crate::support::client::{Client, URI, column, range};

/// The emoji takes two UTF-16 units.
const SPEC: &str = "inputs r\noutputs g, h\n/*😀*/ m: G(r <->\n  g) & GFh\n";

fn opened(text: &str) -> Client {
    let mut client = Client::start();
    client.open(URI, text);
    client
}

fn about(uri: &str, mut more: Value) -> Value {
    more["textDocument"] = json!({"uri": uri});
    more
}

fn position(line: usize, character: usize) -> Value {
    json!({"line": line, "character": character})
}

fn ask(client: &mut Client, method: &str, more: Value) -> Value {
    client.request(&format!("textDocument/{method}"), about(URI, more))
}

#[test]
fn completion_replaces_the_word_and_explains_operators() {
    let mut client = opened("inputs req\nG(re");
    let items = ask(&mut client, "completion", json!({"position": position(1, 4)}));
    assert_eq!(items[0]["textEdit"], json!({"range": range((1, 2), (1, 4)), "newText": "req"}));
    assert_eq!((&items[1]["label"], &items[1]["detail"]), (&json!("G"), &json!("always")));
    assert!(items[1]["documentation"].as_str().unwrap().contains("every later step"));
}

#[test]
fn definition_references_and_highlights() {
    let mut client = opened(SPEC);
    let at = json!({"position": position(2, 12), "context": {"includeDeclaration": false}});
    let (declaration, used) = (range((0, 7), (0, 8)), range((2, 12), (2, 13)));
    assert_eq!(
        ask(&mut client, "definition", at.clone()),
        json!({"uri": URI, "range": declaration})
    );
    assert_eq!(ask(&mut client, "references", at.clone()), json!([{"uri": URI, "range": used}]));
    assert_eq!(
        ask(&mut client, "documentHighlight", at),
        json!([{"range": declaration, "kind": 3}, {"range": used, "kind": 2}])
    );
}

#[test]
fn rename_is_prepared_done_and_refused() {
    let mut client = opened(SPEC);
    let to = |name| json!({"position": position(3, 9), "newName": name});
    let glued = range((3, 9), (3, 10));
    assert_eq!(
        ask(&mut client, "prepareRename", to("")),
        json!({"range": glued, "placeholder": "h"})
    );
    assert_eq!(
        ask(&mut client, "rename", to("U"))["changes"],
        json!({URI: [
            {"range": range((1, 11), (1, 12)), "newText": "\"U\""},
            {"range": glued, "newText": " \"U\""},
        ]})
    );
    let id = client.ask("textDocument/rename", about(URI, to("g")));
    assert_eq!(client.response(&id)["error"]["message"], "the output `g` exists already");
}

#[test]
fn rename_crosses_to_the_file_that_is_not_open() {
    let folder = tempfile::tempdir().unwrap();
    let paths = ["a b.ltl", "a b.part"].map(|it| folder.path().join(it));
    let texts = ["G(r -> g)", ".inputs r\n.outputs g"];
    paths.iter().zip(texts).for_each(|(path, text)| fs::write(path, text).unwrap());
    let [spec, part] = paths.each_ref().map(|it| Url::from_file_path(it).unwrap().to_string());
    let edit =
        |line, start| json!([{"range": range((line, start), (line, start + 1)), "newText": "k"}]);
    let rename = |client: &mut Client, uri: &str, at: Value| {
        let params = about(uri, json!({"position": at, "newName": "k"}));
        client.request("textDocument/rename", params)["changes"].take()
    };

    let mut client = Client::start();
    client.open(&part, texts[1]);
    let changes = rename(&mut client, &part, position(1, 9));
    assert_eq!(changes, json!({&spec: edit(0, 7), &part: edit(1, 9)}));

    client.close(&part);
    client.open(&spec, texts[0]);
    client.settle(&spec);
    fs::write(&paths[1], format!("# Changed, and nobody said so.\n{}", texts[1])).unwrap();
    let changes = rename(&mut client, &spec, position(0, 7));
    assert_eq!(changes, json!({&spec: edit(0, 7), &part: edit(2, 9)}));
}

#[test]
fn symbols_are_nested_only_for_a_client_that_can_take_it() {
    let text = "INFO {} MAIN { INPUTS { r; } }";
    let flat = ask(&mut opened(text), "documentSymbol", json!({}));
    assert_eq!(column(flat.as_array().unwrap(), "/name"), ["INFO", "MAIN", "INPUTS", "r"]);
    assert_eq!(flat[3]["containerName"], "INPUTS");

    let mut client = Client::spawn(BINARY);
    let nested = json!({"documentSymbol": {"hierarchicalDocumentSymbolSupport": true}});
    client.initialize(json!({"textDocument": nested}), json!({}));
    client.open(URI, text);
    let tree = ask(&mut client, "documentSymbol", json!({}));
    assert_eq!(tree[1]["children"][0]["children"][0]["selectionRange"], range((0, 24), (0, 25)));
}

#[test]
fn folds_and_selections() {
    let mut client = opened(SPEC);
    assert_eq!(
        ask(&mut client, "foldingRange", json!({})),
        json!([{"startLine": 2, "endLine": 3}])
    );
    let chains = ask(&mut client, "selectionRange", json!({"positions": [position(3, 9)]}));
    assert_eq!(chains[0]["range"], range((3, 9), (3, 10)));
    assert_eq!(chains[0]["parent"]["range"], range((3, 7), (3, 10)));

    client.replace_all(URI, &format!("{}true{}", "(".repeat(20_000), ")".repeat(20_000)));
    let chains = ask(&mut client, "selectionRange", json!({"positions": [position(0, 20_001)]}));
    assert_eq!(chains[0]["range"], range((0, 20_000), (0, 20_004)));
}

/// Each token as its line, column, type and modifiers.
fn decode(tokens: &Value, legend: &Value) -> Vec<String> {
    let data: Vec<usize> = serde_json::from_value(tokens["data"].clone()).unwrap();
    let (mut line, mut column) = (0, 0);
    let words = data.chunks(5).map(|token| {
        (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
        let bits = (0..32).filter(|bit| token[4] >> bit & 1 == 1);
        let names = [&legend["tokenTypes"][token[3]]].into_iter();
        let names = names.chain(bits.map(|bit| &legend["tokenModifiers"][bit]));
        let names: Vec<_> = names.map(|it| it.as_str().unwrap()).collect();
        format!("{line}:{column} {}", names.join("."))
    });
    words.collect()
}

#[test]
fn tokens_and_hints_are_refreshed_as_answers_come_and_go() {
    let mut client = Client::spawn(BINARY);
    let refreshes = ["workspace/semanticTokens/refresh", "workspace/inlayHint/refresh"];
    client.replies.extend(refreshes.map(|method| (method, Value::Null)));
    let yes = json!({"refreshSupport": true});
    let server = client
        .initialize(json!({"workspace": {"semanticTokens": yes, "inlayHint": yes}}), json!({}));
    let legend = &server["capabilities"]["semanticTokensProvider"]["legend"];
    let lines = |first, last| json!({"range": range((first, 0), (last, 99))});

    client.open(URI, SPEC);
    client.settle(URI);
    client.backlog.clear();
    refreshes.iter().for_each(|method| drop(client.expect(method)));
    assert_eq!(
        decode(&ask(&mut client, "semanticTokens/full", json!({})), legend),
        [
            "0:7 parameter.declaration.input",
            "1:8 variable.declaration.output.fixed",
            "1:11 variable.declaration.output.open",
            "2:7 method.declaration",
            "2:12 parameter.input",
            "3:2 variable.output.fixed",
            "3:9 variable.output.open",
        ]
    );
    assert_eq!(
        ask(&mut client, "inlayHint", lines(0, 1)),
        json!([
            {"position": position(1, 9), "label": "✓", "tooltip": "fixed", "paddingLeft": true},
            {"position": position(1, 12), "label": "?", "tooltip": "open at step 0", "paddingLeft": true},
        ])
    );
    assert_eq!(ask(&mut client, "inlayHint", lines(2, 3)), json!([]));

    client.insert(URI, (4, 0), "(");
    let tokens = ask(&mut client, "semanticTokens/range", lines(3, 3));
    assert_eq!(decode(&tokens, legend), ["3:2 variable.output", "3:9 variable.output"]);
    assert_eq!(ask(&mut client, "inlayHint", lines(0, 1))[0]["label"], "✓*");
}

#[test]
fn formatting_edits_only_blanks_and_leaves_a_broken_text() {
    let mut client = opened("outputs  g\r\n/*😀*/ g&g");
    let mut params = json!({"options": {"tabSize": 4, "insertSpaces": true}});
    let edits = ask(&mut client, "formatting", params.clone());
    assert_eq!(column(edits.as_array().unwrap(), "/newText"), [" ", " ", " ", "\r\n"]);
    assert_eq!(edits[1]["range"], range((1, 8), (1, 8)));
    params["range"] = range((0, 0), (0, 10));
    assert_eq!(ask(&mut client, "rangeFormatting", params.clone()), json!([edits[0]]));
    client.insert(URI, (1, 0), "(");
    assert_eq!(ask(&mut client, "formatting", params), Value::Null);
}
