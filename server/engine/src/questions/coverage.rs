//! What each `allow open … when …` covers, and whether a choice is left. Exact, or unanswered.
//!
//! An output `g` is open at a step where `c` holds exactly if a *probe* is open: a fresh output that
//! equals `g` where `c` holds, and is constant elsewhere. So the search for verdicts answers these
//! questions too, with shortest witnesses.
//!
//! That fails where the two runs need not agree on `c`: where it reads the current outputs, or under
//! `moore` the current inputs. There a step is singled out, by a fresh input or by being step 0. At
//! that step the runs that give one bit of `g` one value must satisfy `c`. Two values of `g` differ
//! in some bit, so each value of each bit has its probe.
//!
//! [Mirrors](add_mirrors) narrow the open steps down to the choices. Of an auxiliary output, only its
//! [own choices](super::choice) count as left.

use std::collections::BTreeSet;

use itertools::Itertools;
use ltlskel_bdd::budget;
use ltlskel_model::{
    Advice, Allowance, Event, FormulaId, OutputId, Signal, Spec, Standing, Timing, Type, UnaryOp,
    Verdict, Witness,
};
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use super::choice::InterfaceAsInputs;
use super::instrument::{add_mirrors, allowed, bits, fresh_input, probe, probe_of, require_always};
use super::verdicts::{Runs, VerdictSearch};
use crate::schedule::Context;

/// Whether `output` is open at a step where `condition` holds.
struct Query {
    output: OutputId,
    condition: FormulaId,
    /// The `allow open` that it is about; `None` for the steps outside them all.
    allow: Option<usize>,
    /// How many of its probes have no verdict yet.
    missing: usize,
    nearest: Option<Witness>,
}

/// A spec with probes, and those of them that have no verdict yet.
struct Round {
    spec: Spec,
    probes: FxHashMap<OutputId, Probe>,
    /// For the choices of auxiliary outputs: how `spec` was rearranged.
    moved: Option<InterfaceAsInputs>,
}

struct Probe {
    query: usize,
    /// The value of the probe in the run that satisfies the condition.
    run: bool,
    /// Its verdict so far, while the witness is not canonical.
    provisional: Option<Verdict>,
}

pub(crate) struct CoverageSearch<'a> {
    spec: &'a Spec,
    runs: &'a Runs,
    queries: Vec<Query>,
    /// Those that are not finished.
    rounds: Vec<Round>,
}

impl<'a> CoverageSearch<'a> {
    pub(crate) fn new(spec: &'a Spec, runs: &'a Runs) -> Self {
        let mut extended = spec.clone();
        let mut queries = queries(&mut extended, runs);
        let rounds = rounds(extended, &mut queries, runs);
        CoverageSearch { spec, runs, queries, rounds }
    }

    pub(crate) fn answer(&mut self, context: Context) {
        while let Some(round) = self.rounds.last() {
            let (spec, probes) =
                (round.spec.clone(), round.probes.keys().copied().sorted().collect_vec());
            let shared = Mutex::new(&mut *self);
            let listen = |event| {
                if let Event::Verdict(probe, verdict) = event {
                    shared.lock().hear(probe, verdict, context);
                }
            };
            let search = VerdictSearch::run(&spec, &probes, context.answering_to(&listen));
            for probe in probes {
                let Some(left) = self.probes().get_mut(&probe) else { continue };
                let verdict = match (left.provisional.take(), search.runs.outcome) {
                    (Some(verdict), _) => verdict,
                    (None, Err(why)) if search.runs.exist() != Some(false) => budget::pass_on(why),
                    // No run satisfies the condition.
                    (None, _) => Verdict::Fixed,
                };
                self.settle(probe, &verdict, context);
            }
            self.rounds.pop();
        }
        let conditional = self.spec.allows.iter().filter(|allow| allow.when.is_some());
        let is_auxiliary = |&it: &OutputId| self.spec.output(it).standing == Standing::Auxiliary;
        let needed = conditional
            .map(|allow| allow.output)
            .chain(self.spec.output_ids().filter(is_auxiliary));
        context.or_leave_out(self.runs.require_verdicts(needed));
    }

    fn probes(&mut self) -> &mut FxHashMap<OutputId, Probe> {
        &mut self.rounds.last_mut().expect("a round is under way").probes
    }

    fn hear(&mut self, probe: OutputId, verdict: Verdict, context: Context) {
        if verdict.is_final() {
            self.settle(probe, &verdict, context);
        } else if let Some(probe) = self.probes().get_mut(&probe) {
            probe.provisional = Some(verdict);
        }
    }

