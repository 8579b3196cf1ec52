//! The server's text stays the client's, whatever is typed and however fast.

use serde_json::{Value, json};

use crate::support::client::{Client, URI, capabilities, column, range};
use crate::support::{ARBITER, BINARY};

/// The line and column of a byte offset, as the protocol defines them.
fn position(text: &str, offset: usize, encoding: &str) -> (usize, usize) {
    let before = text[..offset].replace("\r\n", "\n").replace('\r', "\n");
    let line = before.rsplit('\n').next().unwrap();
    let column = if encoding == "utf-8" { line.len() } else { line.encode_utf16().count() };
    (before.matches('\n').count(), column)
}

fn start(encoding: &str) -> Client {
    let mut client = Client::spawn(BINARY);
    let mut capabilities = capabilities();
    capabilities["general"] = json!({"positionEncodings": [encoding]});
    assert_eq!(
        client.initialize(capabilities, json!({}))["capabilities"]["positionEncoding"],
        encoding
    );
    client
}

/// Edits a comment at random without waiting, with requests in between. One edit out of order, or
/// one position miscounted, would move the declaration that follows it.
fn edit_quickly(encoding: &str) {
    const PIECES: &[&str] =
        &["😀", "\r\n", "\n", "\r", "é", "∧", "a", " ", "\u{2028}", "\u{85}", "\u{c}", "\u{b}", ""];
    const TAIL: &str = " */ outputs g\r\nX g\r\n";
    let mut random = fastrand::Rng::with_seed(7);
    let mut client = start(encoding);
    let mut text = format!("/* {TAIL}");
    client.open(URI, &text);
    let mut texts = vec![text.clone()];
    for round in 0..600 {
        let mut changes = Vec::new();
        for _ in 0..random.usize(1..4) {
            let is_place = |&at: &usize| {
                text.is_char_boundary(at) && !text.as_bytes()[at - 1..].starts_with(b"\r\n")
            };
            let places: Vec<_> = (3..=text.len() - TAIL.len()).filter(is_place).collect();
            let first = random.usize(..places.len());
            let (start, end) =
                (places[first], places[(first + random.usize(..3)).min(places.len() - 1)]);
            let new = [PIECES[random.usize(..PIECES.len())], PIECES[random.usize(..PIECES.len())]]
                .concat();
            changes.push(json!({"range": range(position(&text, start, encoding), position(&text, end, encoding)), "text": new}));
            text.replace_range(start..end, &new);
        }
        client.change(URI, json!(changes));
        texts.push(text.clone());
        if round % 10 == 0 {
            client.ask("textDocument/codeLens", json!({"textDocument": {"uri": URI}}));
        }
    }
    assert_eq!(column(&client.settle(URI), "/code"), ["open-output"]);

    let published =
        client.backlog.iter().filter(|it| it["method"] == "textDocument/publishDiagnostics");
    let mut latest = 0;
    for params in published.map(|message| &message["params"]) {
        let version = params["version"].as_u64().unwrap() as usize;
        assert!(version >= std::mem::replace(&mut latest, version));
        let text = &texts[version - 1];
        let g = text.len() - TAIL.len() + TAIL.find('g').unwrap();
        for diagnostic in params["diagnostics"].as_array().unwrap() {
            assert_eq!(
                diagnostic["range"],
                range(position(text, g, encoding), position(text, g + 1, encoding))
            );
        }
    }
}

#[test]
fn hundreds_of_quick_edits_in_utf_16() {
    edit_quickly("utf-16");
}

#[test]
fn hundreds_of_quick_edits_in_utf_8() {
    edit_quickly("utf-8");
}

#[test]
fn an_answer_never_lands_on_another_version() {
    let spec = |version: u64| {
        format!(
            "outputs g\n{}\n",
            (0..version).map(|i| format!("X[{i}] g")).collect::<Vec<_>>().join(" & ")
        )
    };
    let mut client = Client::start();
    client.open(URI, &spec(1));
    for version in 2..=40 {
        std::thread::sleep(std::time::Duration::from_millis(version));
        client.replace_all(URI, &spec(version));
    }
    assert_eq!(client.settle(URI).len(), 1);
    for params in client.backlog.iter().map(|message| &message["params"]) {
        if let Some(message) =
            params["diagnostics"][0]["message"].as_str().filter(|it| !it.contains("(stale)"))
        {
            let words = Vec::from_iter(message.split_whitespace());
            let step = ["at", "step", &params["version"].to_string()];
            assert!(words.windows(3).any(|it| it == step), "{params}");
        }
    }
}

#[test]
fn only_cr_and_lf_end_a_line() {
    let mut client = Client::start();
    client.open(URI, "/* \u{b}\u{c}\u{85}\u{2028}\u{2029} */ outputs g\routputs h");
    let diagnostics = client.settle(URI);
    assert_eq!(diagnostics[0]["range"], range((0, 20), (0, 21)));
    assert_eq!(diagnostics[1]["range"], range((1, 8), (1, 9)));
}

#[test]
fn positions_outside_the_text_are_clamped() {
    let mut client = Client::start();
    client.open(URI, "outputs g // 😀\r\n");
    client.insert(URI, (0, 14), "x");
    client.insert(URI, (0, 999), " still a comment");
    client.insert(URI, (999, 0), "G g");
    assert_eq!(client.settle(URI), [] as [Value; 0]);
    assert_eq!(client.hover(URI, (999, 999)), client.hover(URI, (1, 3)));
}

#[test]
fn a_file_that_is_not_open_is_left_alone() {
    let mut client = Client::start();
    client.insert("file:///other.ltl", (0, 0), "x");
    assert_eq!(client.hover("file:///other.ltl", (0, 0)), "");
    client.open("untitled:Untitled-1", ARBITER);
    assert_eq!(client.settle("untitled:Untitled-1").len(), 2);
}
