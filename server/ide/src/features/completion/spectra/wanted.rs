//! What is wanted at the cursor in a Spectra text.
//!
//! A half-typed declaration is an `Error` node with little structure, so this goes by its tokens.

use ltlskel_hir::Side;
use ltlskel_syntax::spectra::words::{declaration, is_reserved};
use ltlskel_syntax::{Element, Elements, Kind, TextRange};

use super::words;
use crate::Source;
use crate::features::completion::context::Context;
use crate::features::completion::words::{IN, Word};

#[derive(Clone, Copy)]
pub(super) enum Wanted {
    /// A new name, or punctuation.
    Nothing,
    Keywords(&'static [Word]),
    /// What follows `asm` or `gar`.
    Constraint,
    /// A constraint of a monitor, a counter or a pattern, or else one of these keywords.
    InBlock(&'static [Word]),
    Operand,
    Operator,
    Type,
    Constant,
    Regex,
    /// What the variable with the name at this place may be compared with.
    ValueOf(TextRange),
    /// One of its values, in `in {…}`.
    ListedValueOf(TextRange),
}

const DECLARATION: Wanted = Wanted::Keywords(words::DECLARATIONS);

pub(super) fn wanted(source: &Source, context: &Context) -> Wanted {
    let (elements, Some(previous)) = (&context.elements, context.previous) else {
        return DECLARATION;
    };
    if context.is_in_label {
        return Wanted::Nothing;
    }
    // The word being typed is the rest of a token such as `.all`.
    if previous.range.end() > context.replaced.start() {
        return Wanted::Keywords(words::AGGREGATES);
    }
    let outermost = elements.ancestors(previous).filter(|it| it.kind != Kind::File).last();
    let so_far = outermost.unwrap_or(previous).range.start();
    let tokens: Vec<_> = elements.tokens_in(TextRange::new(so_far, previous.range.end())).collect();
    Reader { source, elements }.in_declaration(&tokens)
}

/// How many more of `open` than of `close` there are.
fn depth(tokens: &[Element], open: Kind, close: Kind) -> usize {
    let count = |kind| tokens.iter().filter(|it| it.kind == kind).count();
    count(open).saturating_sub(count(close))
}

/// The tokens after the first one of this `kind`.
fn after(tokens: &[Element], kind: Kind) -> Option<&[Element]> {
    tokens.iter().position(|it| it.kind == kind).map(|at| &tokens[at + 1..])
}

/// The tokens after the `{` that opens a block. That of an enumeration follows no name or `)`.
fn block(tokens: &[Element]) -> Option<&[Element]> {
    let opens = |pair: &[Element]| {
        matches!((pair[0].kind, pair[1].kind), (Kind::Name | Kind::RightParen, Kind::LeftBrace))
    };
    tokens.windows(2).position(opens).map(|at| &tokens[at + 2..])
}

/// `tokens` start with a type, which a new name may follow.
fn in_type(tokens: &[Element]) -> Wanted {
    let is_in_size = depth(tokens, Kind::LeftParen, Kind::RightParen) > 0
        || depth(tokens, Kind::LeftBracket, Kind::RightBracket) > 0;
    match tokens {
        [] => Wanted::Type,
        _ if is_in_size => Wanted::Constant,
        _ => Wanted::Nothing,
    }
}

/// `tokens` follow the bracket that opens a list of parameters with types.
fn in_parameters(tokens: &[Element]) -> Wanted {
    if depth(tokens, Kind::LeftBrace, Kind::RightBrace) > 0 {
        return Wanted::Nothing;
    }
    in_type(tokens.rsplit(|it| it.kind == Kind::Comma).next().unwrap_or_default())
}

/// The name `x` that `tokens` end with, as in `x`, `next(x)` or `x[i]`.
fn last_variable(tokens: &[Element]) -> Option<TextRange> {
    let mut brackets = 0_usize;
    for token in tokens.iter().rev() {
        match token.kind {
            Kind::RightBracket => brackets += 1,
            Kind::LeftBracket if brackets > 0 => brackets -= 1,
            _ if brackets > 0 => {}
            Kind::RightParen => {}
            kind => return (kind == Kind::Name).then_some(token.range),
        }
    }
    None
}

/// Each method takes the tokens of one construct, up to the cursor.
struct Reader<'a> {
    source: &'a Source,
    elements: &'a Elements,
}

impl Reader<'_> {
    fn text(&self, token: Element) -> &str {
        &self.source.text()[token.range]
    }

    fn in_declaration(&self, tokens: &[Element]) -> Wanted {
        use Kind::*;
        let Some((&first, rest)) = tokens.split_first() else { return DECLARATION };
        let keyword = declaration(self.text(first)).filter(|_| first.kind == Keyword);
        // One `define` serves all the definitions that follow it.
        let kind = keyword.unwrap_or(Definition);
        if let (Predicate | Pattern | Monitor | Counter, Some(inner)) = (kind, block(rest)) {
            return self.in_block(kind, inner);
        }
        match kind {
            _ if after(tokens, Semicolon).is_some() => DECLARATION,
            Import | Module if !rest.is_empty() => DECLARATION,
            Inputs | Outputs | Auxiliary | Monitor => in_type(rest),
            Counter if !rest.is_empty() => in_type(rest),
            TypeDefinition => after(rest, Equals).map_or(Wanted::Nothing, in_type),
            Definition => after(rest, Assign).map_or(Wanted::Nothing, |it| self.in_expression(it)),
            RegexDefinition => after(rest, Assign).map_or(Wanted::Nothing, |it| self.in_regex(it)),
            RegexTest => self.in_regex(rest),
            Predicate => match after(rest, Colon) {
                Some(body) => self.in_expression(body),
                None => after(rest, LeftParen).map_or(Wanted::Nothing, in_parameters),
            },
            Weight => match after(rest, Number) {
                Some(body) => self.in_expression(body),
                None => Wanted::Nothing,
            },
            Assumption | Guarantee => self.in_constraint(rest),
            _ => Wanted::Nothing,
        }
    }

