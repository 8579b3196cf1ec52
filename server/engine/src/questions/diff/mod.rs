//! What an edit did to the meaning: whether each version allows all that the other does.
//!
//! Each inclusion is a search for a word that one version allows, and that breaks a part of the other
//! which the first does not have too. So what the versions share is never proved.

mod cases;
mod definitions;
mod implication;
mod labels;
mod replay;
mod searches;

use std::cell::RefCell;

use ltlskel_model::{
    Diff, Difference, Event, Inclusion, LabelDiff, Letter, Relation, Side, Spec, Trace, Versions,
};

use self::definitions::Definitions;
use self::searches::{Planner, Search};
use crate::schedule::Context;
use crate::schedule::limits::MAX_DIFFERENCES;
use crate::schedule::methods::{
    DIFF_SHARES, FURTHER_DIFFERENCE, LABELS, LABELS_IN_FULL, RUN_OF_VERSION,
};
use crate::schedule::portfolio::find_word;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Aspect {
    Runs,
    Contract,
}

/// One of the four inclusions.
struct Task {
    aspect: Aspect,
    /// The version whose words the other is to allow.
    side: Side,
    /// Those that may still find a word, the next one last.
    searches: Vec<Search>,
}

struct Comparison<'a> {
    /// The joint spec.
    spec: &'a Spec,
    diff: RefCell<Diff>,
    context: Context<'a>,
}

/// Reports ever more of the answer. The labels come last, and get all the time only if `is_exhaustive`.
pub(crate) fn answer(joint: &Spec, versions: &Versions, is_exhaustive: bool, context: Context) {
    let mut spec = joint.clone();
    let definitions = Definitions::find(&mut spec, versions, context);
    let mut planner = Planner::new(&mut spec.formulas, versions, &definitions);
    let mut tasks = Vec::new();
    for side in Side::BOTH {
        tasks.push(Task { aspect: Aspect::Runs, side, searches: planner.runs(side) });
    }
    for side in Side::BOTH {
        tasks.push(Task { aspect: Aspect::Contract, side, searches: planner.contract(side) });
    }
    let is_edited = tasks.iter().any(|task| !task.searches.is_empty());
    let diff = Diff { computed: definitions.computed(&spec), ..Diff::default() };
    let comparison = Comparison { spec: &spec, diff: diff.into(), context };
    for task in tasks.iter_mut().filter(|task| is_edited && task.aspect == Aspect::Runs) {
        if comparison.lacks_runs(versions, task.side) {
            comparison.update(|diff| diff.lacks_runs[task.side.index()] = true);
            task.searches.clear();
        }
    }
    let decide = || context.try_in_turns(&mut tasks, |task| comparison.decide(task));
    context.or_leave_out(context.sparing_a_share(DIFF_SHARES, decide).flatten());
    for task in tasks.iter_mut().filter(|task| task.aspect == Aspect::Runs) {
        _ = context.run(&FURTHER_DIFFERENCE, || comparison.find_more(task));
    }
    comparison.compare_labels(versions, is_exhaustive);
}

impl Comparison<'_> {
    fn update(&self, change: impl FnOnce(&mut Diff)) {
        change(&mut self.diff.borrow_mut());
        self.context.answer(Event::Diff(Box::new(self.diff.borrow().clone())));
    }

    fn settle(&self, task: &Task, inclusion: Inclusion) {
        self.update(|diff| match task.aspect {
            Aspect::Runs => diff.runs.0[task.side.index()] = inclusion,
            Aspect::Contract => diff.contract.0[task.side.index()] = inclusion,
        });
    }

    fn decide(&self, task: &mut Task) {
        // A run that the other version rejects mostly tells the contracts apart too.
        let known = self.diff.borrow().runs.of(task.side).differences().first().cloned();
        let reused = known.and_then(|known| {
            let exact = task.searches.iter().rev().filter(|search| search.is_exact);
            exact.filter_map(|search| replay::difference(self.spec, search, &known.word)).next()
        });
        let inclusion = match reused {
            Some(difference) => Inclusion::Fails(vec![difference]),
            None => self.search(task),
        };
        self.settle(task, inclusion);
    }

    fn search(&self, task: &mut Task) -> Inclusion {
        while let Some(search) = task.searches.last() {
            match search.run(self.spec, self.context) {
                Some(_) if !search.is_exact => return Inclusion::Undecided,
                Some(word) => return Inclusion::Fails(vec![self.confirmed(search, &word)]),
                None => _ = task.searches.pop(),
            }
        }
        Inclusion::Holds
    }

    fn confirmed(&self, search: &Search, word: &Trace<Letter>) -> Difference {
        replay::difference(self.spec, search, word).expect("a word that was found replays")
    }

    /// Adds runs that other statements reject than those that are known to reject one.
    fn find_more(&self, task: &mut Task) {
        let mut found = self.diff.borrow().runs.of(task.side).differences().to_vec();
        while let Some(latest) = found.last().filter(|_| found.len() < MAX_DIFFERENCES) {
            let Some(search) = task.searches.last_mut() else { return };
            search.goals.retain(|goal| latest.rejections.iter().all(|it| it.by != goal.owner));
            let Some(word) = search.run(self.spec, self.context) else { return };
            found.push(self.confirmed(search, &word));
            self.settle(task, Inclusion::Fails(found.clone()));
        }
    }

    /// Whether the version is soon found to have no run. That is worth saying, and spares a harder search.
    fn lacks_runs(&self, versions: &Versions, side: Side) -> bool {
        let roots = searches::formulas_of_runs(versions.of(side));
        let find = || find_word(self.spec, &self.spec.formulas, &roots, &[], self.context);
        self.context.run(&RUN_OF_VERSION, find) == Ok(None)
    }

    fn compare_labels(&self, versions: &Versions, is_exhaustive: bool) {
        let outputs = versions.common_outputs(self.spec);
        if outputs.is_empty() || versions.has_turned_signal() {
            return;
        }
        let has_same_runs = self.diff.borrow().runs.relation() == Some(Relation::Same);
        if has_same_runs && versions.timing_change().is_none() {
            let labels = outputs.iter().map(|&output| (output, LabelDiff::Same)).collect();
            return self.update(|diff| diff.labels = labels);
        }
        let method = if is_exhaustive { &LABELS_IN_FULL } else { &LABELS };
        let tell = |found| self.update(|diff| diff.labels.extend(found));
        let compare = || labels::compare(self.spec, versions, outputs, self.context, &tell);
        self.context.attempt(method, compare);
    }
}
