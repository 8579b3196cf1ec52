//! Conjunctions of terms that never have to choose between two futures.
//!
//! Such a term only hands obligations on, so one latch for each says whether it is pending, and the
//! word fails if one is broken or stays pending for ever. That covers invariants, GR(1) and the
//! usual request and response patterns. Whatever else turns up gets a parity automaton.

use std::collections::BTreeMap;

use ltlskel_bdd::budget;

use super::builder::{Builder, Trigger};
use super::goal::Goal;
use crate::automata::tableau::Junction::{And, Or};
use crate::automata::tableau::{Span, Term, TermId, Wire};

/// The end of an until, where a fixed number of steps suffice to tell whether it has come.
struct BoundedEnd {
    /// The span ends where all of these hold.
    ends: Vec<TermId>,
    /// Whether `keep` must hold at that step too.
    inclusive: bool,
}

#[derive(Default)]
struct Demands {
    /// A term comes after its operands, so taking the last finds all of its triggers together.
    open: BTreeMap<(TermId, u32), Vec<Trigger>>,
    goals: Vec<Goal>,
}

impl Demands {
    fn add_all(&mut self, terms: &[TermId], trigger: Trigger) {
        for &term in terms {
            self.add(term, trigger);
        }
    }

    fn add(&mut self, term: TermId, trigger: Trigger) {
        budget::spend(1);
        if trigger.wire != Wire::FALSE {
            self.open.entry((term, trigger.lag)).or_default().push(trigger);
        }
    }
}

