//! Writes one more statement into a text, in that text's own language.
//!
//! A few places and spellings are tried. Only an edit is returned after which the text reads as the
//! old spec with exactly that statement more, and with no new problem.

mod read_back;
mod repair;

use ltlskel_model::{
    Acceptance, BinaryOp, Formula, FormulaId, Formulas, Node, Notation, OutputId, Phrase, Repair,
    Role, Signal, Spec, StatementId, UnaryOp,
};
use ltlskel_syntax::ast::{sections, title};
use ltlskel_syntax::print::Printer;
use ltlskel_syntax::spectra::words;
use ltlskel_syntax::tree::{Kind, newline};
use ltlskel_syntax::{Code, Dialect, MAX_BYTES, Parens, TextEdit, directive};
use rowan::TextSize;

use self::read_back::is_extension;
use crate::implication::line_break;
use crate::{Document, Options, Reading};

#[derive(Clone, Copy)]
pub enum Addition<'a> {
    /// It goes below this sibling, if it can.
    Guarantee(&'a Repair, Option<StatementId>),
    /// In TLSF and Spectra this is a comment.
    Allow(&'a [OutputId], Option<&'a Formula>),
    /// So is this.
    Acceptance(Acceptance),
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
            let edits = match (addition, self.dialect()) {
                (Addition::Allow(outputs, _), Dialect::Tlsf | Dialect::Spectra) => {
                    writer.comments(&statement, outputs.first().copied().map(Signal::Output))
                }
                (Addition::Acceptance(it), Dialect::Tlsf | Dialect::Spectra) => {
                    writer.comments(&statement, Some(it.signal))
                }
                (_, Dialect::Tlsf) => Vec::from_iter(writer.entry(&statement)),
                (_, Dialect::Ltl | Dialect::Spectra) => writer.lines(&statement, addition),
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
        match (addition, self.document.dialect()) {
            (Addition::Guarantee(repair, sibling), _) => {
                self.repair_spellings(repair, sibling, fewest)
            }
            (Addition::Allow(outputs, when), Dialect::Ltl) => {
                [fewest, Parens::Clear].map(|it| self.allow(outputs, when, it)).into()
            }
            (Addition::Allow(outputs, when), _) => vec![self.allow(outputs, when, Parens::Clear)],
            (Addition::Acceptance(Acceptance { slip, signal }), _) => {
                vec![self.as_directive(format!("allow {} {}", slip.keyword(), self.name(signal)))]
            }
        }
    }

    fn allow(&self, outputs: &[OutputId], when: Option<&Formula>, parens: Parens) -> String {
        let names = Vec::from_iter(outputs.iter().map(|&it| self.name(Signal::Output(it))));
        let when = when.map(|when| {
            format!(" when {}", self.print_with(when, parens, &self.spec.phrases_in(when)))
        });
        self.as_directive(format!("allow open {}{}", names.join(", "), when.unwrap_or_default()))
    }

    fn as_directive(&self, allow: String) -> String {
        match self.document.dialect() {
            Dialect::Ltl => allow,
            Dialect::Tlsf | Dialect::Spectra => format!("// {} {allow}", directive::PREFIX),
        }
    }

    fn name(&self, signal: Signal) -> String {
        let (source, variable) = (self.reading.map.signal(signal), self.spec.variable(signal));
        match self.document.dialect() {
            Dialect::Ltl if self.document.syntax().keyword(&variable.name).is_some() => {
                format!("\"{}\"", variable.name)
            }
            Dialect::Spectra if words::is_reserved(&variable.name) => {
                format!("^{}", variable.name)
            }
            Dialect::Ltl | Dialect::Spectra => variable.spoken().into_owned(),
            Dialect::Tlsf => {
                let bus = source.declaration.map_or("", |range| &self.document.text()[range]);
                match source.name.strip_prefix(bus).and_then(|rest| rest.strip_prefix('_')) {
                    Some(bit) => format!("{bus}[{bit}]"),
                    None => source.name.clone(),
                }
            }
        }
    }

    fn print_with(&self, formula: &Formula, parens: Parens, phrases: &[Phrase]) -> String {
        let name = |signal: Signal, out: &mut String| out.push_str(&self.name(signal));
        let notation = match self.document.dialect() {
            Dialect::Ltl => Notation::Ltl,
            Dialect::Tlsf => Notation::Tlsf,
            Dialect::Spectra => Notation::Spectra,
        };
        let printer = Printer {
            spec: self.spec,
            formulas: &formula.formulas,
            name: &name,
            phrases,
            parens,
            notation,
        };
        let mut text = String::new();
        printer.write(formula.root, &mut text, MAX_BYTES);
        text
    }

    /// A line below the declaration of `signal`, or else at the end.
    fn comments(&self, comment: &str, signal: Option<Signal>) -> Vec<TextEdit> {
        let text = self.document.text();
        let declared = signal.and_then(|it| self.reading.map.signal(it).declaration);
        let below = declared.map(|name| {
            let end = name.end() + TextSize::of(rest_of_line(text, name.end()));
            TextEdit::insert(end, line_break(text, name.start()) + comment)
        });
        below.into_iter().chain([last_line(text, comment)]).collect()
    }

    /// A line after its sibling, after the last statement of its kind, or else at the end.
    fn lines(&self, statement: &str, addition: Addition) -> Vec<TextEdit> {
        let (text, map) = (self.document.text(), &self.reading.map);
        let last_of = |wanted: &dyn Fn(Role) -> bool| {
            let fitting = self.spec.statements.iter().zip(&map.statements);
            fitting.filter(|it| wanted(it.0.role)).map(|it| it.1.range.end()).max()
        };
        let last = last_of(&|_| true);
        let after = match addition {
            Addition::Guarantee(repair, _) => last_of(
                &|role| matches!(role, Role::Guarantee { scope, .. } if scope == repair.scope),
            ),
            Addition::Allow(..) | Addition::Acceptance(_) => {
                last.max(map.allows.iter().chain(&map.acceptances).map(|it| it.end()).max())
            }
        };
        let is_ended = last.is_some_and(|end| text[end.into()..].trim_start().starts_with(';'));
        let line =
            format!("{statement}{}", if is_ended && !statement.ends_with(';') { ";" } else { "" });
        let beside = match addition {
            Addition::Guarantee(_, Some(sibling)) => {
                let range = map.statement(sibling).range;
                Some((range.end(), line_break(text, range.start())))
            }
            _ => None,
        };
        let below = beside
            .into_iter()
            .chain(after.map(|after| (after, newline(text).to_owned())))
            .map(|(after, line_break)| {
                let end = after + TextSize::of(rest_of_line(text, after));
                TextEdit::insert(end, line_break + &line)
            });
        below.chain([last_line(text, &line)]).collect()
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

fn is_invariant(formulas: &Formulas, formula: FormulaId) -> bool {
    matches!(formulas.node(formula), Node::Unary(UnaryOp::Globally, _))
}

/// Spectra needs two statements for a rule about step 0 and one about the later steps.
fn spectra_statements(formula: &Formula) -> Vec<Formula> {
    let Formula { formulas, root } = formula;
    match formulas.node(*root) {
        Node::Binary(BinaryOp::And, first, later) if is_invariant(formulas, later) => {
            vec![Formula::new(formulas, first), Formula::new(formulas, later)]
        }
        _ => vec![formula.clone()],
    }
}

fn last_line(text: &str, line: &str) -> TextEdit {
    let gap = if text.is_empty() || text.ends_with(['\n', '\r']) { "" } else { newline(text) };
    TextEdit::insert(TextSize::of(text), format!("{gap}{line}{}", newline(text)))
}

fn rest_of_line(text: &str, from: TextSize) -> &str {
    text[from.into()..].split(['\n', '\r']).next().unwrap_or_default()
}
