//! The request behind the graph view.

use serde_json::{Value, json};

use crate::support::client::{Client, URI};
use crate::support::{ARBITER, eventually};

#[test]
fn the_same_history_is_followed_through_each_version_of_the_text() {
    let mut client = Client::start();
    let values_after_no_request = |client: &mut Client| {
        client.settle(URI);
        let mut graph = client.request("ltlskel/view", json!({"uri": URI, "history": [[], []]}));
        graph["scene"]["walk"]["steps"][1]["values"].take()
    };
    client.open(URI, ARBITER);
    assert_eq!(values_after_no_request(&mut client), json!(["open", "open"]));
    client.insert(URI, (5, 0), "G(!r1 -> X g2)\n");
    assert_eq!(values_after_no_request(&mut client), json!(["false", "true"]));
}

#[test]
fn a_closed_file_or_a_malformed_query_is_an_error() {
    let mut client = Client::start();
    for (params, code) in
        [(json!({"uri": URI}), -32803), (json!({"uri": URI, "state": -1}), -32602)]
    {
        let id = client.ask("ltlskel/view", params);
        assert_eq!(client.response(&id)["error"]["code"], code);
    }
}

/// The view, once its workers have answered.
fn finished_view(client: &mut Client, mut query: Value) -> Value {
    query["uri"] = json!(URI);
    eventually(|| {
        Some(client.request("ltlskel/view", query.clone())).filter(|it| it["pending"] == false)
    })
}

#[test]
fn one_worker_answers_walk_after_walk_and_the_server_still_ends() {
    let mut client = Client::start();
    client.open(URI, ARBITER);
    client.settle(URI);
    for (chosen, other) in [(true, "false"), (false, "open")] {
        let steps = json!([{}, {"wishes": [["g1", chosen]]}]);
        let view = finished_view(&mut client, json!({"steps": steps}));
        assert_eq!(view["diagram"]["rows"][2]["cells"][1]["kind"], other);
    }
    let view = finished_view(&mut client, json!({"steps": [{}], "pointedAt": [0, "g1"]}));
    assert_eq!(view["marks"][0]["start"], json!({"line": 3, "character": 0}));
    let view = finished_view(&mut client, json!({"picture": "summary"}));
    assert_eq!(view["summary"]["size"], "2 values");
    assert_eq!(client.request("shutdown", Value::Null), Value::Null);
}

#[test]
fn a_related_place_has_the_name_of_its_statement() {
    let mut client = Client::start();
    client.open(URI, ARBITER);
    let related = &client.settle(URI)[0]["relatedInformation"][0];
    assert_eq!(related["message"], "`serve` does not apply: `r1` is false");
}
