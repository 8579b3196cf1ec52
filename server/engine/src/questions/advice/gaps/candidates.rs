//! The guarantees that an author might write for a gap, the likeliest first.
//!
//! Most say what the outputs do in the gap's situation: stay, go to a value, count up or down. Two
//! other kinds are proposed only where they close further gaps, which is the evidence for them: that
//! a Boolean equals a signal, and that Booleans exclude each other.

use itertools::Itertools;
use ltlskel_bdd::Bdd;
use ltlskel_model::{
    Action, BinaryOp, Case, Formula, FormulaId, Formulas, Gap, Node, OutputId, Remedy, Signal,
    Steps, Type, UnaryOp, Value,
};

use super::features::Kind;
use super::search::{Found, GapSearch};
use super::trial::{Baseline, Trial};
use crate::automata::games::Time;
use crate::schedule::limits::{
    MAX_COMBINATIONS, MAX_LINKED_GAPS, MAX_REPAIR_VALUES, MAX_REPAIRS, MAX_TRIALS,
};

/// What each of some outputs does.
type Actions = Vec<(OutputId, Action)>;

struct Neighbour {
    effect: Bdd,
    /// Whether the rule reads the earlier values of the gap's outputs. One that does not, such as
    /// "a fault raises the alarm", says nothing against staying in its mode.
    reads_own: bool,
}

pub(super) struct Candidates<'a> {
    search: &'a mut GapSearch,
    found: &'a [Found],
    /// The place in `found` of the gap to repair.
    index: usize,
    baseline: Baseline,
}

impl<'a> Candidates<'a> {
    pub(super) fn new(search: &'a mut GapSearch, found: &'a [Found], index: usize) -> Self {
        Candidates { baseline: search.baseline(), search, found, index }
    }

    pub(super) fn that_pass(&mut self) -> Vec<Trial> {
        let Found { envelope: cases, gap: Gap { subjects, .. }, .. } = &self.found[self.index];
        let mut trials = self.for_cases(subjects, cases);
        let is_linked = |it: &Trial| it.keeps_values && !it.also_closes.is_empty();
        if (2..=MAX_LINKED_GAPS).contains(&self.found.len()) && !trials.iter().any(is_linked) {
            trials.splice(..0, self.exclusion().or_else(|| self.definition()));
        }
        // An initial value is a statement of its own. So is each case, where they need different actions.
        let is_repaired = !trials.is_empty();
        for case in
            cases.iter().filter(|it| cases.len() > 1 && (it.steps == Steps::First || !is_repaired))
        {
            trials.extend(self.for_cases(subjects, std::slice::from_ref(case)));
        }
        // An author may also settle a few outputs one by one.
        for subject in subjects.chunks(1).filter(|_| (2..=MAX_REPAIRS).contains(&subjects.len())) {
            trials.extend(self.for_cases(subject, cases).into_iter().next());
        }
        trials
    }

    fn try_out(&self, remedy: Remedy, statement: FormulaId) -> Option<Trial> {
        self.search.try_out(&self.baseline, (self.found, self.index), remedy, statement)
    }

