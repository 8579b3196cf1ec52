//! Diagnostics for a terminal, in the manner of rustc.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use itertools::Itertools;
use ltlskel_syntax::TextRange;

use crate::{Diagnostic, Lines, Severity};

/// Past so many diagnostics of one code, the rest come without the source and the notes.
const MAX_IN_FULL: usize = 10;
/// How many related places a warning shows, and how many an error does.
const MAX_RELATED: usize = 8;
const MAX_RELATED_OF_ERROR: usize = 12;
/// A longer line is not shown, since the renderer takes many times its bytes for each diagnostic.
const MAX_LINE: usize = 100_000;

fn renderer(colour: bool) -> Renderer {
    if colour { Renderer::styled() } else { Renderer::plain() }
}

/// A line such as `error: text`.
pub fn message(severity: Severity, text: &str, colour: bool) -> String {
    renderer(colour).render(&[Group::with_title(level(severity).primary_title(text))]) + "\n"
}

/// The diagnostics about `text`, which is what `file` holds.
pub fn diagnostics(file: &str, text: &str, diagnostics: &[Diagnostic], colour: bool) -> String {
    let renderer = renderer(colour);
    let lines = Lines::new(text);
    // annotate-snippets knows no lone CR. This keeps every offset.
    let text = text.split("\r\n").map(|line| line.replace('\r', "\n")).join("\r\n");
    let mut printed = String::new();
    for same_code in diagnostics.chunk_by(|a, b| a.code == b.code) {
        let mut in_full = Vec::new();
        for diagnostic in same_code {
            if in_full.len() < MAX_IN_FULL && !is_repetition(diagnostic, &in_full) {
                end_paragraph(&mut printed);
                printed += &(renderer.render(&[full(file, &text, &lines, diagnostic)]) + "\n\n");
                in_full.push(diagnostic);
            } else {
                printed += &(renderer.render(&[brief(file, &lines, diagnostic)]) + "\n");
            }
        }
    }
    end_paragraph(&mut printed);
    printed
}

fn end_paragraph(printed: &mut String) {
    if !printed.is_empty() && !printed.ends_with("\n\n") {
        printed.push('\n');
    }
}

/// Whether its notes have been given for another bit of the same bus, or twice for other signals.
fn is_repetition(diagnostic: &Diagnostic, earlier: &[&Diagnostic]) -> bool {
    let mut alike = earlier.iter().filter(|it| it.notes == diagnostic.notes);
    diagnostic.severity != Severity::Error
        && !diagnostic.notes.is_empty()
        && (alike.clone().any(|it| it.range == diagnostic.range) || alike.nth(1).is_some())
}

fn level(severity: Severity) -> Level<'static> {
    match severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Information => Level::NOTE,
        Severity::Hint => Level::HELP,
    }
}

fn heading(diagnostic: &Diagnostic) -> Group<'_> {
    let title = level(diagnostic.severity).primary_title(&diagnostic.message);
    Group::with_title(title.id(diagnostic.code))
}

/// The heading and the place, without the source.
fn brief<'a>(file: &'a str, lines: &Lines, diagnostic: &'a Diagnostic) -> Group<'a> {
    let (line, column) = lines.position(diagnostic.range.start());
    heading(diagnostic).element(Origin::path(file).line(line).char_column(column))
}

fn full<'a>(file: &'a str, text: &'a str, lines: &Lines, diagnostic: &'a Diagnostic) -> Group<'a> {
    let shown =
        if diagnostic.severity == Severity::Error { MAX_RELATED_OF_ERROR } else { MAX_RELATED };
    let context =
        |(range, words): &'a (TextRange, String)| (AnnotationKind::Context, *range, Some(words));
    let primary = (AnnotationKind::Primary, diagnostic.range, diagnostic.label.as_ref());
    let marks = [primary].into_iter().chain(diagnostic.related.iter().take(shown).map(context));
    let notes = diagnostic.notes.iter().map(|note| Level::NOTE.message(note));
    let help = diagnostic.help.iter().map(|help| Level::HELP.message(help));
    let Some(marked) = snippet(text, lines, marks.collect()) else {
        return brief(file, lines, diagnostic).elements(notes.chain(help));
    };
    let background = snippet(text, lines, diagnostic.background.iter().map(context).collect());
    let more = (diagnostic.related.len() > shown)
        .then(|| Level::NOTE.message("more statements have a part in this than are shown"));
    heading(diagnostic)
        .element(marked.path(file))
        .elements(notes.chain(more))
        .elements(background.map(|it| it.path(file)))
        .elements(help)
}

/// The lines that `marks` are on. `None` where there are no marks, or a line is too long.
fn snippet<'a>(
    text: &'a str,
    lines: &Lines,
    marks: Vec<(AnnotationKind, TextRange, Option<&'a String>)>,
) -> Option<Snippet<'a, Annotation<'a>>> {
    // The renderer indexes all the text that it is given, for each diagnostic anew.
    let starts = marks.iter().map(|mark| TextRange::empty(mark.1.start()));
    let (line, part) = lines.around(starts.reduce(TextRange::cover)?);
    let (text, start) = (&text[part], part.start());
    if text.lines().any(|line| line.len() > MAX_LINE) {
        return None;
    }
    let annotations = marks.into_iter().map(|(kind, range, words)| {
        let range = (range - start).intersect(part - start).unwrap_or_default();
        kind.span(first_line(text, range)).label(words)
    });
    Some(Snippet::source(text).line_start(line).annotations(annotations))
}

/// A statement may run over hundreds of lines, and its first is enough to know it by.
fn first_line(text: &str, range: TextRange) -> Range<usize> {
    let start = usize::from(range.start());
    start..start + text[range].lines().next().map_or(0, |line| line.trim_end().len())
}
