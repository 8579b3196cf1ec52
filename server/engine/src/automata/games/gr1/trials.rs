//! The GR(1) game of a Spectra spec with further assumptions.
//!
//! All trials share the variable order and the system's relation, so each costs only its fixpoints.

use std::cell::OnceCell;

use ltlskel_bdd::Bdd;
use ltlskel_model::{
    Assumption, AssumptionKind, BinaryOp, FormulaId, Node, Spec, UnaryOp, ValueSet,
};
use rustc_hash::FxHashMap;

use super::circuit::Gr1Circuit;
use super::game::{Board, Gr1Game};
use super::sampling::{Plays, Sampler};
use crate::automata::symbolic::{Image, cluster, fixpoint};
use crate::schedule::Context;

pub(crate) struct Gr1Trials {
    game: Gr1Game,
    /// The conjuncts of each player's relation, in clusters.
    environment: Vec<Bdd>,
    system: Vec<Bdd>,
    /// θe and Je, as a [`Board`] has them.
    assumed_openings: Bdd,
    assumptions: Vec<Bdd>,
    /// The system that keeps all guarantees, and the one that keeps only the bookkeeping.
    dutiful: System,
    honest: System,
    rounds: usize,
}

/// A system that keeps some of the guarantees, and its runs under the spec's own assumptions.
#[derive(Clone)]
struct System {
    answers: Image,
    successors: Image,
    openings: Bdd,
    goals: Vec<Bdd>,
    /// The positions from which a run goes on, and those of them that a run comes to.
    live: Bdd,
    reached: Bdd,
    /// Those that some run meets. They may read the next step.
    triggers: Vec<(FormulaId, Bdd)>,
    /// The positions from which the environment can keep those assumptions against it.
    defensible: OnceCell<Bdd>,
}

/// What further assumptions add to θe, ρe and Je.
struct Added {
    initial: Bdd,
    transition: Bdd,
    justice: Vec<Bdd>,
}

impl Gr1Trials {
    /// `None` where the game does not apply. `triggers` may look one step ahead.
    pub(crate) fn new(spec: &Spec, triggers: &[FormulaId], context: Context) -> Option<Gr1Trials> {
        let (circuit, wires) = Gr1Circuit::watching(spec, triggers, context.tuning)?;
        if !circuit.has_all_assumptions {
            return None;
        }
        let game = Gr1Game::new(circuit, context);
        let Board { by_system, assumed_openings, openings, assumptions, guarantees, .. } =
            game.board(|_| true);
        let (circuit, limit) = (&game.circuit, context.tuning.cluster_size);
        let rules = circuit.guarantees.iter().flat_map(|it| &it.1.transitions).copied();
        let is_bookkeeping = |id| circuit.bookkeeping.contains(&id);
        let bookkeeping = circuit.guarantees.iter().filter(|it| is_bookkeeping(it.0));
        let system = |answers, successors, openings, goals| {
            let (live, reached) = (game.manager().constant(true), game.manager().constant(true));
            let triggers =
                triggers.iter().copied().zip(game.functions(wires.iter().copied())).collect();
            System {
                answers,
                successors,
                openings,
                goals,
                live,
                reached,
                triggers,
                defensible: OnceCell::new(),
            }
        };
        let mut trials = Gr1Trials {
            environment: cluster(game.environment_relation(), limit),
            system: cluster(game.system_relation(rules, None), limit),
            assumed_openings,
            assumptions,
            dutiful: system(by_system, game.successors(|_| true), openings, guarantees),
            honest: system(
                game.answers(bookkeeping.clone().flat_map(|it| &it.1.transitions).copied(), None),
                game.successors(is_bookkeeping),
                game.openings(bookkeeping.map(|it| it.1.initial)),
                Vec::new(),
            ),
            rounds: 0,
            game,
        };
        trials.dutiful = trials.explored(&trials.dutiful, &trials.added(&[]));
        trials.honest = trials.explored(&trials.honest, &trials.added(&[]));
        Some(trials)
    }

    /// The triggers that some run meets, and those that the assumptions alone allow.
    pub(crate) fn met_triggers(&self) -> [Vec<FormulaId>; 2] {
        [&self.dutiful, &self.honest].map(|system| system.triggers.iter().map(|it| it.0).collect())
    }