    /// The repairs in which `subjects` take the same actions in all of `cases`.
    fn for_cases(&mut self, subjects: &[Vec<OutputId>], cases: &[Case]) -> Vec<Trial> {
        let outputs = subjects.concat();
        if !Case::are_natural(cases, &self.search.spec) {
            return Vec::new();
        }
        let options = subjects.iter().map(|it| self.options(it, cases)).collect_vec();
        let combinations = options.iter().multi_cartesian_product().take(MAX_COMBINATIONS);
        let combinations =
            combinations.map(|each| each.into_iter().flatten().copied().collect_vec());
        let is_initial = cases.iter().all(|case| case.steps == Steps::First);
        let neighbours = if is_initial { Vec::new() } else { self.neighbours() };
        let stay = self.stay(&outputs, cases);
        let are_flags =
            subjects.iter().all(|it| matches!(it[..], [only] if self.ty(only) == Type::Boolean));
        let mut candidates = Vec::new();
        // To keep one flag and set another takes two statements, which come one by one.
        let is_uniform =
            |it: &Actions| !are_flags || it.iter().map(|it| it.1 == Action::Keep).all_equal();
        for actions in combinations.filter(is_uniform) {
            let statement = self.statement(cases, &actions);
            let Some(outcome) = self.outcome(statement) else { continue };
            let is_stay = stay.as_ref().is_some_and(|stay| outcome.is_within(stay));
            // The author would not have told two situations apart only to do the same in both.
            let is_alike =
                |it: &Neighbour| outcome.is_within(&it.effect) && (it.reads_own || !is_stay);
            // A mode or a number rests unless something happens. A flag is more often just reset.
            let keeps = actions.iter().any(|it| it.1 == Action::Keep);
            let is_unusual = if are_flags { keeps } else { !is_stay };
            let remedy = Remedy::Actions { cases: cases.to_vec(), actions, is_stay };
            candidates.push(((neighbours.iter().any(is_alike), is_unusual), remedy, statement));
        }
        candidates.sort_by_key(|it| it.0);
        let mut trials: Vec<Trial> = Vec::new();
        for (_, remedy, statement) in candidates.into_iter().take(MAX_TRIALS) {
            trials.extend(self.try_out(remedy, statement).filter(|it| !keeps_a_constant(it)));
            if trials.iter().filter(|it| it.keeps_values).count() == MAX_REPAIRS {
                break;
            }
        }
        trials.sort_by_key(|it| (!it.keeps_values, it.also_closes.is_empty()));
        // A mode that can no longer be reached is a fault. A constant flag may be what is wanted.
        if !are_flags && trials.first().is_some_and(|it| it.keeps_values) {
            trials.retain(|it| it.keeps_values);
        }
        trials.truncate(MAX_REPAIRS);
        trials
    }

    /// The gap's choices that are left with `statement`. `None` where it rules out all the earliest.
    fn outcome(&self, statement: FormulaId) -> Option<Bdd> {
        let (rule, free) = (self.search.keeping(statement)?, &self.found[self.index].free);
        self.search.prefixes.earliest(free).meets(&rule).then(|| free & &rule)
    }

    fn ty(&self, output: OutputId) -> Type {
        self.search.spec.output(output).ty.clone()
    }

    /// What one subject can do in all of `cases`. Of options that do the same, the first is kept.
    fn options(&mut self, subject: &[OutputId], cases: &[Case]) -> Vec<Actions> {
        let output = subject[0];
        let is_one_signal = |it: &Case| it.now.formulas.signals(it.now.root).len() == 1;
        let can_keep = cases
            .iter()
            .any(|it| it.steps == Steps::Later || (it.steps == Steps::All && is_one_signal(it)));
        let each = |actions: &[Action]| actions.iter().map(|&it| vec![(output, it)]).collect_vec();
        let keep = Vec::from_iter(
            can_keep.then(|| subject.iter().map(|&it| (it, Action::Keep)).collect_vec()),
        );
        let last = self.ty(output).last();
        let values = match u64::from(last.0) < MAX_REPAIR_VALUES {
            true => (0..=last.0).map(Value).collect_vec(),
            false => vec![Value(0), last],
        };
        let settings = each(&values.into_iter().map(Action::Set).collect_vec());
        let options = match self.ty(output) {
            _ if subject.len() > 1 => subject
                .iter()
                .map(|&bit| vec![(bit, Action::Set(Value::TRUE))])
                .chain(keep)
                .collect(),
            Type::Range { .. } if can_keep => {
                let ends = [Action::Set(Value(0)), Action::Set(last)];
                [keep, each(&[Action::Increment, Action::Decrement]), each(&ends), settings]
                    .concat()
            }
            _ => [settings, keep].concat(),
        };
        let mut outcomes = Vec::new();
        let is_new = |actions: &Actions| {
            let statement = self.statement(cases, actions);
            let outcome = self.outcome(statement).filter(|it| !outcomes.contains(it));
            outcome.map(|it| outcomes.push(it)).is_some()
        };
        options.into_iter().filter(is_new).collect()
    }

