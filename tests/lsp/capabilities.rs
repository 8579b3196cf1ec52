//! A client is sent only what it has declared that it can take.

use serde_json::{Value, json};

use crate::support::client::{Client, URI, column, range};
use crate::support::{ARBITER, BINARY};

const TLSF_URI: &str = "file:///specs/modes.tlsf";
const TLSF: &str = "// Two\n// lines\nGLOBAL {\nPARAMETERS { n = 1; }\nDEFINITIONS { enum e = ON: 1; }\n}\n\
    MAIN {\nINPUTS { r; }\nOUTPUTS { g; }\nASSERT { g <-> r; }\n}";

fn everything() -> Value {
    let kinds = json!({"valueSet": Vec::from_iter(1..=26)});
    let refresh = json!({"refreshSupport": true});
    let dynamic = json!({"dynamicRegistration": true});
    json!({
        "general": {"positionEncodings": ["utf-32", "utf-8", "utf-16"]},
        "window": {"workDoneProgress": true, "showDocument": {"support": true}},
        "workspace": {
            "applyEdit": true, "configuration": true, "workspaceEdit": {"documentChanges": true},
            "didChangeConfiguration": dynamic, "didChangeWatchedFiles": dynamic,
            "codeLens": refresh, "inlayHint": refresh, "semanticTokens": refresh,
        },
        "textDocument": {
            "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}},
            "completion": {
                "completionItem": {"documentationFormat": ["markdown"]}, "completionItemKind": kinds,
            },
            "documentSymbol": {"hierarchicalDocumentSymbolSupport": true, "symbolKind": kinds},
            "hover": {"contentFormat": ["markdown", "plaintext"]},
            "publishDiagnostics": {"relatedInformation": true, "versionSupport": true},
            "rename": {"prepareSupport": true},
        },
    })
}

fn at(uri: &str, line: usize, character: usize) -> Value {
    json!({"textDocument": {"uri": uri}, "position": {"line": line, "character": character}})
}

fn code_actions(client: &mut Client, column: usize) -> Value {
    let params = json!({
        "textDocument": {"uri": URI}, "range": range((0, column), (0, column)), "context": {"diagnostics": []},
    });
    client.request("textDocument/codeAction", params)
}

/// What the server sends to a client with these capabilities, by a short name for each message.
fn transcript(capabilities: Value) -> Value {
    let mut client = Client::spawn(BINARY);
    let mut server = client.request("initialize", json!({"capabilities": capabilities}));
    client.notify("initialized", json!({}));
    client.open(URI, &ARBITER.replace("r1\n", "r1, unused\n"));
    client.open(TLSF_URI, TLSF);
    let published = client.wait(|it| {
        let all = it["params"]["diagnostics"].as_array().into_iter().flatten();
        it["params"]["uri"] == URI && all.filter(|it| it["code"] == "open-output").count() == 2
    });
    let diagnostics = published["params"]["diagnostics"].as_array().unwrap();
    let mut rename = at(URI, 0, 12);
    rename["newName"] = json!("spare");
    let tlsf = json!({"textDocument": {"uri": TLSF_URI}});
    let mut sent = json!({
        "server": server["capabilities"].take(),
        "published": published["params"],
        "warning": diagnostics.iter().find(|it| it["code"] == "open-output"),
        "hover": client.request("textDocument/hover", at(URI, 1, 12))["contents"],
        "completions": client.request("textDocument/completion", at(TLSF_URI, 9, 9)),
        "symbols": client.request("textDocument/documentSymbol", tlsf.clone()),
        "folds": client.request("textDocument/foldingRange", tlsf.clone()),
        "tokens": client.request("textDocument/semanticTokens/full", tlsf)["data"],
        "actions": code_actions(&mut client, 12),
        "rename": client.request("textDocument/rename", rename),
    });
    let shown = client.show_skeleton(json!({"uri": URI}));
    client.response(&shown);
    sent["shown"] = client
        .wait(|it| it["method"] == "window/showDocument" || it["method"] == "window/showMessage");
    for message in &client.backlog {
        if message.get("id").is_some() {
            sent["requests"][message["method"].as_str().unwrap()] = json!(true);
        }
    }
    sent
}

