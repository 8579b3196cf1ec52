//! Warnings about what syfco refuses or misreads, and evaluation does not notice.
//!
//! syfco checks names and types before it evaluates, so it also refuses faults in cases that never
//! apply. Such a fault does not change the spec, which is why it is only a warning here.

use ltlskel_syntax::ast::{operands, sections, sign, title, without_parentheses};
use ltlskel_syntax::problem::{Problems, excerpt};
use ltlskel_syntax::tree::{Kind, View};
use ltlskel_syntax::{Code, Problem, TextEdit};

use super::symbols::{defines, undeclared_in_definitions};
use crate::eval::Sort;

/// Checks a text that has no errors.
pub(super) fn check(text: &str, top: &[View], problems: &mut Problems) {
    for name in undeclared_in_definitions(top) {
        let message =
            format!("`{}` is not declared, so syfco refuses the file", excerpt(name.text()));
        problems.push(Problem::new(Code::NonstandardTlsf, name.range, message));
    }
    let mut has_pasted_symbol = false;
    // Outside definitions everything has been evaluated, so only spellings are left to check there.
    let has_doubtful_spelling = !text.is_ascii() || text.contains("CUP");
    for section in sections(top) {
        let name = title(section);
        if matches!(name, "INFO" | "GLOBAL" | "MAIN") || !(defines(name) || has_doubtful_spelling) {
            continue;
        }
        for node in section.descendants() {
            if matches!(node.kind(), Kind::Prefix | Kind::Binary) {
                check_operands(node, problems);
                check_big_union(node, problems);
            }
            if node.kind() != Kind::Name && !node.text().is_ascii() && !has_pasted_symbol {
                has_pasted_symbol = true;
                let message = format!(
                    "syfco refuses `{}`: TLSF writes its operators in ASCII",
                    excerpt(node.text())
                );
                problems.push(Problem::new(Code::NonstandardTlsf, node.range, message));
            }
        }
    }
}

/// The sort of an expression, where its outermost operator or literal shows it.
fn evident_sort(node: View) -> Option<Sort> {
    let node = without_parentheses(node);
    Some(match node.kind() {
        Kind::Number | Kind::Cardinality => Sort::Number,
        Kind::True | Kind::False | Kind::Index => Sort::Formula,
        Kind::Set => Sort::Set,
        Kind::Prefix | Kind::Binary => Sort::of_result(sign(node)),
        _ => return None,
    })
}

fn check_operands(node: View, problems: &mut Problems) {
    let Some(wanted) = Sort::of_operands(sign(node)) else { return };
    let is_order =
        |it: View| it.kind() == Kind::Binary && matches!(sign(it), Kind::Less | Kind::AtMost);
    for operand in operands(node) {
        // `0 <= i < n` is the domain of a big operator, and compares no truth value.
        let is_domain = is_order(node) && is_order(operand);
        if let Some(found) = evident_sort(operand).filter(|&it| it != wanted && !is_domain) {
            let (wanted, found) = (wanted.noun(), found.noun());
            let message =
                format!("expected {wanted}, but this is {found}, so syfco refuses the file");
            problems.push(Problem::new(Code::NonstandardTlsf, operand.range, message));
        }
    }
}

fn check_big_union(node: View, problems: &mut Problems) {
    let Some(word) = node.children().next().filter(|it| it.text() == "CUP") else { return };
    if node.kind() == Kind::Prefix {
        let message = "`CUP[…]` is a union here, but syfco takes the intersection; write `(+)[…]`";
        let problem = Problem::new(Code::NonstandardTlsf, word.range, message);
        problems.push(problem.fix("Write `(+)`", vec![TextEdit::replace(word.range, "(+)")]));
    }
}