    /// The moves at which `outputs` keep their values in `cases`. `None` if that includes step 0.
    fn stay(&mut self, outputs: &[OutputId], cases: &[Case]) -> Option<Bdd> {
        let keep = outputs.iter().map(|&it| (it, Action::Keep)).collect_vec();
        let statement = self.statement(cases, &keep);
        self.search.keeping(statement).filter(|_| cases.iter().all(|it| it.steps == Steps::Later))
    }

    /// The rules that would apply wherever the gap has a choice, but for one premise.
    fn neighbours(&self) -> Vec<Neighbour> {
        let (search, Found { gap, free, .. }) = (&*self.search, &self.found[self.index]);
        let formulas = &search.spec.formulas;
        let own = gap.outputs().map(Signal::Output).collect_vec();
        let mut neighbours = Vec::new();
        for statement in &search.spec.statements {
            // The conjuncts of one effect are rules with the same premises.
            for rules in formulas.rules(statement.formula).chunk_by(|a, b| a.premises == b.premises)
            {
                let effects = rules.iter().map(|rule| rule.effect).collect_vec();
                let Some((effect, time)) = search.meeting(&effects).filter(|_| rules[0].is_always)
                else {
                    continue;
                };
                let premises = search.spec.premises_as_written(&rules[0]);
                let holds = |&it: &FormulaId| {
                    search.graph.function(formulas, it, time).is_some_and(|it| free.is_within(&it))
                };
                if premises.iter().filter(|it| !holds(it)).count() == 1 && !free.is_within(&effect)
                {
                    let mut read = premises.iter().flat_map(|&it| formulas.signals(it));
                    let before = own
                        .iter()
                        .flat_map(|&it| &search.graph.field(it, Time::Before).vars)
                        .collect_vec();
                    let reads_own = read.any(|it| own.contains(&it))
                        || effect.support().iter().any(|it| before.contains(&it));
                    neighbours.push(Neighbour { effect, reads_own });
                }
            }
        }
        neighbours
    }

    /// The guarantee that `actions` are taken in `cases`. It looks ahead with `X` and not back with
    /// `Y`, as authors do and as every tool can read.
    fn statement(&mut self, cases: &[Case], actions: &[(OutputId, Action)]) -> FormulaId {
        let types = actions.iter().map(|it| self.ty(it.0)).collect_vec();
        let formulas = &mut self.search.spec.formulas;
        let [now, next] = [Action::now, Action::next].map(|effect| {
            let each = actions
                .iter()
                .zip(&types)
                .map(|(&(output, action), ty)| effect(action, formulas, output, ty));
            let each = each.collect_vec();
            formulas.all(each)
        });
        let reads_before = actions.iter().any(|it| !matches!(it.1, Action::Set(_)));
        let (mut first, mut later, mut all) = (Vec::new(), Vec::new(), Vec::new());
        for case in cases {
            let present = case.now.copy_to(formulas);
            match case.steps {
                Steps::First => first.push(present),
                Steps::Later => later.push(trigger(formulas, case)),
                Steps::All if reads_before => {
                    first.push(present);
                    later.push(trigger(formulas, case));
                }
                Steps::All => all.push(present),
            }
        }
        let mut rules = Vec::new();
        for (triggers, effect, is_always) in
            [(first, now, false), (later, next, true), (all, now, true)]
        {
            if !triggers.is_empty() {
                let trigger = formulas.any(triggers);
                let rule = formulas.implication(trigger, effect);
                rules.push(if is_always { formulas.unary(UnaryOp::Globally, rule) } else { rule });
            }
        }
        formulas.all(rules)
    }

