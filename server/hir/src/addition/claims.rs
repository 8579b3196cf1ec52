//! Edits that add a claim: a walk as a `possible`, and a guarantee that becomes an `assert`.

use ltlskel_model::{
    Claim, ClaimKind, Formula, Formulas, Prefix, Signal, StatementId, Type, Value,
};
use ltlskel_syntax::tree::{Kind, tokens};
use ltlskel_syntax::{Dialect, Parens, TextEdit};
use rowan::{TextRange, TextSize};

use super::writer::{Writer, last_line, rest_of_line};
use crate::implication::line_break;
use crate::{Document, Options, Reading};

impl Document {
    /// The edit that adds a `possible` which every word that fits `scenario` satisfies.
    /// `reading` must be this text's.
    pub fn add_possible(
        &self,
        options: &Options,
        reading: &Reading,
        scenario: &Prefix,
    ) -> Option<TextEdit> {
        let writer = Writer { document: self, reading, spec: reading.spec.as_ref()? };
        let (text, numbered) = (self.text(), (2..).map(|number| format!("walk_{number}")));
        let mut names = ["walk".to_owned()].into_iter().chain(numbered);
        let name = names.find(|name| !text.contains(&format!("{name}:")))?;
        let line = writer.as_directive(format!("possible {name}: {}", writer.scenario(scenario)));
        let below_last = reading.map.claims.last().map(|last| {
            let end = last.range.end() + TextSize::of(rest_of_line(text, last.range.end()));
            TextEdit::insert(end, line_break(text, last.range.start()) + &line)
        });
        let reads_back = |edit: &TextEdit| {
            let added = writer.added_claim(options, edit, 0);
            added.is_some_and(|claim| scenario.satisfies(&claim.formula))
        };
        below_last.into_iter().chain([last_line(text, &line)]).find(reads_back)
    }

    /// The edit that puts an `assert` with the same formula in the place of `guarantee`.
    pub fn turn_into_assert(
        &self,
        options: &Options,
        reading: &Reading,
        guarantee: StatementId,
    ) -> Option<TextEdit> {
        let writer = Writer { document: self, reading, spec: reading.spec.as_ref()? };
        let formula = Formula::new(&writer.spec.formulas, writer.spec.statement(guarantee).formula);
        let wanted = Claim { kind: ClaimKind::Assert, formula };
        let edits = match self.dialect() {
            Dialect::Ltl => writer.asserting_statements(guarantee),
            Dialect::Tlsf | Dialect::Spectra => writer.asserting_comments(guarantee),
        };
        edits
            .into_iter()
            .find(|edit| writer.added_claim(options, edit, 1).as_ref() == Some(&wanted))
    }
}

impl Writer<'_> {
    /// The one claim that `edit` adds, if it also takes away just `removed` statements.
    fn added_claim(&self, options: &Options, edit: &TextEdit, removed: usize) -> Option<Claim> {
        let mut edited = self.document.clone();
        edited.edit(edit.range, &edit.text);
        let Reading { spec, map, .. } = edited.read(options);
        let (old, new) = (self.spec, spec?);
        let place = map.claims.iter().position(|it| it.range.start() >= edit.range.start())?;
        let is_as_meant = new.claims.len() == old.claims.len() + 1
            && new.statements.len() + removed == old.statements.len()
            && (&new.inputs, &new.outputs) == (&old.inputs, &old.outputs);
        is_as_meant.then(|| new.claims[place].clone())
    }

    fn asserting_statements(&self, guarantee: StatementId) -> Vec<TextEdit> {
        let source = self.reading.map.statement(guarantee);
        let (range, written) = (source.range, &self.document.text()[source.range]);
        let keywords = ["guarantee:", "guarantee"].into_iter().filter(|it| written.starts_with(it));
        let replace =
            |it| TextEdit::replace(TextRange::at(range.start(), TextSize::of(it)), "assert");
        let is_name = source.name.as_deref().is_some_and(|name| written.starts_with(name));
        let replacements = keywords.filter(|_| !is_name).map(replace);
        replacements.chain([TextEdit::insert(range.start(), "assert ")]).collect()
    }

    /// The statement with its `;` gives way to a comment, which must have the rest of its line to itself.
    fn asserting_comments(&self, guarantee: StatementId) -> Vec<TextEdit> {
        let (text, source) = (self.document.text(), self.reading.map.statement(guarantee));
        let after = &text[source.range.end().into()..];
        let rest = after.trim_start().strip_prefix(';').unwrap_or(after);
        let range = TextRange::new(source.range.start(), TextSize::of(text) - TextSize::of(rest));
        let rest = rest_of_line(text, range.end()).trim();
        let is_last = rest.is_empty() || rest.starts_with("//");
        let ending = if is_last { String::new() } else { line_break(text, range.start()) };
        let label = source.name.as_ref().map(|name| format!("{name}: ")).unwrap_or_default();
        let formula = on_one_line(&text[source.formula], self.document.dialect());
        // An entry of TLSF's `ASSERT` holds at every step.
        let spellings = [formula.clone(), format!("G ({formula})")];
        let comment = |formula| self.as_directive(format!("assert {label}{formula}")) + &ending;
        spellings.map(|formula| TextEdit::replace(range, comment(formula))).into()
    }

    /// `a & X b & G[2:4](c & d)`. Spectra has no numbers of steps, and nests `next`.
    fn scenario(&self, scenario: &Prefix) -> String {
        let dialect = self.document.dialect();
        let and = if dialect == Dialect::Tlsf { " && " } else { " & " };
        let steps = Vec::from_iter(scenario.0.iter().map(|values| {
            let literals = values.iter().map(|(&signal, &value)| self.literal(signal, value));
            Vec::from_iter(literals).join(and)
        }));
        if steps.iter().all(String::is_empty) {
            return "true".to_owned();
        }
        if dialect == Dialect::Spectra {
            let nest = |later: String, step: String| match (step.is_empty(), later.is_empty()) {
                (_, true) => step,
                (true, false) => format!("next({later})"),
                (false, false) => format!("{step} & next({later})"),
            };
            return steps.into_iter().rev().fold(String::new(), nest);
        }
        let (mut parts, mut first) = (Vec::new(), 0);
        for equal in steps.chunk_by(String::eq) {
            let (values, last) = (&equal[0], first + equal.len() - 1);
            let operator = match (first, last) {
                (0, 0) => String::new(),
                (1, 1) => "X".to_owned(),
                _ if first == last => format!("X[{first}]"),
                _ => format!("G[{first}:{last}]"),
            };
            if !values.is_empty() {
                parts.push(if last == 0 {
                    values.clone()
                } else {
                    format!("{operator}({values})")
                });
            }
            first = last + 1;
        }
        parts.join(and)
    }

    fn literal(&self, signal: Signal, value: Value) -> String {
        let mut formulas = Formulas::default();
        let root = match &self.spec.variable(signal).ty {
            Type::Boolean => formulas.literal(signal, value == Value::TRUE),
            ty => formulas.membership(signal, &ty.single(value)),
        };
        self.print_with(&Formula { formulas, root }, Parens::Clear, &[])
    }
}

/// `text` with one space for each stretch of blanks and comments.
fn on_one_line(text: &str, dialect: Dialect) -> String {
    let mut line = String::new();
    for (kind, word) in tokens(text, dialect) {
        if !matches!(kind, Kind::Blank | Kind::Comment) {
            line += word;
        } else if !line.ends_with(' ') {
            line.push(' ');
        }
    }
    line
}
