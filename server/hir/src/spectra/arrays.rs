//! Indices, definitions with dimensions, and the functions of a whole array.

use ltlskel_model::Node;
use ltlskel_syntax::problem::{Outcome, excerpt, fail};
use ltlskel_syntax::tree::{Kind, View};
use ltlskel_syntax::{Code, Problem};

use super::expressions::Spectra;
use crate::eval::{Evaluator, Operand, Sort, Table, Typed, Value};

impl<'a> Evaluator<'a, Spectra<'a>> {
    /// The values of a `define` with dimensions, from its rows or its elements.
    pub(super) fn table(&mut self, items: &[Operand]) -> Outcome<Value> {
        let (mut values, mut inner) = (Vec::new(), None);
        for &item in items {
            let (row, sizes) = match item.value {
                Value::Table(id) => {
                    (self.store.tables[id].values.to_vec(), self.store.tables[id].sizes.clone())
                }
                Value::Array(_) | Value::Type(_) | Value::Range(_) => {
                    return Err(self.mismatch(item, "a single value").into());
                }
                value => (vec![value], Vec::new()),
            };
            self.store.spend(row.len() + sizes.len(), item.range)?;
            if *inner.get_or_insert(sizes.clone()) != sizes {
                return fail(
                    Code::Evaluation,
                    item.range,
                    "this row has another size than the first",
                );
            }
            let sort = values.first().unwrap_or(&row[0]).sort();
            self.expect(Operand { value: row[0], ..item }, sort)?;
            values.extend(row);
        }
        let sizes = [items.len()].into_iter().chain(inner.unwrap_or_default()).collect();
        Ok(self.store.new_table(Table { values: values.into(), sizes }))
    }

    pub(super) fn element(
        &mut self,
        node: View<'a>,
        array: Operand,
        indices: &[Operand],
    ) -> Outcome<Value> {
        let (sizes, value) = match array.value {
            Value::Array(id) => {
                (self.store.arrays[id].sizes.clone(), self.element_of(node, id, array, indices)?)
            }
            Value::Table(id) => {
                let sizes = self.store.tables[id].sizes.clone();
                self.check_indices(array, sizes.len(), indices)?;
                (sizes, self.store.look_up(id, indices)?)
            }
            _ => return Err(self.mismatch(array, "an array").into()),
        };
        for (index, size) in indices.iter().zip(sizes) {
            let Value::Numeric(id) = index.value else { continue };
            let term = &self.store.terms[id].term;
            if term.min < 0 || term.max >= size as i128 {
                let message = format!(
                    "`{}` may be outside the indices 0..{}. Spectra refuses that; here the comparison \
                     or Boolean with this index is then false",
                    excerpt(self.language.text(index.range)),
                    size - 1,
                );
                self.language.warnings.push(Problem::new(
                    Code::NonstandardSpectra,
                    index.range,
                    message,
                ));
            }
        }
        Ok(value)
    }

    /// `array.all`, `array.sum` and their like.
    pub(super) fn aggregate(&mut self, node: View<'a>, array: Operand) -> Outcome<Value> {
        let values = match array.value {
            Value::Array(id) => self.store.elements(id, array.range)?,
            Value::Table(id) => self.store.tables[id].values.to_vec(),
            _ => return Err(self.mismatch(array, "an array").into()),
        };
        self.store.spend(values.len(), array.range)?;
        let mut elements: Vec<Operand> =
            values.into_iter().map(|value| Operand { value, ..array }).collect();
        let word = node.child(Kind::Aggregate).map_or("", View::text);
        let function = word.rsplit(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or(word);
        let takes_booleans = matches!(function, "all" | "any");
        match elements[0].value.sort() {
            Sort::Formula if function == "sum" => return self.store.count(&elements),
            Sort::Formula if takes_booleans => {}
            Sort::Number if !takes_booleans => {}
            _ if takes_booleans => return Err(self.mismatch(array, "an array of Booleans").into()),
            _ => return Err(self.mismatch(array, "an array of numbers").into()),
        }
        // Joining in pairs keeps the circuits shallow, and so short when they are written out.
        while elements.len() > 1 {
            let mut joined = Vec::new();
            for pair in elements.chunks(2) {
                let value = match (function, pair) {
                    ("all", &[a, b]) => self.store.binary(Kind::And, a, b)?,
                    ("any", &[a, b]) => self.store.binary(Kind::Or, a, b)?,
                    ("sum", &[a, b]) => self.calculate(Kind::Plus, a, b)?,
                    ("prod", &[a, b]) => self.calculate(Kind::Times, a, b)?,
                    ("min", &[a, b]) => self.extreme(Kind::Less, a, b)?,
                    (_, &[a, b]) => self.extreme(Kind::Greater, a, b)?,
                    _ => pair[0].value,
                };
                joined.push(Operand { value, ..array });
            }
            elements = joined;
        }
        Ok(elements[0].value)
    }

    /// `a` if `a order b` holds, and else `b`.
    fn extreme(&mut self, order: Kind, a: Operand, b: Operand) -> Outcome<Value> {
        let is_a = self.store.compare(order, a, b)?;
        if let Node::Constant(holds) = self.store.formulas.node(is_a) {
            return Ok(if holds { a.value } else { b.value });
        }
        let is_b = self.store.formulas.negation(is_a);
        self.store.select(&[(is_a, a), (is_b, b)], None, None)
    }
}
