//! Whether a printed machine is an implementation.
//!
//! It is one if it answers every input in one way, in time, and no play of it breaks the contract.
//! The last is a question of satisfiability, which the engine answers without any of the game's code.

use std::collections::HashMap;
use std::sync::Mutex;
use std::time::Duration;

use ltlskel_bdd::budget::{Limit, within};
use ltlskel_bdd::{Bdd, Manager, Var};
use ltlskel_engine::{Job, Memo, Report, Tuning};
use ltlskel_model::{
    BinaryOp, Event, FormulaId, Node, Request, Role, Satisfiability, Signal, Spec, Statement,
    Timing, UnaryOp,
};

use super::read::{Labels, Reading};

/// `None` where that is not decided in `time`.
pub(super) fn is_implementation(
    spec: &Spec,
    format: &str,
    text: &str,
    time: Duration,
) -> Option<bool> {
    let spec = &spec.in_bits();
    let (formulas, contract) = spec.contract();
    let mut reading = Reading::new(&Spec { formulas, ..spec.clone() });
    let is_machine = if format == "hoa" {
        let labels = reading.hoa(text);
        within(Limit::Memory, || is_function(&reading.spec, spec.outputs.len(), &labels)).ok()?
    } else {
        let outputs = reading.aiger(text);
        let mut read = outputs.iter().flat_map(|&it| reading.spec.formulas.signals(it));
        spec.timing == Timing::Mealy || !read.any(|signal| matches!(signal, Signal::Input(_)))
    };
    let Reading { mut spec, mut rules } = reading;
    rules.push(spec.formulas.unary(UnaryOp::Not, contract));
    let formula = spec.formulas.all(rules);
    spec.statements = vec![Statement { role: Role::Assumption, formula }];
    (spec.scopes, spec.allows) = Default::default();
    Some(is_machine && !is_satisfiable(spec, time)?)
}

fn is_satisfiable(spec: Spec, time: Duration) -> Option<bool> {
    let (request, memo) = (Request::new(&[]), Memo::default());
    let answer = Mutex::new(None);
    ltlskel_engine::analyse(
        &Job { spec, request, time, memory_mib: 2048, memo },
        Tuning::ALL,
        &|report| {
            if let Report::Answer(Event::Satisfiability(found)) = report {
                *answer.lock().unwrap() = Some(found == Satisfiability::Satisfiable);
            }
        },
    );
    answer.into_inner().unwrap()
}

/// Whether each state has, for every input, one edge and one value of each of the first `outputs`.
fn is_function(spec: &Spec, outputs: usize, labels: &Labels) -> bool {
    let manager = Manager::new(1024);
    let mut vars: HashMap<Signal, Var> = HashMap::new();
    let mut functions: HashMap<FormulaId, Bdd> = HashMap::new();
    for id in spec.formulas.subformulas(labels.concat()) {
        let function = match spec.formulas.node(id) {
            Node::Constant(value) => manager.constant(value),
            Node::Signal(it) => manager.var(*vars.entry(it).or_insert_with(|| manager.add_var())),
            Node::Within(..) | Node::Bit(..) => unreachable!("a printed machine has only bits"),
            Node::Unary(_, a) => !&functions[&a],
            Node::Binary(BinaryOp::And, a, b) => &functions[&a] & &functions[&b],
            Node::Binary(_, a, b) => &functions[&a] | &functions[&b],
        };
        functions.insert(id, function);
    }
    let own = |output| *vars.entry(Signal::Output(output)).or_insert_with(|| manager.add_var());
    let own: Vec<Var> = spec.output_ids().take(outputs).map(own).collect();
    let hidden = manager.var_set(own.iter().copied());
    labels.iter().all(|edges| {
        let (mut letters, mut covered) = (manager.constant(false), manager.constant(false));
        let is_disjoint = edges.iter().all(|edge| {
            let inputs = functions[edge].exists(&hidden);
            letters |= &functions[edge];
            let all = &covered | &inputs;
            !std::mem::replace(&mut covered, all).meets(&inputs)
        });
        let is_decided = own.iter().all(|&output| {
            let [low, high] =
                [false, true].map(|it| letters.and_exists(&manager.literal(output, it), &hidden));
            !low.meets(&high) && (spec.timing == Timing::Mealy || low.is_false() || high.is_false())
        });
        is_disjoint && is_decided && covered.is_true()
    })
}
