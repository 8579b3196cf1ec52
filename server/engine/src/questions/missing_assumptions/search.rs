//! The loop of guessing a repair, playing the game with it, and learning from a loss.

use itertools::Itertools;
use ltlskel_bdd::budget::{self, Limit, within};
use ltlskel_model::{Assumption, AssumptionKind, Spec};

use super::candidates::{self, Candidate, Literal};
use super::cover::{self, Offer, Strategies};
use super::evidence::{Breach, Evidence};
use super::referee::Referee;
use super::words::{Subject, Vocabulary};
use crate::automata::games::Plays;
use crate::schedule::Context;
use crate::schedule::limits::{MAX_ASSUMPTION_TRIALS, MAX_OFFERED_ASSUMPTIONS, MAX_WEAKENINGS};
use crate::schedule::methods::FURTHER_ASSUMPTIONS;

/// What a candidate costs more where it forbids a step that was not yet the fatal one.
const EARLY_BREACH: u32 = 7;

/// A candidate, and what is known about it.
struct Entry {
    candidate: Candidate,
    /// The strategies with a play that breaks it, and those with a play that does so decisively.
    broken_by: Strategies,
    decisively_by: Strategies,
    /// Whether it has had the quick checks.
    is_screened: bool,
    is_dropped: bool,
}

/// Places in [`Search::entries`].
type Guess = Vec<usize>;

pub(super) struct Search<'a> {
    vocabulary: Vocabulary,
    entries: Vec<Entry>,
    referee: Referee<'a>,
    /// How many strategies have been seen. Once there are too many, each replaces the oldest.
    seen: u32,
    trials: usize,
    repairs: Vec<Vec<Assumption>>,
}

type Listener<'a> = &'a mut dyn FnMut(&[Vec<Assumption>]);

impl<'a> Search<'a> {
    pub(super) fn new(spec: &'a Spec, context: Context<'a>) -> Self {
        let mut referee = Referee::new(spec, context);
        let vocabulary = Vocabulary::new(spec, &referee.inputs_of_dead_triggers());
        let entry = |candidate| Entry {
            candidate,
            broken_by: 0,
            decisively_by: 0,
            is_screened: false,
            is_dropped: false,
        };
        let entries = candidates::all(&vocabulary).into_iter().map(entry).collect();
        Search { vocabulary, entries, referee, seen: 0, trials: 0, repairs: Vec::new() }
    }

    /// Tells of all repairs so far, each time that there is one more.
    pub(super) fn run(mut self, tell: Listener) {
        if self.is_won(&[]) {
            return;
        }
        let Some(mut repair) = self.next_repair() else { return };
        self.record(&repair, tell);
        // The author has a repair by now, and should not wait long for a choice.
        _ = within(Limit::Steps(FURTHER_ASSUMPTIONS), || {
            loop {
                if let Some(weaker) = self.weakened(&repair) {
                    self.record(&weaker, tell);
                    self.set_aside(&weaker);
                }
                self.set_aside(&repair);
                if self.repairs.len() >= MAX_OFFERED_ASSUMPTIONS {
                    return;
                }
                let Some(next) = self.next_repair() else { return };
                // Nobody wants a longer repair where a short one will do.
                if next.len() > self.repairs[0].len() {
                    return;
                }
                self.record(&next, tell);
                repair = next;
            }
        });
    }

    fn record(&mut self, repair: &[usize], tell: Listener) {
        let repair = self.assumptions(repair);
        self.repairs.push(repair);
        tell(&self.repairs);
    }

    /// Keeps the search from finding `repair` again, or only a stronger or weaker form of it.
    fn set_aside(&mut self, repair: &[usize]) {
        let Some(&costliest) = repair.iter().max() else { return };
        for index in 0..self.entries.len() {
            let [own, other] = [costliest, index].map(|it| &self.entries[it].candidate);
            self.entries[index].is_dropped |= own.implies(other) || other.implies(own);
        }
    }

    fn next_repair(&mut self) -> Option<Guess> {
        while self.trials < MAX_ASSUMPTION_TRIALS {
            let guess = self.cheapest_guess()?;
            if !self.is_plausible(&guess) || !self.is_won(&guess) {
                continue;
            }
            let guess = self.without_needless(guess);
            if self.is_sound(&guess) {
                return Some(guess);
            }
            // The blame goes to an assumption that fails alone, and else to the costliest.
            let others = &guess[..guess.len() - 1];
            let culprit = others.iter().copied().find(|&it| {
                let alone = self.assumptions(&[it]);
                !self.referee.is_harmless(&alone)
            });
            self.entries[culprit.unwrap_or(guess[others.len()])].is_dropped = true;
        }
        None
    }

    fn all_strategies(&self) -> Strategies {
        Strategies::MAX.unbounded_shr(Strategies::BITS.saturating_sub(self.seen))
    }

