//! What Spectra's expressions mean.

use std::borrow::Cow;

use ltlskel_model::{BinaryOp, FormulaId, Type, UnaryOp};
use ltlskel_syntax::ast::{expressions, operands, sign};
use ltlskel_syntax::problem::{Outcome, fail};
use ltlskel_syntax::tree::{Kind, View};
use ltlskel_syntax::{Code, Problem, TextEdit};
use rowan::TextRange;
use rustc_hash::{FxHashMap, FxHashSet};

use super::files::Files;
use super::namespaces::Namespaces;
use super::nodes::{body, children_of};
use crate::eval::{Evaluator, Language, Operand, Sort, TypeId, Typed, Value};

pub(super) struct Spectra<'a> {
    pub(super) files: &'a Files,
    pub(super) namespaces: Namespaces,
    pub(super) boolean: TypeId,
    /// The type that each `Enumeration` node stands for.
    pub(super) enumerations: FxHashMap<TextRange, TypeId>,
    /// The sizes of each type of arrays. The type itself is that of the elements.
    pub(super) sizes: FxHashMap<TypeId, Vec<usize>>,
    /// The keys of the patterns, which no expression may call.
    pub(super) patterns: FxHashSet<Cow<'a, str>>,
    /// The variables of imported files, which are not part of the spec, each with its file.
    pub(super) imported_variables: FxHashMap<&'a str, usize>,
    /// The warnings of the expression that is being evaluated.
    pub(super) warnings: Vec<Problem>,
}

impl<'a> Evaluator<'a, Spectra<'a>> {
    pub(super) fn for_spectra(files: &'a Files) -> Self {
        let (enumerations, sizes, patterns, imported_variables, warnings) = Default::default();
        let (namespaces, boolean) = (Namespaces::new(files), TypeId(0));
        let language = Spectra {
            files,
            namespaces,
            boolean,
            enumerations,
            sizes,
            patterns,
            imported_variables,
            warnings,
        };
        let mut eval = Evaluator::new(language, Default::default());
        eval.language.boolean = eval.store.new_type(None, Type::Boolean);
        eval
    }
}

impl<'a> Language<'a> for Spectra<'a> {
    fn enter(eval: &mut Evaluator<'a, Self>, node: View<'a>) -> Outcome<()> {
        match (node.kind(), sign(node)) {
            (Kind::Name | Kind::Call, _) if eval.names_a_pattern(body(node)) => {
                let message = "a pattern can stand only as a whole assumption or guarantee";
                return fail(Code::TypeMismatch, node.range, message);
            }
            (Kind::Type, _) => {
                let sizes = children_of(node, Kind::Bound).flat_map(operands);
                eval.apply_to(node, expressions(node).chain(sizes));
            }
            (Kind::Enumeration, _) => {
                let ty = eval.enumeration(node, None)?;
                eval.give(Value::Type(ty), node.range);
            }
            (Kind::Index, _) => eval.enter_index(node),
            (Kind::Binary, Kind::In | Kind::NotIn) => {
                let items = children_of(node, Kind::Set).flat_map(operands);
                eval.apply_to(node, operands(node).take(1).chain(items));
            }
            // So `i > 0 -> a[i - 1]` has no index that is out of range.
            (Kind::Binary, Kind::And | Kind::Or | Kind::Implies) if eval.is_expanding() => {
                eval.apply_lazily(node);
            }
            _ => return eval.enter(node),
        }
        Ok(())
    }

    fn apply(
        eval: &mut Evaluator<'a, Self>,
        node: View<'a>,
        operands: &[Operand],
    ) -> Outcome<Value> {
        match (node.kind(), sign(node), operands) {
            (Kind::Type, ..) => eval.type_value(node, operands),
            (Kind::Range, _, &[low, high]) => eval.range(low, high),
            (Kind::Set, ..) => eval.table(operands),
            (Kind::Index, _, &[array, ref indices @ ..]) => eval.element(node, array, indices),
            (Kind::Postfix, _, &[array]) => eval.aggregate(node, array),
            (Kind::Prefix, Kind::Minus, &[operand]) => eval.negative(operand),
            (Kind::Prefix, Kind::Next, &[operand]) => eval.store.next(operand),
            // Only a claim has `alwEv` within an expression.
            (Kind::Prefix, Kind::Prefixes, &[operand]) => {
                let formula = eval.boolean(operand)?;
                let eventually = eval.store.formulas.unary(UnaryOp::Finally, formula);
                Ok(Value::Formula(eval.store.formulas.unary(UnaryOp::Globally, eventually)))
            }
            (Kind::Prefix, operator, &[operand]) => {
                eval.expect(operand, Sort::Formula)?;
                eval.store.unary(operator, operand)
            }
            (Kind::Binary, Kind::In | Kind::NotIn, &[member, ref items @ ..]) => {
                eval.membership(node, member, items)
            }
            (Kind::Binary, operator, &[left, right]) if operator.is_comparison() => {
                eval.comparison(node, left, right)
            }
            (Kind::Binary, operator, &[left, right]) if operator.is_arithmetic() => {
                eval.expect(left, Sort::Number)?;
                eval.expect(right, Sort::Number)?;
                eval.arithmetic(operator, left, right)
            }
            (Kind::Binary, _, &[left, right]) => eval.connective(node, left, right),
            _ => eval.apply(node, operands),
        }
    }

    fn values_in(eval: &mut Evaluator<'a, Self>, domain: Operand) -> Outcome<Vec<Value>> {
        if matches!(domain.value, Value::Type(ty) if eval.language.sizes.contains_key(&ty)) {
            let message = "a variable cannot go over a type of arrays";
            return fail(Code::TypeMismatch, domain.range, message);
        }
        eval.store.domain(domain)
    }

    fn key(&self, name: View<'a>) -> Cow<'a, str> {
        self.namespaces.key(name)
    }
}

