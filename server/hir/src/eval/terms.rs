//! Terms: numbers and values of enumerations that depend on signals.
//!
//! A term is a constant `base` plus an unsigned binary number, and knows bounds on its value. The
//! bounds give each circuit enough bits, so arithmetic is exact, and adding a constant is free.
//! For an enumeration, the number is the position of the value.

use ltlskel_model::{FormulaId, Formulas, Node, Signal, Type, ValueSet};
use ltlskel_syntax::tree::Kind;

use super::circuits::{Circuits, width};

/// With numbers up to this size, no product of two bounds overflows 128 bits.
pub(crate) const MAX_MAGNITUDE: i128 = 1 << 60;

#[derive(Clone, PartialEq, Eq)]
enum Digits {
    /// The position of a signal's value, so many steps from now.
    Signal(Signal, usize),
    Circuit(Vec<FormulaId>),
}

#[derive(Clone)]
pub(crate) struct Term {
    digits: Digits,
    /// At most `min`.
    base: i128,
    pub(crate) min: i128,
    pub(crate) max: i128,
}

impl Term {
    pub(super) fn constant(number: i128) -> Term {
        Term { digits: Digits::Circuit(Vec::new()), base: number, min: number, max: number }
    }

    pub(super) fn signal(signal: Signal, ty: &Type) -> Term {
        let min = if let Type::Range { min, .. } = ty { i128::from(*min) } else { 0 };
        let max = min + i128::from(ty.last().0);
        Term { digits: Digits::Signal(signal, 0), base: min, min, max }
    }

    /// 1 where `formula` holds, and else 0.
    pub(super) fn indicator(formula: FormulaId) -> Term {
        Term::circuit(vec![formula], 0, 0, 1)
    }

    fn circuit(mut bits: Vec<FormulaId>, base: i128, min: i128, max: i128) -> Term {
        bits.truncate(width(max - base));
        Term { digits: Digits::Circuit(bits), base, min, max }
    }

    /// The signal, if the term is only its present value, perhaps plus a constant.
    pub(crate) fn as_signal(&self) -> Option<Signal> {
        match self.digits {
            Digits::Signal(signal, 0) => Some(signal),
            _ => None,
        }
    }

    pub(super) fn is_too_large(&self) -> bool {
        self.base < -MAX_MAGNITUDE || self.max > MAX_MAGNITUDE
    }

    pub(super) fn width(&self) -> usize {
        width(self.max - self.base)
    }

    /// About how many nodes it takes to write out the bits.
    pub(super) fn cost(&self) -> usize {
        let steps = if let Digits::Signal(_, steps) = self.digits { steps } else { 0 };
        (self.width() + 1) * (steps + 1)
    }

    fn bits(&self, formulas: &mut Formulas) -> Vec<FormulaId> {
        match self.digits {
            Digits::Circuit(ref bits) => bits.clone(),
            Digits::Signal(signal, steps) => {
                let bit = |k| {
                    let now = formulas.add(Node::Bit(signal, k));
                    later(formulas, now, steps)
                };
                (0..self.width() as u32).map(bit).collect()
            }
        }
    }

    /// The same term at the next step.
    pub(super) fn next(&self, formulas: &mut Formulas) -> Term {
        let digits = match &self.digits {
            Digits::Signal(signal, steps) => Digits::Signal(*signal, steps + 1),
            Digits::Circuit(bits) => {
                Digits::Circuit(bits.iter().map(|&bit| Circuits(formulas).next(bit)).collect())
            }
        };
        Term { digits, ..*self }
    }

    fn shifted(&self, by: i128) -> Term {
        let digits = self.digits.clone();
        Term { digits, base: self.base + by, min: self.min + by, max: self.max + by }
    }

    pub(super) fn plus(&self, other: &Term, formulas: &mut Formulas) -> Term {
        if other.min == other.max {
            return self.shifted(other.min);
        }
        if self.min == self.max {
            return other.shifted(self.min);
        }
        let (a, b) = (self.bits(formulas), other.bits(formulas));
        let sum = Circuits(formulas).add(&a, &b);
        Term::circuit(sum, self.base + other.base, self.min + other.min, self.max + other.max)
    }

