//! The gaps of one part: which outputs are chosen together, and in which situations.
//!
//! `choices` finds the moves of the graph of runs that are choices, and groups the outputs. `features`
//! has the words that a situation may use, and `situation` puts a set of moves into these words.
//! `search` joins these into gaps. `candidates` proposes the guarantees that an author would write
//! there, and `trial` tries them. `modes` uses the same words to summarise one output.

mod candidates;
mod choices;
mod features;
mod modes;
mod search;
mod situation;
mod trial;

use ltlskel_model::{Advice, Repair};

use self::candidates::Candidates;
use self::search::Found;
pub(super) use self::search::GapSearch;
use super::automata::automaton;
use super::followers;
use crate::schedule::Context;
use crate::schedule::limits::{MAX_LINKED_GAPS, MAX_SMALL_GRAPH};
use crate::schedule::methods::{CONSEQUENCES, FOLLOWERS};

impl GapSearch {
    /// Tells each answer at once, and again when it has been improved.
    pub(super) fn explain(&mut self, context: Context, tell: &mut dyn FnMut(Advice)) {
        let (roots, followers) = (self.choices.roots.clone(), self.choices.followers.clone());
        for &follower in &followers {
            tell(Advice::Follows(follower, roots.clone()));
        }
        let mut found = self.find(context, tell);
        // Each of the two further searches costs about as much as the graph did, and says far less.
        if self.prefixes.moves.size() > MAX_SMALL_GRAPH {
            return;
        }
        if (2..=MAX_LINKED_GAPS).contains(&found.len()) {
            context.attempt(&CONSEQUENCES, || self.link(&mut found, tell));
        }
        let is_one_group = found.len() == 1 && found[0].group.roots == roots;
        if roots.len() > 1 && !is_one_group && !followers.is_empty() {
            context.attempt(&FOLLOWERS, || {
                let automaton = automaton(&self.spec, context);
                let tell = &mut |follower, roots| tell(Advice::Follows(follower, roots));
                followers::narrow(&self.spec, &automaton, &followers, &roots, tell);
            });
        }
    }

    /// The repairs of one of `found` that pass the checks on runs, the likeliest first.
    pub(super) fn repairs(&mut self, found: &[Found], index: usize) -> Vec<Repair> {
        let trials = Candidates::new(self, found, index).that_pass();
        trials.into_iter().map(|trial| trial.repair).collect()
    }

    /// Marks each gap that a repair of another one closes too.
    fn link(&mut self, found: &mut [Found], tell: &mut dyn FnMut(Advice)) {
        for cause in 0..found.len() {
            if found[cause].gap.consequence_of.is_some() {
                continue;
            }
            let trials = Candidates::new(self, found, cause).that_pass();
            let best = trials.into_iter().find(|trial| trial.closes_its_gap && trial.keeps_values);
            let first_output = found[cause].gap.first_output();
            for other in best.map(|trial| trial.also_closes).unwrap_or_default() {
                let own = Some(found[other].gap.first_output());
                if found.iter().all(|it| it.gap.consequence_of != own) {
                    found[other].gap.consequence_of = Some(first_output);
                    tell(Advice::Gap(found[other].gap.clone()));
                }
            }
        }
    }
}
