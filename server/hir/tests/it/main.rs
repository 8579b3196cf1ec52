//! Tests of reading, through the crate's public interface.

mod allow_comments;
mod arithmetic;
mod convert;
mod foreign;
mod format;
mod implication;
mod junk;
mod language;
mod limits;
mod past;
mod problems;
mod properties;
mod saved;
mod spectra;
mod spectra_imports;
mod syfco;
mod tables;
mod tlsf;
mod type_errors;
mod types;

use std::fmt::Write;

use expect_test::Expect;
use ltlskel_hir::{Document, Options, Reading, read};
use ltlskel_model::{Role, Spec, Type, Variable};
use ltlskel_syntax::{Dialect, Fix, Parens, TextEdit, print_formula};

fn reading(text: &str, options: &Options) -> Reading {
    read(text, Dialect::detect("-".as_ref(), text), options)
}

fn spec_with(text: &str, options: &Options) -> Spec {
    let reading = reading(text, options);
    Spec::clone(&reading.spec.unwrap_or_else(|| panic!("{text}\n{:?}", reading.problems)))
}

fn spec(text: &str) -> Spec {
    spec_with(text, &Options::default())
}

fn formulas(spec: &Spec) -> Vec<String> {
    let print = |id| print_formula(spec, id, Parens::Clear, usize::MAX);
    spec.statements.iter().map(|it| print(it.formula)).collect()
}

fn contract(spec: &Spec) -> String {
    let (formulas, root) = spec.contract();
    print_formula(&Spec { formulas, ..spec.clone() }, root, Parens::Clear, usize::MAX)
}

/// Each signal's name, with its type unless that is Boolean.
fn declared(variables: &[Variable]) -> Vec<String> {
    let declare = |it: &Variable| match &it.ty {
        Type::Boolean => it.name.clone(),
        ty => format!("{}: {}", it.name, ty.written()),
    };
    variables.iter().map(declare).collect()
}

fn apply(text: &str, fix: &Fix) -> String {
    TextEdit::apply(&fix.edits, text)
}

/// The problems of a text and its spec, in short.
fn check_with(text: &str, options: &Options, expected: Expect) {
    let (reading, mut out) = (reading(text, options), String::new());
    for it in &reading.problems {
        writeln!(out, "{} at «{}»: {}", it.code.name(), &text[it.range], it.message).unwrap();
        for (range, message) in &it.related {
            writeln!(out, "  «{}»: {message}", &text[*range]).unwrap();
        }
        for fix in &it.fixes {
            writeln!(out, "  fix: {}", fix.title).unwrap();
        }
    }
    if let Some(spec) = &reading.spec {
        writeln!(
            out,
            "{:?} -> {:?}, {}",
            declared(&spec.inputs),
            declared(&spec.outputs),
            spec.timing.name()
        )
        .unwrap();
        for (statement, formula) in spec.statements.iter().zip(formulas(spec)) {
            let keyword = if statement.role == Role::Assumption { "assume " } else { "" };
            writeln!(out, "{keyword}{formula}").unwrap();
        }
    }
    expected.assert_eq(&out);
}

fn check(text: &str, expected: Expect) {
    check_with(text, &Options::default(), expected);
}

fn with_ins(names: &str) -> Options {
    Options { ins: Some(names.split(',').map(str::to_owned).collect()), ..Options::default() }
}

/// The codes of a text's problems.
fn codes(text: &str, options: &Options) -> Vec<&'static str> {
    reading(text, options).problems.iter().map(|it| it.code.name()).collect()
}

fn splitting() -> Options {
    Options { split_implication: true, ..Options::default() }
}

/// A TLSF file with these definitions, and this content of `MAIN`.
fn tlsf(definitions: &str, main: &str) -> String {
    format!(
        "INFO {{ TITLE: \"t\" DESCRIPTION: \"two\nlines\" SEMANTICS: Mealy TARGET: Mealy }}\n\
         GLOBAL {{ PARAMETERS {{ n = 2; }} DEFINITIONS {{ {definitions} }} }}\nMAIN {{ {main} }}\n"
    )
}

/// The text that the tokens of a document's tree cover.
fn tree_text(document: &Document) -> String {
    let elements = document.elements();
    elements.iter().filter(|it| it.is_token).map(|it| &document.text()[it.range]).collect()
}