    /// Inverting all `w` bits of `u` gives `2^w - 1 - u`.
    pub(super) fn negated(&self, formulas: &mut Formulas) -> Term {
        let bits = self.bits(formulas);
        let base = -self.base - ((1 << bits.len()) - 1);
        let inverted = bits.into_iter().map(|bit| formulas.negation(bit)).collect();
        Term::circuit(inverted, base, -self.max, -self.min)
    }

    /// `(a + u)(b + v)` is `uv + bu + av + ab`.
    pub(super) fn times(&self, other: &Term, formulas: &mut Formulas) -> Term {
        let (u, v) = (self.shifted(-self.base), other.shifted(-other.base));
        let mut product = u.unsigned_product(&v, formulas);
        for (unsigned, factor) in [(u, other.base), (v, self.base)] {
            let size = Term::circuit(
                Circuits(formulas).constant(factor.abs()),
                0,
                factor.abs(),
                factor.abs(),
            );
            let mut part = unsigned.unsigned_product(&size, formulas);
            if factor < 0 {
                part = part.negated(formulas);
            }
            product = product.plus(&part, formulas);
        }
        let product = product.shifted(self.base * other.base);
        // The sum of the parts' bounds is wider than the bounds of the product itself.
        let corners = [self.min, self.max].map(|a| [a * other.min, a * other.max]);
        let (mut min, mut max) = (i128::MAX, i128::MIN);
        for corner in corners.into_iter().flatten() {
            (min, max) = (min.min(corner), max.max(corner));
        }
        Term::circuit(
            product.bits(formulas),
            product.base,
            min.max(product.min),
            max.min(product.max),
        )
    }

    /// Both terms must have the base 0.
    fn unsigned_product(&self, other: &Term, formulas: &mut Formulas) -> Term {
        let (a, b) = (self.bits(formulas), other.bits(formulas));
        Term::circuit(
            Circuits(formulas).multiply(&a, &b),
            0,
            self.min * other.min,
            self.max * other.max,
        )
    }

    /// The quotient, rounded down, and the remainder. The divisor must be positive.
    pub(super) fn divided(&self, divisor: i128, formulas: &mut Formulas) -> [Term; 2] {
        let bits = self.bits(formulas);
        let mut circuits = Circuits(formulas);
        // The whole multiples of the divisor in the base go straight to the quotient.
        let rest_of_base = circuits.constant(self.base.rem_euclid(divisor));
        let dividend = circuits.add(&bits, &rest_of_base);
        let [quotient, remainder] = circuits.divide(&dividend, divisor);
        let [base, min, max] = [self.base, self.min, self.max].map(|it| it.div_euclid(divisor));
        let (least, most) = match min == max {
            true => (self.min.rem_euclid(divisor), self.max.rem_euclid(divisor)),
            false => (0, divisor - 1),
        };
        [Term::circuit(quotient, base, min, max), Term::circuit(remainder, 0, least, most)]
    }

    /// The term of the one case whose condition holds. There must be some.
    pub(super) fn select(cases: &[(FormulaId, Term)], formulas: &mut Formulas) -> Term {
        let Term { mut base, mut min, mut max, .. } = cases[0].1;
        for (_, term) in cases {
            (base, min, max) = (base.min(term.base), min.min(term.min), max.max(term.max));
        }
        let rows: Vec<_> =
            cases.iter().map(|(when, term)| (*when, term.bits_over(base, formulas))).collect();
        let bit = |k| {
            let column = rows.iter().filter_map(|(when, bits)| Some((*when, *bits.get(k)?)));
            Circuits(formulas).select(column)
        };
        Term::circuit((0..width(max - base)).map(bit).collect(), base, min, max)
    }

