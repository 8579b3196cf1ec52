//! Which outputs have a choice of their own, and which of them are chosen together.
//!
//! An output is set aside if, at every step, the history and the outputs that remain determine it. So
//! runs that agree on the remaining ones, the *roots*, agree on all. The others are *followers*.

use std::cmp::Reverse;

use itertools::Itertools;
use ltlskel_bdd::{Bdd, Var, VarSet};
use ltlskel_model::{Allowance, OutputId, Signal, Spec, Standing, Timing, Type, Value, ValueSet};
use petgraph::unionfind::UnionFind;

use super::super::followers::likely_followers;
use crate::automata::games::{RunGraph, Time};
use crate::automata::tables::NumberedMap;
use crate::schedule::limits::MIN_MODE_BITS;

pub(super) struct Choices {
    /// In rising order.
    pub(super) roots: Vec<OutputId>,
    /// The open outputs that the roots determine. None is listed where a hidden output has a choice,
    /// since any of them might follow that.
    pub(super) followers: Vec<OutputId>,
    pub(super) has_hidden_choice: bool,
    /// The shown outputs that are not roots, the least likely to follow others first.
    determined: Vec<OutputId>,
    /// What a choice is not made on: hidden outputs, and under `moore` the inputs of the step.
    unseen: Vec<Var>,
}

/// Outputs that are chosen together.
pub(super) struct Group {
    pub(super) roots: Vec<OutputId>,
    /// See [`Gap::subjects`](ltlskel_model::Gap::subjects). A mode also has bits that are not roots.
    pub(super) subjects: Vec<Vec<OutputId>>,
    /// The roots that count as chosen after this group's at each step.
    later: Vec<OutputId>,
    /// The outputs whose values at a step depend neither on this group's choice nor on the later ones.
    pub(super) given: Vec<OutputId>,
}

fn vars(graph: &RunGraph, outputs: impl IntoIterator<Item = OutputId>) -> Vec<Var> {
    outputs.into_iter().flat_map(|it| graph.alphabet().output(it).vars.clone()).collect()
}

pub(super) fn var_set(graph: &RunGraph, outputs: impl IntoIterator<Item = OutputId>) -> VarSet {
    graph.manager().var_set(vars(graph, outputs))
}

/// The values of the other variables with which `moves` has two values for the variables of `own`.
fn varying(graph: &RunGraph, moves: &Bdd, own: &[Var]) -> Bdd {
    let (manager, all) = (graph.manager(), graph.manager().var_set(own.iter().copied()));
    manager.any(own.iter().map(|&bit| {
        let [low, high] = [false, true].map(|it| moves.and_exists(&manager.literal(bit, it), &all));
        &low & &high
    }))
}

impl Choices {
    pub(super) fn new(spec: &Spec, graph: &RunGraph, moves: &Bdd, open: &[OutputId]) -> Self {
        let hidden = spec.output_ids().filter(|&it| spec.output(it).standing == Standing::Hidden);
        let hidden = vars(graph, hidden);
        let mut unseen = hidden.clone();
        if spec.timing == Timing::Moore {
            unseen.extend(&graph.alphabet().inputs);
        }
        let mut determined = spec.shown_outputs().filter(|it| !open.contains(it)).collect_vec();
        let dropped = [&unseen[..], &vars(graph, determined.clone())].concat();
        let mut options = moves.exists(&graph.manager().var_set(dropped));
        let (mut roots, mut followers) = (Vec::new(), Vec::new());
        for output in likely_followers(spec, open) {
            if varying(graph, &options, &vars(graph, [output])).is_false() {
                options = options.exists(&var_set(graph, [output]));
                followers.push(output);
            } else {
                roots.push(output);
            }
        }
        determined.splice(..0, followers.iter().rev().copied());
        let has_hidden_choice = !varying(graph, moves, &hidden).is_false();
        if has_hidden_choice || roots.is_empty() {
            followers.clear();
        }
        roots.sort();
        Choices { roots, followers, has_hidden_choice, determined, unseen }
    }

