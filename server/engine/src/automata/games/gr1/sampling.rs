//! Some plays of the environment's winning strategies in a GR(1) game.
//!
//! Each step of the outer fixpoint takes a *layer* of positions out of `Z`. In a layer the environment
//! either forces the play into an earlier one, or keeps it from one guarantee's goal while it meets
//! its own assumptions in turn (Könighofer, Hofferek and Bloem, 2009). Where a player has a choice, it
//! follows a *taste*: a preferred value for each bit. Different tastes show which inputs matter.

use std::hash::BuildHasher;

use ltlskel_bdd::{Bdd, Var};
use ltlskel_model::{Letter, Trace};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::game::Board;
use crate::schedule::limits::{MAX_SAMPLED_STEPS, SAMPLED_PLAYS, SAMPLED_STRATEGIES};

/// Plays of one strategy of the environment against different systems. A finite one ends at the
/// first step after which no run goes on.
pub(crate) type Plays = Vec<Trace<Letter>>;

struct Layer {
    /// `Z` before and after.
    before: Bdd,
    after: Bdd,
    /// Empty where the environment forces its way out of `before` at once. Otherwise, for each
    /// assumption, the positions from which it meets that within 0, 1, … steps, as far as needed so far.
    rings: Vec<Vec<Bdd>>,
}

pub(super) struct Sampler<'a> {
    pub(super) board: &'a Board<'a>,
    /// The conjuncts of each player's relation.
    pub(super) environment: &'a [Bdd],
    pub(super) system: &'a [Bdd],
    /// The system stays in these positions while it can.
    pub(super) live: &'a Bdd,
}

impl Sampler<'_> {
    /// Nothing where the system wins. Each `round` has other tastes.
    pub(super) fn counterstrategies(&self, round: usize) -> Vec<Plays> {
        let Some(mut layers) = self.layers() else { return Vec::new() };
        let mut strategies = Vec::new();
        for strategy in round * SAMPLED_STRATEGIES..(round + 1) * SAMPLED_STRATEGIES {
            let play = |system| self.play(&mut layers, strategy, strategy * SAMPLED_PLAYS + system);
            strategies.push((0..SAMPLED_PLAYS).map(play).collect());
        }
        strategies
    }

    /// The layers up to that with which the start is lost; `None` where it never is.
    fn layers(&self) -> Option<Vec<Layer>> {
        let (board, mut layers) = (self.board, Vec::new());
        let (mut z, mut goals) =
            (board.game.manager().constant(true), board.guarantees.iter().cycle());
        let (mut unchanged, mut has_dead_ends) = (0, true);
        while board.can_start_in(&z) {
            let (after, rings) = if has_dead_ends {
                (&z & &board.cpre(&z), Vec::new())
            } else if unchanged < board.guarantees.len() {
                unchanged += 1;
                (board.reaching(goals.next()?, &z), vec![Vec::new(); board.assumptions.len()])
            } else {
                return None;
            };
            has_dead_ends = after != z;
            if after != z {
                layers.push(Layer { before: z, after: after.clone(), rings });
                (z, unchanged) = (after, 0);
            }
        }
        Some(layers)
    }

    fn play(&self, layers: &mut [Layer], environment: usize, system: usize) -> Trace<Letter> {
        let (board, game) = (self.board, self.board.game);
        let (manager, alphabet) = (game.manager(), &game.alphabet);
        let mut inputs = alphabet.canonical(&board.assumed_openings.exists(&game.answer_set));
        let mut answers = board.openings.clone();
        let mut avoided = layers.last().map_or(manager.constant(true), |it| it.after.clone());
        if answers.meets(&(&inputs - &board.assumed_openings)) {
            avoided |= &!&board.assumed_openings;
        }
        let (mut letters, mut seen, mut awaited) = (Vec::new(), FxHashMap::default(), 0);
        let answer_vars = game.answer_vars();
        while letters.len() < MAX_SAMPLED_STEPS {
            let forcing = &inputs - &answers.and_exists(&avoided, &game.answer_set);
            let chosen = self.choose(&forcing, &alphabet.inputs, environment);
            let options = &answers & &chosen;
            let hopeful = &options & self.live;
            let is_over = hopeful.is_false();
            // The system holds out as long as it can.
            let latest = layers.iter().rev().find(|it| it.before.meets(&hopeful));
            let options = latest.map_or(chosen.clone(), |it| &hopeful & &it.before);
            let position = &chosen & &self.choose(&options, &answer_vars, system);
            if let Some(start) = seen.insert((position.clone(), awaited), letters.len()) {
                let cycle = letters.split_off(start);
                return Trace { steps: letters, cycle };
            }
            letters.extend(position.pick().map(|values| alphabet.letter(&values)));
            let layer = layers.iter_mut().find(|it| !it.after.meets(&position));
            let Some(layer) = layer.filter(|_| !is_over) else { return Trace::finite(letters) };
            avoided = self.avoided(layer, &position, &mut awaited);
            [inputs, answers] = [self.environment, self.system].map(|relation| {
                manager
                    .all(relation.iter().map(|it| it.restrict(&position)))
                    .rename(&game.to_current)
            });
        }
        // The second half of a very long play stands in for its cycle.
        let cycle = letters.split_off(MAX_SAMPLED_STEPS / 2);
        Trace { steps: letters, cycle }
    }

    /// The positions that the environment keeps the system from, in its move from `position`.
    /// `awaited` is the assumption that it meets next.
    fn avoided(&self, layer: &mut Layer, position: &Bdd, awaited: &mut usize) -> Bdd {
        if layer.rings.is_empty() {
            return layer.before.clone();
        }
        let assumptions = &self.board.assumptions;
        let mut in_turn = (0..assumptions.len()).map(|it| (*awaited + it) % assumptions.len());
        let Some(unmet) = in_turn.find(|&it| !assumptions[it].meets(position)) else {
            return layer.after.clone();
        };
        *awaited = unmet;
        let rings = &mut layer.rings[unmet];
        if rings.is_empty() {
            rings.push(&!&layer.before | &(&assumptions[unmet] - &layer.after));
        }
        while let Some(last) = rings.last().filter(|it| !it.meets(position)) {
            let nearer = !&(&layer.after | &self.board.cpre(&!last));
            rings.push(last | &nearer);
        }
        !&rings[rings.partition_point(|it| !it.meets(position)) - 1]
    }

    /// A cube over `vars` that meets `options`. Tastes `2k` and `2k + 1` are opposites.
    fn choose(&self, options: &Bdd, vars: &[Var], taste: usize) -> Bdd {
        let (manager, mut rest, mut literals) =
            (self.board.game.manager(), options.clone(), Vec::new());
        for &var in vars {
            let hash = FxBuildHasher.hash_one(FxBuildHasher.hash_one((taste / 2, var.index())));
            let preferred = (hash.count_ones() as usize + taste).is_multiple_of(2);
            let value = rest.meets(&manager.literal(var, preferred)) == preferred;
            rest = rest.restrict(&manager.literal(var, value));
            literals.push((var, value));
        }
        manager.cube(literals)
    }
}
