//! Hints where operators are mixed without parentheses and a common tool groups them otherwise.

use ltlskel_model::BinaryOp;
use ltlskel_syntax::ast::Connective;
use ltlskel_syntax::print::{TEMPORAL, precedence};
use ltlskel_syntax::problem::{Problems, excerpt};
use ltlskel_syntax::tree::View;
use ltlskel_syntax::{Code, Problem, TextEdit};

/// Who reads `inner`, as a bare operand of `outer`, differently.
fn dissenter(outer: BinaryOp, inner: BinaryOp, on_right: bool) -> Option<&'static str> {
    use BinaryOp::*;
    match (outer, inner) {
        _ if precedence(outer) == TEMPORAL => Some("Spin and NuSMV group from the left"),
        (_, Until | WeakUntil | Release) => Some("in TLSF the temporal operator binds loosest"),
        (Implies | Iff, Implies) | (Implies, Iff) => Some("Spin groups from the left"),
        (Or, Xor) if on_right => Some("NuSMV groups `|` and `xor` from the left"),
        _ => None,
    }
}

pub(super) fn hint(text: &str, root: View, problems: &mut Problems) {
    let mut found =
        Vec::from_iter(root.descendants().filter_map(|it| Some((it, Connective::of(it)?))));
    // The hint on an operand comes before that on the formula around it.
    found.sort_by_key(|(node, _)| (node.range.end(), node.range.len()));
    for (node, Connective { op, left, sign, right }) in found {
        let disputed = |operand: View, on_right| {
            Some((operand.range, dissenter(op, Connective::of(operand)?.op, on_right)?))
        };
        let sides = [disputed(left, false), disputed(right, true)];
        let Some(&(_, who)) = sides.iter().flatten().next() else { continue };
        if !problems.wants(Code::Precedence) {
            return;
        }
        let show = |operand: View, enclose: bool| match enclose {
            true => format!("({})", excerpt(&text[operand.range])),
            false => excerpt(&text[operand.range]),
        };
        let (left, right) = (show(left, sides[0].is_some()), show(right, sides[1].is_some()));
        let edits = sides.iter().flatten().flat_map(|(range, _)| {
            [TextEdit::insert(range.start(), "("), TextEdit::insert(range.end(), ")")]
        });
        let message = format!("this is read as `{left} {} {right}`, but {who}", sign.text());
        let problem = Problem::new(Code::Precedence, node.range, message);
        problems.push(problem.fix("Add the parentheses", edits.collect()));
    }
}