    /// Some strategies by which the environment wins in spite of `added`; none where the system wins.
    pub(crate) fn counterstrategies(&mut self, added: &[Assumption]) -> Vec<Plays> {
        self.rounds += 1;
        let added = self.added(added);
        let (board, environment) = (&self.board(&added), &self.relation(&added));
        Sampler { board, environment, system: &self.system, live: &self.dutiful.live }
            .counterstrategies(self.rounds)
    }

    pub(crate) fn is_won_fairly(&self, added: &[Assumption]) -> bool {
        self.board(&self.added(added)).fair_region().is_some()
    }

    /// Whether `added` forbids each step that meets some trigger.
    pub(crate) fn contradicts_trigger(&self, added: &[Assumption]) -> bool {
        let is_safety = |it: &&Assumption| {
            matches!(it.kind, AssumptionKind::Invariant | AssumptionKind::Transition)
        };
        let allowed =
            self.game.manager().all(added.iter().filter(is_safety).map(|it| self.function(it)));
        [&self.dutiful, &self.honest].into_iter().any(|system| {
            let steps = &system.reached & &allowed;
            system.triggers.iter().any(|it| !it.1.meets(&steps))
        })
    }

    /// Whether the assumptions with `added` allow each trigger that they allowed.
    pub(crate) fn allows_triggers(&self, added: &[Assumption]) -> bool {
        self.explored(&self.honest, &self.added(added)).triggers == self.honest.triggers
    }

    /// Whether the runs with `added` meet each trigger that the runs met.
    pub(crate) fn meets_triggers(&self, added: &[Assumption]) -> bool {
        self.explored(&self.dutiful, &self.added(added)).triggers == self.dutiful.triggers
    }

    /// Whether, at some position that the assumptions allow, the system can force a breach of `added`
    /// alone, or of all assumptions where it could not force one before.
    ///
    /// A system without duties may be able to break the spec's own assumptions anyway, so the second
    /// is also asked of one that keeps its safety guarantees meanwhile.
    pub(crate) fn can_break(&self, added: &[Assumption]) -> bool {
        let (added, manager) = (self.added(added), self.game.manager());
        let canonical = self.game.alphabet.canonical_inputs.rename(&self.game.to_next);
        let alone = Board {
            by_environment: self.environment_image(&[&added.transition & &canonical]),
            assumptions: added.justice.clone(),
            ..self.board(&added)
        };
        let exposed = !&self.defended(&self.honest, &alone, manager.constant(true));
        self.can_reach(&self.honest, &added, exposed)
            || [&self.honest, &self.dutiful].iter().any(|it| self.can_break_more(it, &added))
    }

    fn can_break_more(&self, system: &System, added: &Added) -> bool {
        let before = system.defensible.get_or_init(|| {
            self.defended(system, &self.board(&self.added(&[])), self.game.manager().constant(true))
        });
        let after = self.defended(system, &self.board(added), before.clone());
        self.can_reach(system, added, before - &after)
    }

    /// Whether a history that keeps the assumptions leads to one of the positions `target`.
    fn can_reach(&self, system: &System, added: &Added, mut target: Bdd) -> bool {
        let board = self.board(added);
        let first = self.game.alphabet.canonical(&(&board.assumed_openings & &system.openings));
        while !target.meets(&first) {
            let earlier =
                board.by_environment.of(&system.answers.of(&target.rename(&self.game.to_next)));
            if earlier.is_within(&target) {
                return false;
            }
            target |= &earlier;
        }
        true
    }

    /// The positions of `within` from which the environment keeps the assumptions of `board`.
    fn defended(&self, system: &System, board: &Board, within: Bdd) -> Bdd {
        let forcing = |target: &Bdd| {
            let escapes = system.answers.of(&(!target).rename(&self.game.to_next));
            board.by_environment.of(&!&escapes)
        };
        fixpoint(within, |kept| {
            let mut kept = fixpoint(kept.clone(), |it| it & &forcing(it));
            for goal in &board.assumptions {
                let grow = |it: &Bdd| {
                    if *it == kept { kept.clone() } else { it | &(&kept & &forcing(it)) }
                };
                kept = fixpoint(&kept & goal, grow);
            }
            kept
        })
    }