impl Builder<'_> {
    /// Whether `term` needs no parity automaton.
    pub(super) fn is_choiceless(&mut self, term: TermId) -> bool {
        if let Some(&known) = self.choiceless.get(&term) {
            return known;
        }
        let found = match self.past.term(term) {
            _ if self.past.lookahead(term).is_some() => true,
            Term::All(parts) => parts.into_iter().all(|part| self.is_choiceless(part)),
            Term::Any(mut parts) => {
                parts.retain(|&part| self.past.lookahead(part).is_none());
                parts.len() == 1 && self.is_choiceless(parts[0])
            }
            Term::Next(operand) => self.is_choiceless(operand),
            Term::Until(span) => self.bounded_end(span).is_some() && self.is_choiceless(span.keep),
            Term::Recur(operand) => self.past.lookahead(operand).is_some(),
            _ => false,
        };
        self.choiceless.insert(term, found);
        found
    }

    /// The goal that each of `terms` holds wherever `trigger` says.
    pub(super) fn demand(&mut self, terms: &[TermId], trigger: Trigger) -> Goal {
        let mut demands = Demands::default();
        demands.add_all(terms, trigger);
        while let Some(((term, lag), triggers)) = demands.open.pop_last() {
            let wire = self.past.latches.any(triggers.iter().map(|trigger| trigger.wire));
            let once = triggers.iter().all(|trigger| trigger.once && trigger.wire == wire);
            self.meet(term, Trigger { wire, lag, once }, &mut demands);
        }
        Goal::join(And, demands.goals)
    }

    fn meet(&mut self, term: TermId, trigger: Trigger, demands: &mut Demands) {
        match (self.past.term(term), self.past.lookahead(term)) {
            (Term::All(parts), _) => demands.add_all(&parts, trigger),
            (Term::Any(parts), _) => self.meet_one_of(parts, trigger, demands),
            (_, Some(_)) => self.meet_one_of(vec![term], trigger, demands),
            (Term::Next(operand), _) => {
                let later = self.lagging(trigger, 1);
                demands.add(operand, Trigger { lag: later.lag - 1, ..later });
            }
            (Term::Until(span), _) if self.bounded_end(span).is_some() => {
                self.meet_span(span, trigger, demands);
            }
            (Term::Recur(operand), _) if self.past.lookahead(operand).is_some() => {
                let lag = self.past.lookahead(operand).unwrap_or(0);
                let often = Goal::Often(self.past.value(operand, lag), true);
                let is_certain =
                    [Wire::TRUE, self.past.latches.first_step()].contains(&trigger.wire);
                let excuse = (!is_certain).then_some(Goal::Ever(trigger.wire, false));
                demands.goals.push(Goal::join(Or, excuse.into_iter().chain([often])));
            }
            _ => demands.goals.push(self.by_automaton(&[term], trigger)),
        }
    }

    /// A disjunction: where its parts with the least lookahead are false, the others are triggered.
    fn meet_one_of(&mut self, parts: Vec<TermId>, mut trigger: Trigger, demands: &mut Demands) {
        let mut stages: BTreeMap<u32, Vec<TermId>> = BTreeMap::new();
        let mut unbounded = Vec::new();
        // The parts that read registers wait for each other, so that only their bits get latches.
        let mut registers = parts.clone();
        registers.retain(|&part| self.past.reads_register(part));
        let latest = registers.iter().filter_map(|&part| self.past.lookahead(part)).max();
        for part in parts {
            let ahead = self.past.lookahead(part);
            match if self.past.reads_register(part) { ahead.and(latest) } else { ahead } {
                Some(ahead) => stages.entry(ahead.max(trigger.lag)).or_default().push(part),
                None => unbounded.push(part),
            }
        }
        if unbounded.is_empty() && stages.len() > 1 {
            let last = stages.last_entry().filter(|last| last.get().len() == 1);
            unbounded = last.map(|last| last.remove()).unwrap_or_default();
        }
        for (lag, parts) in stages {
            trigger = self.lagging(trigger, lag);
            let excuse = self.past.joined(Or, &parts, lag);
            trigger.wire = self.past.latches.all([trigger.wire, !excuse]);
        }
        match unbounded[..] {
            [] => demands.goals.push(Goal::Ever(trigger.wire, false)),
            [only] => demands.add(only, trigger),
            _ if trigger.once => {
                let each: Vec<Goal> =
                    unbounded.iter().map(|&part| self.demand(&[part], trigger)).collect();
                demands.goals.push(Goal::join(Or, each));
            }
            _ => {
                for clause in self.clauses(unbounded) {
                    demands.goals.push(self.by_automaton(&clause, trigger));
                }
            }
        }
    }

    /// `a | (b & c)` as `a | b` and `a | c`, where just one part is such a conjunction.
    fn clauses(&mut self, mut parts: Vec<TermId>) -> Vec<Vec<TermId>> {
        let is_conjunction = |part: &mut TermId| matches!(self.past.term(*part), Term::All(_));
        let conjunctions: Vec<TermId> = parts.extract_if(.., is_conjunction).collect();
        match conjunctions.first().map(|&only| self.past.term(only)) {
            Some(Term::All(inner)) if conjunctions.len() == 1 => {
                inner.into_iter().map(|part| [&parts[..], &[part]].concat()).collect()
            }
            _ => vec![[parts, conjunctions].concat()],
        }
    }

    fn meet_span(&mut self, span: Span, trigger: Trigger, demands: &mut Demands) {
        let BoundedEnd { ends, inclusive } =
            self.bounded_end(span).expect("the span has a bounded end");
        let lag = self.past.farthest(&ends).unwrap_or(0).max(trigger.lag);
        let trigger = self.lagging(trigger, lag);
        let end = self.past.joined(And, &ends, lag);
        let pending = self.past.latches.hold(trigger.wire, end);
        let stays = self.past.latches.all([pending, !end]);
        let wire = if inclusive { pending } else { stays };
        demands.add(span.keep, Trigger { wire, lag, once: false });
        if span.strong {
            let ends = if trigger.once { Goal::Settled(!stays) } else { Goal::Often(!stays, true) };
            demands.goals.push(ends);
        }
    }

    fn bounded_end(&mut self, span: Span) -> Option<BoundedEnd> {
        if self.past.lookahead(span.goal).is_some() {
            return Some(BoundedEnd { ends: vec![span.goal], inclusive: false });
        }
        // `a R b` is `b W (a & b)`.
        let [kept, mut ends] = [span.keep, span.goal].map(|term| match self.past.term(term) {
            Term::All(parts) => parts,
            _ => vec![term],
        });
        let is_release = kept.iter().all(|part| ends.contains(part));
        ends.retain(|part| !kept.contains(part));
        (is_release && self.past.farthest(&ends).is_some())
            .then_some(BoundedEnd { ends, inclusive: true })
    }
}
