//! A document's text, and the conversion between the client's positions and byte offsets.

use ltlskel_syntax::{TextRange, TextSize};
use ropey::Rope;
use tower_lsp::lsp_types::{Position, Range};

/// What the client counts within a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Encoding {
    Utf8,
    Utf16,
}

fn size(bytes: usize) -> TextSize {
    TextSize::try_from(bytes).expect("a document is smaller than 4 GiB")
}

#[derive(Clone)]
pub(super) struct Text {
    rope: Rope,
    encoding: Encoding,
}

impl Text {
    pub(super) fn new(text: &str, encoding: Encoding) -> Self {
        Text { rope: Rope::from_str(text), encoding }
    }

    pub(super) fn contents(&self) -> String {
        self.rope.to_string()
    }

    /// Replaces `range`, or everything, and returns the bytes that were replaced.
    pub(super) fn replace(&mut self, range: Option<Range>, new: &str) -> TextRange {
        let span =
            range.map_or(TextRange::up_to(size(self.rope.len_bytes())), |range| self.span(range));
        let start = self.rope.byte_to_char(span.start().into());
        self.rope.remove(start..self.rope.byte_to_char(span.end().into()));
        self.rope.insert(start, new);
        span
    }

    pub(super) fn span(&self, range: Range) -> TextRange {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        TextRange::new(start.min(end), start.max(end))
    }

    /// A position past its line means the end of the line, and one inside a character its start.
    pub(super) fn offset(&self, position: Position) -> TextSize {
        let (number, column) = (position.line as usize, position.character as usize);
        let Some(line) = self.rope.get_line(number) else { return size(self.rope.len_bytes()) };
        let backwards = line.chars_at(line.len_chars()).reversed();
        let ending = backwards.take_while(|c| matches!(c, '\n' | '\r')).count();
        let chars = match self.encoding {
            Encoding::Utf8 => line.byte_to_char(column.min(line.len_bytes() - ending)),
            Encoding::Utf16 => line.utf16_cu_to_char(column.min(line.len_utf16_cu() - ending)),
        };
        size(self.rope.line_to_byte(number) + line.char_to_byte(chars))
    }

    pub(super) fn range(&self, span: TextRange) -> Range {
        Range::new(self.position(span.start()), self.position(span.end()))
    }

    pub(super) fn position(&self, offset: TextSize) -> Position {
        let offset = usize::from(offset).min(self.rope.len_bytes());
        let line = self.rope.byte_to_line(offset);
        let units = |byte| match self.encoding {
            Encoding::Utf8 => byte,
            Encoding::Utf16 => self.rope.char_to_utf16_cu(self.rope.byte_to_char(byte)),
        };
        Position::new(line as u32, (units(offset) - units(self.rope.line_to_byte(line))) as u32)
    }
}
