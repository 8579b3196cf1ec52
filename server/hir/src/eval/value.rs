//! The values of expressions, and the tables that they point into.

use std::ops::Range;
use std::rc::Rc;

use indexmap::IndexSet;
use ltlskel_model::{FormulaId, Formulas, Signal, Type};
use ltlskel_syntax::limits::{MAX_PROBLEMS, MAX_STEPS};
use ltlskel_syntax::problem::{Outcome, fail};
use ltlskel_syntax::tree::Kind;
use ltlskel_syntax::{Code, Problem};
use rowan::TextRange;
use rustc_hash::FxHashMap;

use super::bounded::Expander;
use super::terms::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Value {
    Number(i64),
    Truth(bool),
    Formula(FormulaId),
    /// Equal sets have one index, so that sets of sets compare and drop without recursion.
    Set(usize),
    Bus(usize),
    /// A value of a TLSF enumeration.
    Case(usize),
    /// A number that depends on signals, as an index into `Store::terms`.
    Numeric(usize),
    /// A value of an enumeration that depends on signals, as an index into `Store::terms`.
    Enumerated(usize),
    /// A value of an enumeration, as an index into `Store::member_names`. Several may share it.
    Member(usize),
    /// A Boolean that a signal selects from an array. `guard` says that the index is in range.
    Element {
        formula: FormulaId,
        guard: FormulaId,
    },
    Array(usize),
    /// An array of any values, as an index into `Store::tables`.
    Table(usize),
    Range(usize),
    Type(TypeId),
    /// It has an error, which has been reported.
    Invalid,
}

/// A position in `Store::types`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TypeId(pub(crate) usize);

pub(crate) struct NamedType {
    pub(crate) name: Option<String>,
    pub(crate) ty: Type,
}

/// The type of a value, as far as operators tell types apart. A truth value is a formula.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sort {
    Number,
    Formula,
    Set,
    Bus,
    Case,
    Array,
    Type,
}

impl Sort {
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Sort::Number => "a number",
            Sort::Formula => "a formula",
            Sort::Set => "a set",
            Sort::Bus => "a bus",
            Sort::Case => "a value of an enumeration",
            Sort::Array => "an array",
            Sort::Type => "a type",
        }
    }

    /// The sort that each operand of this operator must have, if there is only one.
    pub(crate) fn of_operands(operator: Kind) -> Option<Sort> {
        use Kind::*;
        Some(match operator {
            Plus | Minus | Times | Divide | Modulo => Sort::Number,
            Less | AtMost | Greater | AtLeast => Sort::Number,
            Union | Intersection | Difference | Size | Min | Max => Sort::Set,
            SizeOf => Sort::Bus,
            Equal | Unequal | In => return None,
            _ => Sort::Formula,
        })
    }

    pub(crate) fn of_result(operator: Kind) -> Sort {
        use Kind::*;
        match operator {
            Plus | Minus | Times | Divide | Modulo | Size | SizeOf | Min | Max => Sort::Number,
            Union | Intersection | Difference => Sort::Set,
            _ => Sort::Formula,
        }
    }
}

impl Value {
    pub(crate) fn sort(self) -> Sort {
        match self {
            Value::Number(_) | Value::Numeric(_) => Sort::Number,
            Value::Truth(_) | Value::Formula(_) | Value::Element { .. } | Value::Invalid => {
                Sort::Formula
            }
            Value::Set(_) => Sort::Set,
            Value::Bus(_) => Sort::Bus,
            Value::Case(_) | Value::Member(_) | Value::Enumerated(_) => Sort::Case,
            Value::Array(_) | Value::Table(_) => Sort::Array,
            Value::Range(_) | Value::Type(_) => Sort::Type,
        }
    }
}

#[derive(Clone)]
pub(crate) struct Bus {
    pub(crate) bits: Rc<[Signal]>,
    /// The index of the first bit, which is 0 unless the bus is declared by a range.
    pub(crate) first: i64,
    /// The values of its enumeration; empty if it has none.
    pub(crate) cases: Range<usize>,
}

