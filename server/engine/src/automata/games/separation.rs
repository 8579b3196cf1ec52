//! Whether the system can force the environment to break its assumptions, for any LTL spec.
//!
//! A move of the system is *lawful* if the guarantees can still hold after it. A history is reachable
//! if all its moves are lawful and the assumptions can still hold. The system breaks these either at
//! once, by a lawful [foul](super::fair_play), or in the long run, where it wins the game for their
//! negation by lawful moves. An environment that breaks them by itself is not the system's doing.

use itertools::Itertools;
use ltlskel_bdd::Bdd;
use ltlskel_model::{Letter, Signal, Spec, StatementId, Timing, Trace};
use rustc_hash::FxHashMap;

use super::arena::{Arena, MoveOrder, Player};
use super::monitor::{Monitor, Patterns};
use super::strategy::{Memory, Strategy};
use super::zielonka::{Solution, Zielonka};
use crate::automata::symbolic::Alphabet;
use crate::minimal_subset::minimal_subset;
use crate::schedule::Context;
use crate::schedule::portfolio::{OrderPolicy, with_some_layout};

/// A reachable place at which the system can break the assumptions.
pub(crate) trait Weakness {
    /// Assumptions that the system can break there, in rising order.
    fn suspects(&self) -> Vec<StatementId>;
    /// Whether it can also break these, which are some of the suspects.
    fn can_break(&mut self, assumptions: &[StatementId]) -> bool;
    /// A play in which it does, with its [decisive signals](ltlskel_model::Breach::decisive).
    fn play(&mut self, assumptions: &[StatementId]) -> (Trace<Letter>, Vec<Signal>);
}

/// A minimal set of `signals` whose values in `letter` rule out all of `escapes`.
pub(super) fn decisive_signals(
    alphabet: &Alphabet,
    signals: Vec<Signal>,
    letter: &Letter,
    escapes: &Bdd,
) -> Vec<Signal> {
    minimal_subset(signals, |some| !values_of(alphabet, some, letter).meets(escapes), |_| {})
}

fn values_of(alphabet: &Alphabet, signals: &[Signal], letter: &Letter) -> Bdd {
    let manager = &alphabet.manager;
    manager.all(signals.iter().map(|&it| alphabet.field(it).is(manager, letter.value(it))))
}

/// The least letter in `set`, which must not be empty, and the part of `set` that has it.
pub(super) fn least_letter(alphabet: &Alphabet, set: &Bdd) -> (Letter, Bdd) {
    let inputs = alphabet.least_inputs(&alphabet.canonical(set));
    let set = set & &alphabet.input_cube(&inputs);
    let outputs = alphabet.least_outputs(&set);
    let set = &set & &alphabet.output_cube(&outputs);
    (Letter { inputs, outputs }, set)
}

/// The objectives of a [`Board`], by their place in its arena.
const ASSUMPTIONS: usize = 0;
const GUARANTEES: usize = 1;
const BREACH: usize = 2;

/// How the assumptions fail after the history of an [`LtlWeakness`].
#[derive(Clone, Copy)]
enum Failure {
    /// The history is empty, and no word keeps them.
    Unsatisfiable,
    /// Its last move is a foul.
    Foul,
    /// The system wins the game for their negation from there.
    Trap,
}

pub(crate) struct LtlWeakness<'a> {
    rules: Rules<'a>,
    history: Vec<Letter>,
    failure: Failure,
}

impl<'a> LtlWeakness<'a> {
    /// `None` where `spec` is well-separated, if the system owes only `guarantees`.
    pub(crate) fn find(
        spec: &'a Spec,
        guarantees: &'a [StatementId],
        context: Context<'a>,
    ) -> Option<Self> {
        let mut rules = Rules { spec, guarantees, patterns: Patterns::default(), context };
        let (history, failure) =
            rules.on_board(&spec.assumptions().collect_vec(), Board::search)?;
        Some(LtlWeakness { rules, history, failure })
    }

    /// The signals that are set when the system has made its move.
    fn set_by_then(&self) -> Vec<Signal> {
        let spec = self.rules.spec;
        let is_set = |it: &Signal| spec.timing == Timing::Mealy || matches!(it, Signal::Output(_));
        spec.signals().filter(is_set).collect()
    }
}

