//! Comparisons and arithmetic: which types they take, and the warnings about their likely slips.

use ltlskel_model::{FormulaId, Node, Type};
use ltlskel_syntax::ast::{operands, sign, without_parentheses};
use ltlskel_syntax::problem::{Outcome, excerpt, fail};
use ltlskel_syntax::tree::{Kind, View};
use ltlskel_syntax::{Code, Problem, TextEdit};
use rowan::TextRange;

use super::expressions::Ltl;
use crate::eval::{Evaluator, Operand, Sort, Value};

fn is_constant(operand: &Operand) -> bool {
    matches!(operand.value, Value::Number(_) | Value::Truth(_) | Value::Member(_))
}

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
        match (sign(node), left.value, right.value) {
            (Kind::Divide | Kind::Modulo, _, Value::Number(..=0)) => {
                fail(Code::Evaluation, right.range, "a divisor must be a positive constant")
            }
            (operator, Value::Number(_), Value::Number(_)) => {
                self.store.binary(operator, left, right)
            }
            (operator, ..) => self.store.arithmetic(operator, left, right),
        }
    }

    /// One of `= != < <= > >=`.
    pub(super) fn comparison(
        &mut self,
        node: View<'a>,
        left: Operand,
        right: Operand,
    ) -> Outcome<Value> {
        self.refuse_chain(node)?;
        let operator = sign(node);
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
        let depends_on_signals = !is_constant(&left) || !is_constant(&right);
        Ok(self.settle(node, formula, left, depends_on_signals))
    }

    fn arrays_equal(
        &mut self,
        node: View,
        ids: [usize; 2],
        [left, right]: [Operand; 2],
    ) -> Outcome<FormulaId> {
        if self.store.arrays[ids[0]].sizes != self.store.arrays[ids[1]].sizes {
            return Err(self.incomparable(left, right).into());
        }
        let (a, b) =
            (self.store.elements(ids[0], left.range)?, self.store.elements(ids[1], right.range)?);
        let mut equalities = Vec::new();
        for (a, b) in a.into_iter().zip(b) {
            let pair = self.comparable(Operand { value: a, ..left }, Operand { value: b, ..right });
            let [a, b] = pair.map_err(|_| self.incomparable(left, right))?;
            equalities.push(self.store.compare(Kind::Equal, a, b)?);
        }
        let equal = self.store.formulas.all(equalities);
        Ok(if sign(node) == Kind::Unequal { self.store.formulas.negation(equal) } else { equal })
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
        let (mut subject, mut ranges) = (member, Vec::new());
        for &item in items {
            let listed = match item.value {
                Value::Range(id) => {
                    vec![self.store.ranges[id].map(|end| Operand { range: item.range, ..end })]
                }
                Value::Type(_) => {
                    let values = self.store.domain(item)?;
                    if self.comparable(member, Operand { value: values[0], ..item }).is_err() {
                        return Err(self.incomparable(member, item).into());
                    }
                    let values = values.into_iter();
                    values.map(|value| [Operand { value, ..item }; 2]).collect()
                }
                _ => vec![[item; 2]],
            };
            for [low, high] in listed {
                let ([same, low], [_, high]) =
                    (self.comparable(member, low)?, self.comparable(member, high)?);
                if matches!(member.value, Value::Member(_)) && !is_constant(&low) {
                    return fail(
                        Code::TypeMismatch,
                        item.range,
                        "expected a constant; write this with `=`",
                    );
                }
                subject = same;
                ranges.push([low, high]);
            }
        }
        let formula = self.store.is_within(subject, &ranges)?;
        let depends_on_signals = !is_constant(&member) || !ranges.iter().flatten().all(is_constant);
        Ok(self.settle(node, formula, member, depends_on_signals))
    }

    /// Checks that the operands have one type, and replaces each named value by its position.
    fn comparable(&self, left: Operand, right: Operand) -> Outcome<[Operand; 2]> {
        let number =
            |at: usize, operand: Operand| Operand { value: Value::Number(at as i64), ..operand };
        let position = |of: Operand, member: usize| match self.type_of(of.value) {
            Some(Type::Enumeration(names)) => {
                names.iter().position(|it| *it == self.store.member_names[member])
            }
            _ => None,
        };
        let is_boolean = |it: Operand| {
            it.value.sort() == Sort::Formula || matches!(it.value, Value::Number(0 | 1))
        };
        let pair = match (left.value, right.value) {
            (Value::Enumerated(_), Value::Member(member)) => {
                position(left, member).map(|at| [left, number(at, right)])
            }
            (Value::Member(member), Value::Enumerated(_)) => {
                position(right, member).map(|at| [number(at, left), right])
            }
            (Value::Member(a), Value::Member(b)) => {
                let share_a_type =
                    self.types_with(a).any(|ty| self.types_with(b).any(|other| ty == other));
                share_a_type.then(|| [number(a, left), number(b, right)])
            }
            (Value::Enumerated(_), Value::Enumerated(_)) => {
                (self.type_of(left.value) == self.type_of(right.value)).then_some([left, right])
            }
            (a, b) => {
                let are_numbers = a.sort() == Sort::Number && b.sort() == Sort::Number;
                (are_numbers || (is_boolean(left) && is_boolean(right))).then_some([left, right])
            }
        };
        pair.ok_or_else(|| self.incomparable(left, right).into())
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
        let mut message = format!("`{}` is always {value}", excerpt(&text[node.range]));
        let mut sides = operands(node);
        let subject = without_parentheses(sides.next().unwrap_or(node));
        let is_repeated =
            sides.flat_map(View::descendants).any(|it| text[it.range] == text[subject.range]);
        if is_repeated && matches!(subject.kind(), Kind::Name | Kind::Quoted | Kind::Index) {
            let name = excerpt(&text[subject.range]);
            message +=
                &format!(", since both sides speak of one step; the next value is `{name}'`");
            let problem = Problem::new(Code::ConstantComparison, node.range, message);
            return self.with_prime(problem, node, subject);
        }
        message += &match self.type_of(left.value) {
            Some(_) => format!(": {}", self.describe(left)),
            None => ", whatever values its signals have".to_owned(),
        };
        Problem::new(Code::ConstantComparison, node.range, message)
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
        if !is_next || is_constant(&right) {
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
