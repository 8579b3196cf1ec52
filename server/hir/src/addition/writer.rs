//! The words of an addition, and the places where it may go.

use ltlskel_model::{Formula, Notation, OutputId, Phrase, Role, Signal, Spec};
use ltlskel_syntax::ast::{sections, title};
use ltlskel_syntax::print::Printer;
use ltlskel_syntax::spectra::words;
use ltlskel_syntax::tree::{Kind, newline};
use ltlskel_syntax::{Dialect, MAX_BYTES, Parens, TextEdit, directive};
use rowan::TextSize;

use super::kinds::Addition;
use crate::implication::line_break;
use crate::{Document, Reading};

pub(super) struct Writer<'a> {
    pub(super) document: &'a Document,
    pub(super) reading: &'a Reading,
    pub(super) spec: &'a Spec,
}

impl Writer<'_> {
    pub(super) fn allow(
        &self,
        outputs: &[OutputId],
        when: Option<&Formula>,
        parens: Parens,
    ) -> String {
        let names = Vec::from_iter(outputs.iter().map(|&it| self.name(Signal::Output(it))));
        let when = when.map(|when| {
            format!(" when {}", self.print_with(when, parens, &self.spec.phrases_in(when)))
        });
        self.as_directive(format!("allow open {}{}", names.join(", "), when.unwrap_or_default()))
    }

    pub(super) fn as_directive(&self, allow: String) -> String {
        match self.document.dialect() {
            Dialect::Ltl => allow,
            Dialect::Tlsf | Dialect::Spectra => format!("// {} {allow}", directive::PREFIX),
        }
    }

    pub(super) fn name(&self, signal: Signal) -> String {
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

    pub(super) fn print_with(
        &self,
        formula: &Formula,
        parens: Parens,
        phrases: &[Phrase],
    ) -> String {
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
    pub(super) fn comments(&self, comment: &str, signal: Option<Signal>) -> Vec<TextEdit> {
        let text = self.document.text();
        let declared = signal.and_then(|it| self.reading.map.signal(it).declaration);
        let below = declared.map(|name| {
            let end = name.end() + TextSize::of(rest_of_line(text, name.end()));
            TextEdit::insert(end, line_break(text, name.start()) + comment)
        });
        below.into_iter().chain([last_line(text, comment)]).collect()
    }

    /// A line after its sibling, after the last statement of its kind, or else at the end.
    pub(super) fn lines(&self, statement: &str, addition: Addition) -> Vec<TextEdit> {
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

    /// The last entries of the last section with one of `titles`. Without one, a new section starts
    /// at `start`, or else at the end of `MAIN`.
    pub(super) fn entries(
        &self,
        formulas: &[String],
        titles: &[&str],
        start: Option<TextSize>,
    ) -> Option<TextEdit> {
        let text = self.document.text();
        let sections = sections(&self.document.top_level());
        let titled = |titles: &[&str]| sections.iter().rfind(|&&it| titles.contains(&title(it)));
        let (main, section) = (titled(&["MAIN"])?, titled(titles));
        let lines = |line_break: &str| {
            String::from_iter(formulas.iter().map(|it| format!("{line_break}{it};")))
        };
        let entries = section.into_iter().flat_map(|it| it.children());
        let Some(last) = entries.filter(|it| it.kind() == Kind::Entry).last() else {
            let last = main.children().filter(|it| it.kind() == Kind::Section).last()?.range;
            let outer = line_break(text, last.start());
            let section = format!("{} {{{}{outer}}}", titles[0], lines(&format!("{outer}  ")));
            return Some(match start {
                Some(start) => TextEdit::insert(start, section + &outer),
                None => TextEdit::insert(last.end(), outer + &section),
            });
        };
        let last = last.range;
        let entry = lines(&line_break(text, last.start()));
        let end = section?.children().find(|it| it.range.start() >= last.end())?.range;
        if &text[end] != ";" {
            return Some(TextEdit::insert(last.end(), format!(";{entry}")));
        }
        // A comment stays with its own entry.
        let rest = rest_of_line(text, end.end());
        let comment = if rest.trim_start().starts_with("//") { rest } else { "" };
        Some(TextEdit::insert(end.end() + TextSize::of(comment), entry))
    }
}

pub(super) fn last_line(text: &str, line: &str) -> TextEdit {
    let gap = if text.is_empty() || text.ends_with(['\n', '\r']) { "" } else { newline(text) };
    TextEdit::insert(TextSize::of(text), format!("{gap}{line}{}", newline(text)))
}

pub(super) fn rest_of_line(text: &str, from: TextSize) -> &str {
    text[from.into()..].split(['\n', '\r']).next().unwrap_or_default()
}
