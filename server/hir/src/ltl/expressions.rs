//! What the expressions of `.ltl` mean. Formulas are kept as they are written, constants included.
//!
//! Evaluation goes on after an error, with `Value::Invalid` for the part that is wrong or missing,
//! so that each fault of a statement gets its own message, and only one.

use std::borrow::Cow;
use std::collections::BTreeMap;

use ltlskel_model::{FormulaId, Node, Type, UnaryOp, quote_name};
use ltlskel_syntax::ast::{operands, sign};
use ltlskel_syntax::problem::{Outcome, Problems};
use ltlskel_syntax::tree::{Kind, View, unquote};
use ltlskel_syntax::{Code, Problem};
use rowan::{TextRange, TextSize};
use rustc_hash::FxHashSet;

use super::names::{Names, prefix_operators};
use crate::Options;
use crate::eval::bounded::Steps;
use crate::eval::{Evaluator, Global, Language, Operand, Sort, TypeId, Typed, Value};
use crate::signals::Signals;

pub(super) struct Ltl<'a> {
    pub(super) text: &'a str,
    pub(super) statements: &'a [View<'a>],
    pub(super) names: Names<'a>,
    pub(super) problems: Problems,
    /// The statement that is being read.
    pub(super) statement: TextRange,
    pub(super) boolean: TypeId,
    /// For each comparison, by its place: its value and its warning, as long as the types decide it.
    pub(super) decided: BTreeMap<(TextSize, TextSize), Option<(bool, Problem)>>,
    syntax_errors: Vec<TextRange>,
    /// An expression that is evaluated many times gets one message.
    reported: FxHashSet<(Code, TextRange)>,
}

impl Ltl<'_> {
    pub(super) fn is_broken(&self, statement: View) -> bool {
        self.has_syntax_error(statement.range)
    }

    fn has_syntax_error(&self, range: TextRange) -> bool {
        self.syntax_errors.iter().any(|it| range.contains(it.start()))
    }
}

impl<'a> Language<'a> for Ltl<'a> {
    fn enter(eval: &mut Evaluator<'a, Self>, node: View<'a>) -> Outcome<()> {
        let first = operands(node).next().unwrap_or(node);
        let value = match node.kind() {
            Kind::Name | Kind::Quoted if !eval.knows(node) => eval.signal_or_constant(node),
            Kind::True | Kind::False => {
                Value::Formula(eval.store.formulas.constant(node.kind() == Kind::True))
            }
            _ if lacks_operand(node) => {
                // What is there is still evaluated, for the sake of its own errors.
                eval.apply_to(node, operands(node).skip(usize::from(node.kind() == Kind::Call)));
                return Ok(());
            }
            Kind::Call if !eval.is_definition(first) => {
                eval.apply_to(node, operands(node).skip(1));
                return Ok(());
            }
            Kind::Index => {
                eval.enter_index(node);
                return Ok(());
            }
            Kind::Binary if sign(node) == Kind::In && node.child(Kind::Set).is_some() => {
                eval.apply_to(
                    node,
                    [first].into_iter().chain(node.child(Kind::Set).into_iter().flat_map(operands)),
                );
                return Ok(());
            }
            // So `i > 0 -> q[i-1]` has no index that is out of range.
            Kind::Binary
                if eval.is_expanding()
                    && matches!(sign(node), Kind::And | Kind::Or | Kind::Implies) =>
            {
                eval.apply_lazily(node);
                return Ok(());
            }
            _ => return eval.enter(node),
        };
        eval.give(value, node.range);
        Ok(())
    }

    fn apply(
        eval: &mut Evaluator<'a, Self>,
        node: View<'a>,
        operands: &[Operand],
    ) -> Outcome<Value> {
        if lacks_operand(node) || operands.iter().any(|it| it.value == Value::Invalid) {
            return Ok(Value::Invalid);
        }
        match eval.operator(node, operands) {
            Err(problem) if !eval.store.is_exhausted() => {
                eval.report(*problem);
                Ok(Value::Invalid)
            }
            outcome => outcome,
        }
    }
}

