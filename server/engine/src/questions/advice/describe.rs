//! A short past formula for the steps at which a machine says `?`.
//!
//! *Features* are small formulas such as `r`, `Y r` and `O r`. Running the machine beside a monitor
//! gives the values that they can have at open steps, and those at all other steps. If the two sets
//! are disjoint, any Boolean function that separates them is an exact condition. Ever richer sets
//! of features are tried, until one gives a short function.

use itertools::Itertools;
use ltlskel_bdd::budget;
use ltlskel_model::{
    BinaryOp, Condition, Formula, FormulaId, Signal, Skeleton, Spec, Timing, UnaryOp,
};
use rustc_hash::FxHashMap;

use super::automata::mirrored;
use super::monitor::PastMonitor;
use super::phrase::phrase;
use crate::automata::machine::{Conditions, Machine};
use crate::automata::symbolic::Alphabet;
use crate::questions::instrument::allowed;
use crate::schedule::Context;
use crate::schedule::limits::{
    MAX_DEEP_SIGNALS, MAX_FEATURES, MAX_PARTIAL_CASES, MAX_SINCE_SIGNALS, MAX_SINCE_STATES,
};
use crate::schedule::methods::SETUP;

pub(super) enum Description {
    Exact(Formula),
    /// It is open wherever one of these holds, and at other steps too.
    Partial(Vec<Formula>),
}

/// Describes the open steps that no `allow open` covers. If the machine `reads_outputs`, the
/// outputs' mirrors follow its inputs.
pub(super) fn describe(
    spec: &Spec,
    machine: &Skeleton,
    reads_outputs: bool,
    context: Context,
) -> Description {
    let mut search = Describer::new(spec.clone(), machine, reads_outputs, context);
    let near = search.features(Depth::OneStep);
    let plainest = search.separate(&near);
    let richer = search.richer(&near, reads_outputs);
    if let Some(description) = search.exactly(&plainest, &near) {
        return description;
    }
    for features in richer {
        if let Some(description) = search.exactly(&search.separate(&features), &features) {
            return description;
        }
    }
    let mut parts = match plainest.condition {
        Condition::Constant(false) => Vec::new(),
        Condition::Any(parts) if plainest.condition.size() > MAX_FEATURES => parts,
        whole => vec![whole],
    };
    parts.sort_by_key(Condition::size);
    let parts = parts.iter().filter(|part| part.size() <= MAX_FEATURES).take(MAX_PARTIAL_CASES);
    Description::Partial(parts.map(|part| phrase(&mut search.spec.formulas, part, &near)).collect())
}

/// A function of some features that holds at open steps only.
struct Separator {
    condition: Condition,
    /// Whether it holds at all open steps.
    is_exact: bool,
}

/// How far features look back.
enum Depth {
    OneStep,
    Any,
}

struct Describer<'a> {
    spec: Spec,
    machine: &'a Skeleton,
    context: Context<'a>,
    /// The formula that each input of the machine shows.
    letters: Vec<FormulaId>,
    /// The signals that the machine or an `allow open` looks at.
    signals: Vec<Signal>,
    allowed: FormulaId,
}

impl<'a> Describer<'a> {
    fn new(
        mut spec: Spec,
        machine: &'a Skeleton,
        reads_outputs: bool,
        context: Context<'a>,
    ) -> Self {
        let outputs = spec.output_ids().filter(|_| reads_outputs).map(Signal::Output);
        let mut signals = Vec::from_iter(spec.input_ids().map(Signal::Input).chain(outputs));
        let letter = |&signal: &Signal| match signal {
            Signal::Input(_) => spec.formulas.signal(signal),
            Signal::Output(output) => mirrored(&mut spec, output),
        };
        let letters = signals.iter().map(letter).collect();
        let allowed = allowed(&mut spec, machine.outputs[0]);
        let mut read = spec.formulas.signals(allowed);
        read.extend(
            machine.conditions.iter().flat_map(Condition::inputs).map(|it| signals[it.index()]),
        );
        signals.retain(|signal| read.contains(signal));
        Describer { spec, machine, context, letters, signals, allowed }
    }

    /// The description by `separator`, if that is exact and short.
    fn exactly(&mut self, separator: &Separator, features: &[FormulaId]) -> Option<Description> {
        match &separator.condition {
            condition if !separator.is_exact || condition.size() > MAX_FEATURES => None,
            Condition::Constant(false) => Some(Description::Partial(Vec::new())),
            condition => {
                Some(Description::Exact(phrase(&mut self.spec.formulas, condition, features)))
            }
        }
    }

