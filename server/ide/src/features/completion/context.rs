//! What is wanted at the cursor.
//!
//! This goes by the token before the word being typed, since a half-typed text seldom parses as it
//! is meant.

use ltlskel_hir::{Side, SymbolKind};
use ltlskel_model::{ClaimKind, Slip};
use ltlskel_syntax::{Dialect, Element, Elements, Kind, TextRange, TextSize, is_reserved};

use super::words::{self, Word};
use crate::Source;

#[derive(Clone, Copy)]
pub(super) enum Wanted {
    /// A new name, or the end of the statement.
    Nothing,
    Keywords(&'static [Word]),
    Statement,
    Operand,
    Operator,
    /// In the condition of an `allow`.
    PastOperand,
    PastOperator,
    Output,
    /// An input or an output.
    Signal,
    Enumeration,
    /// A type, or the start of a range.
    Type,
    Constant,
    /// A value that the signal with the name at this place may be compared with.
    ValueOf(TextRange),
    NewSignal(SymbolKind),
}

pub(super) struct Context {
    pub(super) elements: Elements,
    pub(super) replaced: TextRange,
    /// The token before the word being typed.
    pub(super) previous: Option<Element>,
    /// Whether that word is the name of a statement.
    pub(super) is_in_label: bool,
}

struct Cursor<'a> {
    source: &'a Source,
    elements: &'a Elements,
    previous: Element,
    starts_line: bool,
}

impl Context {
    /// `None` within a comment, a description or a number.
    pub(super) fn at(source: &Source, offset: TextSize) -> Option<Context> {
        let elements = source.document.elements();
        let typed = elements.tokens_before(offset).next();
        let replaced =
            typed.map_or(Some(TextRange::empty(offset)), |it| word(source, it, offset))?;
        let previous = elements.tokens_before(replaced.start()).find(|it| !it.kind.is_trivia());
        let is_in_label = typed.is_some_and(|token| {
            let parent = elements.parent(token);
            !replaced.is_empty() && parent.is_some_and(|it| it.kind == Kind::Label)
        });
        Some(Context { elements, replaced, previous, is_in_label })
    }

    /// For `.ltl` and TLSF.
    pub(super) fn wanted(&self, source: &Source) -> Wanted {
        let cursor = self.previous.map(|previous| {
            let gap = &source.text()[TextRange::new(previous.range.end(), self.replaced.start())];
            let starts_line = gap.contains(['\n', '\r']);
            Cursor { source, elements: &self.elements, previous, starts_line }
        });
        match source.dialect() {
            Dialect::Tlsf => cursor.map_or(Wanted::Keywords(words::TOP), |it| it.in_tlsf()),
            _ if self.is_in_label => Wanted::Nothing,
            _ => cursor.map_or(Wanted::Statement, |it| it.in_ltl()),
        }
    }

    pub(super) fn is_in(&self, scope: TextRange) -> bool {
        self.previous.is_some_and(|it| scope.contains(it.range.start()))
    }
}

/// The part of `token`, which starts before the cursor, that a completion replaces.
fn word(source: &Source, token: Element, offset: TextSize) -> Option<TextRange> {
    let text = source.text().get(token.range.start().into()..offset.into())?;
    let is_past = offset >= token.range.end();
    match token.kind {
        Kind::Comment if is_past && text.starts_with("/*") => Some(TextRange::empty(offset)),
        Kind::Comment | Kind::Number => None,
        Kind::Aggregate => Some(TextRange::new(token.range.start() + TextSize::of('.'), offset)),
        _ if text.starts_with("/*") => None,
        _ if text.starts_with('\'') && source.dialect() == Dialect::Spectra => None,
        _ if text.starts_with('"') => (source.dialect() == Dialect::Ltl).then_some(token.range),
        _ if text.starts_with(|c: char| c.is_alphabetic() || c == '_' || c == '@') => {
            Some(TextRange::new(token.range.start(), offset))
        }
        _ if is_past || token.kind == Kind::Blank => Some(TextRange::empty(offset)),
        _ => None,
    }
}

