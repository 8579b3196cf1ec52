//! The learner against the direct engine.

use ltlskel_engine::Tuning;
use ltlskel_model::{Analysis, Question, Spec};

use crate::strictness::strictness;
use crate::support::{analyse, asking, parse, random, run};

fn learn(spec: &Spec) -> Analysis {
    let mut job = asking(spec, &[Question::Learning]);
    job.request.strict_outputs = Some(spec.output_ids().collect());
    run(&job, Tuning::ALL).0
}

#[test]
fn it_finds_the_direct_skeleton_or_a_dependence() {
    let (mut learned, mut refused) = (0, 0);
    for (_, text) in random::specs(0..150) {
        let spec = parse(&text);
        let (analysis, strict) = (learn(&spec), run(&strictness(&spec), Tuning::ALL).0);
        if strict.unsat_core().is_some() {
            assert!(analysis.unsat_core().is_some(), "{text}");
        } else if strict.is_future_independent(spec.output_ids()) == Some(true) {
            assert_eq!(analysis.learned, Some(analyse(&spec).skeleton.unwrap()), "{text}");
            learned += 1;
        } else {
            let blamed = spec.output_ids().find(|&it| analysis.dependence(it).is_some());
            assert!(strict.dependence(blamed.expect(&text)).is_some(), "{text}");
            assert_eq!(analysis.learned, None, "{text}");
            refused += 1;
        }
    }
    assert!(learned > 30 && refused > 10, "{learned} and {refused}");
}

/// The paper's lemma that min(φ) is a safety language fails here, and L* would never end.
#[test]
fn it_ends_where_no_bad_prefix_shows_the_fault() {
    let spec = parse("inputs r\noutputs g\nX X(g <-> G F r)");
    let analysis = learn(&spec);
    let dependence = spec.output_ids().find_map(|it| analysis.dependence(it)).unwrap();
    assert_eq!((dependence.history.len(), dependence.later.cycle.is_empty()), (2, false));
}

#[test]
fn queries_grow_polynomially_with_the_states() {
    // `g` is due after `delay` requests in a row, so the skeleton counts them.
    for delay in [2, 4, 8, 16, 32] {
        let requests = format!("{}true{}", "Y(r & ".repeat(delay), ")".repeat(delay));
        let analysis = learn(&parse(&format!("inputs r\noutputs g\nG({requests} -> g)")));
        let (states, queries) = (analysis.learned.unwrap().states.len(), analysis.queries.unwrap());
        let states = states as u64;
        assert_eq!(states, delay as u64 + 1);
        assert!(queries.equivalence <= states && queries.label <= 2 * states, "{queries:?}");
        assert!((states..=3 * states * states).contains(&queries.membership), "{queries:?}");
    }
}

#[test]
fn queries_do_not_grow_with_the_alphabet() {
    let queries = |width: usize| {
        let names = |stem: &str| Vec::from_iter((0..width).map(|i| format!("{stem}{i}")));
        let (inputs, outputs) = (names("r"), names("g"));
        let rule = format!("G({} -> X({}))", inputs.join(" & "), outputs.join(" & "));
        let signals = format!("inputs {}\noutputs {}", inputs.join(", "), outputs.join(", "));
        learn(&parse(&format!("{signals}\n{rule}"))).queries.unwrap()
    };
    assert_eq!(queries(1), queries(20));
}
