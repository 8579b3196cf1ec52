//! A cursor over tokens that builds the tree as it goes.
//!
//! Nodes are built from the bottom up, without rowan's builder, whose cache hashes by recursion.

use std::collections::VecDeque;

use rowan::{GreenNode, GreenToken, NodeOrToken, TextRange, TextSize};
use rustc_hash::FxHashMap;

use super::{Kind, Piece, lexer};
use crate::limits::{MAX_PROBLEMS, MAX_SKIPPED, MAX_SKIPPED_IN_TREE, MAX_SYNTAX_ERRORS};
use crate::problem::excerpt;
use crate::{Code, Dialect, Problem, Syntax};

/// A token that is neither blank nor comment.
#[derive(Clone, Copy)]
pub(crate) struct Token<'a> {
    pub(crate) kind: Kind,
    pub(crate) text: &'a str,
    pub(crate) range: TextRange,
    pub(crate) starts_line: bool,
}

/// Where a node will start.
#[derive(Clone, Copy)]
pub(crate) struct Mark(usize);

pub(crate) struct Parser<'a> {
    text: &'a str,
    dialect: Dialect,
    syntax: Syntax,
    ahead: VecDeque<Token<'a>>,
    /// The end of the last token of `ahead`.
    lexed: TextSize,
    /// The end of what is in the tree.
    built: TextSize,
    /// The last token in the tree that is not trivia.
    previous: TextRange,
    piece_start: TextSize,
    elements: Vec<NodeOrToken<GreenNode, GreenToken>>,
    shared_tokens: FxHashMap<(Kind, &'a str), GreenToken>,
    problems: Vec<Problem>,
    /// How many errors the current piece has, of which `problems` holds the first.
    errors: usize,
    /// How many tokens have been skipped since the last error.
    skipped: usize,
    /// The end of the last skipped token. What lies between `built` and this becomes one token.
    skipped_end: TextSize,
    /// For the TLSF grammar: the operator letters that this text uses as names, once that is known.
    pub(crate) letters_as_names: Option<Vec<&'a str>>,
    /// For the `.ltl` grammar: whether `+` and `*` are arithmetic in this text.
    pub(crate) is_typed: bool,
    /// See [`Piece::declares_types`].
    pub(crate) declares_types: bool,
}

impl<'a> Parser<'a> {
    pub(crate) fn new(text: &'a str, dialect: Dialect, syntax: Syntax, start: TextSize) -> Self {
        Parser {
            text,
            dialect,
            syntax,
            ahead: VecDeque::new(),
            lexed: start,
            built: start,
            previous: TextRange::empty(start),
            piece_start: start,
            elements: Vec::new(),
            shared_tokens: FxHashMap::default(),
            problems: Vec::new(),
            errors: 0,
            skipped: 0,
            skipped_end: start,
            letters_as_names: None,
            is_typed: false,
            declares_types: false,
        }
    }

