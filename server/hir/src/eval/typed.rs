//! What the operators do with typed signals and arrays. The front end has checked the types.
//!
//! An index that is a signal may be out of range. So each value made from one carries a *guard*,
//! the formula that all its indices are in range, and a comparison holds only with its guards.

use ltlskel_model::{FormulaId, Signal, Type};
use ltlskel_syntax::Code;
use ltlskel_syntax::problem::{Outcome, fail};
use ltlskel_syntax::tree::Kind;
use rowan::TextRange;

use super::circuits::Circuits;
use super::terms::{MAX_MAGNITUDE, Term, later};
use super::value::{Array, Guarded, Operand, Sort, Store, Table, TypeId, Value};

/// The steps that one column of an adder or comparator is charged.
const COLUMN_COST: usize = 8;

/// What some leading indices select from an array or a table.
struct Selection {
    /// Each part that may be selected: the condition for that, and the place of its first element.
    parts: Vec<(FormulaId, usize)>,
    /// How many elements each part has.
    length: usize,
    guard: Option<FormulaId>,
    /// An index that depends on signals, if there is one.
    variable: Option<TextRange>,
}

impl Store<'_> {
    fn new_term(&mut self, term: Term, ty: Option<TypeId>, guard: Option<FormulaId>) -> Value {
        self.terms.push(Guarded { term, ty, guard });
        match ty.map(|ty| &self.types[ty.0].ty) {
            Some(Type::Enumeration(_)) => Value::Enumerated(self.terms.len() - 1),
            _ => Value::Numeric(self.terms.len() - 1),
        }
    }

    pub(crate) fn new_array(&mut self, array: Array) -> Value {
        self.arrays.push(array);
        Value::Array(self.arrays.len() - 1)
    }

    pub(crate) fn new_table(&mut self, table: Table) -> Value {
        self.tables.push(table);
        Value::Table(self.tables.len() - 1)
    }

    /// The value of `signal`, so many steps from now.
    pub(crate) fn read(&mut self, signal: Signal, ty: TypeId, steps: usize) -> Value {
        if self.types[ty.0].ty == Type::Boolean {
            let now = self.formulas.signal(signal);
            return Value::Formula(later(&mut self.formulas, now, steps));
        }
        let now = Term::signal(signal, &self.types[ty.0].ty);
        let term = (0..steps).fold(now, |term, _| term.next(&mut self.formulas));
        self.new_term(term, Some(ty), None)
    }

    /// The elements of an array, row by row.
    pub(crate) fn elements(&mut self, array: usize, range: TextRange) -> Outcome<Vec<Value>> {
        let Array { elements, ty, steps, .. } = self.arrays[array].clone();
        self.spend(elements.len() * (steps + 1), range)?;
        Ok(elements.iter().map(|&signal| self.read(signal, ty, steps)).collect())
    }

    /// A number, a value of an enumeration by its position, or a Boolean as 0 or 1.
    fn term(&mut self, operand: Operand) -> Outcome<Guarded> {
        let (term, guard) = match operand.value {
            Value::Numeric(id) | Value::Enumerated(id) => {
                self.spend(COLUMN_COST * self.terms[id].term.cost(), operand.range)?;
                return Ok(self.terms[id].clone());
            }
            Value::Number(number) => (Term::constant(number.into()), None),
            Value::Truth(value) => (Term::constant(value.into()), None),
            Value::Element { formula, guard } => (Term::indicator(formula), Some(guard)),
            _ => (Term::indicator(self.formula(operand)?), None),
        };
        Ok(Guarded { term, ty: None, guard })
    }

    fn both(&mut self, a: Option<FormulaId>, b: Option<FormulaId>) -> Option<FormulaId> {
        a.into_iter().chain(b).reduce(|a, b| Circuits(&mut self.formulas).and(a, b))
    }

    fn guarded(&mut self, formula: FormulaId, guard: Option<FormulaId>) -> FormulaId {
        guard.map_or(formula, |guard| Circuits(&mut self.formulas).and(guard, formula))
    }

    /// One of `+ - * / %` on numbers, of which some depend on signals.
    pub(crate) fn arithmetic(
        &mut self,
        operator: Kind,
        left: Operand,
        right: Operand,
    ) -> Outcome<Value> {
        let range = left.range.cover(right.range);
        let (a, b) = (self.term(left)?, self.term(right)?);
        check_size(&a.term, range)?;
        check_size(&b.term, range)?;
        if !matches!(operator, Kind::Plus | Kind::Minus) {
            let columns = a.term.width()
                + b.term.width()
                + 2 * b.term.max.unsigned_abs().max(1).ilog2() as usize;
            self.spend(COLUMN_COST * columns * columns, range)?;
        }
        let formulas = &mut self.formulas;
        let term = match (operator, right.value) {
            (Kind::Plus, _) => a.term.plus(&b.term, formulas),
            (Kind::Minus, _) => a.term.plus(&b.term.negated(formulas), formulas),
            (Kind::Times, _) => a.term.times(&b.term, formulas),
            (_, Value::Number(divisor @ 1..)) => {
                let [quotient, remainder] = a.term.divided(divisor.into(), formulas);
                if operator == Kind::Divide { quotient } else { remainder }
            }
            _ => {
                return fail(
                    Code::Evaluation,
                    right.range,
                    "a divisor must be a positive constant",
                );
            }
        };
        check_size(&term, range)?;
        let guard = self.both(a.guard, b.guard);
        Ok(self.new_term(term, None, guard))
    }

    /// How many of `booleans` are true.
    pub(crate) fn count(&mut self, booleans: &[Operand]) -> Outcome<Value> {
        let (mut terms, mut guard) = (Vec::new(), None);
        for &boolean in booleans {
            self.spend(4 * COLUMN_COST, boolean.range)?;
            let one = self.term(boolean)?;
            guard = self.both(guard, one.guard);
            terms.push(one.term);
        }
        // Adding in pairs keeps most of the adders narrow.
        while terms.len() > 1 {
            let sum = |pair: &[Term]| match pair {
                [a, b] => a.plus(b, &mut self.formulas),
                _ => pair[0].clone(),
            };
            terms = terms.chunks(2).map(sum).collect();
        }
        let total = terms.pop().unwrap_or(Term::constant(0));
        Ok(self.new_term(total, None, guard))
    }

    /// One of `= != < <= > >=`, on two numbers, two positions or two Booleans.
    pub(crate) fn compare(
        &mut self,
        operator: Kind,
        left: Operand,
        right: Operand,
    ) -> Outcome<FormulaId> {
        let (a, b) = (self.term(left)?, self.term(right)?);
        let formula = a.term.compare(operator, &b.term, &mut self.formulas);
        let guard = self.both(a.guard, b.guard);
        Ok(self.guarded(formula, guard))
    }

    /// The formula that `member` lies between the ends of one of `ranges`.
    pub(crate) fn is_within(
        &mut self,
        member: Operand,
        ranges: &[[Operand; 2]],
    ) -> Outcome<FormulaId> {
        let Guarded { term, mut guard, .. } = self.term(member)?;
        let (mut constant, mut formula) = (Vec::new(), self.formulas.constant(false));
        for &[low, high] in ranges {
            self.spend(COLUMN_COST * term.cost(), low.range)?;
            if let (Value::Number(low), Value::Number(high)) = (low.value, high.value) {
                constant.push((low.into(), high.into()));
                continue;
            }
            let (low, high) = (self.term(low)?, self.term(high)?);
            let above = term.compare(Kind::AtLeast, &low.term, &mut self.formulas);
            let below = term.compare(Kind::AtMost, &high.term, &mut self.formulas);
            let mut circuits = Circuits(&mut self.formulas);
            let inside = circuits.and(above, below);
            formula = circuits.or(formula, inside);
            let ends = self.both(low.guard, high.guard);
            guard = self.both(guard, ends);
        }
        let listed = term.within(&constant, &mut self.formulas);
        let formula = Circuits(&mut self.formulas).or(listed, formula);
        Ok(self.guarded(formula, guard))
    }

    /// `operand'`
    pub(crate) fn next(&mut self, operand: Operand) -> Outcome<Value> {
        let next = |store: &mut Self, formula| later(&mut store.formulas, formula, 1);
        Ok(match operand.value {
            Value::Formula(formula) => Value::Formula(next(self, formula)),
            Value::Element { formula, guard } => {
                Value::Element { formula: next(self, formula), guard: next(self, guard) }
            }
            Value::Numeric(_) | Value::Enumerated(_) => {
                let Guarded { term, ty, guard } = self.term(operand)?;
                let (term, guard) = (term.next(&mut self.formulas), guard.map(|it| next(self, it)));
                self.new_term(term, ty, guard)
            }
            Value::Array(id) => self
                .new_array(Array { steps: self.arrays[id].steps + 1, ..self.arrays[id].clone() }),
            Value::Table(id) => {
                let Table { values, sizes } = self.tables[id].clone();
                self.spend(values.len(), operand.range)?;
                let later = values.iter().map(|&value| self.next(Operand { value, ..operand }));
                let values = later.collect::<Outcome<_>>()?;
                self.new_table(Table { values, sizes })
            }
            constant => constant,
        })
    }

    /// What `indices` select from an array, and the signals that this may be. There must be no
    /// more indices than the array has sizes.
    pub(crate) fn index(
        &mut self,
        array: usize,
        indices: &[Operand],
    ) -> Outcome<(Value, Vec<Signal>)> {
        let Array { elements, sizes, ty, steps } = self.arrays[array].clone();
        let Selection { parts, length, guard, variable } = self.selection(&sizes, indices)?;
        let signals: Vec<Signal> = parts
            .iter()
            .flat_map(|&(_, start)| &elements[start..start + length])
            .copied()
            .collect();
        self.spend(signals.len() * (steps + 1), indices[0].range)?;
        let value = match (variable, &sizes[indices.len()..]) {
            (None, []) => self.read(signals[0], ty, steps),
            (None, rest) => self.new_array(Array {
                elements: signals[..].into(),
                sizes: rest.to_vec(),
                ty,
                steps,
            }),
            (Some(range), _) => {
                let case = |(part, &signal): (&(FormulaId, usize), _)| {
                    (part.0, Operand { value: self.read(signal, ty, steps), range })
                };
                let cases: Vec<_> = parts.iter().zip(&signals).map(case).collect();
                self.select(&cases, Some(ty), guard)?
            }
        };
        Ok((value, signals))
    }

    /// What `indices` select from a table. There must be no more indices than it has sizes.
    pub(crate) fn look_up(&mut self, table: usize, indices: &[Operand]) -> Outcome<Value> {
        let Table { values, sizes } = self.tables[table].clone();
        let Selection { parts, length, guard, variable } = self.selection(&sizes, indices)?;
        let first = parts[0].1;
        self.spend(length, indices[0].range)?;
        let Some(range) = variable else {
            let (values, sizes) = (&values[first..first + length], sizes[indices.len()..].to_vec());
            let row = Table { values: values.into(), sizes };
            return Ok(if row.sizes.is_empty() { values[0] } else { self.new_table(row) });
        };
        let case = |&(when, at): &(FormulaId, usize)| (when, Operand { value: values[at], range });
        let mut cases: Vec<_> = parts.iter().map(case).collect();
        if values[first].sort() != Sort::Case {
            return self.select(&cases, None, guard);
        }
        let Some((ty, positions)) = self.common_enumeration(&values) else {
            let message = "an index that depends on signals needs values of one enumeration";
            return fail(Code::TypeMismatch, range, message);
        };
        for (case, part) in cases.iter_mut().zip(parts) {
            case.1.value = positions[part.1];
        }
        self.select(&cases, Some(ty), guard)
    }

    /// An enumeration that all of `values` belong to, and them with each name as its position.
    fn common_enumeration(&self, values: &[Value]) -> Option<(TypeId, Vec<Value>)> {
        self.types.iter().enumerate().find_map(|(id, candidate)| {
            let Type::Enumeration(names) = &candidate.ty else { return None };
            let position = |&value: &Value| match value {
                Value::Member(member) => {
                    let at = names.iter().position(|it| *it == self.member_names[member])?;
                    Some(Value::Number(at as i64))
                }
                Value::Enumerated(term) => {
                    (self.types[self.terms[term].ty?.0].ty == candidate.ty).then_some(value)
                }
                _ => None,
            };
            Some((TypeId(id), values.iter().map(position).collect::<Option<_>>()?))
        })
    }

    fn selection(&mut self, sizes: &[usize], indices: &[Operand]) -> Outcome<Selection> {
        let mut parts = vec![(self.formulas.constant(true), 0)];
        let (mut length, mut guard, mut variable) = (sizes.iter().product::<usize>(), None, None);
        for (&index, &size) in indices.iter().zip(sizes) {
            length /= size;
            if let Value::Number(at) = index.value {
                let Some(at) = usize::try_from(at).ok().filter(|&at| at < size) else {
                    let message = format!(
                        "index {at} is outside this array, whose indices are 0..{}",
                        size - 1
                    );
                    return fail(Code::Evaluation, index.range, message);
                };
                parts.iter_mut().for_each(|part| part.1 += at * length);
                continue;
            }
            let Guarded { term, guard: own_guard, .. } = self.term(index)?;
            self.spend(COLUMN_COST * term.cost() * parts.len() * size, index.range)?;
            let mut finer = Vec::new();
            for at in 0..size {
                let is_at = term.within(&[(at as i128, at as i128)], &mut self.formulas);
                for &(when, start) in &parts {
                    finer
                        .push((Circuits(&mut self.formulas).and(when, is_at), start + at * length));
                }
            }
            let in_range = term.within(&[(0, size as i128 - 1)], &mut self.formulas);
            let in_range = self.both(own_guard, Some(in_range));
            (parts, guard, variable) = (finer, self.both(guard, in_range), Some(index.range));
        }
        if let Some(range) = variable.filter(|_| indices.len() < sizes.len()) {
            let message = "an index that depends on signals must select one element, not a row";
            return fail(Code::Evaluation, range, message);
        }
        Ok(Selection { parts, length, guard, variable })
    }

    /// The value of the one case whose condition holds. There must be some, and all of one sort.
    pub(crate) fn select(
        &mut self,
        cases: &[(FormulaId, Operand)],
        ty: Option<TypeId>,
        mut guard: Option<FormulaId>,
    ) -> Outcome<Value> {
        let (mut formulas, mut terms) = (Vec::new(), Vec::new());
        for &(when, operand) in cases {
            let case = self.term(operand)?;
            let own_guard = case.guard.map(|it| self.formulas.implication(when, it));
            guard = self.both(guard, own_guard);
            match operand.value.sort() {
                Sort::Formula => formulas.push((when, self.formula(operand)?)),
                _ => terms.push((when, case.term)),
            }
        }
        if !terms.is_empty() {
            let term = Term::select(&terms, &mut self.formulas);
            return Ok(self.new_term(term, ty, guard));
        }
        let formula = Circuits(&mut self.formulas).select(formulas);
        let formula = self.guarded(formula, guard);
        Ok(guard.map_or(Value::Formula(formula), |guard| Value::Element { formula, guard }))
    }
}

fn check_size(term: &Term, range: TextRange) -> Outcome<()> {
    if !term.is_too_large() {
        return Ok(());
    }
    let message = format!("this term can be past the limit of ±2^{}", MAX_MAGNITUDE.ilog2());
    fail(Code::Limit, range, message)
}