#[test]
fn a_client_that_declares_nothing_and_one_that_declares_everything() {
    let (bare, full) = (transcript(json!({})), transcript(everything()));
    let edit = json!([{"range": range((0, 11), (0, 17)), "newText": "spare"}]);
    let versioned = json!([{"textDocument": {"uri": URI, "version": 1}, "edits": edit}]);
    let (none, yes) = (Value::Null, json!(true));
    let table = [
        ("/server/positionEncoding", json!("utf-16"), json!("utf-8")),
        ("/server/renameProvider", json!(true), json!({"prepareProvider": true})),
        ("/server/codeActionProvider", json!(false), json!({"codeActionKinds": ["quickfix"]})),
        ("/published/version", none.clone(), json!(1)),
        ("/warning/relatedInformation/0/location/uri", none.clone(), json!(URI)),
        ("/hover/kind", json!("plaintext"), json!("markdown")),
        // The parameter, the enumeration's value, the input, and the operator `G`.
        ("/completions/0/kind", json!(12), json!(21)),
        ("/completions/1/kind", json!(12), json!(20)),
        ("/completions/2/kind", json!(6), json!(23)),
        ("/completions/4/kind", json!(14), json!(24)),
        ("/completions/4/documentation/kind", none.clone(), json!("markdown")),
        ("/symbols/0/location/uri", json!(TLSF_URI), none.clone()),
        ("/symbols/1/children/0/children/0/kind", none.clone(), json!(24)),
        ("/actions/0/kind", none.clone(), json!("quickfix")),
        ("/actions/0/edit/documentChanges/0/textDocument/version", none.clone(), json!(1)),
        ("/rename", json!({"changes": {URI: edit}}), json!({"documentChanges": versioned})),
        ("/shown/method", json!("window/showMessage"), json!("window/showDocument")),
        ("/requests/client~1registerCapability", none.clone(), yes.clone()),
        ("/requests/workspace~1configuration", none.clone(), yes.clone()),
        ("/requests/workspace~1codeLens~1refresh", none.clone(), yes),
    ];
    for (pointer, for_bare, for_full) in table {
        assert_eq!(bare.pointer(pointer).unwrap_or(&none), &for_bare, "bare {pointer}");
        assert_eq!(full.pointer(pointer).unwrap_or(&none), &for_full, "full {pointer}");
    }

    assert_eq!((&bare["actions"], &bare["requests"]), (&json!([]), &none));
    for list in ["symbols", "completions"] {
        assert!(bare[list].as_array().unwrap().iter().all(|it| it["kind"].as_u64() <= Some(18)));
    }
    assert!(bare["warning"]["message"].as_str().unwrap().contains("\nline 5: "));
    let help = bare["completions"][4]["documentation"].as_str().unwrap();
    assert!(help.starts_with("G a: a holds now"), "{help}");
    let hover = bare["hover"]["value"].as_str().unwrap();
    assert!(hover.starts_with("output g2 is open") && hover.contains("\nstep "), "{hover}");
    assert!(!hover.contains(['`', '*', '|']), "{hover}");
}

#[test]
fn the_clients_own_lists_and_limits_are_kept_to() {
    let sent = transcript(json!({"textDocument": {
        "hover": {"contentFormat": ["plaintext", "markdown"]},
        "completion": {"completionItemKind": {"valueSet": [14, 23]}},
        "documentSymbol": {"symbolKind": {"valueSet": [13, 24]}},
        "foldingRange": {"rangeLimit": 1},
        "semanticTokens": {"tokenTypes": ["keyword", "variable"]},
    }}));
    let kinds = |list: &str| {
        let items = sent[list].as_array().unwrap().iter();
        std::collections::BTreeSet::from_iter(items.filter_map(|it| it["kind"].as_u64()))
    };
    assert_eq!(sent["hover"]["kind"], "plaintext");
    assert_eq!((kinds("completions"), kinds("symbols")), ([14, 23].into(), [13, 24].into()));
    assert_eq!((&sent["folds"][0]["startLine"], &sent["folds"][1]), (&json!(6), &Value::Null));
    assert_eq!(
        sent["server"]["semanticTokensProvider"]["legend"]["tokenTypes"],
        json!(["variable"])
    );
    // The two mentions of `g` are left, each with five numbers of which the fourth is the type.
    let tokens = sent["tokens"].as_array().unwrap();
    assert_eq!((tokens.len(), &tokens[0], &tokens[3]), (10, &json!(8), &json!(0)));
}