    /// `moves` over the state, the inputs that a choice is made on, the roots, and `kept`.
    fn options(&self, graph: &RunGraph, moves: &Bdd, kept: Option<OutputId>) -> Bdd {
        let dropped = vars(graph, self.determined.iter().copied().filter(|&it| Some(it) != kept));
        moves.exists(&graph.manager().var_set([&self.unseen[..], &dropped].concat()))
    }

    /// Two roots are chosen together if they are bits of one mode, or have their choices at the same
    /// steps. Where that is at every step, the value of one must also restrict the other.
    ///
    /// Of two groups, the one that more statements are about counts as chosen first. So a lamp is
    /// described in terms of the mode, and not the mode in terms of the lamp.
    pub(super) fn groups(&self, spec: &Spec, graph: &RunGraph, moves: &Bdd) -> Vec<Group> {
        let options = self.options(graph, moves, None);
        let mut roots = self.roots.clone();
        roots.retain(|&root| spec.allowance(root) != Allowance::Always);
        let later_steps = options.and_exists(&graph.started, &var_set(graph, self.roots.clone()));
        let region = |&root: &OutputId| {
            let others = var_set(graph, self.roots.iter().copied().filter(|&it| it != root));
            varying(graph, &options.exists(&others), &vars(graph, [root]))
        };
        let regions = roots.iter().map(region).collect_vec();
        let without = roots.iter().map(|&it| options.exists(&var_set(graph, [it]))).collect_vec();
        let modes = self.modes(spec, graph, moves, &roots);
        let mode_of = |root: OutputId| modes.iter().find(|mode| mode.contains(&root));
        let mut classes = UnionFind::new(roots.len());
        for (a, b) in (0..roots.len()).tuple_combinations() {
            let are_tied = || !(&without[a] & &without[b]).is_within(&options);
            let share_a_mode = mode_of(roots[a]).is_some_and(|mode| mode.contains(&roots[b]));
            let share_steps = !classes.equiv(a, b) && regions[a] == regions[b];
            if share_a_mode || (share_steps && (!later_steps.is_within(&regions[a]) || are_tied()))
            {
                classes.union(a, b);
            }
        }
        let mut members: NumberedMap<usize, Vec<OutputId>> = NumberedMap::default();
        for (class, root) in classes.into_labeling().into_iter().zip(roots) {
            members.entry(class).or_default().push(root);
        }
        let functions =
            self.determined.iter().map(|&it| (it, self.options(graph, moves, Some(it))));
        let functions = functions.collect_vec();
        let mentioned =
            spec.statements.iter().flat_map(|it| spec.formulas.signals(it.formula)).counts();
        let weight = |roots: &[OutputId]| {
            let mentions = roots.iter().filter_map(|&it| mentioned.get(&Signal::Output(it)));
            (mentions.max().copied(), Reverse(roots[0]))
        };
        let accepted = self.roots.iter().filter(|&&it| spec.allowance(it) == Allowance::Always);
        let classes = members.values().cloned().chain(accepted.map(|&it| vec![it])).collect_vec();
        let group = |roots: Vec<OutputId>| {
            let later = classes
                .iter()
                .filter(|it| weight(it) < weight(&roots))
                .flatten()
                .copied()
                .collect_vec();
            let subject = |&root: &OutputId| mode_of(root).cloned().unwrap_or_else(|| vec![root]);
            let subjects = roots.iter().map(subject).unique().sorted().collect_vec();
            let own = var_set(graph, roots.iter().chain(&later).copied());
            let is_given = |(output, function): &&(OutputId, Bdd)| {
                varying(graph, &function.exists(&own), &vars(graph, [*output])).is_false()
            };
            let others =
                self.roots.iter().copied().filter(|it| !roots.contains(it) && !later.contains(it));
            let mut given =
                functions.iter().filter(is_given).map(|it| it.0).chain(others).collect_vec();
            given.retain(|output| !subjects.iter().flatten().contains(output));
            given.sort();
            Group { roots, subjects, later, given }
        };
        members.into_values().map(group).collect()
    }

