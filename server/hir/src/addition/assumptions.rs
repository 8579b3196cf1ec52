//! Writes assumptions into a text: named, and beside those that it has.

use ltlskel_model::{
    Assumption, AssumptionKind, Formula, Formulas, Signal, StatementId, is_plain_name,
};
use ltlskel_syntax::ast::{sections, title};
use ltlskel_syntax::tree::newline;
use ltlskel_syntax::{Dialect, Parens, TextEdit};
use rowan::{TextRange, TextSize};

use super::read_back::has_same_statements;
use super::writer::{Writer, last_line, rest_of_line};
use crate::implication::line_break;
use crate::{Document, Options, Reading};

/// Assumptions in the language of a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WrittenAssumptions {
    /// Each on one line. In TLSF, each is shown in its section.
    pub statements: Vec<String>,
    /// Insertions, in rising order.
    pub edits: Vec<TextEdit>,
}

impl Document {
    /// `None` where no edit makes the text read as [`Spec::assuming`](ltlskel_model::Spec::assuming)
    /// has it. `reading` must be this text's.
    pub fn assume(
        &self,
        options: &Options,
        reading: &Reading,
        added: &[Assumption],
    ) -> Option<WrittenAssumptions> {
        let writer = Writer { document: self, reading, spec: reading.spec.as_ref()? };
        let expected = writer.spec.assuming(added);
        let reads_back = |written: &WrittenAssumptions| {
            let mut edited = self.clone();
            for edit in written.edits.iter().rev() {
                edited.edit(edit.range, &edit.text);
            }
            let after = edited.read(options);
            after.problems.len() <= reading.problems.len()
                && after.spec.is_some_and(|new| has_same_statements(&expected, &new))
        };
        let ways = match self.dialect() {
            Dialect::Tlsf => Vec::from_iter(writer.in_sections(added)),
            Dialect::Ltl | Dialect::Spectra => writer.in_lines(added),
        };
        ways.into_iter().find(reads_back)
    }
}

/// The titles of the TLSF section for assumptions of this kind, the usual one first.
fn section_titles(kind: AssumptionKind) -> &'static [&'static str] {
    match kind {
        AssumptionKind::Initial => &["INITIALLY"],
        AssumptionKind::Invariant | AssumptionKind::Transition => &["REQUIRE", "REQUIREMENTS"],
        AssumptionKind::Justice => &["ASSUME", "ASSUMPTIONS"],
    }
}

