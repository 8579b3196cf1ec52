//! Guards of the form `formula ~ pattern`.

use ltlskel_model::{FormulaId, Node};
use ltlskel_syntax::Code;
use ltlskel_syntax::ast::operands;
use ltlskel_syntax::problem::{Outcome, fail};
use ltlskel_syntax::tree::{Kind, View};

use super::value::{Store, Value};

/// The values of the pattern's names, if `formula` has its shape.
pub(super) fn bindings<'a>(
    store: &mut Store,
    formula: FormulaId,
    pattern: View<'a>,
) -> Outcome<Option<Vec<(&'a str, Value)>>> {
    let (mut bound, mut pairs) = (Vec::new(), vec![(formula, pattern)]);
    while let Some((formula, pattern)) = pairs.pop() {
        store.spend(pattern.weight(), pattern.range)?;
        let node = store.formulas.node(formula);
        let sign = |at| pattern.children().nth(at).map(View::kind);
        let fits = match (pattern.kind(), node) {
            (Kind::Keyword, _) => true,
            (Kind::Name, _) => {
                bound.push((pattern.text(), Value::Formula(formula)));
                true
            }
            (Kind::Parenthesized, _) => {
                pairs.extend(operands(pattern).map(|inner| (formula, inner)));
                continue;
            }
            (Kind::True | Kind::False, _) => node == Node::Constant(pattern.kind() == Kind::True),
            (Kind::Prefix, _) if pattern.child(Kind::Bound).is_none() => {
                matches!(node, Node::Unary(op, _) if sign(0).and_then(Kind::unary_op) == Some(op))
            }
            (Kind::Binary, _) => {
                matches!(node, Node::Binary(op, ..) if sign(1).and_then(Kind::binary_op) == Some(op))
            }
            _ => {
                let message = "a pattern is made of names, `_` and LTL operators";
                return fail(Code::Syntax, pattern.range, message);
            }
        };
        if !fits {
            return Ok(None);
        }
        pairs.extend(node.operands().zip(operands(pattern)));
    }
    Ok(Some(bound))
}