    /// A group whose one subject is `output`, or the one-hot mode that it is a bit of. What is given is
    /// the same as for its gap, if it has one.
    pub(super) fn group_of(
        &self,
        spec: &Spec,
        graph: &RunGraph,
        moves: &Bdd,
        output: OutputId,
    ) -> Group {
        let is_own = |subject: &&Vec<OutputId>| subject.contains(&output);
        for group in self.groups(spec, graph, moves) {
            if let Some(subject) = group.subjects.iter().find(is_own) {
                return Group { subjects: vec![subject.clone()], ..group };
            }
        }
        let subject = self.modes(spec, graph, moves, &[output]).pop().unwrap_or(vec![output]);
        Group { roots: Vec::new(), subjects: vec![subject], later: Vec::new(), given: Vec::new() }
    }

    /// Those of `moves` beside which there is another that has the same state, inputs and given outputs,
    /// and differs in a subject of `group`.
    pub(super) fn of_subjects(
        &self,
        spec: &Spec,
        graph: &RunGraph,
        moves: &Bdd,
        group: &Group,
    ) -> Bdd {
        let own = group.subjects.concat();
        let others = spec.output_ids().filter(|it| !own.contains(it) && !group.given.contains(it));
        let dropped = graph.manager().var_set([&self.unseen[..], &vars(graph, others)].concat());
        moves & &varying(graph, &moves.exists(&dropped), &vars(graph, own))
    }

    /// Disjoint sets of Booleans of which exactly one is true at each step, each with one of `roots`.
    fn modes(
        &self,
        spec: &Spec,
        graph: &RunGraph,
        moves: &Bdd,
        roots: &[OutputId],
    ) -> Vec<Vec<OutputId>> {
        let manager = graph.manager();
        let others =
            moves.support().into_iter().filter(|it| !graph.alphabet().outputs.contains(it));
        let taken = moves.exists(&manager.var_set(others));
        let is_on = |output: OutputId| graph.alphabet().output_is(output, Value::TRUE);
        let mut unused = [roots, &self.determined].concat();
        unused.retain(|&it| spec.output(it).ty == Type::Boolean && taken.meets(&is_on(it)));
        let mut modes = Vec::new();
        for &root in roots {
            if !unused.contains(&root) {
                continue;
            }
            let (mut bits, mut covered) = (vec![root], &taken & &is_on(root));
            for &other in &unused {
                if !covered.meets(&is_on(other)) {
                    bits.push(other);
                    covered |= &(&taken & &is_on(other));
                }
            }
            if covered == taken && bits.len() >= MIN_MODE_BITS {
                unused.retain(|output| !bits.contains(output));
                bits.sort();
                modes.push(bits);
            }
        }
        modes
    }

    /// Those of `moves` beside which there is another that has the same state, inputs and given outputs
    /// and differs in `group`, and to which no `allow open` applies.
    pub(super) fn unaccepted(
        &self,
        spec: &Spec,
        graph: &RunGraph,
        moves: &Bdd,
        group: &Group,
    ) -> Bdd {
        let manager = graph.manager();
        let allowed = |&root: &OutputId| {
            let conditions =
                spec.allows.iter().filter(|it| it.output == root).filter_map(|it| it.when);
            let watched = |when| graph.function(&spec.formulas, when, Time::Now);
            manager.any(conditions.map(|when| watched(when).expect("each condition is watched")))
        };
        let outside = moves - &manager.all(group.roots.iter().map(allowed));
        let options = self.options(graph, moves, None).exists(&var_set(graph, group.later.clone()));
        &outside & &varying(graph, &options, &vars(graph, group.roots.clone()))
    }

    /// Whether `output` can take just `values` beside each of `moves`, given the outputs of `held`.
    pub(super) fn has_just(
        &self,
        graph: &RunGraph,
        moves: &Bdd,
        held: &[OutputId],
        output: OutputId,
        values: &ValueSet,
    ) -> bool {
        let (manager, field) = (graph.manager(), graph.alphabet().output(output));
        let others = (0..graph.alphabet().output_fields.len()).map(OutputId::new);
        let others = vars(graph, others.filter(|it| *it != output && !held.contains(it)));
        let options = moves.exists(&manager.var_set([&self.unseen[..], &others].concat()));
        options == &options.exists(&field.var_set(manager)) & &field.is_in(manager, values)
    }
}
