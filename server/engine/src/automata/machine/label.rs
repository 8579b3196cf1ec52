//! One output's label in one node of a machine, as BDDs.
//!
//! For an output that is not Boolean the label is a relation between inputs and values. So labels
//! are compared, and machines minimised, without listing values. Only [`Possible::cases`] lists.

use std::rc::Rc;

use itertools::Itertools;
use ltlskel_bdd::{Bdd, Manager};
use ltlskel_model::{OutputId, Value, ValueSet};

use crate::automata::symbolic::{Alphabet, Field};

/// The values that runs give an output, for each input. An input without an edge has none.
///
/// Two labels of one output are equal exactly if they say the same.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Possible {
    /// The inputs on which it can be false, and those on which it can be true.
    Boolean([Bdd; 2]),
    /// A function of the inputs and of the output's field. It holds for canonical codes only.
    Relation(Bdd, Rc<Field>),
}

impl Possible {
    /// The label that gives each set of `values` on the inputs of `when` that are in `domain`.
    pub(crate) fn from_cases(
        cases: &[(&ValueSet, &Bdd)],
        domain: &Bdd,
        field: &Field,
        manager: &Manager,
    ) -> Possible {
        if field.is_boolean {
            return Possible::Boolean([Value::FALSE, Value::TRUE].map(|value| {
                let having = cases.iter().filter(|(values, _)| values.contains(value));
                &manager.any(having.map(|&(_, when)| when.clone())) & domain
            }));
        }
        let pairs = cases.iter().map(|&(values, when)| when & &field.is_in(manager, values));
        Possible::Relation(&manager.any(pairs) & domain, Rc::new(field.clone()))
    }

    /// Each set of values with the inputs that give it, in the order of a [`Label`](ltlskel_model::Label).
    pub(crate) fn cases(&self, alphabet: &Alphabet) -> Vec<(ValueSet, Bdd)> {
        match self {
            Possible::Boolean([low, high]) => {
                let cases = [
                    (true.into(), high - low),
                    (false.into(), low - high),
                    (ValueSet::all(Value::TRUE), low & high),
                ];
                cases.into_iter().filter(|(_, when)| !when.is_false()).collect()
            }
            Possible::Relation(relation, field) => {
                let classes = alphabet.split(relation).into_iter();
                let cases =
                    classes.map(|(when, values)| (field.values(&alphabet.manager, &values), when));
                cases
                    .sorted_by_cached_key(|(values, _)| (values.is_open(), values.clone()))
                    .collect()
            }
        }
    }

    /// The inputs that give some value.
    pub(crate) fn domain(&self, manager: &Manager) -> Bdd {
        match self {
            Possible::Boolean([low, high]) => low | high,
            Possible::Relation(relation, field) => relation.exists(&field.var_set(manager)),
        }
    }

    /// The inputs on which `other`, a label of the same output, gives another set.
    pub(crate) fn differing(&self, other: &Possible, manager: &Manager) -> Bdd {
        self.zip(other, |ours, theirs| ours ^ theirs).domain(manager)
    }

    /// The least value that just one of the two labels gives on some input, with those inputs.
    pub(crate) fn first_difference(
        &self,
        other: &Possible,
        manager: &Manager,
    ) -> Option<(Value, Bdd)> {
        match (self, other) {
            (Possible::Boolean(ours), Possible::Boolean(theirs)) => {
                let side = (0..2).find(|&side| ours[side] != theirs[side])?;
                Some((Value(side as u32), &ours[side] ^ &theirs[side]))
            }
            (Possible::Relation(ours, field), Possible::Relation(theirs, _)) => {
                let differing = ours ^ theirs;
                let value = field.least(manager, &differing)?;
                Some((value, differing.restrict(&field.is(manager, value))))
            }
            _ => unreachable!("the labels are of one output"),
        }
    }

    /// The same, but with every value of the type on `inputs`.
    pub(crate) fn opened_on(&self, inputs: &Bdd, manager: &Manager) -> Possible {
        let added = match self {
            Possible::Boolean(_) => inputs.clone(),
            Possible::Relation(_, field) => inputs & &field.at_most(manager, field.last),
        };
        self.map(|function| function | &added)
    }

    /// Applies `change`, which must treat all values alike, to its functions.
    pub(crate) fn map(&self, change: impl Fn(&Bdd) -> Bdd) -> Possible {
        self.zip(self, |function, _| change(function))
    }

    fn zip(&self, other: &Possible, join: impl Fn(&Bdd, &Bdd) -> Bdd) -> Possible {
        match (self, other) {
            (Possible::Boolean(a), Possible::Boolean(b)) => {
                Possible::Boolean([0, 1].map(|side| join(&a[side], &b[side])))
            }
            (Possible::Relation(a, field), Possible::Relation(b, _)) => {
                Possible::Relation(join(a, b), field.clone())
            }
            _ => unreachable!("the labels are of one output"),
        }
    }

    /// The values that `letters`, a set over all signals, give `output` on each input.
    pub(crate) fn of_letters(letters: &Bdd, output: OutputId, alphabet: &Alphabet) -> Possible {
        let (manager, field) = (&alphabet.manager, alphabet.output(output));
        if field.is_boolean {
            return Possible::Boolean(
                [Value::FALSE, Value::TRUE].map(|value| {
                    letters.and_exists(&field.is(manager, value), &alphabet.output_set)
                }),
            );
        }
        let mut relation = letters.exists(&alphabet.outputs_besides(output));
        // A strategy may play any code of the last value.
        if let Some(canonical) = field.canonical(manager) {
            let past_last = relation.and_exists(&!&canonical, &field.var_set(manager));
            relation = &(&relation & &canonical) | &(&past_last & &field.is(manager, field.last));
        }
        Possible::Relation(relation, Rc::new(field.clone()))
    }

    /// All values that `letters` give `output` on any input, for each input of `domain`.
    pub(crate) fn of_letters_unseen(
        letters: &Bdd,
        domain: &Bdd,
        output: OutputId,
        alphabet: &Alphabet,
    ) -> Possible {
        let (manager, field) = (&alphabet.manager, alphabet.output(output));
        if field.is_boolean {
            return Possible::Boolean([Value::FALSE, Value::TRUE].map(|value| {
                if letters.meets(&field.is(manager, value)) {
                    domain.clone()
                } else {
                    manager.constant(false)
                }
            }));
        }
        Possible::Relation(&field.project(manager, letters) & domain, Rc::new(field.clone()))
    }
}