impl Cursor<'_> {
    fn text(&self, element: Element) -> &str {
        &self.source.text()[element.range]
    }

    /// Whether an operand ends before the cursor.
    fn follows_operand(&self) -> bool {
        let Cursor { source, previous, .. } = *self;
        match previous.kind {
            Kind::Name => {
                source.symbols().at(Side::Spec, previous.range.end()).is_some()
                    || matches!(self.text(previous), "true" | "false")
                    || !is_reserved(self.text(previous), source.dialect(), source.document.syntax())
            }
            Kind::RightBracket => {
                self.elements.parent(previous).is_none_or(|it| it.kind != Kind::Bound)
            }
            kind => {
                use Kind::*;
                matches!(
                    kind,
                    Quoted | Number | True | False | RightParen | RightBrace | Overline | Prime
                )
            }
        }
    }

    /// The tokens of `node` before the cursor.
    fn so_far(&self, node: Element) -> impl Iterator<Item = Element> {
        self.elements.tokens_in(TextRange::new(node.range.start(), self.previous.range.end()))
    }

    fn is_within(&self, node: Element, open: Kind, close: Kind) -> bool {
        let count = |kind| self.so_far(node).filter(|it| it.kind == kind).count();
        count(open) > count(close)
    }

    fn in_ltl(&self) -> Wanted {
        let previous = self.previous;
        let outermost = self.elements.ancestors(previous).filter(|it| it.kind != Kind::File).last();
        let statement = outermost.unwrap_or(previous);
        let keyword = if previous.kind == Kind::Keyword { self.text(previous) } else { "" };
        let is_when = |it: Element| it.kind == Kind::Keyword && self.text(it) == "when";
        let has_when = self.so_far(statement).any(is_when);
        let names_slip =
            |it: Element| it.kind == Kind::Keyword && Slip::of_keyword(self.text(it)).is_some();
        let is_slip = self.so_far(statement).any(names_slip);
        let in_braces = self.is_within(statement, Kind::LeftBrace, Kind::RightBrace);
        let is_open = in_braces || self.is_within(statement, Kind::LeftParen, Kind::RightParen);
        let follows_operand = self.follows_operand();
        let is_complete = follows_operand || matches!(keyword, "mealy" | "moore");
        if let Some(wanted) =
            self.in_quantifier().or_else(|| self.compared_name().map(Wanted::ValueOf))
        {
            return wanted;
        }
        match statement.kind {
            _ if previous.kind == Kind::Semicolon => Wanted::Statement,
            _ if self.follows_lone_claim_keyword(statement) => Wanted::Operand,
            _ if self.starts_line && is_complete && !is_open => Wanted::Statement,
            Kind::Inputs | Kind::Outputs | Kind::TypeDefinition if in_braces => Wanted::Nothing,
            Kind::Inputs | Kind::Outputs if self.starts_line && previous.kind != Kind::Comma => {
                Wanted::Statement
            }
            Kind::Inputs | Kind::Outputs
                if previous.kind == Kind::Colon && self.is_under(Kind::Declaration) =>
            {
                Wanted::Type
            }
            Kind::Inputs | Kind::Outputs
                if self.is_under(Kind::Declaration) && !follows_operand =>
            {
                Wanted::Constant
            }
            Kind::Parameter | Kind::TypeDefinition | Kind::Definition
                if !self.so_far(statement).any(|it| it.kind == Kind::Equals) =>
            {
                Wanted::Nothing
            }
            Kind::Parameter | Kind::TypeDefinition if follows_operand => Wanted::Nothing,
            Kind::TypeDefinition if previous.kind == Kind::Equals => Wanted::Type,
            Kind::Parameter | Kind::TypeDefinition => Wanted::Constant,
            Kind::Inputs => Wanted::NewSignal(SymbolKind::Input),
            Kind::Outputs => Wanted::NewSignal(SymbolKind::Output),
            Kind::Timing if !is_complete => Wanted::Keywords(words::TIMINGS),
            Kind::Timing | Kind::Unit | Kind::GroupOrder => Wanted::Nothing,
            Kind::Allow if keyword == "allow" => Wanted::Keywords(words::ALLOWED),
            Kind::Allow if is_slip && follows_operand => Wanted::Nothing,
            Kind::Allow if is_slip => Wanted::Signal,
            Kind::Allow if has_when && follows_operand => Wanted::PastOperator,
            Kind::Allow if has_when => Wanted::PastOperand,
            Kind::Allow if follows_operand => Wanted::Keywords(words::WHEN),
            Kind::Allow => Wanted::Output,
            _ if follows_operand => Wanted::Operator,
            _ => Wanted::Operand,
        }
    }

    /// With no formula after it yet, `assert` is parsed as a signal.
    fn follows_lone_claim_keyword(&self, statement: Element) -> bool {
        let Cursor { source, previous, .. } = *self;
        previous.range.start() == statement.range.start()
            && !self.starts_line
            && ClaimKind::of_keyword(self.text(previous)).is_some()
            && source.symbols().at(Side::Spec, previous.range.end()).is_none()
    }

    fn is_under(&self, kind: Kind) -> bool {
        self.elements.ancestors(self.previous).any(|it| it.kind == kind)
    }

    /// What is wanted between `forall` and its `:`.
    fn in_quantifier(&self) -> Option<Wanted> {
        match (self.elements.parent(self.previous)?.kind, self.previous.kind) {
            (Kind::Quantifier, Kind::And | Kind::Or)
            | (Kind::Quantifier | Kind::Binder, Kind::Comma) => Some(Wanted::Nothing),
            (Kind::Binder, Kind::In) => Some(Wanted::Type),
            (Kind::Binder, _) => {
                let binder = self.elements.parent(self.previous)?;
                let has_in = self.so_far(binder).any(|it| it.kind == Kind::In);
                Some(if has_in { Wanted::Nothing } else { Wanted::Keywords(words::IN) })
            }
            _ => None,
        }
    }

    /// The name `x`, after `x =`, `x' !=`, `x[i] ==` or `x in {a,`.
    fn compared_name(&self) -> Option<TextRange> {
        let parent = self.elements.parent(self.previous)?;
        let comparison = match (self.previous.kind, parent.kind) {
            (Kind::Equals | Kind::Equal | Kind::Unequal, Kind::Binary) => parent,
            (Kind::LeftBrace | Kind::Comma, Kind::Set) => {
                self.elements.parent(parent).filter(|it| it.kind == Kind::Binary)?
            }
            _ => return None,
        };
        let name =
            self.elements.tokens_in(comparison.range).find(|it| it.kind != Kind::LeftParen)?;
        matches!(name.kind, Kind::Name | Kind::Quoted).then_some(name.range)
    }

    fn in_tlsf(&self) -> Wanted {
        let previous = self.previous;
        let parent = self.elements.parent(previous).unwrap_or(previous);
        let is_between_entries = parent.kind == Kind::Section;
        let has_closed = is_between_entries && previous.kind == Kind::RightBrace;
        let mut sections = self.elements.ancestors(previous).filter(|it| it.kind == Kind::Section);
        let section = sections.nth(usize::from(has_closed));
        let title = section.and_then(|it| self.so_far(it).next()).map_or("", |it| self.text(it));
        match title {
            "" => Wanted::Keywords(words::TOP),
            "GLOBAL" => Wanted::Keywords(words::GLOBAL),
            "MAIN" => Wanted::Keywords(words::MAIN),
            "INFO" => Wanted::Keywords(self.in_info(parent)),
            "DEFINITIONS" if is_between_entries => Wanted::Keywords(words::ENUM),
            "INPUTS" | "OUTPUTS" if is_between_entries => Wanted::Enumeration,
            "PARAMETERS" | "DEFINITIONS" if !self.is_in_value() => Wanted::Nothing,
            "INPUTS" | "OUTPUTS" if !self.is_in_width() => Wanted::Nothing,
            _ if self.follows_operand() && self.starts_line && title == "DEFINITIONS" => {
                Wanted::Operand
            }
            _ if self.follows_operand() => Wanted::Operator,
            _ => Wanted::Operand,
        }
    }

    /// The tokens of a TLSF section's current entry before the cursor, the nearest first.
    fn entry_backwards(&self) -> impl Iterator<Item = Element> {
        let is_boundary = |token: Element| {
            token.kind == Kind::Semicolon
                || self.elements.parent(token).is_some_and(|it| it.kind == Kind::Section)
                    && token.kind == Kind::LeftBrace
        };
        let tokens = self.elements.tokens_before(self.previous.range.end());
        tokens.filter(|it| !it.kind.is_trivia()).take_while(move |&it| !is_boundary(it))
    }

    /// Whether the cursor is after the `=` of a parameter or definition. Before it, and anywhere in
    /// an enumeration, every name is a new one.
    fn is_in_value(&self) -> bool {
        let is_enumeration =
            self.entry_backwards().last().is_some_and(|it| self.text(it) == "enum");
        let equals = self.entry_backwards().filter(|&it| self.text(it) == "=").count();
        // A second `=` is that of the next definition, after an enumeration without its `;`.
        equals > usize::from(is_enumeration)
    }

    /// Whether the cursor is between the brackets of a bus that is being declared.
    fn is_in_width(&self) -> bool {
        let count = |kind| self.entry_backwards().filter(|it| it.kind == kind).count();
        count(Kind::LeftBracket) > count(Kind::RightBracket)
    }

    fn in_info(&self, field: Element) -> &'static [Word] {
        if !matches!(self.previous.kind, Kind::Colon | Kind::Comma) {
            return words::FIELDS;
        }
        match self.so_far(field).next().map(|it| self.text(it)) {
            Some("SEMANTICS") => words::SEMANTICS,
            Some("TARGET") => &words::SEMANTICS[..2],
            _ => &[],
        }
    }
}
