//! The GR(1) game of a Spectra spec with further assumptions.
//!
//! All trials share the variable order and the system's relation, so each costs only its fixpoints.

use itertools::Itertools;
use ltlskel_bdd::Bdd;
use ltlskel_model::{Assumption, AssumptionKind, BinaryOp, FormulaId, Node, Spec, UnaryOp, ValueSet};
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
    /// The positions from which the environment can keep the spec's own assumptions.
    defensible: Option<Bdd>,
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
    triggers: Vec<Bdd>,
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
        let (circuit, triggers) = Gr1Circuit::watching(spec, triggers, context.tuning)?;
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
            let triggers = game.functions(triggers.iter().copied()).into_iter().unique().collect();
            System { answers, successors, openings, goals, live, reached, triggers }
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
            defensible: None,
            rounds: 0,
            game,
        };
        trials.dutiful = trials.explored(&trials.dutiful, &trials.added(&[]));
        trials.honest = trials.explored(&trials.honest, &trials.added(&[]));
        Some(trials)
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
        let allowed = self.game.manager().all(added.iter().filter(is_safety).map(|it| self.function(it)));
        [&self.dutiful, &self.honest].into_iter().any(|system| {
            let steps = &system.reached & &allowed;
            system.triggers.iter().any(|it| !it.meets(&steps))
        })
    }

    /// Whether there are runs with `added`, and each trigger that the runs or the assumptions allowed
    /// is still allowed.
    pub(crate) fn keeps_triggers(&self, added: &[Assumption]) -> bool {
        let added = self.added(added);
        [&self.honest, &self.dutiful].into_iter().all(|before| {
            let after = self.explored(before, &added);
            !after.reached.is_false() && after.triggers == before.triggers
        })
    }

    /// Whether, from some position that the assumptions allow, the system can force a breach of
    /// `added` alone, or of all assumptions where it could not force one before.
    pub(crate) fn can_break(&mut self, added: &[Assumption]) -> bool {
        if self.defensible.is_none() {
            self.defensible = Some(self.defended(&self.board(&self.added(&[]))));
        }
        let added = self.added(added);
        let (board, manager) = (self.board(&added), self.game.manager());
        let canonical = self.game.alphabet.canonical_inputs.rename(&self.game.to_next);
        let alone = Board {
            by_environment: self.environment_image(&[&added.transition & &canonical]),
            assumptions: [&[manager.constant(true)], &added.justice[..]].concat(),
            ..self.board(&added)
        };
        let mut exposed = !&self.defended(&alone);
        if let Some(defensible) = &self.defensible {
            exposed |= &(defensible - &self.defended(&board));
        }
        let predecessors = |target: &Bdd| {
            board.by_environment.of(&self.honest.answers.of(&target.rename(&self.game.to_next)))
        };
        let at_risk = fixpoint(exposed, |it| it | &predecessors(it));
        at_risk.meets(&self.game.alphabet.canonical(&(&board.assumed_openings & &self.honest.openings)))
    }

    /// The positions from which the environment keeps the assumptions of `board` against any honest system.
    fn defended(&self, board: &Board) -> Bdd {
        let forcing = |target: &Bdd| {
            let escapes = self.honest.answers.of(&(!target).rename(&self.game.to_next));
            board.by_environment.of(&!&escapes)
        };
        fixpoint(self.game.manager().constant(true), |kept| {
            let mut kept = fixpoint(kept.clone(), |it| it & &forcing(it));
            for goal in &board.assumptions {
                kept = fixpoint(&kept & goal, |it| it | &(&kept & &forcing(it)));
            }
            kept
        })
    }

    /// `system` with only those runs that keep `added`.
    fn explored(&self, system: &System, added: &Added) -> System {
        let (board, to_current) = (self.board(added), &self.game.to_current);
        let after = |steps: &Bdd| system.successors.of(&(steps & &added.transition)).rename(to_current);
        let goals = [&board.assumptions[..], &system.goals].concat();
        let live = board.recurring(system.live.clone(), &goals, &system.answers);
        let first = self.game.alphabet.canonical(&(&board.assumed_openings & &system.openings));
        let mut reached = &first & &live;
        let mut frontier = reached.clone();
        while !frontier.is_false() {
            frontier = &(&after(&frontier) & &live) - &reached;
            reached |= &frontier;
        }
        let is_met = |trigger: &&Bdd| {
            let looks_ahead = trigger.rename(to_current) != **trigger;
            trigger.meets(&reached) && (!looks_ahead || after(&(*trigger & &reached)).meets(&reached))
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
        let mut added = Added { initial: anything.clone(), transition: anything, justice: Vec::new() };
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
                Node::Unary(..) | Node::Binary(..) => unreachable!("a condition has no operator but `X`"),
            };
            done.insert(formula, function);
        }
        done[&root].clone()
    }
}
