//! Writes basic TLSF.
//!
//! Where all guarantees rely on all assumptions, `ASSUME` and `GUARANTEE` are enough. Otherwise
//! the assumptions that all share go to `INITIALLY`, and a guarantee that relies on only some of
//! the rest goes to `PRESET`, behind those. `ASSUME` still lists the rest, which keeps the runs.

use ltlskel_model::{
    BinaryOp, FormulaId, Formulas, Node, Notation, Spec, StatementId, Timing, UnaryOp,
};
use ltlskel_syntax::print::Printer;
use ltlskel_syntax::tlsf::{is_heading, is_reserved};
use ltlskel_syntax::{Parens, directive};

use super::strict::{StrictParts, conjuncts};
use super::{
    ConvertError, Converted, Names, assumptions, has_past, in_bits, note_on_allows, promises, write,
};
use crate::SourceMap;
use crate::tlsf::timing_word;

/// The spec as a TLSF text with the same runs and contract. Its `TARGET` is `target`, if one is given.
/// `map` gives the names of the claims.
pub fn to_tlsf(
    spec: &Spec,
    map: &SourceMap,
    title: &str,
    target: Option<Timing>,
) -> Result<Converted<String>, ConvertError> {
    let (encoded, mut notes) = in_bits(spec);
    let (strict, spec) = (StrictParts::of(&encoded, spec), &*encoded);
    notes.extend(note_on_allows(spec));
    if has_past(spec) {
        notes.push(
            "past operators are an extension of TLSF 1.1, which not every tool reads".to_owned(),
        );
    }
    let names = Names::new(spec, is_identifier, &mut notes);
    let mut out = info(title, spec.timing, target.unwrap_or(spec.timing), strict.kept.is_some());
    for (section, names) in [("INPUTS", &names.inputs), ("OUTPUTS", &names.outputs)] {
        let lines: String = names.iter().map(|name| format!("    {name};\n")).collect();
        out += &format!("  {section} {{\n{lines}  }}\n");
    }
    let (mut formulas, lowered) = for_syfco(&spec.formulas);
    let sections = match strict.kept {
        Some(kept) => strict_sections(spec, &strict, kept, &lowered).to_vec(),
        None => sections(spec, &mut formulas, &lowered).to_vec(),
    };
    let name = |signal, out: &mut String| out.push_str(names.get(signal));
    let printer = Printer {
        phrases: &[],
        spec,
        formulas: &formulas,
        name: &name,
        parens: Parens::Full,
        notation: Notation::Tlsf,
    };
    for (section, entries) in sections.into_iter().filter(|it| !it.1.is_empty()) {
        out += &format!("  {section} {{\n");
        for entry in entries {
            out += "    ";
            write(&printer, entry, &mut out)?;
            out += ";\n";
        }
        out += "  }\n";
    }
    out += "}\n";
    for (at, claim) in spec.claims.iter().enumerate() {
        out += &format!("// {} {} ", directive::PREFIX, claim.kind.keyword());
        let name = map.claims.get(at).and_then(|it| it.name.as_deref());
        if let Some(name) = name.filter(|it| is_identifier(it)) {
            out += &format!("{name}: ");
        }
        let (formulas, lowered) = for_syfco(&claim.formula.formulas);
        let printer = Printer { formulas: &formulas, ..printer };
        write(&printer, lowered[claim.formula.root.index()], &mut out)?;
        out.push('\n');
    }
    Ok(Converted { result: out, notes })
}

fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic() || "_@".contains(c))
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "_@'".contains(c))
        && !is_reserved(name)
        && !is_heading(name)
}

fn info(title: &str, timing: Timing, target: Timing, is_strict: bool) -> String {
    let strict = if is_strict { ",Strict" } else { "" };
    let title = title.replace(|c: char| c == '"' || c == '\\' || c.is_control(), "_");
    let [timing, target] = [timing, target].map(timing_word);
    format!(
        "INFO {{\n  TITLE:       \"{title}\"\n  DESCRIPTION: \"Converted by ltlskel\"\n  \
         SEMANTICS:   {timing}{strict}\n  TARGET:      {target}\n}}\n\nMAIN {{\n"
    )
}

