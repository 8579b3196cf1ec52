//! The histories that start a run and that some implementation can produce, as an automaton.
//!
//! Whatever finite detour the system takes within its winning region, it can still win from there.
//! So these histories are the paths of winning moves into states where a run starts. Unlike those of
//! runs, such a path may end: every way on that wins may break an assumption.

use std::collections::BTreeSet;

use ltlskel_bdd::{Bdd, Var};

use super::Game;
use crate::automata::symbolic::{Automaton, cluster};
use crate::schedule::Context;

impl Game {
    /// `None` where there is no such history. The system must win.
    pub(crate) fn histories(&self, context: Context) -> Option<Automaton> {
        let (arena, manager) = (&self.arena, self.arena.manager());
        let live = self.live(&manager.constant(true));
        let winning = arena.alphabet.canonical(&(&self.winning_moves() & &arena.entering(&live)));
        // All codes of a value win or lose alike, so the canonical ones stand for them.
        let canonical = arena.alphabet.output_fields.iter().filter_map(|it| it.canonical(manager));
        let allowed = canonical.fold(winning, |moves, codes| &moves & &codes);
        if !allowed.meets(&arena.initial) {
            return None;
        }
        let idle = self.idle_latches(&allowed);
        let allowed = allowed.restrict(&idle);
        let next: Vec<Bdd> = arena.next.iter().map(|next| next.restrict(&idle)).collect();
        let needed = self.cone(&allowed, &next);

        let mut encoding = arena.encoding.clone();
        let tableau = &self.monitor.latches.tableau;
        let rule = |&slot: &usize| manager.var(arena.later(slot)).iff(&next[slot]);
        // A step may also go to any state that its successor simulates. That adds no history, and
        // makes subsets equal that differ only in such states.
        let mut rules = match arena.simulated_successors(&allowed, &next, needed.len(), context) {
            Some(successors) => vec![successors],
            None => needed.iter().map(rule).collect(),
        };
        rules.push(allowed);
        encoding.clusters = cluster(rules, context.tuning.cluster_size);
        let mut automaton = Automaton::unpruned(tableau, encoding);
        automaton.initial = manager.cube(needed.iter().map(|&slot| (arena.latches[slot], false)));
        Some(automaton)
    }

    /// A cube of latches that stay false on all `allowed` moves, as those for failures do.
    fn idle_latches(&self, allowed: &Bdd) -> Bdd {
        let arena = &self.arena;
        let mut idle: Vec<(&Var, &Bdd)> = arena.latches.iter().zip(&arena.next).collect();
        loop {
            let cube = arena.manager().cube(idle.iter().map(|(latch, _)| (**latch, false)));
            let (moves, before) = (allowed & &cube, idle.len());
            idle.retain(|(_, next)| !next.meets(&moves));
            if idle.len() == before {
                return cube;
            }
        }
    }

    /// The cone of influence: the latches that `moves` depends on, now or later.
    fn cone(&self, moves: &Bdd, next: &[Bdd]) -> BTreeSet<usize> {
        let (mut pending, mut slots) = (moves.support(), BTreeSet::new());
        while let Some(var) = pending.pop() {
            if let Some(slot) = self.arena.latches.iter().position(|&latch| latch == var)
                && slots.insert(slot)
            {
                pending.extend(next[slot].support());
            }
        }
        slots
    }
}
