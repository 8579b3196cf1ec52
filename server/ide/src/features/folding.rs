//! What can be folded: units, sections, statements, brackets and comments of several lines.

use std::cmp::Reverse;

use ltlskel_render::Lines;
use ltlskel_syntax::{Element, Elements, Kind, TextRange};

use crate::Source;
use crate::features::outline::units;

/// Lines count from 0. The first stays in sight.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fold {
    pub first: usize,
    pub last: usize,
    pub is_comment: bool,
}

/// At most one for each first line, and the largest.
pub fn folds(source: &Source) -> Vec<Fold> {
    let (elements, lines) = (source.document.elements(), Lines::new(source.text()));
    let code = |range: TextRange| {
        // A closing bracket at the start of its line stays in sight.
        let is_closing = |it: &Element| {
            use Kind::*;
            matches!(it.kind, RightParen | RightBracket | RightBrace | Semicolon)
        };
        let mut tokens = elements.tokens_before(range.end()).filter(|it| it.kind != Kind::Blank);
        let mut last = lines.of(range.end());
        let content = tokens.by_ref().take(3).find(|it| !is_closing(it));
        last -= usize::from(content.is_some_and(|it| lines.of(it.range.end()) < last));
        Fold { first: lines.of(range.start()), last, is_comment: false }
    };
    let is_block =
        |it: &Element| !it.is_token && !matches!(it.kind, Kind::File | Kind::Binary | Kind::Prefix);
    let blocks = elements.iter().filter(is_block).map(|it| it.range);
    let mut folds: Vec<_> =
        blocks.chain(units(&elements).iter().map(|it| it.1)).map(code).collect();
    folds.extend(comments(&elements, &lines));
    folds.retain(|it| it.first < it.last);
    folds.sort_by_key(|it| (it.first, Reverse(it.last)));
    folds.dedup_by_key(|it| it.first);
    folds
}

/// Comments that start neighbouring lines fold as one.
fn comments(elements: &Elements, lines: &Lines) -> Vec<Fold> {
    let (mut folds, mut code_line, mut in_run) = (Vec::<Fold>::new(), None, false);
    for token in elements.iter().filter(|it| it.is_token && it.kind != Kind::Blank) {
        let (first, last) = (lines.of(token.range.start()), lines.of(token.range.end()));
        if token.kind != Kind::Comment {
            (code_line, in_run) = (Some(last), false);
            continue;
        }
        match folds.last_mut().filter(|run| in_run && first <= run.last + 1) {
            Some(run) => run.last = last,
            None => folds.push(Fold { first, last, is_comment: true }),
        }
        in_run = code_line != Some(first);
    }
    folds
}