impl<'a> Typed<'a> for Ltl<'a> {
    fn text(&self, range: TextRange) -> &'a str {
        &self.text[range]
    }

    fn written(ty: &Type) -> String {
        ty.written()
    }

    fn spelt(name: &str) -> Cow<'_, str> {
        quote_name(name)
    }

    fn with_comparison_fixes(
        eval: &Evaluator<'a, Self>,
        problem: Problem,
        left: Operand,
        right: Operand,
    ) -> Problem {
        eval.count_or_declare(problem, left, right)
    }
}

/// Whether a syntax error has left `node` without all that it needs.
fn lacks_operand(node: View) -> bool {
    let needed = match node.kind() {
        Kind::Binary | Kind::Range | Kind::Index | Kind::Call => 2,
        Kind::Prefix | Kind::Parenthesized | Kind::Set | Kind::Quantifier => 1,
        _ => return false,
    };
    operands(node).nth(needed - 1).is_none()
}

impl<'a> Evaluator<'a, Ltl<'a>> {
    /// `problems` holds the syntax errors.
    pub(super) fn for_ltl(
        text: &'a str,
        statements: &'a [View<'a>],
        options: &Options,
        problems: Problems,
    ) -> Self {
        let (decided, reported, statement) = Default::default();
        let syntax_errors = problems.iter().map(|it| it.range).collect();
        let (names, boolean) = (Names::new(text, statements, options), TypeId(0));
        let language = Ltl {
            text,
            statements,
            names,
            problems,
            statement,
            boolean,
            decided,
            syntax_errors,
            reported,
        };
        let mut eval = Evaluator::new(language, Signals::default());
        eval.language.boolean = eval.store.new_type(None, Type::Boolean);
        eval
    }

    pub(super) fn report(&mut self, mut problem: Problem) {
        let language = &mut self.language;
        // Half of a statement often has the wrong type, and its syntax error says enough.
        if problem.code == Code::TypeMismatch && language.has_syntax_error(language.statement) {
            return;
        }
        if !language.problems.wants(problem.code)
            || !language.reported.insert((problem.code, problem.range))
        {
            return;
        }
        if self.is_expanding() && !self.language.statement.contains_range(problem.range) {
            problem = problem.related(self.language.statement, "while expanding this");
        }
        self.language.problems.push(problem);
    }

    /// The value of `root`. Its errors are reported, and make it invalid.
    pub(super) fn value_of_expression(&mut self, root: View<'a>) -> Operand {
        let invalid = Operand { value: Value::Invalid, range: root.range };
        if self.store.is_exhausted() {
            return invalid;
        }
        self.evaluate(root).unwrap_or_else(|problem| {
            self.report(*problem);
            self.reset();
            invalid
        })
    }

    pub(super) fn boolean(&mut self, operand: Operand) -> Outcome<FormulaId> {
        if operand.value.sort() != Sort::Formula {
            return Err(self.not_a_formula(operand).into());
        }
        self.store.formula(operand)
    }

    fn is_definition(&self, name: View) -> bool {
        matches!(
            self.globals.get(&unquote(name.text())),
            Some((_, Global::Function(_) | Global::Known(Value::Invalid)))
        )
    }

    /// Whether `word` is a Boolean signal with operators glued to it, as `GFa` is.
    pub(super) fn is_glued(&self, word: View) -> bool {
        word.kind() == Kind::Name
            && word.text().starts_with(ltlskel_syntax::ltl::is_prefix_letter)
            && !self.knows(word)
            && self.signals.get(word.text()).is_none()
    }

    fn signal_or_constant(&mut self, word: View<'a>) -> Value {
        let may_be_boolean = self.typed_use().is_none();
        let Some((letters, atom)) =
            self.language.names.resolve(word, &mut self.signals, may_be_boolean)
        else {
            if matches!(word.text(), "bool" | "boolean") {
                return Value::Type(self.language.boolean);
            }
            let code = Code::UndeclaredSignal;
            let is_new = self.language.problems.wants(code)
                && !self.language.reported.contains(&(code, word.range));
            if is_new && let Some(problem) = self.undeclared_word(word) {
                self.report(problem);
            }
            return Value::Invalid;
        };
        match atom.signal().and_then(|signal| Some((signal, *self.signal_types.get(&signal)?))) {
            Some((signal, ty)) if letters.is_empty() => self.store.read(signal, ty, 0),
            Some(_) => {
                self.report(self.glued_to_value(word));
                Value::Invalid
            }
            None => {
                let atom = self.store.formulas.add(atom);
                Value::Formula(self.under_letters(letters, atom))
            }
        }
    }

    fn operator(&mut self, node: View<'a>, operands: &[Operand]) -> Outcome<Value> {
        match (node.kind(), sign(node), operands) {
            (Kind::Binary, Kind::In, &[member, ref items @ ..]) => {
                self.membership(node, member, items)
            }
            (Kind::Binary, operator, &[left, right]) if operator.is_comparison() => {
                self.comparison(node, left, right)
            }
            (Kind::Binary, operator, &[left, right]) if operator.is_arithmetic() => {
                self.arithmetic(node, left, right)
            }
            (Kind::Binary, _, &[left, right]) => self.connective(node, left, right),
            (Kind::Prefix, Kind::Minus, &[operand]) => self.negative(operand),
            (Kind::Prefix, _, &[ref bounds @ .., operand]) => {
                self.prefix(node, bounds, operand).map(Value::Formula)
            }
            (Kind::Postfix, Kind::Prime, &[operand]) => self.store.next(operand),
            (Kind::Postfix, _, &[operand]) => self.is_zero(node, operand).map(Value::Formula),
            (Kind::Index, _, &[array, ref indices @ ..]) => self.element(node, array, indices),
            (Kind::Call, ..) => self.built_in(node, operands),
            (Kind::Range, _, &[low, high]) => self.range(low, high),
            (Kind::Set, ..) => Ok(self.store.new_set(operands.iter().map(|it| it.value).collect())),
            _ => self.apply(node, operands),
        }
    }

    fn connective(&mut self, node: View<'a>, left: Operand, right: Operand) -> Outcome<Value> {
        let word = node.children().nth(1).unwrap_or(node);
        self.check_line_break(word, left.range.cover(word.range));
        for operand in [left, right] {
            if operand.value.sort() == Sort::Number && matches!(word.text(), "+" | "*") {
                return Err(self.not_arithmetic(word).into());
            }
            if operand.value.sort() != Sort::Formula {
                return Err(self.not_a_formula(operand).into());
            }
        }
        // Only a comparison of constants gives a truth value. Leaving it out keeps expansions short.
        match (word.kind(), left.value, right.value) {
            (Kind::And, _, Value::Truth(false)) | (Kind::Or, _, Value::Truth(true)) => {
                Ok(right.value)
            }
            (Kind::And | Kind::Implies, Value::Truth(true), Value::Formula(_)) => Ok(right.value),
            _ => self.store.binary(word.kind(), left, right),
        }
    }

    fn element(&mut self, node: View<'a>, array: Operand, indices: &[Operand]) -> Outcome<Value> {
        let Value::Array(id) = array.value else {
            return Err(self
                .with_declaration(self.mismatch(array, "an array"), array.range)
                .into());
        };
        self.element_of(node, id, array, indices)
    }

    /// A call of what is no definition, which must be `count`.
    fn built_in(&mut self, node: View<'a>, arguments: &[Operand]) -> Outcome<Value> {
        let name = operands(node).next().unwrap_or(node);
        if name.text() != "count" {
            return Err(self.not_a_definition(name).into());
        }
        let mut booleans = Vec::new();
        for &argument in arguments {
            let values = match argument.value {
                Value::Array(id) => self.store.elements(id, argument.range)?,
                value => vec![value],
            };
            if values.iter().any(|it| it.sort() != Sort::Formula) {
                return Err(self.mismatch(argument, "Booleans to count").into());
            }
            booleans.extend(values.into_iter().map(|value| Operand { value, ..argument }));
        }
        self.store.count(&booleans)
    }

    /// `operand` under the operators of a word such as `GF`.
    fn under_letters(&mut self, letters: &str, operand: FormulaId) -> FormulaId {
        prefix_operators(letters).rfold(operand, |inner, op| self.store.formulas.unary(op, inner))
    }

    /// `operand=0`, or `operand` with an overline.
    pub(super) fn is_zero(&mut self, node: View, operand: Operand) -> Outcome<FormulaId> {
        let mut atom = self.boolean(operand)?;
        // It binds tighter than the operators in a word such as `GFa`.
        let is_glued = operands(node).next().is_some_and(|it| self.is_glued(it));
        let (formulas, mut outer) = (&mut self.store.formulas, Vec::new());
        while is_glued && let Node::Unary(op, inner) = formulas.node(atom) {
            outer.push(op);
            atom = inner;
        }
        outer.push(UnaryOp::Not);
        Ok(outer.into_iter().rfold(atom, |inner, op| formulas.unary(op, inner)))
    }

    fn prefix(&mut self, node: View, bounds: &[Operand], operand: Operand) -> Outcome<FormulaId> {
        let word = node.children().next().unwrap_or(node);
        self.check_line_break(word, word.range.cover(operand.range));
        let bound = match node.child(Kind::Bound) {
            Some(bound) => steps(bound, bounds)?.map(|steps| (steps, bound.range)),
            None => None,
        };
        // In a word such as `GF`, a bound belongs to the last letter.
        let (outer, last) = match word.text().char_indices().last() {
            Some((at, _)) if word.kind() == Kind::Prefixes => word.text().split_at(at),
            _ => ("", ""),
        };
        // `Z` is the dual of `Y`. A bounded `H` is the dual of `O`, as in FRET and NuSMV, and so
        // asks nothing of steps before step 0.
        let (op, is_dual) = match sign(node).unary_op().or(prefix_operators(last).next()) {
            None => (UnaryOp::Yesterday, true),
            Some(UnaryOp::Historically) if bound.is_some() => (UnaryOp::Once, true),
            Some(op) => (op, false),
        };
        let mut formula = self.boolean(operand)?;
        let formulas = &mut self.store.formulas;
        if is_dual {
            formula = formulas.unary(UnaryOp::Not, formula);
        }
        formula = match bound {
            Some((steps, range)) => {
                let expanded = self.store.expander.expand(formulas, op, steps, formula, range);
                // The operand stays, as the condition of an `allow` is searched for faults in it.
                expanded.map_err(|it| self.language.problems.push(*it)).unwrap_or(formula)
            }
            None => formulas.unary(op, formula),
        };
        if is_dual {
            formula = formulas.unary(UnaryOp::Not, formula);
        }
        Ok(self.under_letters(outer, formula))
    }

    /// A signal called `Y` at the end of a line, or `S` at the start of one, would silently join
    /// two statements. `span` holds the operator and the operand on the side in question.
    fn check_line_break(&mut self, sign: View, span: TextRange) {
        let word = sign.text();
        if !word.starts_with(|c: char| c.is_ascii_alphabetic())
            || matches!(sign.kind(), Kind::WeakYesterday | Kind::Trigger)
            || (self.signals.get(word).is_none() && !self.knows(sign))
        {
            return;
        }
        let text = &self.language.text[span];
        let gap = match span.start() == sign.range.start() {
            true => text[word.len()..].trim_start_matches([' ', '\t']).chars().next(),
            false => text[..text.len() - word.len()].trim_end_matches([' ', '\t']).chars().last(),
        };
        if matches!(gap, Some('\n' | '\r' | '/' | '#')) {
            let message = format!(
                "next to a line break, `{word}` could be the signal or the operator: write \
                 `\"{word}\"` for the signal, or join the lines"
            );
            self.report(Problem::new(Code::Syntax, sign.range, message));
        }
    }
}

/// `None` for Spot's `[!]`, which has no number.
fn steps(bound: View, numbers: &[Operand]) -> Outcome<Option<Steps>> {
    let numbers = numbers.iter().map(|it| it.steps()).collect::<Outcome<Vec<usize>>>()?;
    let Some(&number) = numbers.first() else { return Ok(None) };
    let (first, last) = match bound.children().nth(1).map_or(Kind::Error, View::kind) {
        Kind::AtMost | Kind::Dots => (0, Some(number)),
        // `[<0]` is an empty range, which the expander refuses.
        Kind::Less if number == 0 => (1, Some(0)),
        Kind::Less => (0, Some(number - 1)),
        Kind::AtLeast => (number, None),
        Kind::Greater => (number.saturating_add(1), None),
        _ if bound.child(Kind::Dots).is_some() => (number, numbers.get(1).copied()),
        _ => (number, Some(number)),
    };
    Ok(Some(Steps { first, last }))
}
