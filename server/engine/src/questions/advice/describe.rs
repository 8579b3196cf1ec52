//! A short past formula for the steps at which a machine says `?`.
//!
//! *Features* are small formulas such as `r`, `Y r` and `O r`, and the present and earlier
//! values of signals that are not Boolean. Running the machine beside a monitor
//! gives the values that they can have at open steps, and those at all other steps. If the two sets
//! are disjoint, any function that separates them is an exact condition. Ever richer sets
//! of features are tried, until one gives a short function.

use itertools::Itertools;
use ltlskel_bdd::budget;
use ltlskel_model::{
    BinaryOp, Codes, Condition, Formula, FormulaId, Signal, Skeleton, Spec, Timing, Type, UnaryOp,
};
use rustc_hash::FxHashMap;

use super::automata::mirrored;
use super::feature::Feature;
use super::monitor::PastMonitor;
use super::phrase::phrase;
use crate::automata::coding::encode;
use crate::automata::machine::{Conditions, Machine};
use crate::automata::symbolic::{Alphabet, Field};
use crate::questions::instrument::{allowed, bits};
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
        let separator = search.separate(&features);
        if let Some(description) = search.exactly(&separator, &features) {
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
    Description::Partial(parts.map(|part| phrase(&mut search.spec, part, &near)).collect())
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
    /// The bits that each input of the machine shows, with their type.
    letters: Vec<(Vec<FormulaId>, Type)>,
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
        let outputs = spec.shown_outputs().filter(|_| reads_outputs).map(Signal::Output);
        let mut signals = Vec::from_iter(spec.input_ids().map(Signal::Input).chain(outputs));
        let letter = |&signal: &Signal| {
            let shown = match signal {
                Signal::Input(_) => bits(&mut spec, signal),
                Signal::Output(output) => mirrored(&mut spec, output),
            };
            (shown, spec.variable(signal).ty.clone())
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
    fn exactly(&mut self, separator: &Separator, features: &[Feature]) -> Option<Description> {
        match &separator.condition {
            condition if !separator.is_exact || condition.size() > MAX_FEATURES => None,
            Condition::Constant(false) => Some(Description::Partial(Vec::new())),
            condition => Some(Description::Exact(phrase(&mut self.spec, condition, features))),
        }
    }

    /// Those that make for plainer conditions come first.
    fn features(&mut self, depth: Depth) -> Vec<Feature> {
        let spec = &mut self.spec;
        let always = spec.formulas.constant(true);
        let later = spec.formulas.unary(UnaryOp::Yesterday, always);
        let (mut now, mut before, mut ever, mut ever_before, mut long_ago) =
            <[Vec<_>; 5]>::default().into();
        long_ago.push(Feature::Formula(spec.formulas.unary(UnaryOp::Yesterday, later)));
        for &signal in &self.signals {
            before.push(Feature::of(spec, signal, 1));
            long_ago.push(Feature::of(spec, signal, 2));
            if let Signal::Input(_) = signal {
                now.push(Feature::of(spec, signal, 0));
            }
        }
        for &feature in &now {
            let Feature::Formula(atom) = feature else { continue };
            for op in [UnaryOp::Once, UnaryOp::Historically] {
                let formula = spec.formulas.unary(op, atom);
                ever.push(Feature::Formula(formula));
                ever_before
                    .push(Feature::Formula(spec.formulas.unary(UnaryOp::Yesterday, formula)));
            }
        }
        let later = Feature::Formula(later);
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
    fn richer(&mut self, near: &[Feature], reads_outputs: bool) -> Vec<Vec<Feature>> {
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
        let booleans =
            self.signals.iter().filter(|&&it| self.spec.variable(it).ty == Type::Boolean);
        let booleans = booleans.copied().collect_vec();
        let (sees_now, formulas) = (self.sees_now(), &mut self.spec.formulas);
        let mut literals = Vec::new();
        for signal in booleans {
            let atom = formulas.signal(signal);
            literals.extend([(signal, atom), (signal, formulas.negation(atom))]);
        }
        for (&(one, keep), &(other, start)) in literals.iter().cartesian_product(&literals) {
            if one != other {
                let both = formulas.binary(BinaryOp::And, start, keep);
                for start in [start, both] {
                    let since = formulas.binary(BinaryOp::Since, keep, start);
                    let earlier = formulas.unary(UnaryOp::Yesterday, since);
                    let added = [since, earlier].map(Feature::Formula);
                    sets.push([near, if sees_now { &added } else { &added[1..] }].concat());
                }
            }
        }
        sets
    }

    fn separate(&mut self, features: &[Feature]) -> Separator {
        budget::spend(SETUP);
        let bits = features.iter().map(|feature| feature.bits(&mut self.spec)).collect_vec();
        let spec = &self.spec;
        // The machine has edges for canonical codes only.
        let (coding, encoded) = encode(spec, &spec.formulas, Codes::Canonical);
        let mut monitor = PastMonitor::new(coding, &encoded, self.context);
        let manager = monitor.encoding.manager.clone();
        // Each bit of a feature gets a variable of its own, next to those of the bit that it reads.
        let by_signal = bits.iter().flat_map(|bits| bits.iter().copied().enumerate());
        let by_signal = by_signal.sorted_by_cached_key(|&(rank, bit)| {
            (spec.formulas.signals(bit).into_iter().max(), rank)
        });
        let mut defined = FxHashMap::default();
        for (_, bit) in by_signal {
            defined.insert(bit, (monitor.value(bit), manager.add_var()));
        }
        let definitions = bits.iter().flatten().map(|bit| &defined[bit]);
        let meaning = manager.all(definitions.map(|(value, var)| manager.var(*var).iff(value)));
        let allowed = monitor.value(self.allowed);

        let letters = self.letters.iter().map(|(bits, ty)| monitor.field(bits, ty)).collect();
        let machine =
            Machine::import(self.machine, &Alphabet::for_machines(manager.clone(), letters, spec));
        let (mut open, mut other) = (manager.constant(false), manager.constant(false));
        for (node, latches) in machine.nodes.iter().zip(monitor.reach(&machine)) {
            let here = &node.labels[0].open(&manager) - &allowed;
            other |= &(&latches & &(&node.labels[0].domain(&manager) - &here));
            open |= &(&latches & &here);
        }
        let hidden = monitor.present();
        let [open, other] = [open, other].map(|set| set.and_exists(&meaning, &hidden));
        let field = |(feature, bits): (&Feature, &Vec<FormulaId>)| {
            Field::new(bits.iter().map(|bit| defined[bit].1).collect(), &feature.ty(spec))
        };
        let alphabet =
            Alphabet::new(manager, features.iter().zip(&bits).map(field).collect(), Vec::new());
        let condition = Conditions::new(&alphabet).shorten(&(&open - &other), &other);
        Separator { condition, is_exact: !open.meets(&other) }
    }
}