impl Weakness for LtlWeakness<'_> {
    fn suspects(&self) -> Vec<StatementId> {
        self.rules.spec.assumptions().collect()
    }

    fn can_break(&mut self, assumptions: &[StatementId]) -> bool {
        let (history, signals) = (&self.history, self.set_by_then());
        self.rules.on_board(assumptions, |board| match self.failure {
            Failure::Unsatisfiable => !board.keepable.meets(&board.arena.initial),
            Failure::Foul => {
                let (last, escapes) = board.escapes(history);
                !values_of(&board.arena.alphabet, &signals, last).meets(&escapes)
            }
            Failure::Trap => board.solve().won(Player::System).meets(&board.after(history)),
        })
    }

    fn play(&mut self, assumptions: &[StatementId]) -> (Trace<Letter>, Vec<Signal>) {
        let (history, signals) = (&self.history, self.set_by_then());
        self.rules.on_board(assumptions, |board| match self.failure {
            Failure::Unsatisfiable => (Trace::default(), Vec::new()),
            Failure::Foul => {
                let (last, escapes) = board.escapes(history);
                let alphabet = &board.arena.alphabet;
                let decisive = decisive_signals(alphabet, signals.clone(), last, &escapes);
                (Trace::finite(history.clone()), decisive)
            }
            Failure::Trap => (board.lasso(history), Vec::new()),
        })
    }
}

/// What the games on all sets of assumptions have in common.
struct Rules<'a> {
    spec: &'a Spec,
    guarantees: &'a [StatementId],
    patterns: Patterns,
    context: Context<'a>,
}

impl Rules<'_> {
    /// Does `work` in the game in which the system is out to break `targets`.
    fn on_board<T>(&mut self, targets: &[StatementId], work: impl Fn(&Board) -> T) -> T {
        let Rules { spec, context, .. } = *self;
        let formulas = |ids: &[StatementId], more: &[StatementId]| {
            ids.iter().chain(more).map(|&id| spec.statement(id).formula).collect_vec()
        };
        let assumed = formulas(&spec.assumptions().collect_vec(), &spec.bookkeeping);
        let (owed, targets) =
            (formulas(self.guarantees, &[]), formulas(targets, &spec.bookkeeping));
        let roots: [&[_]; 3] = [&assumed, &owed, &targets];
        let monitor = Monitor::new(spec, &spec.formulas, &roots, &mut self.patterns, context);
        with_some_layout(
            &monitor.latches.tableau,
            OrderPolicy::FixedThenSifted,
            context,
            |layout| work(&Board::new(Arena::new(&monitor, layout, context), spec.timing)),
        )
    }
}

struct Board {
    arena: Arena,
    timing: Timing,
    turns: MoveOrder,
    /// The states from which the targets can still hold.
    keepable: Bdd,
    /// The moves after which the guarantees can still hold.
    lawful: Bdd,
}

impl Board {
    fn new(mut arena: Arena, timing: Timing) -> Board {
        let anything = arena.manager().constant(true);
        let keepable = arena.possible(BREACH, &anything);
        let lawful = arena.entering(&arena.possible(GUARANTEES, &anything));
        // So far this objective was that the targets hold.
        arena.objectives[BREACH].wins = !&arena.objectives[BREACH].wins;
        Board { turns: arena.turns(timing), arena, timing, keepable, lawful }
    }

    /// A shortest history that ends in a foul, or else one that leads to a trap. All assumptions must
    /// be targets.
    fn search(&self) -> Option<(Vec<Letter>, Failure)> {
        let alphabet = &self.arena.alphabet;
        if !self.keepable.meets(&self.arena.initial) {
            return Some((Vec::new(), Failure::Unsatisfiable));
        }
        let mut keeping = self.arena.entering(&self.keepable);
        if self.timing == Timing::Moore {
            keeping = keeping.exists(&alphabet.input_set);
        }
        let fouls = &self.lawful & &(&keeping.exists(&alphabet.output_set) - &keeping);
        if let Some(mut history) = self.history_to(self.sources(&fouls)) {
            history.push(least_letter(alphabet, &(&fouls & &self.after(&history))).0);
            return Some((history, Failure::Foul));
        }
        let traps = self.solve().won(Player::System) & &self.keepable;
        Some((self.history_to(traps)?, Failure::Trap))
    }

