//! Writes one more statement into a text, in that text's own language.
//!
//! A few places and spellings are tried. Only an edit is returned after which the text reads as the
//! old spec with exactly that statement more, and with no new problem.

use ltlskel_model::{
    Formula, FormulaId, Formulas, OutputId, Role, ScopeId, Signal, Spec, StatementId, Variable,
};
use ltlskel_syntax::ast::{sections, title};
use ltlskel_syntax::print::Printer;
use ltlskel_syntax::tree::{Kind, newline};
use ltlskel_syntax::{Code, Dialect, MAX_BYTES, Parens, TextEdit};
use rowan::TextSize;

use crate::implication::line_break;
use crate::{Document, Options, Reading};

#[derive(Clone, Copy)]
pub enum Addition<'a> {
    /// It will rely on the assumptions of this scope.
    Guarantee(&'a Formula, ScopeId),
    /// TLSF cannot say this.
    Allow(&'a [OutputId], Option<&'a Formula>),
}

struct Writer<'a> {
    document: &'a Document,
    reading: &'a Reading,
    spec: &'a Spec,
}

impl Document {
    /// The statement as it is written, and the edit that adds it. `reading` must be this text's.
    pub fn add(
        &self,
        options: &Options,
        reading: &Reading,
        addition: Addition,
    ) -> Option<(String, TextEdit)> {
        let writer = Writer { document: self, reading, spec: reading.spec.as_ref()? };
        let reads_back = |(_, edit): &(String, TextEdit)| {
            let mut edited = self.clone();
            edited.edit(edit.range, &edit.text);
            let after = edited.read(options);
            after.problems.len() <= reading.problems.len()
                && after.spec.is_some_and(|new| is_extension(writer.spec, &new, addition))
        };
        let edits = |statement: String| {
            let edits = match self.dialect() {
                Dialect::Ltl => writer.lines(&statement, addition),
                Dialect::Tlsf => Vec::from_iter(writer.entry(&statement)),
                Dialect::Spectra => writer.lines(&statement, addition),
            };
            edits.into_iter().map(move |edit| (statement.clone(), edit))
        };
        writer.spellings(addition).into_iter().flat_map(edits).find(reads_back)
    }
}

impl Writer<'_> {
    fn spellings(&self, addition: Addition) -> Vec<String> {
        // A text whose table is in doubt gets no further formula that depends on the table.
        let is_in_doubt = self.reading.problems.iter().any(|it| it.code == Code::AmbiguousSyntax);
        let fewest = if is_in_doubt { Parens::Clear } else { Parens::Minimal };
        let both = |formula| [fewest, Parens::Clear].map(|it| self.print(formula, it));
        match (addition, self.document.dialect()) {
            (Addition::Guarantee(formula, _), Dialect::Ltl) => {
                let [plain, clear] = both(formula);
                vec![plain, clear.clone(), format!("guarantee ({clear})")]
            }
            (Addition::Guarantee(formula, _), Dialect::Tlsf) => {
                vec![self.print(formula, Parens::Clear)]
            }
            (Addition::Allow(outputs, when), Dialect::Ltl) => {
                let names = outputs.iter().map(|it| self.quote(self.spec.output(*it)));
                let allow = format!("allow open {}", Vec::from_iter(names).join(", "));
                match when {
                    Some(when) => both(when).map(|when| format!("{allow} when {when}")).into(),
                    None => vec![allow],
                }
            }
            (Addition::Allow(..), Dialect::Tlsf) | (_, Dialect::Spectra) => Vec::new(),
        }
    }

    fn quote(&self, variable: &Variable) -> String {
        match self.document.syntax().keyword(&variable.name) {
            Some(_) => format!("\"{}\"", variable.name),
            None => variable.written().into_owned(),
        }
    }

    fn print(&self, formula: &Formula, parens: Parens) -> String {
        let is_tlsf = self.document.dialect() == Dialect::Tlsf;
        let name = |signal: Signal, out: &mut String| {
            let source = self.reading.map.signal(signal);
            let bus = source.declaration.map_or("", |range| &self.document.text()[range]);
            match source.name.strip_prefix(bus).and_then(|rest| rest.strip_prefix('_')) {
                _ if !is_tlsf => out.push_str(&self.quote(self.spec.variable(signal))),
                Some(bit) => out.push_str(&format!("{bus}[{bit}]")),
                None => out.push_str(&source.name),
            }
        };
        let mut text = String::new();
        let printer = Printer {
            spec: self.spec,
            formulas: &formula.formulas,
            name: &name,
            parens,
            doubled: is_tlsf,
        };
        printer.write(formula.root, &mut text, MAX_BYTES);
        text
    }

    /// A line after the last statement of its kind, or else at the end.
    fn lines(&self, statement: &str, addition: Addition) -> Vec<TextEdit> {
        let (text, map) = (self.document.text(), &self.reading.map);
        let last_of = |wanted: &dyn Fn(Role) -> bool| {
            let fitting = self.spec.statements.iter().zip(&map.statements);
            fitting.filter(|it| wanted(it.0.role)).map(|it| it.1.range.end()).max()
        };
        let last = last_of(&|_| true);
        let after = match addition {
            Addition::Guarantee(_, wanted) => {
                last_of(&|role| matches!(role, Role::Guarantee { scope, .. } if scope == wanted))
            }
            Addition::Allow(..) => last.max(map.allows.last().map(|range| range.end())),
        };
        let is_ended = last.is_some_and(|end| text[end.into()..].trim_start().starts_with(';'));
        let line = format!("{statement}{}", if is_ended { ";" } else { "" });
        let (line_end, end) = (newline(text), TextSize::of(text));
        let below = after.map(|after| {
            let rest = rest_of_line(text, after);
            TextEdit::insert(after + TextSize::of(rest), format!("{line_end}{line}"))
        });
        let gap = if text.is_empty() || text.ends_with(['\n', '\r']) { "" } else { line_end };
        below.into_iter().chain([TextEdit::insert(end, format!("{gap}{line}{line_end}"))]).collect()
    }

    /// The last entry of the last `GUARANTEE` section, or a new section at the end of `MAIN`.
    fn entry(&self, formula: &str) -> Option<TextEdit> {
        let text = self.document.text();
        let sections = sections(&self.document.top_level());
        let titled = |titles: &[&str]| sections.iter().rfind(|&&it| titles.contains(&title(it)));
        let (main, guarantees) = (titled(&["MAIN"])?, titled(&["GUARANTEE", "GUARANTEES"]));
        let entries = guarantees.into_iter().flat_map(|it| it.children());
        let Some(last) = entries.filter(|it| it.kind() == Kind::Entry).last() else {
            let last = main.children().filter(|it| it.kind() == Kind::Section).last()?.range;
            let outer = line_break(text, last.start());
            let section = format!("{outer}GUARANTEE {{{outer}  {formula};{outer}}}");
            return Some(TextEdit::insert(last.end(), section));
        };
        let last = last.range;
        let entry = format!("{}{formula};", line_break(text, last.start()));
        let end = guarantees?.children().find(|it| it.range.start() >= last.end())?.range;
        if &text[end] != ";" {
            return Some(TextEdit::insert(last.end(), format!(";{entry}")));
        }
        // A comment stays with its own entry.
        let rest = rest_of_line(text, end.end());
        let comment = if rest.trim_start().starts_with("//") { rest } else { "" };
        Some(TextEdit::insert(end.end() + TextSize::of(comment), entry))
    }
}