    /// Takes a probe out of its round, and reports its query's answer once there is one.
    fn settle(&mut self, probe: OutputId, verdict: &Verdict, context: Context) {
        let Some(Probe { query, run, .. }) = self.probes().remove(&probe) else { return };
        let moved = self.rounds.last().and_then(|round| round.moved);
        let found = verdict.witness().map(|witness| {
            let witness = moved.map_or_else(|| witness.clone(), |it| it.witness(witness));
            restrict(&witness, run, self.queries[query].output, self.spec)
        });
        let Some(advice) = self.queries[query].record(found) else { return };
        if let Advice::Uncovered(output, Verdict::Fixed) = advice {
            self.runs.set_covered(output);
        }
        context.answer(Event::Advice(advice));
    }
}

fn queries(spec: &mut Spec, runs: &Runs) -> Vec<Query> {
    let mut queries = Vec::new();
    let mut ask = |output, condition, allow| {
        queries.push(Query { output, condition, allow, missing: 0, nearest: None });
    };
    for output in spec.output_ids().filter(|&output| runs.is_open(output)) {
        for (index, allow) in spec.allows.iter().enumerate() {
            if let Some(condition) = allow.when.filter(|_| allow.output == output) {
                ask(output, condition, Some(index));
            }
        }
        let is_auxiliary = spec.output(output).standing == Standing::Auxiliary;
        let allowance = spec.allowance(output);
        if allowance == Allowance::When || (is_auxiliary && allowance == Allowance::Never) {
            let allowed = allowed(spec, output);
            ask(output, spec.formulas.negation(allowed), None);
        }
    }
    queries
}

fn rounds(plain: Spec, queries: &mut [Query], runs: &Runs) -> Vec<Round> {
    let is_about_auxiliary =
        |it: &Query| it.allow.is_none() && plain.output(it.output).standing == Standing::Auxiliary;
    let (mut of_auxiliaries, mut of_choices, mut of_open_steps) =
        <(Vec<_>, Vec<_>, Vec<_>)>::default();
    for (index, query) in queries.iter_mut().enumerate() {
        if is_about_auxiliary(query) {
            of_auxiliaries.push((index, query));
        } else if query.allow.is_none()
            || plain.formulas.signals(query.condition).iter().any(is_output)
        {
            of_choices.push((index, query));
        } else {
            of_open_steps.push((index, query));
        }
    }
    let has_conditions =
        of_auxiliaries.iter().any(|it| plain.allowance(it.1.output) == Allowance::When);
    let mirrored = if has_conditions { &of_auxiliaries[..] } else { &[] };
    let mut auxiliary = Round::new(with_mirrors(&plain, mirrored, Timing::Mealy, runs));
    for (index, query) in of_auxiliaries {
        auxiliary.add_for_auxiliary(index, query);
    }
    let mut rounds = Vec::new();
    if !auxiliary.probes.is_empty() {
        rounds.push(auxiliary.with_interface_as_inputs());
    }
    rounds.extend(rounds_on(&plain, of_open_steps, runs));
    let mirrored = with_mirrors(&plain, &of_choices, plain.timing, runs);
    rounds.extend(rounds_on(&mirrored, of_choices, runs));
    rounds
}

fn is_output(signal: &Signal) -> bool {
    matches!(signal, Signal::Output(_))
}

/// `plain` with mirrors for all outputs that have a bearing on `queries`.
fn with_mirrors(
    plain: &Spec,
    queries: &[(usize, &mut Query)],
    timing: Timing,
    runs: &Runs,
) -> Spec {
    let mut outputs = BTreeSet::<OutputId>::new();
    for (_, query) in queries {
        for signal in [Signal::Output(query.output)]
            .into_iter()
            .chain(plain.formulas.signals(query.condition))
        {
            if let Signal::Output(output) = signal {
                outputs.extend(runs.part_of(output));
            }
        }
    }
    let mut spec = plain.clone();
    add_mirrors(
        &mut spec,
        &plain.shown_outputs().filter(|it| outputs.contains(it)).collect_vec(),
        timing,
    );
    spec
}

/// The first round has all probes but those for step 0, each of which takes runs away for good.
fn rounds_on(spec: &Spec, queries: Vec<(usize, &mut Query)>, runs: &Runs) -> Vec<Round> {
    let fresh = || Round::new(spec.clone());
    let mut rounds = vec![fresh()];
    for (index, query) in queries {
        let read = spec.formulas.read_now(query.condition);
        let witness = runs.verdict(query.output).and_then(Verdict::witness);
        let is_open_at_first = witness.is_some_and(|witness| witness.step() == 0);
        if read.iter().all(|it| spec.timing == Timing::Mealy && !is_output(it)) {
            let (output, same) = probe_of(&mut rounds[0].spec, query.output, query.condition);
            rounds[0].add(index, query, output, same, false);
            continue;
        }
        let width = spec.output(query.output).ty.last().width() as usize;
        for (bit, value) in (0..width).cartesian_product([false, true]) {
            // The probes of many bits in one spec would fit no variable order.
            let round = if width == 1 { 0 } else { rounds.len() };
            rounds.resize_with(rounds.len().max(round + 1), fresh);
            let marked = rounds[round].marked_steps(spec.timing);
            rounds[round].add_for_bit(index, query, marked, bit, value);
            // Under `moore` no input can single out step 0.
            if is_open_at_first && spec.timing == Timing::Moore {
                let mut round = fresh();
                let first = round.spec.formulas.first_step();
                round.add_for_bit(index, query, first, bit, value);
                rounds.push(round);
            }
        }
    }
    rounds.retain(|round| !round.probes.is_empty());
    rounds
}

