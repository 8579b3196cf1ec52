//! The keywords of an `allow`, which are the same in a statement and in a comment.

use ltlskel_model::Slip;

use crate::tree::{Kind, Parser};
use crate::{Code, Problem};

/// Takes the word after `allow`, and tells whether it is `open`.
pub(crate) fn kind(p: &mut Parser) -> Result<bool, Problem> {
    let word = p.peek().text;
    if word != "open" && Slip::of_keyword(word).is_none() {
        return Err(p.expected("`open`, `constant` or `initial`"));
    }
    p.bump_as(Kind::Keyword);
    Ok(word == "open")
}

/// Takes the `when` that comes next.
pub(crate) fn when(p: &mut Parser, is_open: bool) -> Result<(), Problem> {
    if !is_open {
        let message = "only `allow open` can have a condition";
        return Err(Problem::new(Code::Syntax, p.peek().range, message));
    }
    p.bump_as(Kind::Keyword);
    Ok(())
}