    /// `system` with only those runs that keep `added`.
    fn explored(&self, system: &System, added: &Added) -> System {
        let (board, to_current) = (self.board(added), &self.game.to_current);
        let after =
            |steps: &Bdd| system.successors.of(&(steps & &added.transition)).rename(to_current);
        let goals = [&board.assumptions[..], &system.goals].concat();
        let live = board.recurring(system.live.clone(), &goals, &system.answers);
        let first = self.game.alphabet.canonical(&(&board.assumed_openings & &system.openings));
        let mut reached = &first & &live;
        let mut frontier = reached.clone();
        while !frontier.is_false() {
            frontier = &(&after(&frontier) & &live) - &reached;
            reached |= &frontier;
        }
        let is_met = |(_, trigger): &&(FormulaId, Bdd)| {
            let looks_ahead = trigger.rename(to_current) != *trigger;
            trigger.meets(&reached)
                && (!looks_ahead || after(&(trigger & &reached)).meets(&reached))
        };
        let triggers = system.triggers.iter().filter(is_met).cloned().collect();
        System { live, reached, triggers, ..system.clone() }
    }

    fn board(&self, added: &Added) -> Board<'_> {
        let assumptions = self.assumptions.iter().chain(&added.justice);
        Board {
            game: &self.game,
            by_environment: self.environment_image(&self.relation(added)),
            by_system: self.dutiful.answers.clone(),
            assumed_openings: &self.assumed_openings & &added.initial,
            openings: added.initial.implies(&self.dutiful.openings),
            assumptions: assumptions.cloned().collect(),
            guarantees: self.dutiful.goals.clone(),
        }
    }

    fn relation(&self, added: &Added) -> Vec<Bdd> {
        [&self.environment[..], std::slice::from_ref(&added.transition)].concat()
    }

    fn environment_image(&self, relation: &[Bdd]) -> Image {
        Image::new(self.game.manager(), relation, &self.game.next_signals().0, &[])
    }

    fn added(&self, assumptions: &[Assumption]) -> Added {
        let anything = self.game.manager().constant(true);
        let mut added =
            Added { initial: anything.clone(), transition: anything, justice: Vec::new() };
        for assumption in assumptions {
            let condition = self.function(assumption);
            match assumption.kind {
                AssumptionKind::Initial => added.initial &= &condition,
                AssumptionKind::Justice => added.justice.push(condition),
                AssumptionKind::Transition => added.transition &= &condition,
                AssumptionKind::Invariant => {
                    added.initial &= &condition;
                    added.transition &= &condition.rename(&self.game.to_next);
                }
            }
        }
        added
    }

    /// The condition of `assumption`, over a position and the next.
    fn function(&self, assumption: &Assumption) -> Bdd {
        let (manager, alphabet) = (self.game.manager(), &self.game.alphabet);
        let (formulas, root) = (&assumption.condition.formulas, assumption.condition.root);
        let mut done: FxHashMap<FormulaId, Bdd> = FxHashMap::default();
        for formula in formulas.subformulas([root]) {
            let function = match formulas.node(formula) {
                Node::Constant(value) => manager.constant(value),
                Node::Signal(signal) => manager.var(alphabet.field(signal).vars[0]),
                Node::Within(signal, low, high) => {
                    let field = alphabet.field(signal);
                    field.is_in(manager, &ValueSet::new([(low, high)], field.last))
                }
                Node::Bit(signal, k) => {
                    let bit = alphabet.field(signal).vars.iter().nth_back(k as usize);
                    bit.map_or(manager.constant(false), |&it| manager.var(it))
                }
                Node::Unary(UnaryOp::Not, a) => !&done[&a],
                Node::Unary(UnaryOp::Next, a) => done[&a].rename(&self.game.to_next),
                Node::Binary(BinaryOp::And, a, b) => &done[&a] & &done[&b],
                Node::Binary(BinaryOp::Or, a, b) => &done[&a] | &done[&b],
                Node::Binary(BinaryOp::Xor, a, b) => !&done[&a].iff(&done[&b]),
                Node::Binary(BinaryOp::Implies, a, b) => done[&a].implies(&done[&b]),
                Node::Binary(BinaryOp::Iff, a, b) => done[&a].iff(&done[&b]),
                Node::Unary(..) | Node::Binary(..) => {
                    unreachable!("a condition has no operator but `X`")
                }
            };
            done.insert(formula, function);
        }
        done[&root].clone()
    }
}