impl Round {
    fn new(spec: Spec) -> Self {
        Round { spec, probes: FxHashMap::default(), moved: None }
    }

    /// The steps that a fresh input singles out in time for the outputs to see it.
    fn marked_steps(&mut self, timing: Timing) -> FormulaId {
        let mark = fresh_input(&mut self.spec);
        match timing {
            Timing::Mealy => mark,
            Timing::Moore => self.spec.formulas.unary(UnaryOp::Yesterday, mark),
        }
    }

    /// Adds the probe `output`, with the `rule` that defines it.
    fn add(
        &mut self,
        index: usize,
        query: &mut Query,
        output: OutputId,
        rule: FormulaId,
        run: bool,
    ) {
        require_always(&mut self.spec, rule);
        self.probes.insert(output, Probe { query: index, run, provisional: None });
        query.missing += 1;
    }

    /// Without an `allow open`, the output is its own probe.
    fn add_for_auxiliary(&mut self, index: usize, query: &mut Query) {
        if self.spec.allowance(query.output) == Allowance::Never {
            let no_rule = self.spec.formulas.constant(true);
            return self.add(index, query, query.output, no_rule, false);
        }
        let (output, same) = probe_of(&mut self.spec, query.output, query.condition);
        self.add(index, query, output, same, false);
    }

    fn with_interface_as_inputs(self) -> Round {
        let moved = InterfaceAsInputs::of(&self.spec);
        let probes = self.probes.into_iter().map(|(output, probe)| (moved.output(output), probe));
        Round { spec: moved.spec(self.spec), probes: probes.collect(), moved: Some(moved) }
    }

    /// Adds a probe that shows one bit of the output at the steps where `steps` holds. The runs that
    /// give the bit this `value` there must satisfy the query's condition.
    fn add_for_bit(
        &mut self,
        index: usize,
        query: &mut Query,
        steps: FormulaId,
        bit: usize,
        value: bool,
    ) {
        let bit = bits(&mut self.spec, Signal::Output(query.output))[bit];
        let (output, same) = probe(&mut self.spec, Type::Boolean, &[bit], steps);
        let formulas = &mut self.spec.formulas;
        let has_value = if value { bit } else { formulas.negation(bit) };
        let is_bound = formulas.junction(true, &[steps, has_value]);
        let provided = formulas.implication(is_bound, query.condition);
        let rule = formulas.junction(true, &[same, provided]);
        self.add(index, query, output, rule, value);
    }
}

impl Query {
    /// Takes one probe's witness, and gives the answer once there is one.
    fn record(&mut self, found: Option<Witness>) -> Option<Advice> {
        self.missing -= 1;
        // The order in which the probes answer must not decide between equally short witnesses.
        let candidates = self.nearest.take().into_iter().chain(found);
        self.nearest = candidates.min_by_key(|it| (it.step(), it.inputs.clone(), it.runs.clone()));
        (self.missing == 0).then(|| match self.allow {
            Some(allow) => Advice::Covers(allow, self.nearest.is_some()),
            None => Advice::Uncovered(
                self.output,
                self.nearest.take().map_or(Verdict::Fixed, Verdict::Open),
            ),
        })
    }
}

/// A probe's witness as one for `output` of `spec`, with the inputs of one of its runs.
pub(super) fn restrict(witness: &Witness, run: bool, output: OutputId, spec: &Spec) -> Witness {
    let mut witness = witness.clone();
    witness.relevant_inputs.retain(|input| input.index() < spec.inputs.len());
    witness.outputs.retain(|output| output.index() < spec.outputs.len());
    for letter in witness.runs.iter_mut().flatten() {
        letter.inputs.truncate(spec.inputs.len());
        letter.outputs.truncate(witness.outputs.len());
    }
    witness.inputs = witness.runs[usize::from(run)].iter().map(|it| it.inputs.clone()).collect();
    let column = witness.outputs.partition_point(|&other| other < output);
    witness.runs.sort_by_key(|run| run[run.len() - 1].outputs[column]);
    witness
}
