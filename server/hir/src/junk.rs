//! Refuses a large `.ltl` text from its start alone, where that shows it to be junk.
//!
//! Junk with syntax errors is cheap, because the parser gives up on it. But lines of one word each
//! are valid statements, and their tree would take many times the size of the text before the first
//! name is looked up.

use ltlskel_syntax::limits::MAX_PROBLEMS;
use ltlskel_syntax::tree::tokens;
use ltlskel_syntax::{Code, Dialect, Problem};
use rowan::TextSize;

/// The size in bytes past which a text is screened before it is parsed.
pub(crate) const LARGE: usize = 1 << 20;
const DECLARING: [&str; 5] = ["inputs", "outputs", "param", "type", "define"];
const SAMPLE: usize = 64 << 10;
/// An error this close to the end of the sample may come from cutting the text there.
const MARGIN: usize = 1 << 10;

/// The errors about names at the start of `text`, if there are too many to report them all, or no
/// signals are declared, and if nothing later in the text can declare them.
/// `problems_of` reads the start as a text of its own.
pub(crate) fn screen(
    text: &str,
    dialect: Dialect,
    problems_of: impl FnOnce(&str) -> Vec<Problem>,
) -> Option<Vec<Problem>> {
    if dialect != Dialect::Ltl || text.len() <= LARGE {
        return None;
    }
    let sample = &text[..text.floor_char_boundary(SAMPLE)];
    let trusted = TextSize::new((SAMPLE - MARGIN) as u32);
    let mut problems = problems_of(sample);
    problems.retain(|it| it.range.end() < trusted);
    let count = |code| problems.iter().filter(|it| it.code == code).count();
    let is_hopeless = count(Code::NoDeclarations) + count(Code::InvalidPart) > 0
        || count(Code::UndeclaredSignal) + count(Code::Syntax) >= MAX_PROBLEMS;
    (is_hopeless && !may_declare_after(text, trusted.into())).then_some(problems)
}

fn may_declare_after(text: &str, start: usize) -> bool {
    let rest = &text[text.floor_char_boundary(start - "outputs".len())..];
    if !DECLARING.iter().any(|keyword| rest.contains(keyword)) {
        return false;
    }
    let mut offset = 0;
    tokens(text, Dialect::Ltl).any(|(_, word)| {
        offset += word.len();
        offset > start && DECLARING.contains(&word)
    })
}
