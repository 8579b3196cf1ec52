//! Conflicts and future dependence.

use expect_test::{Expect, expect};
use fastrand::Rng;
use ltlskel_engine::{Job, Shortcut, Tuning};
use ltlskel_model::{
    Analysis, Condition, Conflict, Cube, Dependence, DependsOn, OutputId, Question, Role, ScopeId,
    Spec, Timing, Trace, Type, Value,
};

use crate::support::replay::{
    Inputs, contract, cubes, has_run, instance, starting_with, with_value,
};
use crate::support::{asking, finished, is_satisfiable, parse, random, run, steps};

pub(crate) fn strictness(spec: &Spec) -> Job {
    asking(spec, &[Question::Conflict, Question::Future])
}

fn show(spec: &Spec, cubes: &[Cube]) -> String {
    let cube = |cube: &Cube| Condition::all(cube.iter().map(|(i, v)| Condition::Is(*i, v.clone())));
    format!("[{}]", Vec::from_iter(cubes.iter().map(|it| cube(it).show(&spec.inputs))).join("; "))
}

fn check(text: &str, expected: Expect) {
    let spec = parse(text);
    let analysis = run(&strictness(&spec), Tuning::ALL).0;
    replay(&spec, &analysis, text);
    let course =
        |it: &Trace<Cube>| format!("{} {}", show(&spec, &it.steps), show(&spec, &it.cycle));
    let mut lines = Vec::from_iter(analysis.conflict().map(|it| {
        let ids = Vec::from_iter(it.statements.iter().map(|id| id.0));
        format!("conflict of {ids:?} on {}", course(&it.inputs))
    }));
    for output in spec.output_ids() {
        lines.extend(analysis.dependence(output).map(|it| {
            let (history, now) =
                (show(&spec, &it.history), show(&spec, std::slice::from_ref(&it.now)));
            let only =
                if it.depends_on == DependsOn::CurrentInputOnly { ", and only so" } else { "" };
            let (name, ty) = (&spec.output(output).name, &spec.output(output).ty);
            let value = match ty {
                Type::Boolean => (it.excluded == Value::FALSE).to_string(),
                _ => format!("not {}", ty.show(it.excluded)),
            };
            format!("{name} is {value} after {history} on {now} {}{only}", course(&it.later))
        }));
    }
    expected.assert_eq(&lines.join("\n"));
}