    pub(crate) fn text(&self) -> &'a str {
        self.text
    }

    pub(crate) fn syntax(&self) -> Syntax {
        self.syntax
    }

    pub(crate) fn offset(&self) -> TextSize {
        self.built
    }

    pub(crate) fn previous(&self) -> TextRange {
        self.previous
    }

    fn lex(&self, at: TextSize) -> (Kind, TextRange) {
        let (kind, len) = lexer::token(&self.text[at.into()..], self.dialect);
        (kind, TextRange::at(at, TextSize::new(len as u32)))
    }

    pub(crate) fn nth(&mut self, n: usize) -> Token<'a> {
        let mut starts_line = false;
        while self.ahead.len() <= n {
            let (kind, range) = self.lex(self.lexed);
            let text = &self.text[range];
            self.lexed = range.end();
            if kind.is_trivia() {
                starts_line |= text.bytes().any(|it| it == b'\n' || it == b'\r');
            } else {
                starts_line |= kind == Kind::End;
                let is_word = kind == Kind::Name && self.dialect == Dialect::Ltl;
                let kind = if is_word { self.syntax.keyword(text).unwrap_or(kind) } else { kind };
                let text = self.with_escape(range);
                self.ahead.push_back(Token { kind, text, range, starts_line });
                starts_line = false;
            }
        }
        self.ahead[n]
    }

    /// The text at `range`, with Spectra's `^` if one comes before it, so that it equals no keyword.
    fn with_escape(&self, range: TextRange) -> &'a str {
        let (start, end) = (usize::from(range.start()), usize::from(range.end()));
        let is_escaped = self.dialect == Dialect::Spectra && self.text[..start].ends_with('^');
        &self.text[start - usize::from(is_escaped)..end]
    }

    pub(crate) fn peek(&mut self) -> Token<'a> {
        self.nth(0)
    }

    pub(crate) fn at(&mut self, kind: Kind) -> bool {
        self.peek().kind == kind
    }

    fn push(&mut self, kind: Kind, range: TextRange) {
        let text = &self.text[range];
        let token = self.shared_tokens.entry((kind, text));
        let token = token.or_insert_with(|| GreenToken::new(kind.into(), text));
        self.elements.push(token.clone().into());
        self.built = range.end();
    }

    /// Marks the start of a node at the next token. The trivia before it stays outside.
    pub(crate) fn mark(&mut self) -> Mark {
        self.push_skipped();
        let next = self.peek().range.start();
        while self.built < next {
            let (kind, range) = self.lex(self.built);
            self.push(kind, range);
        }
        Mark(self.elements.len())
    }

    /// Makes a node of everything since `mark`.
    pub(crate) fn wrap(&mut self, mark: Mark, kind: Kind) {
        self.push_skipped();
        let node = GreenNode::new(kind.into(), self.elements.drain(mark.0..));
        self.elements.push(node.into());
    }

    pub(crate) fn bump(&mut self) {
        let kind = self.peek().kind;
        self.bump_as(kind);
    }

    /// Takes the next token, as the kind that its place gives it.
    pub(crate) fn bump_as(&mut self, kind: Kind) {
        let token = self.peek();
        if token.kind != Kind::End {
            self.mark();
            self.ahead.pop_front();
            self.push(kind, token.range);
            self.previous = token.range;
        }
    }

    /// Takes the next `count` tokens, which have nothing between them, as one.
    pub(crate) fn bump_joined(&mut self, count: usize, kind: Kind) {
        let range = self.peek().range.cover(self.nth(count - 1).range);
        self.mark();
        self.ahead.drain(..count);
        self.push(kind, range);
        self.previous = range;
    }

    /// Takes a token that an error left over. A long run of them costs no memory for each.
    pub(crate) fn skip(&mut self) {
        self.skipped += 1;
        if self.skipped <= MAX_SKIPPED_IN_TREE {
            return self.bump();
        }
        if self.skipped > MAX_SKIPPED {
            return self.give_up();
        }
        self.previous = self.peek().range;
        self.skipped_end = self.previous.end();
        self.ahead.pop_front();
    }

    fn push_skipped(&mut self) {
        if self.built < self.skipped_end {
            self.push(Kind::Unknown, TextRange::new(self.built, self.skipped_end));
        }
    }

    /// Takes the rest of the text as a single token.
    pub(crate) fn give_up(&mut self) {
        self.lexed = TextSize::of(self.text);
        self.ahead.clear();
        self.skipped_end = self.lexed;
        self.push_skipped();
    }

    pub(crate) fn eat(&mut self, kind: Kind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    /// A text past a limit is refused as a whole, so the rest of it then becomes a single token.
    pub(crate) fn report(&mut self, problem: Problem) {
        let is_refusal = problem.code == Code::Limit;
        (self.errors, self.skipped) = (self.errors + 1, 0);
        if is_refusal || self.errors >= MAX_SYNTAX_ERRORS {
            self.give_up();
        }
        if is_refusal || self.problems.len() < MAX_PROBLEMS {
            self.problems.push(problem);
        }
    }

    /// The problem that the next token is not `wanted`. If that token is on a later line, the
    /// fault is more likely after the last one, and the problem stands there.
    pub(crate) fn expected(&mut self, wanted: &str) -> Problem {
        let token = self.peek();
        if !token.starts_line || self.previous.is_empty() || unclosed(token).is_some() {
            return self.expected_here(wanted);
        }
        let last = excerpt(&self.text[self.previous]);
        Problem::new(Code::Syntax, self.previous, format!("expected {wanted} after `{last}`"))
    }

    /// The problem that the next token is not `wanted`, at that token.
    pub(crate) fn expected_here(&mut self, wanted: &str) -> Problem {
        let token = self.peek();
        let message = match token.kind {
            Kind::End => format!("expected {wanted}"),
            _ if is_unquotable(token.kind, token.text) => {
                let code = token.text.chars().next().map_or(0, u32::from);
                format!("expected {wanted}, found the character U+{code:04X}")
            }
            _ => format!("expected {wanted}, found `{}`", excerpt(token.text)),
        };
        unclosed(token).unwrap_or_else(|| Problem::new(Code::Syntax, token.range, message))
    }

    pub(crate) fn expect(&mut self, kind: Kind, wanted: &str) -> Result<(), Problem> {
        if self.eat(kind) { Ok(()) } else { Err(self.expected(wanted)) }
    }

    pub(crate) fn finish_piece(&mut self) -> Piece {
        let start = std::mem::replace(&mut self.piece_start, self.built);
        self.previous = TextRange::empty(self.built);
        self.errors = 0;
        Piece {
            green: GreenNode::new(Kind::File.into(), self.elements.drain(..)),
            declares_types: std::mem::take(&mut self.declares_types),
            reach: self.lexed - start + TextSize::new(lexer::LOOKAHEAD),
            problems: self.problems.drain(..).map(|it| it.moved(|range| range - start)).collect(),
        }
    }
}

/// The problem with a comment or a quotation that does not end.
fn unclosed(token: Token) -> Option<Problem> {
    let (what, length) = match token.kind {
        Kind::Unknown if token.text.starts_with("/*") => ("comment", 2),
        Kind::Unknown if token.text.starts_with('"') => ("quotation", 1),
        _ => return None,
    };
    let range = TextRange::at(token.range.start(), TextSize::new(length));
    Some(Problem::new(Code::Syntax, range, format!("this {what} is never closed")))
}

/// Whether a token might not show between backticks. An overline would combine with the backtick.
fn is_unquotable(kind: Kind, text: &str) -> bool {
    matches!(kind, Kind::Unknown | Kind::Overline)
        && !text.starts_with(|c: char| c.is_ascii_graphic())
}
