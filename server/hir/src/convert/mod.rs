//! Writes a spec in another language, with the same contract.

pub(crate) mod formula;
pub(crate) mod ltl;
mod strict;
pub(crate) mod tlsf;

use std::borrow::Cow;

use ltlskel_model::{Bits, FormulaId, Role, Signal, Spec, StatementId, Type, Value, Variable};
use ltlskel_syntax::MAX_BYTES;
use ltlskel_syntax::print::Printer;
use ltlskel_syntax::problem::excerpt;
use rustc_hash::FxHashSet;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Converted<T> {
    pub result: T,
    /// What the user must know because the target cannot say it.
    pub notes: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ConvertError {
    #[error("written out, the spec is larger than the limit of {} MiB", MAX_BYTES >> 20)]
    TooLarge,
    #[error("the spec has past operators (`Y`, `H`, `O`, `S`), which ltlsynt and Strix lack")]
    PastOperators,
}

fn write(printer: &Printer, formula: FormulaId, out: &mut String) -> Result<(), ConvertError> {
    printer.write(formula, out, MAX_BYTES).then_some(()).ok_or(ConvertError::TooLarge)
}

/// The guarantees of each scope, with what they promise.
///
/// Writing the promise alone loses no run: together with the assumptions, which every run
/// satisfies, it implies the guarantee's own formula.
fn promises(spec: &Spec) -> Vec<Vec<(StatementId, FormulaId)>> {
    let mut promises = vec![Vec::new(); spec.scopes.len()];
    for id in spec.statement_ids() {
        if let Role::Guarantee { scope, promise } = spec.statement(id).role {
            promises[scope.index()].push((id, promise));
        }
    }
    promises
}

/// The assumptions that every guarantee relies on, and the others.
fn assumptions(spec: &Spec) -> (Vec<StatementId>, Vec<StatementId>) {
    let (mut uses, mut scopes) = (vec![0; spec.statements.len()], 0);
    for (scope, _) in spec.scopes.iter().zip(promises(spec)).filter(|it| !it.1.is_empty()) {
        scopes += 1;
        scope.iter().for_each(|id| uses[id.index()] += 1);
    }
    let all = spec.statement_ids().filter(|&id| spec.statement(id).is_assumption());
    all.partition(|id| uses[id.index()] == scopes)
}

fn has_past(spec: &Spec) -> bool {
    spec.formulas.has_past(spec.statements.iter().map(|it| it.formula))
}

/// The signals' names in a language that cannot quote them.
struct Names {
    inputs: Vec<String>,
    outputs: Vec<String>,
}

impl Names {
    /// Keeps the names that `is_valid` accepts. It must accept any word of letters, digits and
    /// `_` that starts with `s_`.
    fn new(spec: &Spec, is_valid: fn(&str) -> bool, notes: &mut Vec<String>) -> Names {
        let mut taken: FxHashSet<_> =
            spec.inputs.iter().chain(&spec.outputs).map(|it| it.name.clone()).collect();
        let mut clashes = 1;
        let mut rename = |Variable { name, .. }: &Variable| {
            if is_valid(name) {
                return name.clone();
            }
            let plain = name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
            let stem = if is_valid(&plain) { plain } else { format!("s_{plain}") };
            let mut new = stem.clone();
            while !taken.insert(new.clone()) {
                clashes += 1;
                new = format!("{stem}_{clashes}");
            }
            notes.push(format!(
                "`{}` is not a name there, and becomes `{}`",
                excerpt(name),
                excerpt(&new)
            ));
            new
        };
        let inputs = spec.inputs.iter().map(&mut rename).collect();
        Names { inputs, outputs: spec.outputs.iter().map(rename).collect() }
    }

    fn get(&self, signal: Signal) -> &str {
        match signal {
            Signal::Input(id) => &self.inputs[id.index()],
            Signal::Output(id) => &self.outputs[id.index()],
        }
    }
}

fn note_on_allows(spec: &Spec) -> Option<String> {
    let words = match (spec.allows.is_empty(), spec.acceptances.is_empty()) {
        (true, true) => return None,
        (false, true) => "`allow open`",
        (_, false) => "each `allow`",
    };
    Some(format!("{words} is left out; it only quiets warnings, and is no part of the contract"))
}

/// The spec over Booleans, and a sentence on the bits of each signal that was not one.
fn in_bits(spec: &Spec) -> (Cow<'_, Spec>, Vec<String>) {
    /// The codes of a longer enumeration are not listed.
    const MAX_LISTED: usize = 16;
    let mut notes = Vec::new();
    if spec.has_further_demands {
        notes.push(
            "the result may be realizable though the spec is not; a warning says why".to_owned(),
        );
    }
    if !spec.hidden.is_empty() {
        notes.push("the state of each pattern and trigger becomes an output".to_owned());
    }
    let spec = spec.unveiled();
    if !spec.is_typed() {
        return (spec, notes);
    }
    let (encoded, bits) = (spec.in_bits(), Bits::new(&spec));
    for signal in spec.signals().filter(|&it| spec.variable(it).ty != Type::Boolean) {
        let Variable { name, ty, .. } = spec.variable(signal);
        let (name, last) = (excerpt(name), ty.last());
        let names: Vec<_> =
            bits.of(signal).into_iter().map(|it| excerpt(&encoded.variable(it).name)).collect();
        let case = |value: Value| {
            format!("{:0width$b} is `{}`", value.0, excerpt(&ty.show(value)), width = names.len())
        };
        let mut codes = match ty {
            Type::Enumeration(values) if values.len() <= MAX_LISTED => {
                ty.all().values().map(case).collect::<Vec<_>>().join(", ")
            }
            _ => format!("{}, and so on until {}", case(Value(0)), case(last)),
        };
        if last.0.count_ones() < last.width() {
            codes += ", as is every higher code";
        }
        notes.push(match names.is_empty() {
            true => format!("`{name}` has only one value, and so no bits"),
            false => format!("`{name}` becomes the bits `{}`, where {codes}", names.join(" ")),
        });
    }
    (Cow::Owned(encoded), notes)
}
