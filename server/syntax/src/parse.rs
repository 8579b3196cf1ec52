//! A text with its tree, kept current through edits.
//!
//! The tree is a row of pieces, one for each statement. A piece depends only on the text from its
//! start to its `reach`, so an edit reparses from the first piece that reaches it, and stops as
//! soon as a new piece ends where an old one began. A TLSF or Spectra file is one piece.
//!
//! One fact about the whole text bears on every piece: whether it declares types, which makes `+`
//! and `*` arithmetic. That changes how operators group, but not where a statement ends. An edit
//! that changes the fact parses all of the text again.
//!
//! After `MAX_SYNTAX_ERRORS` broken statements, the rest of the text is one piece of one token.

use rowan::{TextRange, TextSize};

use crate::limits::MAX_SYNTAX_ERRORS;
use crate::problem::Problems;
use crate::tree::{Elements, Kind, Parser, Piece, View};
use crate::{Code, Dialect, MAX_BYTES, Problem, Syntax, ltl, spectra, tlsf};

#[derive(Clone)]
pub struct Parse {
    text: String,
    dialect: Dialect,
    syntax: Syntax,
    is_typed: bool,
    /// Empty where the text is too large to parse, or was refused as junk.
    pieces: Vec<Piece>,
}

impl Parse {
    /// Holds `text` without a tree, for a caller that has found it not worth parsing.
    pub fn skipped(text: String, dialect: Dialect, syntax: Syntax) -> Parse {
        Parse { text, dialect, syntax, is_typed: false, pieces: Vec::new() }
    }

    pub fn new(text: String, dialect: Dialect, syntax: Syntax) -> Parse {
        let mut parse = Parse::skipped(text, dialect, syntax);
        parse.edit(TextRange::default(), "");
        parse
    }

    /// Another text, parsed in the same way.
    pub(crate) fn with_text(&self, text: String) -> Parse {
        Parse::new(text, self.dialect, self.syntax)
    }

    pub fn has_tree(&self) -> bool {
        !self.pieces.is_empty()
    }

    /// Whether an `.ltl` text declares a parameter, a type, or a signal with a type or size.
    pub fn is_typed(&self) -> bool {
        self.is_typed
    }

    pub fn syntax(&self) -> Syntax {
        self.syntax
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// Replaces `range` by `text`, and tells how many bytes had to be parsed again.
    ///
    /// # Panics
    ///
    /// If `range` does not lie on character boundaries of the text.
    pub fn edit(&mut self, range: TextRange, text: &str) -> usize {
        self.text.replace_range(std::ops::Range::<usize>::from(range), text);
        let parsed = self.reparse(range, TextSize::of(text));
        if self.is_typed == self.pieces.iter().any(|piece| piece.declares_types) {
            return parsed;
        }
        self.is_typed = !self.is_typed;
        self.pieces.clear();
        parsed + self.reparse(TextRange::default(), TextSize::default())
    }

    /// Each piece with its place in the text.
    fn placed(&self) -> impl Iterator<Item = (&Piece, View<'_>)> {
        self.pieces.iter().scan(TextSize::default(), |start, piece| {
            let view = piece.view(*start);
            *start = view.range.end();
            Some((piece, view))
        })
    }

    /// The syntax errors that `is_wanted` accepts.
    fn problems(&self, is_wanted: fn(&&Problem) -> bool) -> impl Iterator<Item = Problem> {
        self.placed().flat_map(move |(piece, view)| {
            let wanted = piece.problems.iter().filter(is_wanted);
            wanted.map(move |it| it.clone().moved(|range| range + view.range.start()))
        })
    }

    /// The limit that made the parser give up, if one did.
    pub fn refusal(&self) -> Option<Problem> {
        self.problems(|it| it.code == Code::Limit).next()
    }

    pub fn syntax_errors(&self) -> Problems {
        let mut problems = Problems::default();
        for problem in self.problems(|_| true) {
            problems.push(problem);
        }
        problems
    }

    pub fn top_level(&self) -> Vec<View<'_>> {
        self.placed().flat_map(|(_, view)| view.children()).collect()
    }

    /// The top level of an imported text, placed as if the text began at `start`.
    pub fn top_level_at(&self, start: TextSize) -> Vec<View<'_>> {
        let moved = |(piece, view): (_, View)| Piece::view(piece, start + view.range.start());
        self.placed().map(moved).flat_map(View::children).collect()
    }

    pub fn elements(&self) -> Elements {
        let length = self.pieces.iter().map(Piece::len).sum();
        Elements::new(self.placed().map(|(_, view)| view), TextRange::up_to(length))
    }

    pub(crate) fn has_parse_errors(&self) -> bool {
        self.pieces.iter().any(Piece::has_problems)
    }

    /// Mends the pieces after `removed` gave way to `inserted` bytes.
    fn reparse(&mut self, removed: TextRange, inserted: TextSize) -> usize {
        if self.text.len() > MAX_BYTES {
            self.pieces.clear();
            return 0;
        }
        let (mut first, mut start) = (0, TextSize::default());
        while let Some(piece) = self.pieces.get(first)
            && start + piece.reach < removed.start()
        {
            (first, start) = (first + 1, start + piece.len());
        }
        let mut parser = Parser::new(&self.text, self.dialect, self.syntax, start);
        parser.is_typed = self.is_typed;
        let broken = |pieces: &[Piece]| pieces.iter().filter(|it| it.has_problems()).count();
        let (mut errors, old_errors) = (broken(&self.pieces[..first]), broken(&self.pieces));
        // The errors of the old pieces from `kept` on.
        let mut kept_errors = old_errors - errors;
        let (mut fresh, mut kept, mut kept_start) = (Vec::new(), first, start);
        loop {
            if errors >= MAX_SYNTAX_ERRORS {
                parser.give_up();
            }
            let is_last = self.dialect != Dialect::Ltl || parser.at(Kind::End);
            match self.dialect {
                Dialect::Ltl => ltl::parse_statement(&mut parser),
                Dialect::Tlsf => tlsf::parse_file(&mut parser),
                Dialect::Spectra => spectra::parse_file(&mut parser),
            }
            let piece = parser.finish_piece();
            errors += usize::from(piece.has_problems());
            fresh.push(piece);
            if is_last {
                kept = self.pieces.len();
                break;
            }
            if parser.offset() < removed.start() + inserted {
                continue;
            }
            let old_offset = parser.offset() - inserted + removed.len();
            while kept < self.pieces.len() && kept_start < old_offset {
                kept_errors -= usize::from(self.pieces[kept].has_problems());
                (kept, kept_start) = (kept + 1, kept_start + self.pieces[kept].len());
            }
            // The place where the parser gives up depends on all that comes before it.
            let is_whole = old_errors.max(errors + kept_errors) < MAX_SYNTAX_ERRORS;
            if is_whole && kept < self.pieces.len() && kept_start == old_offset {
                break;
            }
        }
        let parsed = parser.offset() - start;
        self.pieces.splice(first..kept, fresh);
        parsed.into()
    }
}
