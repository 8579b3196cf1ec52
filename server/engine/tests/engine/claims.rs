//! Each method for claims, against the satisfiability check and the evaluator of lassos.

use ltlskel_engine::{Shortcut, Tuning};
use ltlskel_model::{Claim, ClaimId, ClaimKind, Evidence, Formula, Question, Spec, StatementId};

use crate::support::evaluate::is_run;
use crate::support::replay::{pin, require};
use crate::support::{asking, finished, is_satisfiable, parse, random, run};

#[test]
fn each_run_replays_and_each_core_has_none() {
    let (mut lassos, mut starts, mut cores) = (0, 0, 0);
    for (_, text) in random::specs(0..90) {
        // The last statement becomes a `possible`, so its runs are those of the whole text.
        let whole = parse(&text);
        let mut spec = whole.clone();
        let last = spec.statements.pop().unwrap().formula;
        spec.scopes = vec![spec.assumptions().collect()];
        let formula = Formula::new(&spec.formulas, last);
        spec.claims.push(Claim { kind: ClaimKind::Possible, formula });
        for bmc in [Shortcut::Never, Shortcut::First] {
            let job = asking(&spec, &[Question::Claims]);
            match &run(&job, Tuning { bmc, ..Tuning::ALL }).0.claims[&ClaimId(0)] {
                Evidence::Run(start) if start.is_finite() => {
                    let mut pinned = whole.clone();
                    for (step, letter) in start.iter().enumerate() {
                        for signal in whole.signals() {
                            let value = whole.variable(signal).ty.single(letter.value(signal));
                            pin(&mut pinned, signal, step, &value);
                        }
                    }
                    assert!(is_satisfiable(&pinned), "{text}");
                    starts += 1;
                }
                Evidence::Run(lasso) => {
                    assert!(is_run(&whole, lasso), "{text}");
                    lassos += 1;
                }
                Evidence::NoRun { statements, minimal } => {
                    let statements = statements.iter().map(|&id| *spec.statement(id)).collect();
                    let mut core = Spec { statements, ..spec.clone() };
                    require(&mut core, last, 0);
                    assert!(*minimal && !is_satisfiable(&core), "{text}");
                    cores += 1;
                }
            }
        }
    }
    assert!(lassos > 0 && starts > 0 && cores > 0, "{lassos}, {starts}, {cores}");
}

#[test]
fn a_large_spec_is_settled_by_a_few_of_its_statements() {
    let spec = parse(
        "inputs r, n: 0..255\noutputs g, h, total: 0..255, product: 0..255\n\
         G(total' = (total + n) % 256)\nG(product' = (product * total) % 256)\n\
         G(r -> X g)\nG(g -> X h)\npossible F(r & X X !h)",
    );
    let (analysis, _, log) = run(&asking(&spec, &[Question::Claims]), Tuning::ALL);
    let statements = vec![StatementId(2), StatementId(3)];
    assert_eq!(analysis.claims[&ClaimId(0)], Evidence::NoRun { statements, minimal: true });
    assert!(finished(&log, "search among fewer statements") > 0);
}
