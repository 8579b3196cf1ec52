//! Fair simulation: a game that proves inclusion for all pairs of states at once.
//!
//! The *leader* takes a step from one state. The *follower* answers from the other, with the same
//! inputs and any outputs, and wins if its path is accepting or the leader's is not. Then it accepts
//! all that the leader does. It sees the leader's guesses about later inputs, but may need to know
//! more, so losing proves nothing. The game is of GR(1) shape, and solved by that fixpoint.
//!
//! Henzinger, Kupferman and Rajamani, "Fair Simulation". Piterman, Pnueli and Sa'ar,
//! "Synthesis of Reactive(1) Designs", 2006.

use ltlskel_bdd::{Bdd, Renaming};

use super::preorder::Preorder;
use crate::automata::symbolic::{Automaton, Image, fixpoint};

/// It can be stopped at any point and resumed. Sets of pairs are over the current variables and
/// their twins.
pub(crate) struct FairSimulation<'a> {
    automaton: &'a Automaton,
    /// The pre-images of each player: the pairs in which they have one of some steps.
    leader: Image,
    follower: Image,
    to_next: Renaming,
    /// The follower's fairness sets.
    goals: Vec<Bdd>,
    /// Pairs that the follower wins by copying the leader.
    won: Bdd,
    /// It shrinks to the pairs that the follower wins.
    hopeful: Bdd,
    /// How many goals have had a turn, and how many of the last left `hopeful` as it was.
    turns: usize,
    unchanged: usize,
}

impl<'a> FairSimulation<'a> {
    pub(crate) fn new(automaton: &'a Automaton) -> Self {
        let (manager, alphabet) = (automaton.manager(), &automaton.alphabet);
        let to_twin = automaton.to_twin();
        let twinned =
            |sets: &[Bdd]| sets.iter().map(|set| set.rename(&to_twin)).collect::<Vec<_>>();
        let choices = [&automaton.next[..], &alphabet.outputs].concat();
        let hopeful = &automaton.live & &automaton.live.rename(&to_twin);
        let to_current = automaton.rename_both(&automaton.next, &automaton.current);
        let moves = [&choices[..], &alphabet.inputs].concat();
        let answers = automaton.twins_of(&choices);
        FairSimulation {
            automaton,
            leader: Image::new(manager, &automaton.clusters, &moves, &[]),
            follower: Image::new(manager, &twinned(&automaton.clusters), &answers, &[]),
            to_next: automaton.rename_both(&automaton.current, &automaton.next),
            goals: twinned(&automaton.goals()),
            won: &Preorder::by_obligations(automaton).pairs.rename(&to_current) & &hopeful,
            hopeful,
            turns: 0,
            unchanged: 0,
        }
    }

    pub(crate) fn resume(&mut self) -> Preorder {
        while self.unchanged < self.goals.len() {
            let safe =
                &self.hopeful - &self.leader.of(&self.unanswered(&self.ahead(&self.hopeful)));
            if safe != self.hopeful {
                (self.hopeful, self.unchanged) = (safe, 0);
                continue;
            }
            let kept = self.attract(&self.goals[self.turns % self.goals.len()]);
            self.unchanged = if kept == self.hopeful { self.unchanged + 1 } else { 0 };
            (self.hopeful, self.turns) = (kept, self.turns + 1);
        }
        Preorder::new(self.automaton, self.ahead(&self.hopeful))
    }

    fn ahead(&self, pairs: &Bdd) -> Bdd {
        pairs.rename(&self.to_next)
    }

    /// The leader's steps to which the follower has no answer among `good` ones.
    fn unanswered(&self, good: &Bdd) -> Bdd {
        &self.automaton.live_next - &self.follower.of(good)
    }

    /// The hopeful pairs from which the follower meets `goal`, unless the leader is unfair.
    fn attract(&self, goal: &Bdd) -> Bdd {
        let done = goal & &self.ahead(&self.hopeful);
        let mut reach = self.won.clone();
        while reach != self.hopeful {
            let stalling = self.unanswered(&(&done | &self.ahead(&reach)));
            let mut more = &reach | &(&self.hopeful - &self.leader.of(&stalling));
            if more == reach {
                for fairness in &self.automaton.fairness {
                    more |= &self.outlast(&stalling, fairness);
                }
            }
            if more == reach {
                break;
            }
            reach = more;
        }
        reach
    }

    /// The pairs from which the leader can take `stalling` steps for ever only if none of them is
    /// in `fairness`. Its path is then not accepting.
    fn outlast(&self, stalling: &Bdd, fairness: &Bdd) -> Bdd {
        let waiting = &self.hopeful - &self.leader.of(&(stalling & fairness));
        fixpoint(waiting, |waiting| {
            let lost = self.leader.of(&(stalling & &self.unanswered(&self.ahead(waiting))));
            if waiting.meets(&lost) { waiting - &lost } else { waiting.clone() }
        })
    }
}
