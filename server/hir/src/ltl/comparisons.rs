//! Comparisons and arithmetic: which types they take, and the warnings about their likely slips.

use ltlskel_model::{FormulaId, Node};
use ltlskel_syntax::ast::{operands, sign, without_parentheses};
use ltlskel_syntax::problem::{Outcome, excerpt};
use ltlskel_syntax::tree::{Kind, View};
use ltlskel_syntax::{Code, Problem, TextEdit};
use rowan::TextRange;

use super::expressions::Ltl;
use crate::eval::{Evaluator, Operand, Sort, Value};

impl<'a> Evaluator<'a, Ltl<'a>> {
    pub(super) fn arithmetic(
        &mut self,
        node: View,
        left: Operand,
        right: Operand,
    ) -> Outcome<Value> {
        if [left, right].iter().any(|it| it.value.sort() != Sort::Number) {
            return Err(self.not_numbers(node, [left, right]).into());
        }
        self.calculate(sign(node), left, right)
    }

    /// One of `= != < <= > >=`.
    pub(super) fn comparison(
        &mut self,
        node: View<'a>,
        mut left: Operand,
        right: Operand,
    ) -> Outcome<Value> {
        self.refuse_chain(node)?;
        let operator = sign(node);
        // `1=0` tests a constant, as `a=0` tests a signal.
        if let (Kind::Equals, Value::Number(digit @ (0 | 1)), Value::Number(0 | 1)) =
            (operator, left.value, right.value)
            && !self.is_expanding()
        {
            left.value = Value::Formula(self.store.formulas.constant(digit == 1));
        }
        let is_equality = matches!(operator, Kind::Equals | Kind::Equal | Kind::Unequal);
        if let (Kind::Equals, Value::Formula(_), Value::Number(digit @ (0 | 1))) =
            (operator, left.value, right.value)
        {
            let formula =
                if digit == 1 { self.store.formula(left)? } else { self.is_zero(node, left)? };
            return Ok(Value::Formula(formula));
        }
        if let Some(word) = operands(node).next().filter(|&it| self.is_glued(it)) {
            return Err(self.glued_to_value(word).into());
        }
        let formula = match (left.value, right.value) {
            (Value::Array(a), Value::Array(b)) if is_equality => {
                self.arrays_equal(node, [a, b], [left, right])?
            }
            _ => {
                let [a, b] = self.comparable(left, right)?;
                if !is_equality && left.value.sort() != Sort::Number {
                    return Err(self.not_numbers(node, [left, right]).into());
                }
                self.store.compare(operator, a, b)?
            }
        };
        self.warn_of_next_in_parentheses(node, right);
        let depends_on_signals = !left.is_constant() || !right.is_constant();
        Ok(self.settle(node, formula, left, depends_on_signals))
    }

    /// `member in {…}`, where each of `items` is a value, a range or a type.
    pub(super) fn membership(
        &mut self,
        node: View<'a>,
        member: Operand,
        items: &[Operand],
    ) -> Outcome<Value> {
        self.refuse_chain(node)?;
        if let Some(word) = operands(node).next().filter(|&it| self.is_glued(it)) {
            return Err(self.glued_to_value(word).into());
        }
        let (formula, depends_on_signals) = self.is_among(member, items)?;
        Ok(self.settle(node, formula, member, depends_on_signals))
    }

    /// `0 <= x < 5` would compare a truth value with 5.
    fn refuse_chain(&self, node: View) -> Outcome<()> {
        let Some(inner) = operands(node)
            .next()
            .filter(|&it| it.kind() == Kind::Binary && sign(it).is_comparison())
        else {
            return Ok(());
        };
        let problem = Problem::new(
            Code::TypeMismatch,
            node.range,
            "comparisons do not chain; join them with `&`",
        );
        let middle = operands(inner).last().unwrap_or(inner).range;
        let edit = TextEdit::insert(middle.end(), format!(" & {}", &self.language.text[middle]));
        Err(problem.fix("Join the comparisons with `&`", vec![edit]).into())
    }

    /// The value of the comparison at `node`. It gets a warning if the types decide it, and in a
    /// quantifier or definition only if they decide it in the same way every time.
    fn settle(
        &mut self,
        node: View<'a>,
        formula: FormulaId,
        left: Operand,
        depends_on_signals: bool,
    ) -> Value {
        let constant = match self.store.formulas.node(formula) {
            Node::Constant(value) => Some(value),
            _ => None,
        };
        let (key, decided) =
            ((node.range.start(), node.range.end()), constant.filter(|_| depends_on_signals));
        match (self.language.decided.get_mut(&key), decided) {
            (Some(Some((earlier, _))), Some(value)) if *earlier == value => {}
            (Some(earlier), _) => *earlier = None,
            (None, _) => {
                let warning = decided.map(|value| (value, self.always(node, left, value)));
                self.language.decided.insert(key, warning);
            }
        }
        constant.filter(|_| !depends_on_signals).map_or(Value::Formula(formula), Value::Truth)
    }

    fn always(&self, node: View<'a>, left: Operand, value: bool) -> Problem {
        let text = self.language.text;
        let mut sides = operands(node);
        let subject = without_parentheses(sides.next().unwrap_or(node));
        let is_repeated =
            sides.flat_map(View::descendants).any(|it| text[it.range] == text[subject.range]);
        if is_repeated && matches!(subject.kind(), Kind::Name | Kind::Quoted | Kind::Index) {
            let name = excerpt(&text[subject.range]);
            let message = format!(
                "`{}` is always {value}, since both sides speak of one step; the next value is `{name}'`",
                self.quote(node.range)
            );
            let problem = Problem::new(Code::ConstantComparison, node.range, message);
            return self.with_prime(problem, node, subject);
        }
        Problem::new(Code::ConstantComparison, node.range, self.decided_by_types(node, left, value))
    }

    /// The `X` that stands before `node`, perhaps with parentheses between them.
    fn next_before(&self, node: View) -> Option<(TextRange, bool)> {
        let prefix = self.ancestors().find(|it| it.kind() != Kind::Parenthesized)?;
        let is_plain_next = prefix.kind() == Kind::Prefix
            && sign(prefix) == Kind::Next
            && prefix.child(Kind::Bound).is_none();
        let operand = operands(prefix).next().filter(|_| is_plain_next)?;
        Some((
            TextRange::new(prefix.range.start(), operand.range.start()),
            operand.range == node.range,
        ))
    }

    /// Adds the fix that writes `subject'`, in place of an `X` before the comparison.
    fn with_prime(&self, problem: Problem, node: View, subject: View) -> Problem {
        let left = operands(node).next().unwrap_or(node);
        let written = &self.language.text[subject.range];
        let is_primary = matches!(subject.kind(), Kind::Name | Kind::Quoted | Kind::Index);
        let primed = if is_primary { format!("{written}'") } else { format!("({written})'") };
        let title = format!("Write `{}`", excerpt(&primed));
        let removal = self.next_before(node).map(|(range, _)| TextEdit::replace(range, ""));
        problem.fix(
            title,
            removal.into_iter().chain([TextEdit::replace(left.range, primed)]).collect(),
        )
    }

    /// `X(n) = m` looks like `n' = m`, but is `X(n = m)`. With a constant for `m` they agree.
    fn warn_of_next_in_parentheses(&mut self, node: View<'a>, right: Operand) {
        let Some(left) = operands(node).next().filter(|it| it.kind() == Kind::Parenthesized) else {
            return;
        };
        let is_next = self.next_before(node).is_some_and(|(_, is_adjacent)| is_adjacent);
        if !is_next || right.is_constant() {
            return;
        }
        let subject = without_parentheses(left);
        let [a, b] = [subject.range, right.range].map(|it| excerpt(&self.language.text[it]));
        let message = format!(
            "`X` applies to the whole comparison, so both `{a}` and `{b}` are taken at the next step"
        );
        let problem = self.with_prime(
            Problem::new(Code::AmbiguousSyntax, node.range, message),
            node,
            subject,
        );
        self.report(problem);
    }
}