    /// The game in which the system must move lawfully for as long as the targets can hold, and wins
    /// if they fail.
    fn solve(&self) -> Solution {
        let Board { arena, turns, lawful, .. } = self;
        let (manager, alphabet) = (arena.manager(), &arena.alphabet);
        let keeping = arena.entering(&self.keepable);
        let is_bound = match self.timing {
            Timing::Mealy => keeping.exists(&alphabet.output_set),
            Timing::Moore => &keeping | &(&self.keepable - &lawful.exists(&alphabet.input_set)),
        };
        let (anything, nothing) = (manager.constant(true), manager.constant(false));
        let unlawful = &is_bound - lawful;
        let moves = turns.attract(arena, Player::Environment, &anything, &unlawful, &nothing).rest;
        Zielonka::new(arena, turns, BREACH).solve_until(&moves, &nothing)
    }

    /// A shortest reachable history that ends in one of the states `goal`.
    fn history_to(&self, goal: Bdd) -> Option<Vec<Letter>> {
        let arena = &self.arena;
        let allowed = &self.lawful & &arena.entering(&self.keepable);
        let (mut reaching, mut rings) = (goal, Vec::new());
        while !reaching.meets(&arena.initial) {
            let moves = &allowed & &arena.entering(&reaching);
            let more = &reaching | &self.sources(&moves);
            if more == reaching {
                return None;
            }
            reaching = more;
            rings.push(moves);
        }
        let (mut state, mut history) = (arena.initial.clone(), Vec::new());
        for moves in rings.iter().rev() {
            let (letter, taken) = least_letter(&arena.alphabet, &(moves & &state));
            state = self.target(&taken);
            history.push(letter);
        }
        Some(history)
    }

    /// `history`, and then the system's strategy against an environment that breaks nothing outright.
    /// No foul may be reachable.
    fn lasso(&self, history: &[Letter]) -> Trace<Letter> {
        let Board { arena, turns, .. } = self;
        let (manager, solution) = (arena.manager(), &self.solve());
        let strategy = Strategy { arena, turns, player: Player::System, solution };
        let keeping = arena.entering(&arena.possible(ASSUMPTIONS, &manager.constant(true)));
        let (mut state, mut memory) = (self.after(history), Memory::new());
        let (mut steps, mut seen) = (history.to_vec(), FxHashMap::default());
        loop {
            if let Some(start) = seen.insert((state.clone(), memory.clone()), steps.len()) {
                let cycle = steps.split_off(start);
                return Trace { steps, cycle };
            }
            let options = strategy.step(&state, &memory);
            let played = &manager.any(options.iter().map(|it| it.letters.clone())) & &state;
            let (letter, taken) = least_letter(&arena.alphabet, &(&played & &keeping));
            let choice = options.into_iter().find(|it| it.letters.meets(&taken));
            memory = choice.expect("the letter is one of those played").memory;
            state = self.target(&taken);
            steps.push(letter);
        }
    }

    /// The last letter of `history`, and the moves in its place after which the targets can hold.
    fn escapes<'h>(&self, history: &'h [Letter]) -> (&'h Letter, Bdd) {
        let (last, before) = history.split_last().expect("a foul is a move");
        (last, &self.after(before) & &self.arena.entering(&self.keepable))
    }

    fn after(&self, history: &[Letter]) -> Bdd {
        let (alphabet, mut state) = (&self.arena.alphabet, self.arena.initial.clone());
        for Letter { inputs, outputs } in history {
            let letter = &alphabet.input_cube(inputs) & &alphabet.output_cube(outputs);
            state = self.target(&(&state & &letter));
        }
        state
    }

    /// The state to which one move leads.
    fn target(&self, taken: &Bdd) -> Bdd {
        self.arena.state(self.arena.next.iter().map(|next| next.meets(taken)))
    }

    /// The states that have one of `moves`.
    fn sources(&self, moves: &Bdd) -> Bdd {
        moves.exists(&self.turns.signals[1]).exists(&self.turns.signals[0])
    }
}