    /// That the Booleans of a guarantee `G(a | b | c)` exclude each other, if that closes this gap
    /// and another.
    fn exclusion(&mut self) -> Option<Trial> {
        let (own, spec) = (self.found[self.index].gap.first_output(), &self.search.spec);
        let as_output = |formula| match spec.formulas.node(formula) {
            Node::Signal(Signal::Output(output)) => Some(output),
            _ => None,
        };
        let rules = spec.statements.iter().flat_map(|it| spec.formulas.rules(it.formula));
        let invariants = rules.filter(|rule| rule.is_always && rule.premises.is_empty());
        let bits: Vec<OutputId> = invariants
            .filter_map(|it| {
                spec.formulas
                    .operands_of(BinaryOp::Or, it.effect)
                    .into_iter()
                    .map(as_output)
                    .collect()
            })
            .find(|bits: &Vec<OutputId>| bits.contains(&own) && bits.len() <= MAX_LINKED_GAPS)?;
        let formulas = &mut self.search.spec.formulas;
        let apart = |(&a, &b)| {
            let both = [a, b].map(|bit| formulas.signal(Signal::Output(bit)));
            let both = formulas.all(both);
            formulas.negation(both)
        };
        let pairs = bits.iter().tuple_combinations().map(apart).collect_vec();
        let all = formulas.all(pairs);
        let statement = formulas.unary(UnaryOp::Globally, all);
        self.try_out(Remedy::Exclusion(bits), statement).filter(is_evident)
    }

    /// That the gap's Boolean equals a feature of the same step or its negation, if that closes this
    /// gap and another, and all features that do so say the same.
    fn definition(&mut self) -> Option<Trial> {
        let Found { gap, group, .. } = &self.found[self.index];
        let output = gap.outputs().exactly_one().ok().filter(|&it| self.ty(it) == Type::Boolean)?;
        let search = &*self.search;
        let formulas = &search.spec.formulas;
        // When to meet a liveness guarantee is a matter of strategy, which the other rules do not show.
        let rules = search.spec.statements.iter().flat_map(|it| formulas.rules(it.formula));
        let mut awaited = rules.flat_map(|rule| formulas.awaited(rule.effect));
        if awaited.any(|it| formulas.signals(it).contains(&Signal::Output(output))) {
            return None;
        }
        let mut features = search.vocabulary.features(&search.spec, &search.graph, group);
        features.retain(|it| it.time == Time::Now);
        features.sort_by_key(|it| it.cost);
        let mut trials = Vec::new();
        for (feature, is_negated) in features.iter().cartesian_product([false, true]) {
            let Kind::Flag(formula, _) = feature.kind else { continue };
            let formulas = &mut self.search.spec.formulas;
            let value = if is_negated { formulas.negation(formula) } else { formula };
            let own = formulas.signal(Signal::Output(output));
            let same = formulas.binary(BinaryOp::Iff, own, value);
            let statement = formulas.unary(UnaryOp::Globally, same);
            let remedy = Remedy::Definition(output, Formula::new(formulas, value));
            trials.extend(self.try_out(remedy, statement).filter(is_evident));
        }
        trials.iter().map(|it| &it.moves).all_equal().then(|| trials.into_iter().next())?
    }
}

/// Whether the repair keeps a value that then never changes, which setting it says more plainly.
fn keeps_a_constant(trial: &Trial) -> bool {
    let keeps = |it: &(OutputId, Action)| it.1 == Action::Keep;
    trial.repair.makes_constant.is_some()
        && matches!(&trial.repair.remedy, Remedy::Actions { actions, .. } if actions.iter().all(keeps))
}

fn is_evident(trial: &Trial) -> bool {
    trial.closes_its_gap && trial.keeps_values && !trial.also_closes.is_empty()
}

/// The formula that holds one step before the later steps of `case`.
fn trigger(formulas: &mut Formulas, case: &Case) -> FormulaId {
    let mut parts = Vec::from_iter((!case.before.is_true()).then(|| case.before.copy_to(formulas)));
    if !case.now.is_true() {
        let now = case.now.copy_to(formulas);
        parts.push(formulas.unary(UnaryOp::Next, now));
    }
    formulas.all(parts)
}
