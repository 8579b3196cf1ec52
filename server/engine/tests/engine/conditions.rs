//! Conditions read as a person would write them.

use ltlskel_model::{OutputId, StateId, Value};

use crate::support::evaluate::valuations;
use crate::support::{analyse, parse};

fn shortened(assumption: &str, formula: &str) -> String {
    let spec = parse(&format!(
        "inputs a, b, c, d, load: 0..200, mode: {{idle, moving, halted}}\noutputs g\nassume G({assumption})\nG(g <-> ({formula}))"
    ));
    let skeleton = analyse(&spec).skeleton.unwrap();
    let when = skeleton.label(StateId(0), OutputId(0)).unwrap().when(&true.into()).unwrap();
    skeleton.condition(when).show(&spec.inputs)
}

#[test]
fn redundancy_goes_and_common_parts_come_out() {
    assert_eq!(shortened("true", "(a & b) | (a & !b)"), "a");
    assert_eq!(shortened("true", "(c & a) | (b & a)"), "a & (b | c)");
    assert_eq!(shortened("true", "a & c | a & d | b & c | b & d"), "(a | b) & (c | d)");
    assert_eq!(shortened("true", "a & b | !a & c | b & c"), "(a & b) | (!a & c)");
}

#[test]
fn a_label_does_not_repeat_what_the_assumptions_say() {
    assert_eq!(shortened("!(a & b)", "a & !b"), "a");
}

#[test]
fn a_parity_takes_quadratic_space() {
    let names: Vec<String> = (0..8).map(|i| format!("i{i}")).collect();
    let spec = parse(&format!(
        "inputs {}\noutputs g\nG(g <-> ({}))",
        names.join(", "),
        names.join(" xor ")
    ));
    let skeleton = analyse(&spec).skeleton.unwrap();
    assert!(skeleton.conditions.iter().all(|condition| condition.size() <= 64));
    for inputs in valuations(&spec.inputs) {
        let odd = inputs.iter().filter(|&&value| value == Value::TRUE).count() % 2 == 1;
        assert_eq!(skeleton.values(StateId(0), OutputId(0), &inputs), Some(&odd.into()));
    }
}

#[test]
fn a_condition_speaks_of_values() {
    assert_eq!(shortened("true", "load + 3 > 8 & mode != idle"), "load > 5 & mode != idle");
    assert_eq!(shortened("true", "load / 10 = 3 | a"), "a | load in 30..39");
    assert_eq!(shortened("true", "mode = halted & load = 200"), "load = 200 & mode = halted");
    assert_eq!(shortened("load != 0", "load > 150"), "load > 150");
    assert_eq!(shortened("mode != moving", "mode = halted"), "mode = halted");
}