    fn in_block(&self, kind: Kind, tokens: &[Element]) -> Wanted {
        if depth(tokens, Kind::RightBrace, Kind::LeftBrace) > 0 {
            return DECLARATION;
        }
        let item = tokens.rsplit(|it| it.kind == Kind::Semicolon).next().unwrap_or_default();
        let first = item.first().map_or("", |&it| self.text(it));
        match (kind, first, item.len()) {
            (Kind::Pattern, _, 0) => Wanted::InBlock(words::VAR),
            (Kind::Counter, _, 0) => Wanted::InBlock(words::COUNTER_RULES),
            (Kind::Monitor, _, 0) => Wanted::InBlock(&[]),
            (Kind::Pattern, "var", _) => in_type(&item[1..]),
            (Kind::Counter, "overflow" | "underflow", 2) => Wanted::Keywords(words::OVERFLOWS),
            (Kind::Counter, "overflow" | "underflow", _) => Wanted::Nothing,
            _ => self.in_expression(item),
        }
    }

    fn in_constraint(&self, tokens: &[Element]) -> Wanted {
        let body = after(tokens, Kind::Colon).unwrap_or(tokens);
        let Some(&first) = body.first() else { return Wanted::Constraint };
        let has_regex = |&it: &Element| matches!(self.text(it), "trig" | "GEF" | "regexp");
        if first.kind == Kind::Name && body.get(1).is_some_and(|it| it.kind == Kind::LeftBrace) {
            in_parameters(&body[2..])
        } else if body.iter().take(2).any(has_regex) {
            self.in_regex(body)
        } else {
            self.in_expression(body)
        }
    }

    fn in_regex(&self, tokens: &[Element]) -> Wanted {
        match depth(tokens, Kind::LeftBracket, Kind::RightBracket) {
            0 => Wanted::Regex,
            _ => self.in_expression(tokens),
        }
    }

    fn in_expression(&self, tokens: &[Element]) -> Wanted {
        let Some((&last, before)) = tokens.split_last() else { return Wanted::Operand };
        if let Some(wanted) = self.in_binder(tokens).or_else(|| self.in_listed_values(tokens)) {
            return wanted;
        }
        let is_in_binder =
            |&token: &Element| self.elements.ancestors(token).any(|it| it.kind == Kind::Binder);
        match last.kind {
            Kind::Dot if !before.last().is_some_and(is_in_binder) => {
                Wanted::Keywords(words::AGGREGATES)
            }
            Kind::Equals | Kind::Unequal => {
                last_variable(before).map_or(Wanted::Operand, Wanted::ValueOf)
            }
            Kind::In | Kind::NotIn => Wanted::Nothing,
            _ if self.ends_operand(last) => Wanted::Operator,
            _ => Wanted::Operand,
        }
    }

    /// What is wanted between `forall` and its `.`.
    fn in_binder(&self, tokens: &[Element]) -> Option<Wanted> {
        let tail = tokens.rsplit(|it| it.kind == Kind::Dot).next()?;
        let is_quantifier =
            |&it: &Element| matches!(self.text(it), "forall" | "exists") && !self.is_symbol(it);
        Some(match &tail[tail.iter().rposition(is_quantifier)? + 1..] {
            [] => Wanted::Nothing,
            [_name] => Wanted::Keywords(IN),
            [_name, _in, ty @ ..] => in_type(ty),
        })
    }

    /// What is wanted within the braces of `x in {…}`.
    fn in_listed_values(&self, tokens: &[Element]) -> Option<Wanted> {
        let is_brace = |it: &Element| matches!(it.kind, Kind::LeftBrace | Kind::RightBrace);
        let [member @ .., operator, brace] = &tokens[..=tokens.iter().rposition(is_brace)?] else {
            return None;
        };
        if !matches!(operator.kind, Kind::In | Kind::NotIn) || brace.kind != Kind::LeftBrace {
            return None;
        }
        let wants_value = matches!(tokens.last()?.kind, Kind::LeftBrace | Kind::Comma);
        let name = last_variable(member).filter(|_| wants_value);
        Some(name.map_or(Wanted::Nothing, Wanted::ListedValueOf))
    }

    fn is_symbol(&self, token: Element) -> bool {
        let mention = self.source.symbols().at(Side::Spec, token.range.start());
        mention.is_some_and(|it| it.range == token.range)
    }

    fn ends_operand(&self, token: Element) -> bool {
        use Kind::*;
        match token.kind {
            Name => self.is_symbol(token) || !is_reserved(self.text(token)),
            kind => matches!(
                kind,
                Number | True | False | RightParen | RightBracket | RightBrace | Aggregate
            ),
        }
    }
}
