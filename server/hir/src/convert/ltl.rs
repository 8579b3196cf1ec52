//! Writes our own language. Guarantees that rely on different assumptions go into units.

use ltlskel_model::{FormulaId, Notation, Spec, StatementId, Timing, quote_name};
use ltlskel_syntax::Parens;
use ltlskel_syntax::ltl::starts_with_keyword;
use ltlskel_syntax::print::Printer;
use rustc_hash::FxHashSet;

use super::strict::{Owed, StrictParts};
use super::{ConvertError, assumptions, in_bits, promises, write};
use crate::SourceMap;

struct Writer<'a> {
    spec: &'a Spec,
    map: &'a SourceMap,
    printer: Printer<'a>,
    out: String,
    written: FxHashSet<StatementId>,
    names: FxHashSet<&'a str>,
    units: usize,
    strict: &'a StrictParts,
    /// The names that stand for its `start` and `broken`.
    definitions: [String; 2],
}

/// The spec as an `.ltl` text over Booleans, with the same runs and contract. `map` gives the statements' names.
pub fn to_ltl(spec: &Spec, map: &SourceMap) -> Result<String, ConvertError> {
    let (encoded, notes) = in_bits(spec);
    let (strict, spec) = (StrictParts::of(&encoded, spec), &*encoded);
    let out = notes.iter().map(|note| format!("// {note}\n")).collect::<String>() + &header(spec);
    let name = |signal, out: &mut String| out.push_str(&spec.variable(signal).written());
    let printer = Printer {
        phrases: &[],
        spec,
        formulas: &spec.formulas,
        name: &name,
        parens: Parens::Clear,
        notation: Notation::Ltl,
    };
    let definitions = ["environment_starts", "environment_breaks"].map(|it| unused_name(spec, it));
    let (written, names, units) = Default::default();
    let mut writer =
        Writer { spec, map, printer, out, written, names, units, strict: &strict, definitions };
    writer.definitions()?;
    let (common, others) = assumptions(spec);
    writer.statements(&common, &[])?;
    let is_own = |id: &StatementId| common.binary_search(id).is_err();
    let own =
        spec.scopes.iter().map(|scope| scope.iter().copied().filter(is_own).collect::<Vec<_>>());
    let mut scopes: Vec<_> = own.zip(promises(spec)).filter(|it| !it.1.is_empty()).collect();
    scopes.sort_by_key(|it| !it.0.is_empty());
    for (own, promises) in scopes {
        writer.unit(&own);
        writer.statements(&own, &promises)?;
    }
    let unused: Vec<_> = others.into_iter().filter(|id| !writer.written.contains(id)).collect();
    writer.unit(&unused);
    writer.statements(&unused, &[])?;
    writer.allows()?;
    writer.claims()?;
    Ok(writer.out)
}

fn unused_name(spec: &Spec, stem: &str) -> String {
    let mut name = stem.to_owned();
    while spec.signals().any(|signal| spec.variable(signal).name == name) {
        name.push('_');
    }
    name
}

fn header(spec: &Spec) -> String {
    let mut out = String::new();
    for (keyword, names) in [("inputs", &spec.inputs), ("outputs", &spec.outputs)] {
        if !names.is_empty() {
            let names: Vec<_> = names.iter().map(|it| it.written()).collect();
            out += &format!("{keyword} {}\n", names.join(", "));
        }
    }
    if spec.timing == Timing::Moore {
        out += "timing moore\n";
    }
    out + "\n"
}

impl Writer<'_> {
    fn definitions(&mut self) -> Result<(), ConvertError> {
        for (name, formula) in self.definitions.iter().zip([self.strict.start, self.strict.broken])
        {
            let Some(formula) = formula else { continue };
            self.out += &format!("define {name} = ");
            write(&self.printer, formula, &mut self.out)?;
            self.out += "\n\n";
        }
        Ok(())
    }

    fn strict_promise(&mut self, owed: &Owed) -> Result<(), ConvertError> {
        let [start, broken] = &self.definitions;
        if self.strict.start.is_some() {
            self.out += &format!("{start} -> ");
        }
        for (at, &part) in owed.initial.iter().chain(&owed.transitions).enumerate() {
            self.out += if at == 0 { "(" } else { " & (" };
            write(&self.printer, part, &mut self.out)?;
            self.out.push(')');
            if at >= owed.initial.len() {
                self.out += &format!(" W {broken}");
            }
        }
        Ok(())
    }

    /// Starts a unit, if there are assumptions to keep from what came before.
    fn unit(&mut self, assumptions: &[StatementId]) {
        if !assumptions.is_empty() {
            self.units += 1;
            self.out += &format!("\n[spec_unit u{}]\n", self.units);
        }
    }

    fn statements(
        &mut self,
        assumed: &[StatementId],
        promised: &[(StatementId, FormulaId)],
    ) -> Result<(), ConvertError> {
        let assumed = assumed.iter().map(|&id| (id, self.spec.statement(id).formula));
        for (id, formula) in assumed.chain(promised.iter().copied()) {
            let start = self.out.len();
            self.written.insert(id);
            // A statement can stand in several units, and Spectra lets two have one name.
            if let Some(name) =
                self.map.statement(id).name.as_deref().filter(|it| self.names.insert(it))
            {
                self.out += &format!("{}: ", quote_name(name));
            }
            match self.strict.owed(id) {
                Some(owed) => self.strict_promise(owed)?,
                None => write(&self.printer, formula, &mut self.out)?,
            }
            if self.spec.statement(id).is_assumption() {
                self.out.insert_str(start, "assume ");
            } else if starts_with_keyword(&self.out[start..]) {
                self.out.insert_str(start, "guarantee ");
            }
            self.out.push('\n');
        }
        Ok(())
    }

    fn claims(&mut self) -> Result<(), ConvertError> {
        for (claim, source) in self.spec.claims.iter().zip(&self.map.claims) {
            self.out += &format!("{} ", claim.kind.keyword());
            if let Some(name) = source.name.as_deref().filter(|it| self.names.insert(it)) {
                self.out += &format!("{}: ", quote_name(name));
            }
            let printer = Printer { formulas: &claim.formula.formulas, ..self.printer };
            write(&printer, claim.formula.root, &mut self.out)?;
            self.out.push('\n');
        }
        Ok(())
    }

    fn allows(&mut self) -> Result<(), ConvertError> {
        for allow in &self.spec.allows {
            self.out += &format!("allow open {}", self.spec.output(allow.output).written());
            if let Some(condition) = allow.when {
                self.out += " when ";
                write(&self.printer, condition, &mut self.out)?;
            }
            self.out.push('\n');
        }
        for acceptance in &self.spec.acceptances {
            let name = self.spec.variable(acceptance.signal).written();
            self.out += &format!("allow {} {name}\n", acceptance.slip.keyword());
        }
        Ok(())
    }
}
