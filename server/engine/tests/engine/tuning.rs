//! Each optimisation for verdicts and skeletons, against the plain path. Those for conflicts, games
//! and verification are compared in the files on these questions.

use ltlskel_engine::{Shortcut, Tuning};

use crate::labels::check_verdicts;
use crate::support::{finished, job, parse, random, run, steps};

/// The optimisation must take effect on many specs: its `method` finishes, or else the work changes.
fn check(tuning: Tuning, method: Option<&str>) {
    let mut effects = 0;
    let boolean = (0..150).map(|seed| random::spec(seed, &["a", "b", "c"], &["p", "q", "r"]));
    for text in boolean.chain((0..50).map(random::typed)) {
        let job = job(&parse(&text));
        let ((plain, _, plain_log), (tuned, _, log)) =
            (run(&job, Tuning::PLAIN), run(&job, tuning));
        assert_eq!(plain.skeleton, tuned.skeleton, "{text}");
        assert_eq!(plain.own_skeletons, tuned.own_skeletons, "{text}");
        check_verdicts(&job.spec, &tuned, &text);
        effects += usize::from(match method {
            Some(method) => finished(&log, method) > 0 && finished(&plain_log, method) == 0,
            None => steps(&log) != steps(&plain_log),
        });
    }
    assert!(effects >= 10, "{effects}");
}

#[test]
fn the_plain_path_takes_the_same_steps_each_time() {
    let job = job(&parse("inputs a, b; outputs p, q; G(a -> F p); G(b -> X(q U a)); G !(p & q)"));
    assert_eq!(steps(&run(&job, Tuning::PLAIN).2), steps(&run(&job, Tuning::PLAIN).2));
}

#[test]
fn rewriting() {
    check(Tuning { rewriting: true, ..Tuning::PLAIN }, None);
}

#[test]
fn partitioning() {
    check(Tuning { cluster_size: 8, ..Tuning::PLAIN }, None);
}

#[test]
fn splitting() {
    check(Tuning { splitting: true, ..Tuning::PLAIN }, Some("totality game"));
}

#[test]
fn bounded_model_checking() {
    check(Tuning { bmc: Shortcut::First, ..Tuning::PLAIN }, Some("bounded model checking"));
}

#[test]
fn sifting() {
    check(Tuning { sifting: Shortcut::First, ..Tuning::PLAIN }, None);
}

#[test]
fn abstraction_refinement() {
    let tuning = Tuning { abstraction_refinement: Shortcut::First, ..Tuning::PLAIN };
    check(tuning, Some("abstraction refinement"));
}

#[test]
fn squeezing() {
    check(Tuning { squeezing: Shortcut::First, ..Tuning::PLAIN }, Some("squeezing"));
}

#[test]
fn all_together() {
    check(Tuning::ALL, None);
    let (bmc, abstraction_refinement) = (Shortcut::First, Shortcut::First);
    check(Tuning { bmc, abstraction_refinement, cluster_size: 8, ..Tuning::ALL }, None);
}