#[test]
fn a_conflict_has_a_minimal_set_and_a_finite_history() {
    let text = "inputs r1, r2, r3\noutputs g1, g2, g3\nG(r3 -> F g3)\nG(r1 -> X g1)\nG(r2 -> X g2)
        G(!g1 | !g2)\nG(!g1 | !g3)";
    check(
        text,
        expect![[r#"
        conflict of [1, 2, 3] on [r1 & r2] []
        g1 is false after [] on [r1 & !r2 & r3] [] [r1 & !r2 & !r3]
        g3 is true after [] on [r1 & !r2 & r3] [] [r1 & !r2 & !r3]"#]],
    );
}

#[test]
fn a_conflict_of_liveness_needs_a_lasso() {
    check("inputs r\noutputs g\nG F g\nG(g -> r)", expect!["conflict of [0, 1] on [] [!r]"]);
    check(
        "inputs r\noutputs g\nF G g | F G !g\nG(g <-> r)",
        expect!["conflict of [0, 1] on [!r] [!r; !r; r]"],
    );
}

#[test]
fn assumptions_excuse_a_conflict() {
    let rules = "inputs a, b, c\noutputs g, h\nG(a -> g)\nG(b -> !g)\n";
    check(&format!("{rules}assume G !(a & b)"), expect![]);
    check(
        &format!("{rules}assume G F !a\nassume G F c"),
        expect!["conflict of [0, 1] on [a & b] []"],
    );
    // The system can break this one, and then owes nothing.
    check(&format!("{rules}assume G(h -> c) & F !c"), expect![]);
}

#[test]
fn an_unsatisfiable_spec_may_or_may_not_have_a_conflict() {
    check("inputs r\noutputs g\nG g\nF !g", expect!["conflict of [0, 1] on [true] []"]);
    check("inputs r\noutputs g\nassume G g\nF !g", expect![]);
}

#[test]
fn the_future_fixes_an_open_output() {
    check("inputs r\noutputs g\nG(X r -> g)", expect!["g is true after [] on [true] [r] []"]);
    check("inputs r\noutputs g\ng <-> G F r", expect!["g is true after [] on [!r] [] [r; r; !r]"]);
    check("inputs r\noutputs g\nG F g <-> G F r", expect![]);
}

#[test]
fn under_moore_the_current_input_is_future() {
    check(
        "timing moore\ninputs r\noutputs g, h\nG(r -> g)\n(r -> h) & X G(X r -> h)",
        expect![[r#"
        g is true after [] on [r] [] [], and only so
        h is true after [true] on [true] [r] []"#]],
    );
}

#[test]
fn the_future_takes_a_value_out_of_a_set_that_stays_open() {
    check(
        "inputs r\noutputs m: {lo, mid, hi}\nG(X r -> m != mid)",
        expect!["m is not mid after [] on [true] [r] []"],
    );
    check(
        "timing moore\ninputs n: 0..9\noutputs k: 0..9\nG(n > 6 -> k != 4)",
        expect!["k is not 4 after [] on [n > 6] [] [], and only so"],
    );
}

#[test]
fn a_conflict_gives_an_input_a_set_of_values() {
    check(
        "inputs load: 0..20\noutputs g\nG(load > 5 -> g)\nG(load < 9 -> !g)",
        expect!["conflict of [0, 1] on [load in 6..8] []"],
    );
}

#[test]
fn independent_pairs_share_their_answers() {
    let pair = |i| format!("inputs r{i}\noutputs g{i}\nassume G F !r{i}\nG(r{i} -> F g{i})\n");
    let searches = |pairs| {
        let job = strictness(&parse(&(0..pairs).map(pair).collect::<String>()));
        let (analysis, _, log) = run(&job, Tuning::ALL);
        assert!(analysis.conflicts.is_some() && analysis.conflict().is_none());
        assert_eq!(analysis.is_future_independent(job.spec.output_ids()), Some(true));
        ["game against conflicts", "future of one output"].map(|method| finished(&log, method))
    };
    assert_eq!([searches(2), searches(100)], [[1, 1]; 2]);
}

/// Each witness is what it claims to be, and some random inputs show nothing that was not found.
fn replay(spec: &Spec, analysis: &Analysis, text: &str) {
    let rng = &mut Rng::with_seed(1);
    let mut samples = || Vec::from_iter((0..3).map(|_| instance(rng, spec, &Trace::default())));
    assert!(analysis.conflicts.is_some(), "{text}");
    match analysis.conflict() {
        Some(conflict) => replay_conflict(spec, conflict, text),
        None => {
            let contract = contract(spec, |_| true);
            assert!(samples().iter().all(|inputs| has_run(&contract, inputs)), "{text}");
        }
    }
    for output in spec.output_ids() {
        assert!(analysis.futures[output.index()].is_some(), "{text}");
        match analysis.dependence(output) {
            Some(dependence) => replay_dependence(spec, output, dependence, text),
            None => {
                for (step, inputs) in samples().iter().enumerate() {
                    let all = spec.output(output).ty.all();
                    assert!(
                        !all.values().any(|it| is_excluded(spec, output, it, step, inputs)),
                        "{text}"
                    );
                }
            }
        }
    }
}

/// Whether one of many instances of `course` passes `test`.
fn some_instance(spec: &Spec, course: &Trace<Cube>, test: impl Fn(&Inputs) -> bool) -> bool {
    let rng = &mut Rng::with_seed(2);
    (0..2000).any(|_| test(&instance(rng, spec, course)))
}

fn replay_conflict(spec: &Spec, conflict: &Conflict, text: &str) {
    assert!(conflict.minimal, "{text}");
    let core = contract(spec, |id| conflict.statements.contains(&id));
    assert!(some_instance(spec, &conflict.inputs, |inputs| !has_run(&core, inputs)), "{text}");
    if !spec.statements.iter().any(|statement| statement.is_assumption()) {
        let inputs = instance(&mut Rng::with_seed(3), spec, &conflict.inputs);
        assert!(!has_run(&core, &inputs), "{text}");
    }
    for left_out in &conflict.statements {
        let mut rest = contract(spec, |id| id != *left_out && conflict.statements.contains(&id));
        let promise = rest.statements[0].formula;
        rest.statements[0].role = Role::Guarantee { scope: ScopeId(0), promise };
        rest.scopes = vec![Vec::new()];
        let job = asking(&rest, &[Question::Conflict]);
        assert_eq!(run(&job, Tuning::ALL).0.conflict(), None, "{text}");
    }
}

fn replay_dependence(spec: &Spec, output: OutputId, found: &Dependence, text: &str) {
    let step = found.history.len();
    let steps = [&found.history[..], std::slice::from_ref(&found.now), &found.later.steps].concat();
    let otherwise = with_value(spec, output, step, found.excluded);
    let course = Trace { steps, cycle: found.later.cycle.clone() };
    if course.cycle.is_empty() {
        assert!(!is_satisfiable(&starting_with(&otherwise, &course.steps)), "{text}");
    }
    assert!(!has_run(&otherwise, &instance(&mut Rng::with_seed(3), spec, &course)), "{text}");
    let fixes = |inputs: &Inputs| is_excluded(spec, output, found.excluded, step, inputs);
    assert!(some_instance(spec, &course, fixes), "{text}");
}

/// Whether `inputs` have runs, but none with this `value` at `step`, though their history has one.
fn is_excluded(spec: &Spec, output: OutputId, value: Value, step: usize, inputs: &Inputs) -> bool {
    let having = with_value(spec, output, step, value);
    let seen = step + usize::from(spec.timing == Timing::Mealy);
    let history = cubes(spec, &Vec::from_iter((0..seen).map(|at| inputs.at(at).clone())));
    !has_run(&having, inputs)
        && has_run(spec, inputs)
        && is_satisfiable(&starting_with(&having, &history))
}

#[test]
fn witnesses_replay() {
    let (mut conflicts, mut dependences) = (0, 0);
    for (_, text) in random::specs(0..60) {
        let spec = parse(&text);
        let analysis = run(&strictness(&spec), Tuning::ALL).0;
        replay(&spec, &analysis, &text);
        conflicts += usize::from(analysis.conflict().is_some());
        dependences +=
            usize::from(analysis.is_future_independent(spec.output_ids()) == Some(false));
    }
    assert!(conflicts > 5 && dependences > 5, "{conflicts} and {dependences}");
}

/// What no optimisation may change.
fn gist(spec: &Spec, analysis: &Analysis) -> (Option<bool>, Vec<(bool, Option<bool>)>) {
    let future = |output: OutputId| {
        let only =
            analysis.dependence(output).map(|it| it.depends_on == DependsOn::CurrentInputOnly);
        (analysis.futures[output.index()].is_some(), only)
    };
    let conflict = analysis.conflicts.as_ref().map(|_| analysis.conflict().is_some());
    (conflict, spec.output_ids().map(future).collect())
}

/// Gives the guarantees two scopes, of which one lacks the assumptions, as other languages can.
fn with_two_scopes(mut spec: Spec) -> Spec {
    spec.scopes.push(Vec::new());
    if let Some(Role::Guarantee { scope, .. }) = spec.statements.last_mut().map(|it| &mut it.role) {
        *scope = ScopeId(1);
    }
    spec
}

#[test]
fn each_optimisation_agrees_with_the_plain_path() {
    // Each with the method that must finish. Where there is none, the amount of work must change.
    let tunings = [
        (Tuning { splitting: true, ..Tuning::PLAIN }, Some("totality game")),
        (Tuning { strategies: true, ..Tuning::PLAIN }, Some("game against conflicts")),
        (Tuning { saturation: true, ..Tuning::PLAIN }, None),
        (Tuning { leaping: true, ..Tuning::PLAIN }, None),
        (Tuning { simulation: Shortcut::First, ..Tuning::PLAIN }, Some("fair simulation")),
        (Tuning { steady_inputs: Shortcut::First, ..Tuning::PLAIN }, Some("steady inputs")),
        (
            Tuning { simulation: Shortcut::First, steady_inputs: Shortcut::First, ..Tuning::ALL },
            None,
        ),
    ];
    let mut effects = tunings.map(|_| 0);
    for (seed, text) in random::specs(200..270) {
        let spec = if seed % 2 == 0 { parse(&text) } else { with_two_scopes(parse(&text)) };
        let mut job = strictness(&spec);
        let (plain, _, plain_log) = run(&job, Tuning::PLAIN);
        for ((tuning, method), effects) in tunings.into_iter().zip(&mut effects) {
            let (tuned, _, log) = run(&job, tuning);
            assert_eq!(gist(&spec, &tuned), gist(&spec, &plain), "{tuning:?}\n{text}");
            *effects += usize::from(match method {
                Some(method) => finished(&log, method) > 0,
                None => steps(&log) != steps(&plain_log),
            });
        }
        job.memo = run(&job, Tuning::ALL).1;
        assert_eq!(gist(&spec, &run(&job, Tuning::ALL).0), gist(&spec, &plain), "memo\n{text}");
    }
    assert!(effects.iter().all(|&count| count >= 3), "{effects:?}");
}
