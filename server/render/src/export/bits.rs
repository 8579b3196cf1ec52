//! Machines over the bits of `Spec::in_bits`, for the formats that have only Booleans.

use itertools::Itertools;
use ltlskel_model::{Bits, Codes, Condition, InputId, ValueSet};

/// The same condition, on the bits of the inputs.
pub(super) fn encode(condition: &Condition, bits: &Bits) -> Condition {
    condition.substitute(&|input, values| has_code(&bits.inputs[input.index()], values, Codes::All))
}

/// The condition that `bits`, the most significant first, hold a code of one of `values`.
pub(super) fn has_code(bits: &[InputId], values: &ValueSet, codes: Codes) -> Condition {
    let prefixes = match values.only().filter(|_| codes == Codes::Canonical) {
        Some(value) => vec![(0..bits.len() as u32).rev().map(|k| value.bit(k)).collect_vec()],
        None => values.code_prefixes(),
    };
    let literal = |(&bit, value): (&InputId, bool)| Condition::Is(bit, value.into());
    Condition::any(prefixes.into_iter().map(|it| Condition::all(bits.iter().zip(it).map(literal))))
}
