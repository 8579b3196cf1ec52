//! The examples do what their comments say.

use std::fs;

use crate::support::{root, run};

#[test]
fn the_arbiter_gains_a_state_with_each_stage() {
    for stage in 1..=3 {
        let skeleton =
            run(&format!("skeleton examples/arbiter-{stage}.ltl --format json"), "").json();
        assert_eq!(skeleton["states"].as_array().unwrap().len(), stage);
    }
}

#[test]
fn each_gap_is_found_and_the_last_line_closes_it() {
    for (name, situation) in [
        ("traffic-light", "`lamp = green & !car & !timeout`"),
        ("lift", "`may_leave & above & below`"),
        ("fifo", "`writes & reads`"),
        ("pump", "request & doses = 3"),
        ("bus-handshake", "`ack & !ready & req`"),
    ] {
        let text = fs::read_to_string(root().join(format!("examples/{name}.ltl"))).unwrap();
        let open = run("check - --deny warnings --timeout 100", &text);
        assert_eq!(open.status, 1);
        assert!(open.stdout.lines().next().unwrap().contains(situation), "{}", open.stdout);
        let (spec, fix) = text.rsplit_once("// ").unwrap();
        let closed = run("check - --deny warnings --timeout 100", &format!("{spec}{fix}"));
        assert_eq!(closed.status, 0, "{}", closed.stdout);
    }
}

#[test]
fn the_level_crossing_has_one_gap_and_its_last_line_closes_it() {
    let open = run("check examples/level-crossing.spectra --deny warnings --timeout 100", "");
    assert_eq!(open.status, 1);
    assert!(open.stdout.lines().next().unwrap().contains("closing & obstacle`"), "{}", open.stdout);
    let text = fs::read_to_string(root().join("examples/level-crossing.spectra")).unwrap();
    let text = text.replace("\"patterns", "\"examples/patterns").replace("// gar", "gar");
    let closed = run("check - --deny warnings --timeout 100", &text);
    assert_eq!(closed.status, 0, "{}", closed.stdout);
    assert_eq!(run("synth - --timeout 100", &text).status, 0);
}