fn sections(
    spec: &Spec,
    formulas: &mut Formulas,
    lowered: &[FormulaId],
) -> [(&'static str, Vec<FormulaId>); 4] {
    let stated = |id: &StatementId| lowered[spec.statement(*id).formula.index()];
    let (common, others) = assumptions(spec);
    let (mut preset, mut guaranteed) = (Vec::new(), Vec::new());
    for (scope, promises) in spec.scopes.iter().zip(promises(spec)).filter(|it| !it.1.is_empty()) {
        let own: Vec<_> =
            scope.iter().filter(|id| common.binary_search(id).is_err()).map(stated).collect();
        let promises = promises.iter().map(|it| lowered[it.1.index()]);
        if own.len() == others.len() {
            guaranteed.extend(promises);
        } else if own.is_empty() {
            preset.extend(promises);
        } else {
            let (premise, conclusion) = (formulas.all(own), formulas.all(promises));
            preset.push(formulas.binary(BinaryOp::Implies, premise, conclusion));
        }
    }
    let [mut initial, mut assumed] =
        [common, others].map(|ids| ids.iter().map(stated).collect::<Vec<_>>());
    if assumed.is_empty() {
        std::mem::swap(&mut initial, &mut assumed);
    }
    [("INITIALLY", initial), ("PRESET", preset), ("ASSUME", assumed), ("GUARANTEE", guaranteed)]
}

/// TLSF's `Strict` is Spectra's game, so each part of a Spectra spec has a section of its own.
fn strict_sections(
    spec: &Spec,
    strict: &StrictParts,
    kept: FormulaId,
    lowered: &[FormulaId],
) -> [(&'static str, Vec<FormulaId>); 6] {
    let formulas = &spec.formulas;
    let mut initially =
        Vec::from_iter(strict.start.into_iter().flat_map(|it| conjuncts(formulas, it)));
    let require = conjuncts(formulas, kept);
    let (mut preset, mut assert, mut assume, mut guarantee) =
        <(Vec<_>, Vec<_>, Vec<_>, Vec<_>)>::default();
    for id in spec.statement_ids() {
        let statement = spec.statement(id);
        let has = |op| {
            let mut nodes =
                formulas.subformulas([statement.formula]).into_iter().map(|it| formulas.node(it));
            nodes.any(|node| matches!(node, Node::Unary(own, _) if own == op))
        };
        match (strict.owed(id), statement.is_assumption()) {
            (Some(owed), _) => {
                preset.extend(&owed.initial);
                assert.extend(&owed.transitions);
            }
            (None, true) if has(UnaryOp::Finally) => assume.push(statement.formula),
            (None, false) if has(UnaryOp::Finally) => guarantee.push(statement.formula),
            // `start` and `kept` have these.
            (None, true) if has(UnaryOp::Globally) => {}
            (None, true) => initially.push(statement.formula),
            (None, false) => preset.push(statement.formula),
        }
    }
    let sections = [
        ("INITIALLY", initially),
        ("PRESET", preset),
        ("REQUIRE", require),
        ("ASSERT", assert),
        ("ASSUME", assume),
        ("GUARANTEE", guarantee),
    ];
    sections
        .map(|(name, entries)| (name, entries.into_iter().map(|it| lowered[it.index()]).collect()))
}

/// A copy of `from` that syfco reads rightly, and where each formula went.
///
/// TLSF lacks `xor` and `M`. And syfco's simplifier, which runs even when no simplification is
/// asked for, puts `a` in the place of `b` in `!(!a <-> b)` and in `a S O b`.
fn for_syfco(from: &Formulas) -> (Formulas, Vec<FormulaId>) {
    let (mut to, mut copies) = (Formulas::default(), Vec::<FormulaId>::new());
    for node in (0..from.len()).map(|i| from.node(FormulaId::new(i))) {
        let copy = match node {
            Node::Unary(UnaryOp::Not, a) => negation(&mut to, copies[a.index()]),
            Node::Unary(op, a) => to.unary(op, copies[a.index()]),
            Node::Binary(op, a, b) => match (op, copies[a.index()], copies[b.index()]) {
                (BinaryOp::Xor, a, b) => {
                    let same = to.binary(BinaryOp::Iff, a, b);
                    negation(&mut to, same)
                }
                (BinaryOp::Since, _, b) if matches!(to.node(b), Node::Unary(UnaryOp::Once, _)) => b,
                (BinaryOp::StrongRelease, a, b) => {
                    let both = to.binary(BinaryOp::And, a, b);
                    to.binary(BinaryOp::Until, b, both)
                }
                (op, a, b) => to.binary(op, a, b),
            },
            atom => to.add(atom),
        };
        copies.push(copy);
    }
    (to, copies)
}

/// `!formula`, but `a <-> b` in place of `!(!a <-> b)`.
fn negation(formulas: &mut Formulas, formula: FormulaId) -> FormulaId {
    if let Node::Binary(BinaryOp::Iff, left, b) = formulas.node(formula)
        && let Node::Unary(UnaryOp::Not, a) = formulas.node(left)
    {
        return formulas.binary(BinaryOp::Iff, a, b);
    }
    formulas.unary(UnaryOp::Not, formula)
}
