//! Notes the author's short words for formulas, so that advice can be given in them.

use ltlskel_model::{Node, Phrase, UnaryOp};
use ltlskel_syntax::ast::sign;
use ltlskel_syntax::tree::{Kind, View};

use super::machine::{Evaluator, Language};
use super::value::Value;

/// A generated text can have thousands, and each is a candidate for every situation.
const MAX_PHRASES: usize = 256;
/// A longer one says no more than the signals in it.
const MAX_BYTES: usize = 60;

impl<'a, L: Language<'a>> Evaluator<'a, L> {
    /// Notes that `node`, a name, a call or a comparison, followed by `ending`, stands for `value` wherever it is written.
    pub(super) fn note_phrase(&mut self, node: View<'a>, ending: &str, value: Value) {
        let (Value::Formula(formula), formulas) = (value, &self.store.formulas) else { return };
        let phrases = &mut self.signals.phrases;
        let bare = match formulas.node(formula) {
            Node::Unary(UnaryOp::Not | UnaryOp::Next, operand) => operand,
            _ => formula,
        };
        let is_comparison = node.kind() == Kind::Binary;
        let is_plain = matches!(formulas.node(bare), Node::Constant(_) | Node::Signal(_))
            || (is_comparison && formulas.as_membership(bare).is_some());
        if is_plain || phrases.len() >= MAX_PHRASES || usize::from(node.range.len()) > 4 * MAX_BYTES
        {
            return;
        }
        let text = without_layout(node) + ending;
        if text.len() <= MAX_BYTES && phrases.iter().all(|it| it.formula != formula) {
            // Where `a != b` fails, the author would say `a = b`.
            if let (Node::Unary(UnaryOp::Not, equal), true) =
                (formulas.node(formula), is_comparison && sign(node) == Kind::Unequal)
                && let Some((left, right)) =
                    text.split_once(" != ").filter(|it| !it.1.contains("!="))
            {
                phrases.push(Phrase {
                    formula: equal,
                    text: format!("{left} = {right}"),
                    is_comparison,
                });
            }
            phrases.push(Phrase { formula, text, is_comparison });
        }
    }
}

/// The tokens of `node`, with a space after each comma and around each binary operator.
fn without_layout(node: View) -> String {
    if node.is_token() {
        return node.text().to_owned();
    }
    let (mut text, mut is_after_word) = (String::new(), false);
    for child in node.children().filter(|it| !it.kind().is_trivia()) {
        let words = without_layout(child);
        let is_apart = node.kind() == Kind::Binary
            || text.ends_with([',', ':'])
            || (is_after_word && words.starts_with(|c: char| c.is_alphanumeric() || c == '_'));
        if is_apart && !text.is_empty() {
            text.push(' ');
        }
        is_after_word = words.ends_with(|c: char| c.is_alphanumeric() || c == '_');
        text += &words;
    }
    text
}
