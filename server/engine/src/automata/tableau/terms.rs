//! Formulas in negation normal form, simplified as they are made.
//!
//! Every temporal term later costs a state variable, so the constructors merge what they can:
//! `G a & G b` is one term, and `X` sinks to the signals.

use ltlskel_bdd::budget;
use ltlskel_model::Signal;
use rustc_hash::FxHashSet;

use crate::automata::tables::Numbering;
use Junction::{And, Or};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TermId(u32);

pub(super) const FALSE: TermId = TermId(0);
pub(super) const TRUE: TermId = TermId(1);

/// `keep U goal` or `keep S goal`. Unless it is `strong`, it also holds if `keep` always does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    pub(crate) keep: TermId,
    pub(crate) goal: TermId,
    pub(crate) strong: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Term {
    Constant(bool),
    /// The signal has this value, `delay` steps from now.
    Atom {
        signal: Signal,
        value: bool,
        delay: u32,
    },
    All(Vec<TermId>),
    Any(Vec<TermId>),
    /// `X`, where it cannot sink to the signals.
    Next(TermId),
    Until(Span),
    /// `G F`
    Recur(TermId),
    /// `Y` where it is strong; otherwise it is true at step 0.
    Yesterday {
        operand: TermId,
        strong: bool,
    },
    Since(Span),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Junction {
    And,
    Or,
}

impl Junction {
    pub(crate) fn dual(self) -> Junction {
        if self == And { Or } else { And }
    }

    /// Its value without operands, which is also the value of an operand that changes nothing.
    pub(crate) fn neutral(self) -> bool {
        self == And
    }
}

pub(crate) struct Terms {
    terms: Numbering<Term>,
    rewrite: bool,
}

impl Terms {
    pub(crate) fn new(rewrite: bool) -> Self {
        Terms { terms: [false, true].map(Term::Constant).into_iter().collect(), rewrite }
    }

    pub(crate) fn get(&self, id: TermId) -> &Term {
        &self.terms[id.0 as usize]
    }

    pub(super) fn add(&mut self, term: Term) -> TermId {
        budget::spend(1);
        TermId(self.terms.insert_full(term).0 as u32)
    }

    /// The `a` of `G a`.
    pub(super) fn as_globally(&self, id: TermId) -> Option<TermId> {
        match *self.get(id) {
            Term::Until(Span { keep, goal: FALSE, strong: false }) => Some(keep),
            _ => None,
        }
    }

    /// The `a` of `F a`.
    fn as_finally(&self, id: TermId) -> Option<TermId> {
        match *self.get(id) {
            Term::Until(Span { keep: TRUE, goal, strong: true }) => Some(goal),
            _ => None,
        }
    }

    /// The `a` of `G F a`.
    fn as_recur(&self, id: TermId) -> Option<TermId> {
        match *self.get(id) {
            Term::Recur(operand) => Some(operand),
            _ => None,
        }
    }

    /// The `a` of `F G a`.
    fn as_persist(&self, id: TermId) -> Option<TermId> {
        self.as_globally(self.as_finally(id)?)
    }

    /// With rewriting, `G a & G b` becomes `G(a & b)`, and so on for `F G`, and dually for `F` and
    /// `G F`.
    pub(super) fn junction(&mut self, junction: Junction, parts: Vec<TermId>) -> TermId {
        let mut parts = self.flatten(junction, parts);
        if self.rewrite && junction == And {
            self.merge(And, &mut parts, Self::as_globally, Self::globally);
            self.merge(And, &mut parts, Self::as_persist, Self::persist);
        } else if self.rewrite {
            self.merge(Or, &mut parts, Self::as_finally, Self::finally);
            self.merge(Or, &mut parts, Self::as_recur, Self::recur);
        }
        self.join(junction, parts)
    }

    /// Replaces the parts that `open` takes apart by one, which `close` makes from their insides.
    fn merge(
        &mut self,
        junction: Junction,
        parts: &mut Vec<TermId>,
        open: fn(&Self, TermId) -> Option<TermId>,
        close: fn(&mut Self, TermId) -> TermId,
    ) {
        let inner: Vec<TermId> = parts.iter().filter_map(|&part| open(self, part)).collect();
        if inner.len() > 1 {
            parts.retain(|&part| open(self, part).is_none());
            let body = self.junction(junction, inner);
            parts.push(close(self, body));
        }
    }

    fn flatten(&self, junction: Junction, parts: Vec<TermId>) -> Vec<TermId> {
        let mut flat = Vec::with_capacity(parts.len());
        for part in parts {
            match self.get(part) {
                Term::All(inner) if junction == And => flat.extend(inner),
                Term::Any(inner) if junction == Or => flat.extend(inner),
                _ => flat.push(part),
            }
        }
        budget::spend(flat.len() as u64);
        flat
    }

    fn join(&mut self, junction: Junction, parts: Vec<TermId>) -> TermId {
        let (neutral, decisive) = if junction == And { (TRUE, FALSE) } else { (FALSE, TRUE) };
        let (mut parts, mut seen) = (self.flatten(junction, parts), FxHashSet::default());
        parts.retain(|&part| part != neutral && seen.insert(part));
        match parts[..] {
            _ if seen.contains(&decisive) => decisive,
            [] => neutral,
            [only] => only,
            _ => self.add(if junction == And { Term::All(parts) } else { Term::Any(parts) }),
        }
    }

    pub(super) fn until(&mut self, span: Span) -> TermId {
        match span {
            Span { goal: TRUE, .. } | Span { keep: TRUE, strong: false, .. } => TRUE,
            Span { goal: FALSE, strong: true, .. } => FALSE,
            Span { keep: FALSE, goal, .. } => goal,
            Span { keep, goal: FALSE, .. } => self.globally(keep),
            Span { keep: TRUE, goal, .. } => self.finally(goal),
            _ => self.add(Term::Until(span)),
        }
    }

    fn globally(&mut self, body: TermId) -> TermId {
        let (mut always, mut recurring) = (Vec::new(), Vec::new());
        let mut pending = vec![body];
        while let Some(part) = pending.pop() {
            match self.get(part).clone() {
                _ if !self.rewrite => always.push(part),
                Term::All(inner) => pending.extend(inner.iter().rev()),
                Term::Recur(_) => recurring.push(part),
                // `G(a U b)` is `G(a | b) & G F b`, and `G(a W b)` is `G(a | b)`.
                Term::Until(Span { keep, goal, strong }) if self.as_persist(part).is_none() => {
                    pending.push(self.junction(Or, vec![keep, goal]));
                    if strong {
                        recurring.push(self.recur(goal));
                    }
                }
                _ => always.push(part),
            }
        }
        let keep = self.join(And, always);
        recurring.push(match keep {
            TRUE | FALSE => keep,
            _ => self.add(Term::Until(Span { keep, goal: FALSE, strong: false })),
        });
        self.join(And, recurring)
    }

    fn finally(&mut self, goal: TermId) -> TermId {
        match *self.get(goal) {
            Term::Constant(_) => goal,
            Term::Recur(_) if self.rewrite => goal,
            Term::Until(Span { goal, strong: true, .. }) if self.rewrite => self.finally(goal),
            _ => self.add(Term::Until(Span { keep: TRUE, goal, strong: true })),
        }
    }

    fn persist(&mut self, body: TermId) -> TermId {
        let always = self.globally(body);
        self.finally(always)
    }

    fn recur(&mut self, operand: TermId) -> TermId {
        match *self.get(operand) {
            Term::Constant(_) | Term::Recur(_) => operand,
            Term::Until(Span { goal, strong: true, .. }) => self.recur(goal),
            _ => self.add(Term::Recur(operand)),
        }
    }

    /// `term`, `delay` steps from now.
    pub(super) fn delayed(&mut self, term: TermId, delay: u32) -> TermId {
        match *self.get(term) {
            Term::Constant(_) | Term::Recur(_) => term,
            _ => (0..delay).fold(term, |term, _| self.add(Term::Next(term))),
        }
    }
}
