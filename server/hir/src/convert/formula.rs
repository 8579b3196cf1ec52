//! Writes the contract as one formula, which is what ltlsynt and Strix take.

use ltlskel_model::{Notation, Spec, Timing, is_plain_name};
use ltlskel_syntax::ltl::starts_with_keyword;
use ltlskel_syntax::print::Printer;
use ltlskel_syntax::{Parens, Syntax};

use super::strict::StrictParts;
use super::{ConvertError, Converted, Names, has_past, in_bits, note_on_allows, write};

/// All names are made of letters, digits and `_`, and the formula holds no `'`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OneFormula {
    pub formula: String,
    pub inputs: Vec<String>,
    pub outputs: Vec<String>,
}

pub fn to_formula(spec: &Spec) -> Result<Converted<OneFormula>, ConvertError> {
    if has_past(spec) {
        return Err(ConvertError::PastOperators);
    }
    let (encoded, mut notes) = in_bits(spec);
    let (strict, spec) = (StrictParts::of(&encoded, spec), &*encoded);
    notes.extend(note_on_allows(spec));
    if !spec.claims.is_empty() {
        notes.push(
            "each `assert` and `possible` is left out; they are no part of the contract".to_owned(),
        );
    }
    if spec.statements.iter().any(|it| it.is_assumption()) {
        notes.push(
            "the formula is the same contract, but runs of it may break the assumptions, so it has \
             another skeleton; `--split-implication` reads its premises as assumptions again"
                .to_owned(),
        );
    }
    if spec.timing == Timing::Moore {
        notes.push(
            "a formula cannot say that the timing is `moore`: give ltlsynt `--semantics=moore`"
                .to_owned(),
        );
    }
    let is_valid = |name: &str| !name.is_empty() && is_plain_name(&format!("_{name}"));
    let names = Names::new(spec, is_valid, &mut notes);
    let name = |signal, out: &mut String| match names.get(signal) {
        name if is_safe_unquoted(name) => out.push_str(name),
        name => out.push_str(&format!("\"{name}\"")),
    };
    let (formulas, contract) = strict.merged(spec).contract();
    let printer = Printer {
        phrases: &[],
        spec,
        formulas: &formulas,
        name: &name,
        parens: Parens::Full,
        notation: Notation::Ltl,
    };
    let mut formula = String::new();
    write(&printer, contract, &mut formula)?;
    Ok(Converted {
        result: OneFormula { formula, inputs: names.inputs, outputs: names.outputs },
        notes,
    })
}

/// Whether Spot, Strix and each of our tables take `name` for a signal.
fn is_safe_unquoted(name: &str) -> bool {
    // A capital at the start of a name is an operator to those tools.
    let starts_small = name.starts_with(|c: char| c.is_ascii_lowercase());
    let is_spots_word = name == "first_match"
        || ["true", "false"].iter().any(|constant| name.eq_ignore_ascii_case(constant));
    starts_small
        && is_plain_name(name)
        && !is_spots_word
        && !starts_with_keyword(name)
        && Syntax::with_keyword(name).is_none()
}
