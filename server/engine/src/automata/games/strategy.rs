//! The winner's moves, read off a solution.
//!
//! The player takes the earliest region that offers a choice. In it they follow the present leg's
//! attractor where they can, and the inner solution elsewhere. A move of the leg's target starts the
//! next leg. Regions only ever get earlier, so the play settles in one, and either tours all of its
//! legs or settles in one inner solution.

use ltlskel_bdd::{Bdd, Manager};

use super::arena::{Arena, MoveOrder, Player};
use super::zielonka::{Region, Solution};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Place {
    region: usize,
    leg: usize,
}

/// The place at each level of the solution, the outermost first. It starts empty.
pub(super) type Memory = Vec<Place>;

/// Letters that the strategy plays, with its memory after them.
pub(super) struct Choice {
    pub(super) letters: Bdd,
    pub(super) memory: Memory,
}

pub(super) struct Strategy<'a> {
    pub(super) arena: &'a Arena,
    pub(super) turns: &'a MoveOrder,
    pub(super) player: Player,
    pub(super) solution: &'a Solution,
}

/// Picks the choices in one state, so that each move of the other player gets the first that fits.
pub(super) struct Choosing<'a> {
    manager: &'a Manager,
    turns: &'a MoveOrder,
    player: Player,
    state: &'a Bdd,
    /// The values of the other player's signals, if they come first, that have no answer yet.
    open: Bdd,
}

impl Strategy<'_> {
    /// The letters played in `state`, a cube: one for each choice of the other player.
    pub(super) fn step(&self, state: &Bdd, memory: &[Place]) -> Vec<Choice> {
        let (manager, alphabet) = (self.arena.manager(), &self.arena.alphabet);
        let mut choosing = Choosing::new(self.arena, self.turns, self.player, state);
        let mut found = choosing.in_solution(self.solution, memory);
        let own = if self.player == Player::System { &alphabet.outputs } else { &alphabet.inputs };
        let played = self.arena.least(&manager.any(found.iter().map(|it| it.letters.clone())), own);
        for choice in &mut found {
            choice.letters &= &played;
        }
        found.retain(|choice| !choice.letters.is_false());
        found
    }
}

impl<'a> Choosing<'a> {
    pub(super) fn new(
        arena: &'a Arena,
        turns: &'a MoveOrder,
        player: Player,
        state: &'a Bdd,
    ) -> Self {
        let manager = arena.manager();
        Choosing { manager, turns, player, state, open: manager.constant(true) }
    }

    /// The choices within the subgame `moves` from the first of `rings` that has any.
    pub(super) fn nearest(&mut self, moves: &Bdd, rings: &[Bdd]) -> Choice {
        let [first, second] = &self.turns.signals;
        let is_first = self.turns.players[0] == self.player;
        let allowed = moves.restrict(self.state);
        let allowed = if is_first { allowed.exists(second) } else { allowed };
        let mut chosen = self.manager.constant(false);
        for ring in rings {
            let wanted = &allowed & &self.open;
            if wanted.is_false() {
                break;
            }
            let fresh = &wanted & &ring.restrict(self.state);
            self.open = &self.open - &fresh.exists(if is_first { first } else { second });
            chosen |= &fresh;
        }
        Choice { letters: chosen, memory: Memory::new() }
    }

    fn in_solution(&mut self, solution: &Solution, memory: &[Place]) -> Vec<Choice> {
        let mut found = Vec::new();
        for (index, region) in solution.regions.iter().enumerate() {
            if region.player == self.player && !self.open.is_false() {
                let (leg, inner) = match memory {
                    [last, inner @ ..] if last.region == index => (last.leg, inner),
                    _ => (0, &[][..]),
                };
                found.extend(self.in_region(region, Place { region: index, leg }, inner));
            }
        }
        found.retain(|choice| !choice.letters.is_false());
        found
    }

    fn in_region(&mut self, region: &Region, place: Place, memory: &[Place]) -> Vec<Choice> {
        let Some(leg) = region.legs.get(place.leg) else {
            return vec![self.nearest(&region.moves, &[self.manager.constant(true)])];
        };
        let attractor = &leg.attractor;
        let in_seed = attractor.seed.meets(self.state);
        let mut inner = Vec::new();
        if !in_seed {
            inner.push(self.nearest(&region.moves, &attractor.rings));
        }
        if in_seed || attractor.seed.is_false() {
            inner.extend(self.in_solution(&leg.inner, memory));
        }
        let target = attractor.target.restrict(self.state);
        let onward = Place { leg: (place.leg + 1) % region.legs.len(), ..place };
        let mut found = Vec::new();
        for Choice { letters, memory } in inner {
            found.push(Choice { letters: &letters & &target, memory: vec![onward] });
            let memory = [vec![place], memory].concat();
            found.push(Choice { letters: &letters - &target, memory });
        }
        // A level without memory starts with its first leg, so those at the end need none.
        for choice in &mut found {
            while choice.memory.pop_if(|last| last.leg == 0).is_some() {}
        }
        found
    }
}
