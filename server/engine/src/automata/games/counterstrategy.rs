//! The environment's counterstrategy, and its play against a system that keeps its promises while it can.
//!
//! Where the environment can force a history that starts no run, it does, and the play is finite.
//! Otherwise it follows its winning strategy until state and memory repeat, which gives a lasso.
//! Könighofer, Hofferek and Bloem, "Debugging Formal Specifications Using Simple
//! Counterstrategies", 2009.

use ltlskel_bdd::Bdd;
use ltlskel_model::{Letter, Loss, OutputId, Play, Signal, Timing, Trace, Value};
use rustc_hash::FxHashMap;

use super::Game;
use super::arena::Player;
use super::strategy::{Choice, Choosing, Memory, Strategy};
use super::zielonka::Attractor;

/// What the environment needs to know of a game that it wins, beside its solution.
pub(crate) struct Counterstrategy {
    /// The moves after which a run can go on.
    hopeful: Bdd,
    /// The states that the environment wins and that start no run, and where it can force one.
    dead: Bdd,
    quick: Attractor,
}

/// A play under way.
pub(crate) struct Playing<'a> {
    game: &'a Game,
    strategy: &'a Counterstrategy,
    state: Bdd,
    memory: Memory,
    /// The latest step before which the play had each state and memory.
    seen: FxHashMap<(Bdd, Memory), usize>,
    pub(crate) letters: Vec<Letter>,
}

impl Counterstrategy {
    /// The environment must win `game`.
    pub(crate) fn new(game: &Game) -> Self {
        let (arena, player) = (&game.arena, Player::Environment);
        let (anything, nothing) = (arena.manager().constant(true), arena.manager().constant(false));
        let live = game.live(&anything);
        let (hopeful, dead) = (arena.entering(&live), game.solution.won(player) - &live);
        let quick = game.turns.attract(arena, player, &anything, &nothing, &dead);
        Counterstrategy { hopeful, dead, quick }
    }

    /// `game` is the one that it was made for.
    pub(crate) fn start<'a>(&'a self, game: &'a Game) -> Playing<'a> {
        let (state, (memory, seen, letters)) = (game.arena.initial.clone(), Default::default());
        Playing { game, strategy: self, state, memory, seen, letters }
    }
}

impl Playing<'_> {
    /// Whether the letters so far start no run.
    pub(crate) fn is_dead(&self) -> bool {
        self.strategy.dead.meets(&self.state)
    }

    /// Plays one step, in which the system gives some outputs these values. It tells if that loses.
    pub(crate) fn advance(&mut self, outputs: &[(OutputId, Value)]) -> Option<Loss> {
        let Game { arena, timing, .. } = self.game;
        let (manager, alphabet, hopeful) =
            (arena.manager(), &arena.alphabet, &self.strategy.hopeful);
        self.seen.insert((self.state.clone(), self.memory.clone()), self.letters.len());
        let options = self.options();
        let played = &manager.any(options.iter().map(|it| it.letters.clone())) & &self.state;
        let is_cornered = *timing == Timing::Mealy && !played.meets(hopeful);
        let set = manager.all(outputs.iter().map(|&(id, value)| alphabet.output_is(id, value)));
        let played = &played & &set;
        let best = Some(&played & hopeful).filter(|best| !best.is_false());
        let vars = [&alphabet.outputs[..], &alphabet.inputs].concat();
        let chosen = arena.least(&best.unwrap_or(played), &vars);
        let values = chosen.pick().expect("the environment has a move wherever it wins");
        let holds = |function: &Bdd| function.eval(|var| values[var.index()]);
        self.letters.push(alphabet.letter(&values));
        let taken = options.into_iter().find(|choice| holds(&choice.letters));
        self.memory = taken.map_or(Memory::new(), |choice| choice.memory);
        self.state = arena.state(arena.next.iter().map(holds));
        if self.is_dead() {
            return Some(if is_cornered { Loss::Cornered } else { Loss::Broken });
        }
        self.seen.get(&(self.state.clone(), self.memory.clone())).map(|&step| Loss::Repeats(step))
    }

    /// The environment's letters: one for each choice of the system.
    fn options(&self) -> Vec<Choice> {
        let Game { arena, turns, solution, .. } = self.game;
        let (player, quick) = (Player::Environment, &self.strategy.quick);
        if !quick.states.meets(&self.state) {
            return Strategy { arena, turns, player, solution }.step(&self.state, &self.memory);
        }
        let anything = arena.manager().constant(true);
        let choice =
            Choosing::new(arena, turns, player, &self.state).nearest(&anything, &quick.rings);
        vec![Choice { letters: arena.least(&choice.letters, &arena.alphabet.inputs), ..choice }]
    }
}

impl Game {
    /// The environment must win. `signals` are those that the play is to show.
    pub(crate) fn play_counterstrategy(&self, signals: Vec<Signal>) -> Play {
        let strategy = Counterstrategy::new(self);
        let (mut playing, mut loss) = (strategy.start(self), None);
        while loss.is_none() && !playing.is_dead() {
            loss = playing.advance(&[]);
        }
        let mut trace = Trace::finite(playing.letters);
        if let Some(Loss::Repeats(start)) = loss {
            trace.cycle = trace.steps.split_off(start);
        }
        Play { signals, trace, is_cornered: loss == Some(Loss::Cornered) }
    }
}