fn rest_of_line(text: &str, from: TextSize) -> &str {
    text[from.into()..].split(['\n', '\r']).next().unwrap_or_default()
}

/// A statement or an `allow open`, with its formulas in an arena that both specs share.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Entry {
    Assumption(FormulaId),
    /// With its promise, and the assumptions that it relies on.
    Guarantee(FormulaId, FormulaId, Vec<FormulaId>),
    Allow(OutputId, Option<FormulaId>),
}

fn entries(spec: &Spec, arena: &mut Formulas) -> Vec<Entry> {
    let mut copy = |formula| arena.import(&spec.formulas, formula, |signal| signal);
    let stated = Vec::from_iter(spec.statements.iter().map(|it| copy(it.formula)));
    let relied = |ids: &[StatementId]| ids.iter().map(|id| stated[id.index()]).collect();
    let mut entries = Vec::from_iter(spec.statements.iter().zip(&stated).map(|(it, &formula)| {
        let Role::Guarantee { scope, promise } = it.role else { return Entry::Assumption(formula) };
        Entry::Guarantee(formula, copy(promise), relied(&spec.scopes[scope.index()]))
    }));
    entries.extend(spec.allows.iter().map(|it| Entry::Allow(it.output, it.when.map(&mut copy))));
    entries
}

fn is_extension(old: &Spec, new: &Spec, addition: Addition) -> bool {
    let mut arena = Formulas::default();
    let (mut expected, mut found) = (entries(old, &mut arena), entries(new, &mut arena));
    match addition {
        Addition::Guarantee(formula, scope) => {
            let assumed = old.scopes[scope.index()].iter().map(|&id| old.statement(id).formula);
            let assumed = assumed.map(|it| arena.import(&old.formulas, it, |signal| signal));
            let (assumed, formula) = (assumed.collect(), formula.copy_to(&mut arena));
            expected.push(Entry::Guarantee(formula, formula, assumed));
        }
        Addition::Allow(outputs, when) => {
            let when = when.map(|when| when.copy_to(&mut arena));
            expected.extend(outputs.iter().map(|&output| Entry::Allow(output, when)));
        }
    }
    expected.sort_unstable();
    found.sort_unstable();
    (&old.inputs, &old.outputs, old.timing, expected)
        == (&new.inputs, &new.outputs, new.timing, found)
}
