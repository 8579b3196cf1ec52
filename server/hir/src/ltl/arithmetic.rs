//! Warns where `+` and `*`, which mean "or" and "and", look like arithmetic.

use ltlskel_syntax::ast::{sign, without_parentheses};
use ltlskel_syntax::problem::{Problems, excerpt};
use ltlskel_syntax::tree::{Kind, View};
use ltlskel_syntax::{Code, Problem, TextEdit};
use rowan::TextRange;
use rustc_hash::FxHashSet;

use super::chain::{Chain, chains};

/// Finds the comparisons that arithmetic would read differently. It agrees on `(x + y) = 0`, on
/// `(x * y) = 0` and on `x * y = 1`. A chain gets one warning at most.
pub(super) fn check(text: &str, root: View, problems: &mut Problems) {
    if !text[root.range].contains(['+', '*']) {
        return;
    }
    let mut warned = FxHashSet::default();
    let mut warn = |chain: &Chain, sign: &str, range: TextRange| {
        if !warned.insert(chain.signs[0]) {
            return;
        }
        let (noun, meaning, logical) = match sign {
            "+" => ("a sum", "or", "|"),
            _ => ("a product", "and", "&"),
        };
        let message = format!(
            "`{sign}` means \"{meaning}\" here, so `{}` does not compare {noun}",
            excerpt(&text[range])
        );
        let signs = chain.signs.iter().filter(|&&it| &text[it] == sign);
        let edits = signs.map(|&it| TextEdit::replace(it, logical)).collect();
        let problem = Problem::new(Code::NotArithmetic, range, message);
        problems.push(problem.fix(format!("Write `{logical}` for `{sign}`"), edits));
    };
    for test in root.descendants() {
        let Some((operand, true)) = as_test(test) else { continue };
        let chain = Chain::new(without_parentheses(operand));
        if chain.signs.iter().any(|&it| &text[it] == "+") {
            warn(&chain, "+", test.range);
        }
    }
    for chain in chains(root) {
        if let Some((sign, range)) = test_of_last_operand(text, &chain) {
            warn(&chain, sign, range);
        }
    }
}

/// The operand and the digit of `x = 0` or `x = 1`.
fn as_test(node: View<'_>) -> Option<(View<'_>, bool)> {
    let is_equality = node.kind() == Kind::Binary && sign(node) == Kind::Equals;
    let digit =
        node.children().nth(2).filter(|it| is_equality && matches!(it.text(), "0" | "1"))?;
    Some((node.children().next()?, digit.text() == "1"))
}

/// In `x + y = 1` the test takes only `y`. Acacia+ and Lily give each signal its own test.
fn test_of_last_operand<'a>(text: &'a str, chain: &Chain) -> Option<(&'a str, TextRange)> {
    chain.operands.windows(2).zip(&chain.signs).enumerate().find_map(|(index, (pair, &sign))| {
        let (sign, (_, digit)) = (&text[sign], as_test(pair[1])?);
        let is_constant =
            ["true", "false"].iter().any(|it| pair[0].text().eq_ignore_ascii_case(it));
        let is_atom = !pair[0].text().is_empty();
        let differs = sign == "+" || (sign == "*" && !digit);
        // The quotation starts at the first operand of the sum or product.
        let first = || {
            let earlier = chain.signs[..index].iter().rev().take_while(|&&it| &text[it] == sign);
            chain.operands[index - earlier.count()].range
        };
        (differs && is_atom && !is_constant).then(|| (sign, first().cover(pair[1].range)))
    })
}