/// A term that may come from an index that depends on signals.
#[derive(Clone)]
pub(crate) struct Guarded {
    pub(crate) term: Term,
    /// The type that it was declared with; `None` for the result of arithmetic.
    pub(crate) ty: Option<TypeId>,
    /// That all indices in it are in range.
    pub(super) guard: Option<FormulaId>,
}

/// An array, or the part of one that some leading indices select.
#[derive(Clone)]
pub(crate) struct Array {
    /// Row by row.
    pub(crate) elements: Rc<[Signal]>,
    pub(crate) sizes: Vec<usize>,
    pub(crate) ty: TypeId,
    /// How many steps from now it is read.
    pub(crate) steps: usize,
}

/// An array whose elements are any values, as a definition lists them.
#[derive(Clone)]
pub(crate) struct Table {
    /// Row by row.
    pub(crate) values: Rc<[Value]>,
    pub(crate) sizes: Vec<usize>,
}

/// A value, and the expression that it came from.
#[derive(Clone, Copy)]
pub(crate) struct Operand {
    pub(crate) value: Value,
    pub(crate) range: TextRange,
}

impl Operand {
    pub(crate) fn mismatch<T>(self, wanted: &str) -> Outcome<T> {
        let found = match self.value {
            Value::Truth(_) => "a truth value",
            value => value.sort().noun(),
        };
        fail(Code::Evaluation, self.range, format!("expected {wanted}, but this is {found}"))
    }

    pub(crate) fn expect(self, sort: Sort) -> Outcome<()> {
        if self.value.sort() == sort { Ok(()) } else { self.mismatch(sort.noun()) }
    }

    pub(crate) fn is_constant(self) -> bool {
        matches!(self.value, Value::Number(_) | Value::Truth(_) | Value::Member(_))
    }

    /// A number of steps, as in a bound.
    pub(crate) fn steps(self) -> Outcome<usize> {
        usize::try_from(self.number()?)
            .or_else(|_| fail(Code::Evaluation, self.range, "a number of steps cannot be negative"))
    }

    pub(crate) fn number(self) -> Outcome<i64> {
        match self.value {
            Value::Number(number) => Ok(number),
            Value::Numeric(_) => fail(
                Code::Evaluation,
                self.range,
                "expected a constant, but this depends on signals",
            ),
            _ => self.mismatch("a number"),
        }
    }
}

#[derive(Default)]
pub(crate) struct Store<'a> {
    pub(crate) formulas: Formulas,
    pub(crate) expander: Expander,
    pub(crate) buses: Vec<Bus>,
    /// For each value of an enumeration, the bit patterns that stand for it.
    pub(crate) cases: Vec<Rc<[&'a str]>>,
    pub(crate) types: Vec<NamedType>,
    pub(crate) member_names: IndexSet<String>,
    pub(crate) terms: Vec<Guarded>,
    pub(crate) arrays: Vec<Array>,
    pub(crate) tables: Vec<Table>,
    /// The two ends of each range, both included.
    pub(crate) ranges: Vec<[Operand; 2]>,
    pub(crate) warnings: Vec<Problem>,
    sets: Vec<Rc<[Value]>>,
    set_ids: FxHashMap<Rc<[Value]>, usize>,
    steps: usize,
}

