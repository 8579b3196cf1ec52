//! Typed signals, and the buses of TLSF, through the protocol.

use std::fs;

use serde_json::{Value, json};

use crate::features::{click, path};
use crate::support::client::{Client, URI, column};
use crate::support::{BUSES, eventually, run};

const TLSF: &str = "file:///specs/buses.tlsf";

fn lens(client: &mut Client, uri: &str, title: &str) -> Value {
    let lenses = client.lenses(uri);
    let found = lenses.iter().find(|lens| lens["command"]["title"] == title);
    found.unwrap_or_else(|| panic!("{:?}", column(&lenses, "/command/title"))).clone()
}

#[test]
fn the_setting_params_reaches_an_ltl_file() {
    let mut client = Client::with_settings(json!({"params": {"N": 200, "other": 1}}));
    client.open(URI, "param N = 3\noutputs k: 0..N\nG(k > 1)\n");
    let found = client.settle(URI);
    assert!(column(&found, "/message")[0].contains("any value in `2..200`"), "{found:?}");
}

#[test]
fn the_lens_of_a_mode_opens_version_2_of_the_text_form() {
    let mut client = Client::start();
    client.open(URI, "inputs n: 0..7\noutputs m: {a, b, c}\nm = a & G(X m = a <-> n < 6)\n");
    client.settle(URI);
    let lens = lens(&mut client, URI, "m ? after n > 5");
    let (file, selected) = click(&mut client, &lens);
    assert!(selected.starts_with("state s1  // after `n > 5`\n  m = ? {b, c}\n"), "{selected}");
    assert!(fs::read_to_string(file).unwrap().starts_with("skeleton 2\n"));
}

#[test]
fn tlsf_is_told_in_values_and_its_bits_still_name_outputs() {
    let mut client = Client::start();
    client.open(TLSF, BUSES);
    let found = client.settle(TLSF);
    let messages = column(&found, "/message");
    assert!(messages[0].starts_with("nothing decides `g[1]` when `!r[1]`"), "{messages:?}");
    assert!(
        messages[1].contains("with `a = INCR`\nit may then be `SINGLE` or `INCR`"),
        "{messages:?}"
    );
    assert_eq!(messages.len(), 2, "{messages:?}");
    for (asked, shown) in [("b_1", "b"), ("b", "b"), ("g_1", "g_1"), ("g[1]", "g_1")] {
        let graph = client.request("ltlskel/view", json!({"uri": TLSF, "output": asked}));
        assert_eq!(graph["scene"]["walk"]["outputs"], json!([shown]));
        assert_eq!(graph["written"]["g_1"], "g[1]");
    }
}

#[test]
fn the_text_form_of_tlsf_is_that_of_the_command_line() {
    let plain_buses = "INFO { TITLE: \"t\" DESCRIPTION: \"d\" SEMANTICS: Mealy TARGET: Mealy }
        MAIN { INPUTS { r[2]; } OUTPUTS { g[2]; } ASSERT { r[0] -> X g[1]; g[0] <-> r[1]; } }";
    for (spec, bit) in [(BUSES, "b_0"), (plain_buses, "g_1")] {
        let mut client = Client::start();
        client.open(TLSF, spec);
        for (argument, command) in [
            (json!({"uri": TLSF}), "skeleton -".to_owned()),
            (
                json!({"uri": TLSF, "output": bit, "machine": "own"}),
                format!("skeleton - --output {bit}"),
            ),
        ] {
            let id = client.show_skeleton(argument);
            let (file, printed) =
                (path(&client.response(&id)["result"]), run(&command, spec).stdout);
            assert!(printed.starts_with("skeleton 1\n"), "{printed}");
            assert_eq!(fs::read_to_string(file).unwrap(), printed);
        }
    }
}

#[test]
fn a_lens_on_a_tlsf_enumeration_leads_to_the_same_history_in_bits_and_the_file_follows_edits() {
    let mut client = Client::start();
    client.open(TLSF, BUSES);
    client.settle(TLSF);
    let lens = lens(&mut client, TLSF, "b ? after a = INCR");
    let (file, selected) = click(&mut client, &lens);
    assert!(selected.contains("// after `a_0 & !a_1`\n  b_0 = ?\n  b_1 = 0\n"), "{selected}");
    assert!(selected.lines().nth(1) == Some("  b_0 = ?"), "{selected}");

    client.insert(TLSF, (5, 0), "a == INCR -> X (b == SINGLE); ");
    let edited = BUSES.replace("\ng[0]", "\na == INCR -> X (b == SINGLE); g[0]");
    let wanted = run("skeleton -", &edited).stdout;
    assert!(!wanted.contains("b_0 = ?"));
    eventually(|| (fs::read_to_string(&file).unwrap() == wanted).then_some(()));
    client.settle(TLSF);
    // The token of a progress bar holds the twin's URI, but a client does not look into it.
    let mut shown = client.backlog.iter().filter(|it| it["params"]["token"].is_null());
    assert!(shown.all(|message| !message.to_string().contains("ltlskel-bits")));
}
