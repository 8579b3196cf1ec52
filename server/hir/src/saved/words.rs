//! The tokens of one line, or of one condition in JSON. They are those of `.ltl`.

use ltlskel_syntax::problem::excerpt;
use ltlskel_syntax::tree::{tokens, unquote};
use ltlskel_syntax::{Dialect, Kind, Problem};
use rowan::TextRange;

use super::builder::{Checked, Named, invalid, range_in};

/// Tokens are cut as they are asked for, so that a long line of junk costs no memory.
pub(super) struct Words<'a> {
    /// The text that has not been taken yet.
    rest: &'a str,
    place: Place<'a>,
    /// From the first token to the last.
    pub(super) extent: TextRange,
}

enum Place<'a> {
    SliceOf(&'a str),
    /// Escapes make a JSON string differ from what is written.
    Whole,
}

impl<'a> Words<'a> {
    /// `line` is a slice of `text`.
    pub(super) fn of_line(text: &'a str, line: &'a str) -> Self {
        let extent = significant(line).map(|it| range_in(text, it.1)).reduce(TextRange::cover);
        Words { rest: line, place: Place::SliceOf(text), extent: extent.unwrap_or_default() }
    }

    pub(super) fn of_string(string: &'a str, extent: TextRange) -> Self {
        Words { rest: string, place: Place::Whole, extent }
    }

    /// The token after the next `ahead` ones.
    pub(super) fn peek(&self, ahead: usize) -> (Kind, &'a str) {
        significant(self.rest).nth(ahead).unwrap_or((Kind::End, ""))
    }

    /// The place of the next token.
    pub(super) fn range(&self) -> TextRange {
        match (&self.place, significant(self.rest).next()) {
            (Place::Whole, _) => self.extent,
            (Place::SliceOf(text), Some(token)) => range_in(text, token.1),
            (Place::SliceOf(_), None) => TextRange::empty(self.extent.end()),
        }
    }

    pub(super) fn skip(&mut self) {
        self.take_if(|_| true);
    }

    fn take_if(&mut self, is_wanted: impl Fn(&(Kind, &str)) -> bool) -> bool {
        let Some((_, word)) = significant(self.rest).next().filter(is_wanted) else { return false };
        self.rest = &self.rest[range_in(self.rest, word).end().into()..];
        true
    }

    pub(super) fn eat(&mut self, kind: Kind) -> bool {
        self.take_if(|token| token.0 == kind)
    }

    pub(super) fn eat_word(&mut self, word: &str) -> bool {
        self.take_if(|token| token.1 == word)
    }

    pub(super) fn name(&mut self, what: &str) -> Checked<Named> {
        let (Kind::Name | Kind::Quoted | Kind::Number, token) = self.peek(0) else {
            return Err(self.expected(what));
        };
        let named = (unquote(token).into_owned(), self.range());
        self.skip();
        Ok(named)
    }

    /// A name, with the indices after it if it is an element of an array.
    pub(super) fn signal(&mut self, what: &str) -> Checked<Named> {
        let (mut name, mut range) = self.name(what)?;
        while self.eat(Kind::LeftBracket) {
            name += &format!("[{}]", self.number()?);
            range = range.cover(self.range());
            if !self.eat(Kind::RightBracket) {
                return Err(self.expected("`]`"));
            }
        }
        Ok((name, range))
    }

    pub(super) fn number(&mut self) -> Checked<i64> {
        let sign = if self.eat(Kind::Minus) { "-" } else { "" };
        let number =
            format!("{sign}{}", self.peek(0).1).parse().map_err(|_| self.expected("a number"))?;
        self.skip();
        Ok(number)
    }

    pub(super) fn end(&self, what: &str) -> Checked<()> {
        if self.peek(0).0 == Kind::End { Ok(()) } else { Err(self.expected(what)) }
    }

    pub(super) fn expected(&self, what: &str) -> Box<Problem> {
        let found =
            significant(self.rest).next().map(|token| format!(", found `{}`", excerpt(token.1)));
        invalid(self.range(), format!("expected {what}{}", found.unwrap_or_default()))
    }
}

fn significant(text: &str) -> impl Iterator<Item = (Kind, &str)> {
    tokens(text, Dialect::Ltl).filter(|it| !it.0.is_trivia())
}