impl Writer<'_> {
    fn print(&self, formula: &Formula) -> String {
        self.print_with(formula, Parens::Clear, &self.spec.phrases_in(formula))
    }

    fn print_whole(&self, assumption: &Assumption) -> String {
        let mut formulas = Formulas::default();
        self.print(&Formula { root: assumption.copy_to(&mut formulas), formulas })
    }

    /// The ways to write `added` as lines, the best first.
    fn in_lines(&self, added: &[Assumption]) -> Vec<WrittenAssumptions> {
        let (text, map) = (self.document.text(), &self.reading.map);
        let range = |id: StatementId| map.statement(id).range;
        // The first scope has the assumptions that are common to all units.
        let last_assumption =
            self.spec.scopes[0].iter().map(|&id| range(id)).max_by_key(|it| it.end());
        let first_guarantee = self.spec.guarantees().map(|id| range(id).start()).min();
        let last_declaration =
            map.signals().filter_map(|it| it.1.declaration).max_by_key(|it| it.end());

        let is_spelt_out = last_assumption.is_some_and(|it| text[it].starts_with("assumption"));
        let is_ended =
            map.statements.iter().any(|it| text[it.range.end().into()..].starts_with(';'));
        let (mut names, mut statements) = (Vec::new(), Vec::new());
        for assumption in added {
            let (name, formula) =
                (self.fresh_name(assumption, &names), self.print_whole(assumption));
            statements.push(if self.document.dialect() == Dialect::Spectra {
                let keyword = if is_spelt_out { "assumption" } else { "asm" };
                let modality = if assumption.kind == AssumptionKind::Initial { "ini " } else { "" };
                format!("{keyword} {name}: {modality}{formula};")
            } else {
                format!("assume {name}: {formula}{}", if is_ended { ";" } else { "" })
            });
            names.push(name);
        }

        let below = |place: TextRange| {
            let end = place.end() + TextSize::of(rest_of_line(text, place.end()));
            let line_break = line_break(text, place.start());
            TextEdit::insert(end, format!("{line_break}{}", statements.join(&line_break)))
        };
        let above = |start: TextSize| {
            let line_break = line_break(text, start);
            let end = end_of_code_before(text, start)?;
            Some(TextEdit::insert(end, format!("{line_break}{}", statements.join(&line_break))))
        };
        let places = [
            last_assumption.map(below),
            first_guarantee.and_then(above),
            last_declaration.map(below),
            Some(last_line(text, &statements.join(newline(text)))),
        ];
        let written =
            |edit| WrittenAssumptions { statements: statements.clone(), edits: vec![edit] };
        places.into_iter().flatten().map(written).collect()
    }

    /// Such as `fair_ready` or `safe_up_down`. It is neither in the text nor among `taken`.
    fn fresh_name(&self, assumption: &Assumption, taken: &[String]) -> String {
        let mut name = String::from(match assumption.kind {
            AssumptionKind::Initial => "init",
            AssumptionKind::Justice => "fair",
            AssumptionKind::Transition => "step",
            AssumptionKind::Invariant => "safe",
        });
        let signals = assumption.condition.formulas.signals(assumption.condition.root);
        for input in signals.into_iter().filter(|it| matches!(it, Signal::Input(_))).take(2) {
            let word = self.spec.variable(input).name.replace('[', "_").replace(']', "");
            if is_plain_name(&word) && !word.contains('.') {
                name = format!("{name}_{word}");
            }
        }
        let (mut fresh, mut number) = (name.clone(), 1);
        while self.document.text().contains(&fresh) || taken.contains(&fresh) {
            number += 1;
            fresh = format!("{name}_{number}");
        }
        fresh
    }

    /// `added` as the last entries of their TLSF sections. A new section goes before the guarantees.
    fn in_sections(&self, added: &[Assumption]) -> Option<WrittenAssumptions> {
        const OWED: [&str; 5] = ["PRESET", "ASSERT", "INVARIANTS", "GUARANTEE", "GUARANTEES"];
        let sections = sections(&self.document.top_level());
        let before =
            sections.iter().find(|&&it| OWED.contains(&title(it))).map(|it| it.range.start());
        let (mut statements, mut edits) = (Vec::new(), Vec::<TextEdit>::new());
        for kind in [AssumptionKind::Initial, AssumptionKind::Invariant, AssumptionKind::Justice] {
            let titles = section_titles(kind);
            let print = |it: &Assumption| match kind {
                AssumptionKind::Justice => self.print_whole(it),
                _ => self.print(&it.condition),
            };
            let entries = Vec::from_iter(
                added.iter().filter(|it| section_titles(it.kind) == titles).map(print),
            );
            if entries.is_empty() {
                continue;
            }
            statements.extend(entries.iter().map(|it| format!("{} {{ {it}; }}", titles[0])));
            let edit = self.entries(&entries, titles, before)?;
            match edits.iter_mut().find(|it| it.range == edit.range) {
                Some(earlier) => earlier.text += &edit.text,
                None => edits.push(edit),
            }
        }
        edits.sort_by_key(|it| it.range.start());
        Some(WrittenAssumptions { statements, edits })
    }
}

/// The end of the line before that of `start`, or before the comments that lead up to that line.
fn end_of_code_before(text: &str, start: TextSize) -> Option<TextSize> {
    let mut before = &text[..start.into()];
    loop {
        before = &before[..before.rfind('\n')?];
        let line = before.rsplit('\n').next()?.trim_start();
        if !["//", "--", "#", "/*", "*"].iter().any(|it| line.starts_with(it)) {
            return Some(TextSize::of(before.strip_suffix('\r').unwrap_or(before)));
        }
    }
}
