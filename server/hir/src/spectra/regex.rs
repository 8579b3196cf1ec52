//! Regular expressions over steps, and their derivatives (Brzozowski, 1964).
//!
//! The derivative of an expression by a step matches what may still follow that step. Derivatives
//! handle intersection and complement as easily as union. Since unions and intersections are kept as
//! sorted sets, an expression has finitely many, and they are the states of a deterministic automaton.

use indexmap::IndexSet;
use ltlskel_model::FormulaId;
use rustc_hash::FxBuildHasher;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct RegexId(usize);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Regex {
    /// One step at which the formula holds.
    Step(FormulaId),
    /// Without parts, it matches the empty word.
    Sequence(Vec<RegexId>),
    /// Without parts, it matches nothing.
    Union(Vec<RegexId>),
    Intersection(Vec<RegexId>),
    Complement(RegexId),
    /// At least so many times, and perhaps at most so many.
    Repetition(RegexId, usize, Option<usize>),
}

/// An arena in which equal expressions are one node.
#[derive(Default)]
pub(super) struct Regexes {
    nodes: IndexSet<Regex, FxBuildHasher>,
    matches_empty: Vec<bool>,
    depths: Vec<usize>,
    /// How many parts have been built or visited since the caller last took the count.
    pub(super) work: usize,
}

impl Regexes {
    pub(super) fn matches_empty(&self, regex: RegexId) -> bool {
        self.matches_empty[regex.0]
    }

    /// How deep [`derivative`](Self::derivative) recurses on `regex`.
    pub(super) fn depth(&self, regex: RegexId) -> usize {
        self.depths[regex.0]
    }

    fn add(&mut self, regex: Regex) -> RegexId {
        let is_nullable = |it: &RegexId| self.matches_empty(*it);
        let (parts, matches_empty) = match &regex {
            Regex::Step(_) => (&[][..], false),
            Regex::Sequence(parts) | Regex::Intersection(parts) => {
                (&parts[..], parts.iter().all(is_nullable))
            }
            Regex::Union(parts) => (&parts[..], parts.iter().any(is_nullable)),
            Regex::Complement(inner) => (std::slice::from_ref(inner), !is_nullable(inner)),
            Regex::Repetition(inner, least, _) => {
                (std::slice::from_ref(inner), *least == 0 || is_nullable(inner))
            }
        };
        let depth = 1 + parts.iter().map(|&it| self.depth(it)).max().unwrap_or(0);
        self.work += 1 + parts.len();
        let (at, is_new) = self.nodes.insert_full(regex);
        if is_new {
            self.matches_empty.push(matches_empty);
            self.depths.push(depth);
        }
        RegexId(at)
    }

    pub(super) fn step(&mut self, formula: FormulaId) -> RegexId {
        self.add(Regex::Step(formula))
    }

    pub(super) fn as_step(&self, regex: RegexId) -> Option<FormulaId> {
        if let Regex::Step(formula) = self.nodes[regex.0] { Some(formula) } else { None }
    }

    fn nothing(&mut self) -> RegexId {
        self.add(Regex::Union(Vec::new()))
    }

    pub(super) fn sequence(&mut self, parts: &[RegexId]) -> RegexId {
        let (nothing, mut flat) = (self.nothing(), Vec::new());
        for &part in parts {
            match &self.nodes[part.0] {
                _ if part == nothing => return nothing,
                Regex::Sequence(inner) => flat.extend(inner),
                _ => flat.push(part),
            }
        }
        if let [only] = flat[..] { only } else { self.add(Regex::Sequence(flat)) }
    }

    pub(super) fn union(&mut self, parts: &[RegexId]) -> RegexId {
        let mut flat = Vec::new();
        for &part in parts {
            match &self.nodes[part.0] {
                Regex::Union(inner) => flat.extend(inner),
                _ => flat.push(part),
            }
        }
        self.set(flat, Regex::Union)
    }

    pub(super) fn intersection(&mut self, parts: &[RegexId]) -> RegexId {
        let (nothing, mut flat) = (self.nothing(), Vec::new());
        for &part in parts {
            match &self.nodes[part.0] {
                _ if part == nothing => return nothing,
                Regex::Intersection(inner) => flat.extend(inner),
                _ => flat.push(part),
            }
        }
        self.set(flat, Regex::Intersection)
    }

    fn set(&mut self, mut parts: Vec<RegexId>, kind: fn(Vec<RegexId>) -> Regex) -> RegexId {
        parts.sort_unstable();
        parts.dedup();
        if let [only] = parts[..] { only } else { self.add(kind(parts)) }
    }

    pub(super) fn complement(&mut self, regex: RegexId) -> RegexId {
        match self.nodes[regex.0] {
            Regex::Complement(inner) => inner,
            _ => self.add(Regex::Complement(regex)),
        }
    }

    pub(super) fn repetition(
        &mut self,
        regex: RegexId,
        least: usize,
        most: Option<usize>,
    ) -> RegexId {
        match (least, most) {
            (_, Some(0)) => self.sequence(&[]),
            (1, Some(1)) => regex,
            _ => self.add(Regex::Repetition(regex, least, most)),
        }
    }

    /// The derivative by a step of which `holds` tells what is known. The error is a formula whose
    /// value is needed and not known.
    pub(super) fn derivative(
        &mut self,
        regex: RegexId,
        holds: &impl Fn(FormulaId) -> Option<bool>,
    ) -> Result<RegexId, FormulaId> {
        self.work += 1;
        let each = |regexes: &mut Self, parts: Vec<RegexId>| {
            parts.into_iter().map(|it| regexes.derivative(it, holds)).collect::<Result<Vec<_>, _>>()
        };
        Ok(match self.nodes[regex.0].clone() {
            Regex::Step(formula) if holds(formula).ok_or(formula)? => self.sequence(&[]),
            Regex::Step(_) => self.nothing(),
            Regex::Union(parts) => each(self, parts).map(|it| self.union(&it))?,
            Regex::Intersection(parts) => each(self, parts).map(|it| self.intersection(&it))?,
            Regex::Complement(inner) => {
                self.derivative(inner, holds).map(|it| self.complement(it))?
            }
            Regex::Repetition(inner, least, most) => {
                let first = self.derivative(inner, holds)?;
                let rest = self.repetition(inner, least.saturating_sub(1), most.map(|it| it - 1));
                self.sequence(&[first, rest])
            }
            Regex::Sequence(parts) => {
                let mut choices = Vec::new();
                for (at, &part) in parts.iter().enumerate() {
                    let first = self.derivative(part, holds)?;
                    choices.push(self.sequence(&[&[first], &parts[at + 1..]].concat()));
                    if !self.matches_empty(part) {
                        break;
                    }
                }
                self.union(&choices)
            }
        })
    }
}
