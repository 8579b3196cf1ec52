//! Line breaks and indentation.
//!
//! A line is indented one level more than the line on which the innermost statement, section or
//! bracket around it starts.

use rowan::{TextRange, TextSize};

use super::align::stop;
use super::gap::Gap;
use super::spacing::{Token, is_spaced};
use crate::tree::{Element, Elements, Kind};
use crate::{Dialect, Parse};

const LEVEL: usize = 2;
/// Without an end to indentation, the result could be quadratic in the size of the text.
const MAX_INDENT: usize = 20 * LEVEL;

/// A node whose later lines are indented.
struct Block {
    node: Element,
    /// That of its first line.
    indent: usize,
    /// Whether this is a TLSF section with one entry a line.
    is_expanded: bool,
}

struct Layout<'a> {
    text: &'a str,
    dialect: Dialect,
    blocks: Vec<Block>,
    /// The blocks that start with the next token.
    starting: Vec<Element>,
    previous: Option<Token<'a>>,
    /// Whether the current line has more than comments so far.
    has_code: bool,
    indent: usize,
}

pub(super) fn gaps(parse: &Parse, elements: &Elements) -> Vec<Gap> {
    let (text, dialect) = (parse.text(), parse.dialect());
    let (blocks, starting) = Default::default();
    let mut layout =
        Layout { text, dialect, blocks, starting, previous: None, has_code: false, indent: 0 };
    let mut gaps = Vec::new();
    for element in elements.iter().filter(|it| it.kind != Kind::Blank) {
        if element.is_token {
            gaps.push(layout.before(Token::new(parse, elements, element)));
        } else if is_block(element.kind) {
            layout.starting.push(element);
        }
    }
    let (range, breaks) = (layout.up_to(TextSize::of(text)), gaps.len().min(1));
    gaps.push(Gap { range, breaks, spaces: 0, stop: None, width: 0, keeps_indent: false });
    gaps
}

fn is_block(kind: Kind) -> bool {
    !matches!(
        kind,
        Kind::File
            | Kind::Label
            | Kind::Prefix
            | Kind::Binary
            | Kind::Postfix
            | Kind::Range
            | Kind::Bits
    )
}

fn count_breaks(blank: &str) -> usize {
    blank.matches(['\n', '\r']).count() - blank.matches("\r\n").count()
}

impl<'a> Layout<'a> {
    fn up_to(&self, offset: TextSize) -> TextRange {
        TextRange::new(self.previous.map(|it| it.range.end()).unwrap_or_default(), offset)
    }

    fn before(&mut self, token: Token<'a>) -> Gap {
        let range = self.up_to(token.range.start());
        while self.blocks.pop_if(|it| it.node.range.end() <= token.range.start()).is_some() {}
        let is_comment = token.kind == Kind::Comment;
        let mut gap = Gap {
            range,
            breaks: 0,
            spaces: 0,
            stop: None,
            width: token.text.chars().count(),
            keeps_indent: is_comment && token.text.contains(['\n', '\r']),
        };
        if let Some(previous) = self.previous {
            let needed = usize::from(self.has_code && self.needs_own_line(token));
            gap.breaks = count_breaks(&self.text[range]).clamp(needed, 2);
            if gap.breaks > 0 {
                (self.indent, self.has_code) = (self.indent_of(token), false);
                gap.spaces = self.indent;
            } else {
                gap.spaces = usize::from(is_spaced(previous, token, self.dialect));
                gap.stop = stop(previous, token);
            }
        }
        self.start_blocks(token);
        self.has_code |= !is_comment;
        self.previous = Some(token);
        gap
    }

    fn start_blocks(&mut self, first: Token) {
        for node in self.starting.drain(..) {
            let is_expanded = node.kind == Kind::Section
                && (matches!(first.text, "INFO" | "GLOBAL" | "MAIN")
                    || self.text[node.range].contains(['\n', '\r']));
            self.blocks.push(Block { node, indent: self.indent, is_expanded });
        }
    }

    fn needs_own_line(&self, token: Token) -> bool {
        let is_expanded = self.blocks.last().is_none_or(|it| it.is_expanded);
        let is_item = !self.starting.is_empty() || token.kind == Kind::RightBrace;
        self.dialect == Dialect::Tlsf && is_expanded && is_item
    }

    fn indent_of(&self, token: Token) -> usize {
        let Some(block) = self.blocks.last() else { return 0 };
        let is_edge = match token.kind {
            Kind::RightParen | Kind::RightBracket | Kind::RightBrace => true,
            kind => kind == Kind::LeftBrace && token.parent == Kind::Section,
        };
        if is_edge { block.indent } else { (block.indent + LEVEL).min(MAX_INDENT) }
    }
}