    /// The formula that the term lies in one of `intervals`, whose ends are included.
    pub(super) fn within(&self, intervals: &[(i128, i128)], formulas: &mut Formulas) -> FormulaId {
        let clipped = intervals.iter().map(|&(low, high)| (low.max(self.min), high.min(self.max)));
        let clipped = clipped.filter(|(low, high)| low <= high);
        if let Digits::Signal(signal, steps) = self.digits {
            let position = |number: i128| ltlskel_model::Value((number - self.base) as u32);
            let positions = clipped.map(|(low, high)| (position(low), position(high)));
            let now = formulas.membership(signal, &ValueSet::new(positions, position(self.max)));
            return later(formulas, now, steps);
        }
        let mut within = formulas.constant(false);
        for (low, high) in clipped {
            let [low, high] = [low, high].map(Term::constant);
            let inside = if low.min == high.min {
                self.equal(&low, formulas)
            } else {
                let (below, above) = (self.less(&low, formulas), high.less(self, formulas));
                let outside = Circuits(formulas).or(below, above);
                formulas.negation(outside)
            };
            within = Circuits(formulas).or(within, inside);
        }
        within
    }

    /// The formula `self operator other`, for one of `= != < <= > >=`.
    pub(super) fn compare(
        &self,
        operator: Kind,
        other: &Term,
        formulas: &mut Formulas,
    ) -> FormulaId {
        use Kind::*;
        if self.min == self.max && other.min < other.max {
            let mirrored = match operator {
                Less => Greater,
                AtMost => AtLeast,
                Greater => Less,
                AtLeast => AtMost,
                symmetric => symmetric,
            };
            return other.compare(mirrored, self, formulas);
        }
        if other.min == other.max {
            let (least, at, most) = (self.min, other.min, self.max);
            let intervals: &[(i128, i128)] = match operator {
                Less => &[(least, at - 1)],
                AtMost => &[(least, at)],
                Greater => &[(at + 1, most)],
                AtLeast => &[(at, most)],
                Unequal => &[(least, at - 1), (at + 1, most)],
                _ => &[(at, at)],
            };
            return self.within(intervals, formulas);
        }
        let formula = match operator {
            Less | AtLeast => self.less(other, formulas),
            Greater | AtMost => other.less(self, formulas),
            _ => self.equal(other, formulas),
        };
        if matches!(operator, Unequal | AtLeast | AtMost) {
            formulas.negation(formula)
        } else {
            formula
        }
    }

    fn equal(&self, other: &Term, formulas: &mut Formulas) -> FormulaId {
        if self.max < other.min || other.max < self.min {
            return formulas.constant(false);
        }
        if self.digits == other.digits {
            return formulas.constant(self.base == other.base);
        }
        let [a, b] = self.aligned(other, formulas);
        Circuits(formulas).equal(&a, &b)
    }

    fn less(&self, other: &Term, formulas: &mut Formulas) -> FormulaId {
        if self.max < other.min || other.max <= self.min {
            return formulas.constant(self.max < other.min);
        }
        if self.digits == other.digits {
            return formulas.constant(self.base < other.base);
        }
        let [a, b] = self.aligned(other, formulas);
        Circuits(formulas).less(&a, &b)
    }

    /// The bits of both terms over one base.
    fn aligned(&self, other: &Term, formulas: &mut Formulas) -> [Vec<FormulaId>; 2] {
        let base = self.base.min(other.base);
        [self, other].map(|term| term.bits_over(base, formulas))
    }

    /// The bits of the term minus `base`, which is at most its own base.
    fn bits_over(&self, base: i128, formulas: &mut Formulas) -> Vec<FormulaId> {
        let (bits, offset) = (self.bits(formulas), Circuits(formulas).constant(self.base - base));
        Circuits(formulas).add(&bits, &offset)
    }
}

/// `formula`, so many steps from now.
pub(super) fn later(formulas: &mut Formulas, formula: FormulaId, steps: usize) -> FormulaId {
    (0..steps).fold(formula, |inner, _| Circuits(formulas).next(inner))
}