impl Store<'_> {
    /// Counts work that the size of the text does not bound.
    pub(crate) fn spend(&mut self, steps: usize, range: TextRange) -> Outcome<()> {
        self.steps = self.steps.saturating_add(steps);
        if !self.is_exhausted() {
            return Ok(());
        }
        let message = format!(
            "expanding this takes more than the limit of {MAX_STEPS} steps; is a parameter too large?"
        );
        fail(Code::Limit, range, message)
    }

    pub(crate) fn is_exhausted(&self) -> bool {
        self.steps > MAX_STEPS
    }

    /// Records that syfco refuses the expression at `range`, or reads it differently. An expression
    /// that is evaluated many times gets one warning.
    pub(crate) fn warn(&mut self, range: TextRange, message: &str) {
        if self.warnings.len() < MAX_PROBLEMS && self.warnings.iter().all(|it| it.range != range) {
            self.warnings.push(Problem::new(Code::NonstandardTlsf, range, message));
        }
    }

    pub(crate) fn formula(&mut self, operand: Operand) -> Outcome<FormulaId> {
        match operand.value {
            Value::Formula(formula) | Value::Element { formula, .. } => Ok(formula),
            Value::Invalid => Ok(self.formulas.constant(true)),
            Value::Truth(value) => Ok(self.formulas.constant(value)),
            _ => operand.mismatch("a formula"),
        }
    }

    pub(crate) fn new_type(&mut self, name: Option<String>, ty: Type) -> TypeId {
        self.types.push(NamedType { name, ty });
        TypeId(self.types.len() - 1)
    }

    /// The values that a variable takes in a set, a range or a type.
    pub(crate) fn domain(&mut self, operand: Operand) -> Outcome<Vec<Value>> {
        let (min, max) = match operand.value {
            Value::Invalid => return Ok(Vec::new()),
            Value::Range(id) => (self.ranges[id][0].number()?, self.ranges[id][1].number()?),
            Value::Type(id) => match self.types[id.0].ty.clone() {
                Type::Boolean => return Ok(vec![Value::Truth(false), Value::Truth(true)]),
                Type::Range { min, max } => (min, max),
                Type::Enumeration(names) => {
                    self.spend(names.len(), operand.range)?;
                    let member = |name| self.member_names.get_index_of(name).map(Value::Member);
                    return Ok(names.iter().filter_map(member).collect());
                }
            },
            _ => {
                let mut values = Vec::new();
                for &value in self.members(operand)?.iter() {
                    match value {
                        Value::Range(_) => {
                            values.extend(self.domain(Operand { value, ..operand })?)
                        }
                        _ => values.push(value),
                    }
                }
                return Ok(values);
            }
        };
        self.numbers([min.into(), 1, max.into()], operand.range)
    }

    pub(crate) fn new_set(&mut self, mut members: Vec<Value>) -> Value {
        members.sort_unstable();
        members.dedup();
        let entry = self.set_ids.entry(members.into());
        Value::Set(*entry.or_insert_with_key(|members| {
            self.sets.push(members.clone());
            self.sets.len() - 1
        }))
    }

    /// The members of a set, in rising order. Whoever asks is taken to look at all of them.
    pub(crate) fn members(&mut self, operand: Operand) -> Outcome<Rc<[Value]>> {
        let Value::Set(index) = operand.value else { return operand.mismatch("a set") };
        self.spend(self.sets[index].len(), operand.range)?;
        Ok(self.sets[index].clone())
    }

    /// The sort that all members of a set have; `None` for the empty set.
    pub(crate) fn member_sort(&self, operand: Operand) -> Outcome<Option<Sort>> {
        let Value::Set(index) = operand.value else { return operand.mismatch("a set") };
        Ok(self.sets[index].first().map(|it| it.sort()))
    }

    /// The numbers from `first` in strides of `stride`, as far as `last`.
    pub(crate) fn numbers(
        &mut self,
        [first, stride, last]: [i128; 3],
        range: TextRange,
    ) -> Outcome<Vec<Value>> {
        if stride == 0 {
            return fail(Code::Evaluation, range, "the first two members of a range must differ");
        }
        let count = if (last - first).signum() == -stride.signum() {
            0
        } else {
            (last - first) / stride + 1
        };
        self.spend(usize::try_from(count).unwrap_or(usize::MAX), range)?;
        Ok((0..count).map(|i| Value::Number((first + i * stride) as i64)).collect())
    }
}

pub(crate) fn too_large<T>(range: TextRange) -> Outcome<T> {
    fail(Code::Limit, range, "this number is past the limit of 64 bits")
}
