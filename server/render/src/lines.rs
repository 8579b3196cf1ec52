//! From offsets to lines and columns.

use ltlskel_syntax::{TextRange, TextSize};
use ropey::Rope;

/// The line index of one text. A line ends at LF, CR LF or CR.
pub struct Lines(Rope);

impl Lines {
    pub fn new(text: &str) -> Self {
        Lines(Rope::from_str(text))
    }

    /// The line of `offset`, from 0.
    pub fn of(&self, offset: TextSize) -> usize {
        self.0.byte_to_line(offset.into())
    }

    /// The line and the column, both from 1. Columns count characters.
    pub fn position(&self, offset: TextSize) -> (usize, usize) {
        let character = self.0.byte_to_char(offset.into());
        let line = self.0.char_to_line(character);
        (line + 1, character - self.0.line_to_char(line) + 1)
    }

    /// The whole lines that `range` touches, and the number of the first.
    pub fn around(&self, range: TextRange) -> (usize, TextRange) {
        let [first, last] = [range.start(), range.end()].map(|at| self.0.byte_to_line(at.into()));
        let [start, end] =
            [first, last + 1].map(|line| TextSize::new(self.0.line_to_byte(line) as u32));
        (first + 1, TextRange::new(start, end))
    }
}