#[test]
fn a_fix_is_a_command_for_a_client_that_only_applies_edits() {
    let mut client = Client::spawn(BINARY);
    client.replies.insert("workspace/applyEdit", json!({"applied": true}));
    let server = client.initialize(json!({"workspace": {"applyEdit": true}}), json!({}));
    assert_eq!(server["capabilities"]["codeActionProvider"], true);
    client.open(URI, "inputs r, s\noutputs g\nG(g <-> r)\n");
    client.settle(URI);
    let command = code_actions(&mut client, 10)[0].take();
    assert_eq!(server["capabilities"]["executeCommandProvider"]["commands"][1], command["command"]);
    client.request("workspace/executeCommand", command.clone());
    assert_eq!(
        client.expect("workspace/applyEdit")["edit"],
        json!({"changes": {URI: [{"range": range((0, 8), (0, 11)), "newText": ""}]}})
    );

    client.insert(URI, (0, 0), "\n");
    let id = client.ask("workspace/executeCommand", command);
    let refusal = &client.response(&id)["error"]["message"];
    assert_eq!(refusal, "the text has changed since the fix was offered");
}

#[test]
fn initialize_ignores_only_the_values_that_it_does_not_know() {
    let mut capabilities = everything();
    capabilities["window"] = json!([]);
    capabilities["general"]["positionEncodings"] = json!([7, "utf-7", "utf-8"]);
    capabilities["workspace"]["workspaceEdit"]["resourceOperations"] = json!(["copy"]);
    capabilities["workspace"]["workspaceEdit"]["failureHandling"] = json!("retry");
    capabilities["textDocument"]["hover"]["contentFormat"] = json!(["asciidoc", "markdown"]);
    capabilities["textDocument"]["foldingRange"] = json!({"rangeLimit": -1});
    let params = json!({
        "capabilities": capabilities, "trace": "compact", "processId": "none", "rootUri": "no uri",
        "clientInfo": {}, "workspaceFolders": [{"uri": 3}], "initializationOptions": {"status": true},
    });
    let mut client = Client::spawn(BINARY);
    let server = client.request("initialize", params);
    assert_eq!(server["capabilities"]["positionEncoding"], "utf-8");
    client.notify("initialized", Value::Null);
    let registered = client.expect("client/registerCapability")["registrations"].take();
    assert_eq!(
        column(registered.as_array().unwrap(), "/method"),
        ["workspace/didChangeWatchedFiles", "workspace/didChangeConfiguration"]
    );
    client.open(URI, ARBITER);
    client.settle(URI);
    assert!(client.hover(URI, (1, 12)).contains("**open**"));
}

#[test]
fn other_messages_ignore_unknown_values_too() {
    let mut client = Client::start();
    client.notify("$/setTrace", json!({"value": "compact"}));
    let document = json!({"uri": URI, "languageId": null, "version": 0, "text": "outputs  g\nG g"});
    client.notify("textDocument/didOpen", json!({"textDocument": document}));
    let change =
        json!({"range": range((0, 0), (0, 0)), "rangeLength": -1, "text": "inputs r, s\n"});
    client.change(URI, json!([change]));
    client.settle(URI);
    let diagnostic = json!({"severity": "fatal", "message": {"kind": "markdown", "value": ""}});
    let requests = [
        ("completion", "context", json!({"triggerKind": "telepathy"})),
        ("codeAction", "context", json!({"diagnostics": [diagnostic], "only": [1, "quickfix"]})),
        ("formatting", "options", json!({"tabSize": 2.5, "style": null})),
        ("references", "workDoneToken", json!({})),
    ];
    for (method, key, value) in requests {
        let mut params = at(URI, 2, 2);
        (params[key], params["range"]) = (value, range((0, 10), (0, 10)));
        let result = client.request(&format!("textDocument/{method}"), params);
        assert!(result[0].is_object(), "{method}: {result}");
    }
}