    fn cheapest_guess(&self) -> Option<Guess> {
        budget::spend(self.entries.len() as u64 / 2);
        let live = self.entries.iter().enumerate().filter(|it| !it.1.is_dropped);
        let offers = live.flat_map(|(candidate, entry)| {
            let cost = entry.candidate.cost;
            [
                Offer { candidate, ruled_out: entry.decisively_by, cost },
                Offer { candidate, ruled_out: entry.broken_by, cost: cost + EARLY_BREACH },
            ]
        });
        cover::cheapest(offers, self.all_strategies())
    }

    /// Drops the candidates of `guess` that a quick test shows to be harmful, and tells whether there are none.
    fn is_plausible(&mut self, guess: &[usize]) -> bool {
        for &index in guess {
            if !std::mem::replace(&mut self.entries[index].is_screened, true) {
                let alone = self.assumptions(&[index]);
                self.entries[index].is_dropped |= self.referee.is_plainly_harmful(&alone);
            }
        }
        guess.iter().all(|&it| !self.entries[it].is_dropped)
    }

    /// Plays the game with `guess`, and learns from a loss.
    fn is_won(&mut self, guess: &[usize]) -> bool {
        self.trials += 1;
        let added = self.assumptions(guess);
        let strategies = self.referee.counterstrategies(&added);
        for plays in &strategies {
            self.learn(plays, guess);
        }
        strategies.is_empty()
    }

    /// Notes which candidates rule out the strategy with these plays, which beats `guess`.
    fn learn(&mut self, plays: &Plays, guess: &[usize]) {
        let evidence = plays.iter().map(|it| Evidence::new(&self.vocabulary, it)).collect_vec();
        let strategy: Strategies = 1 << (self.seen % Strategies::BITS);
        self.seen += 1;
        budget::spend((self.entries.len() * evidence.len()) as u64 / 8);
        for (index, entry) in self.entries.iter_mut().enumerate() {
            entry.broken_by &= !strategy;
            entry.decisively_by &= !strategy;
            // A play that was cut short may seem to break the very assumptions that it keeps.
            if entry.is_dropped || guess.contains(&index) {
                continue;
            }
            let breach = evidence.iter().map(|it| it.breach(&entry.candidate)).max();
            if breach >= Some(Breach::Early) {
                entry.broken_by |= strategy;
            }
            if breach == Some(Breach::Decisive) {
                entry.decisively_by |= strategy;
            }
        }
    }

    /// `guess`, which wins, without the assumptions that it wins without.
    fn without_needless(&mut self, mut guess: Guess) -> Guess {
        for index in guess.clone().into_iter().rev() {
            let rest = guess.iter().copied().filter(|&it| it != index).collect_vec();
            if !rest.is_empty() && self.is_won(&rest) {
                guess = rest;
            }
        }
        guess
    }

    /// Whether `guess`, which wins, keeps all other promises of a repair.
    fn is_sound(&mut self, guess: &[usize]) -> bool {
        let added = self.assumptions(guess);
        self.referee.is_harmless(&added) && self.referee.is_won_fairly(&added)
    }

    /// A repair in which some assumptions of `repair` have given way to weaker ones.
    fn weakened(&mut self, repair: &[usize]) -> Option<Guess> {
        let mut best = repair.to_vec();
        for place in 0..best.len() {
            let mut tried = vec![best[place]];
            while tried.len() <= MAX_WEAKENINGS
                && let Some(weaker) = self.weaker_candidate(&best, place, &tried)
            {
                tried.push(weaker);
                let mut guess = best.clone();
                guess[place] = weaker;
                if self.is_plausible(&guess) && self.is_won(&guess) && self.is_sound(&guess) {
                    best = guess;
                }
            }
        }
        if best == repair {
            return None;
        }
        // Fewer assumptions may win only by foul play, so they are checked again.
        let fewer = self.without_needless(best.clone());
        Some(if fewer == best || self.is_sound(&fewer) { fewer } else { best })
    }

    /// The cheapest that `repair[place]` implies, and that rules out all that the others leave.
    fn weaker_candidate(&self, repair: &[usize], place: usize, tried: &[usize]) -> Option<usize> {
        budget::spend(self.entries.len() as u64 / 8);
        let mut left = self.all_strategies();
        for &other in repair.iter().filter(|&&it| it != repair[place]) {
            left &= !self.entries[other].broken_by;
        }
        let own = &self.entries[repair[place]].candidate;
        // One more word about outputs, or about step 0, makes an assumption weaker in form, and harder to believe.
        let is_welcome = |literal: &Literal| {
            let word = &self.vocabulary.words[literal.word];
            own.literals.iter().any(|it| it.word == literal.word)
                || (word.subject == Subject::Inputs
                    && word.is_familiar
                    && own.kind() != AssumptionKind::Initial)
        };
        self.entries.iter().enumerate().position(|(index, it)| {
            !it.is_dropped
                && left & !it.broken_by == 0
                && own.implies(&it.candidate)
                && !tried.contains(&index)
                && it.candidate.literals.iter().all(is_welcome)
        })
    }

    fn assumptions(&mut self, guess: &[usize]) -> Vec<Assumption> {
        guess
            .iter()
            .map(|&it| self.entries[it].candidate.assumption(&mut self.vocabulary))
            .collect()
    }
}