    /// Those that make for plainer conditions come first.
    fn features(&mut self, depth: Depth) -> Vec<FormulaId> {
        let formulas = &mut self.spec.formulas;
        let always = formulas.constant(true);
        let later = formulas.unary(UnaryOp::Yesterday, always);
        let (mut now, mut before, mut ever, mut long_ago) = <[Vec<_>; 4]>::default().into();
        long_ago.push(formulas.unary(UnaryOp::Yesterday, later));
        for &signal in &self.signals {
            let atom = formulas.signal(signal);
            let earlier = formulas.unary(UnaryOp::Yesterday, atom);
            before.push(earlier);
            long_ago.push(formulas.unary(UnaryOp::Yesterday, earlier));
            if let Signal::Input(_) = signal {
                now.push(atom);
                ever.extend(
                    [UnaryOp::Once, UnaryOp::Historically].map(|op| formulas.unary(op, atom)),
                );
            }
        }
        let ever_before = ever.iter().map(|&it| formulas.unary(UnaryOp::Yesterday, it)).collect();
        if !self.sees_now() {
            (now, ever) = Default::default();
        }
        match depth {
            Depth::OneStep => [vec![later], now, before].concat(),
            Depth::Any => [vec![later], now, before, ever, ever_before, long_ago].concat(),
        }
    }

    /// Whether a condition may have to speak of the current inputs.
    fn sees_now(&self) -> bool {
        self.spec.timing == Timing::Mealy || !self.spec.formulas.signals(self.allowed).is_empty()
    }

    /// The sets of features to try after `near`.
    fn richer(&mut self, near: &[FormulaId], reads_outputs: bool) -> Vec<Vec<FormulaId>> {
        let mut sets = Vec::new();
        if self.signals.len() <= MAX_DEEP_SIGNALS {
            sets.push(self.features(Depth::Any));
        }
        if reads_outputs
            || self.signals.len() > MAX_SINCE_SIGNALS
            || self.machine.states.len() > MAX_SINCE_STATES
        {
            return sets;
        }
        let (sees_now, formulas) = (self.sees_now(), &mut self.spec.formulas);
        let mut literals = Vec::new();
        for &signal in &self.signals {
            let atom = formulas.signal(signal);
            literals.extend([(signal, atom), (signal, formulas.negation(atom))]);
        }
        for (&(one, keep), &(other, start)) in literals.iter().cartesian_product(&literals) {
            if one != other {
                let both = formulas.binary(BinaryOp::And, start, keep);
                for start in [start, both] {
                    let since = formulas.binary(BinaryOp::Since, keep, start);
                    let earlier = formulas.unary(UnaryOp::Yesterday, since);
                    let added: &[_] = if sees_now { &[since, earlier] } else { &[earlier] };
                    sets.push([near, added].concat());
                }
            }
        }
        sets
    }

    fn separate(&self, features: &[FormulaId]) -> Separator {
        budget::spend(SETUP);
        let mut monitor = PastMonitor::new(&self.spec, self.context);
        let manager = monitor.encoding.manager.clone();
        // Each feature gets a variable of its own, next to those of the signal that it reads.
        let mut by_signal = features.to_vec();
        by_signal
            .sort_by_cached_key(|&feature| self.spec.formulas.signals(feature).into_iter().max());
        let mut defined = FxHashMap::default();
        for feature in by_signal {
            defined.insert(feature, (monitor.value(feature), manager.add_var()));
        }
        let (values, vars): (Vec<_>, Vec<_>) =
            features.iter().map(|it| defined[it].clone()).unzip();
        let meaning =
            manager.all(vars.iter().zip(&values).map(|(&var, it)| manager.var(var).iff(it)));
        let allowed = monitor.value(self.allowed);

        let machine = Machine::import(self.machine, &monitor.alphabet(&self.letters));
        let (mut open, mut other) = (manager.constant(false), manager.constant(false));
        for (node, latches) in machine.nodes.iter().zip(monitor.reach(&machine)) {
            let [low, high] = &node.labels[0];
            let here = &(low & high) - &allowed;
            other |= &(&latches & &(&(low | high) - &here));
            open |= &(&latches & &here);
        }
        let hidden = monitor.present();
        let [open, other] = [open, other].map(|set| set.and_exists(&meaning, &hidden));
        let alphabet = Alphabet::new(manager, vars, Vec::new());
        let condition = Conditions::new(&alphabet).shorten(&(&open - &other), &other);
        Separator { condition, is_exact: !open.meets(&other) }
    }
}