impl<'a> Typed<'a> for Spectra<'a> {
    fn text(&self, range: TextRange) -> &'a str {
        self.files.text(range)
    }

    fn written(ty: &Type) -> String {
        match ty {
            Type::Boolean => "boolean".to_owned(),
            Type::Range { min, max } => format!("Int({min}..{max})"),
            Type::Enumeration(names) => format!("{{{}}}", names.join(", ")),
        }
    }

    fn spelt(name: &str) -> Cow<'_, str> {
        Cow::Borrowed(name)
    }
}

impl<'a> Evaluator<'a, Spectra<'a>> {
    pub(super) fn names_a_pattern(&self, name: View<'a>) -> bool {
        self.language.patterns.contains(&self.language.key(name))
            && self.local(name.text()).is_none()
    }

    pub(super) fn expect(&self, operand: Operand, sort: Sort) -> Outcome<()> {
        let wanted = if sort == Sort::Formula { "a Boolean" } else { sort.noun() };
        if operand.value.sort() == sort {
            Ok(())
        } else {
            Err(self.mismatch(operand, wanted).into())
        }
    }

    pub(super) fn boolean(&mut self, operand: Operand) -> Outcome<FormulaId> {
        self.expect(operand, Sort::Formula)?;
        self.store.formula(operand)
    }

    fn arithmetic(&mut self, operator: Kind, left: Operand, right: Operand) -> Outcome<Value> {
        match (operator, left.value, right.value) {
            // Spectra has `/` only in sizes, where it rounds toward zero.
            (Kind::Divide, Value::Number(a), Value::Number(b @ 1..)) => Ok(Value::Number(a / b)),
            (Kind::Modulo, _, Value::Numeric(id)) if self.store.terms[id].term.min > 0 => {
                let (min, max) = (self.store.terms[id].term.min, self.store.terms[id].term.max);
                let mut cases = Vec::new();
                for value in self.store.numbers([min, 1, max], right.range)? {
                    let divisor = Operand { value, ..right };
                    let is_divisor = self.store.compare(Kind::Equal, right, divisor)?;
                    cases.push((
                        is_divisor,
                        Operand { value: self.calculate(operator, left, divisor)?, ..left },
                    ));
                }
                self.store.select(&cases, None, None)
            }
            (Kind::Modulo, _, Value::Numeric(_)) => fail(
                Code::Evaluation,
                right.range,
                "a divisor must be positive, whatever values its variables have",
            ),
            _ => self.calculate(operator, left, right),
        }
    }

    fn connective(&mut self, node: View<'a>, left: Operand, right: Operand) -> Outcome<Value> {
        self.expect(left, Sort::Formula)?;
        self.expect(right, Sort::Formula)
            .map_err(|it| self.with_enclosed_membership(*it, right))?;
        match (sign(node), left.value, right.value) {
            // Spectra's `a T b` is a weak `a S b`: it also holds if `a` has always held.
            (Kind::Trigger, ..) => {
                let (a, b) = (self.store.formula(left)?, self.store.formula(right)?);
                let formulas = &mut self.store.formulas;
                let since = formulas.binary(BinaryOp::Since, a, b);
                let always = formulas.unary(UnaryOp::Historically, a);
                Ok(Value::Formula(formulas.binary(BinaryOp::Or, since, always)))
            }
            (Kind::And | Kind::Implies, Value::Truth(true), Value::Formula(_)) => Ok(right.value),
            (operator, ..) => self.store.binary(operator, left, right),
        }
    }

    /// `a -> x in {…}` is `(a -> x) in {…}`, and so has a type error at `x`.
    fn with_enclosed_membership(&self, mut problem: Problem, member: Operand) -> Problem {
        let around = self.ancestors().take_while(|it| it.kind() == Kind::Binary);
        let Some(membership) =
            around.last().filter(|&it| matches!(sign(it), Kind::In | Kind::NotIn))
        else {
            return problem;
        };
        if body(membership).range.end() != member.range.end() {
            return problem;
        }
        problem.message += "; `in` binds more loosely than all other operators";
        let edits = vec![
            TextEdit::insert(member.range.start(), "("),
            TextEdit::insert(membership.range.end(), ")"),
        ];
        problem.fix("Put the `in` in parentheses", edits)
    }
}
