//! Triggers and `regexp(…)`. Each becomes a hidden variable that runs an automaton.

use ltlskel_model::{BinaryOp, FormulaId, Standing, Type, UnaryOp, Value, ValueSet};
use ltlskel_syntax::Code;
use ltlskel_syntax::ast::operands;
use ltlskel_syntax::limits::MAX_REGEX_DEPTH;
use ltlskel_syntax::problem::{Outcome, excerpt, fail};
use ltlskel_syntax::spectra::regex_too_deep;
use ltlskel_syntax::spectra::words::Modality;
use ltlskel_syntax::tree::{Kind, View};
use rowan::TextRange;

use super::constraints::Demands;
use super::contract::Player;
use super::nodes::{body, children_of, modality};
use super::reader::{Reader, Scope};
use super::regex::{RegexId, Regexes};
use super::trigger_automaton::{State, automaton};
use crate::signals::Direction;

impl<'a> Reader<'a> {
    /// `node` is a `TriggerRule`, or an `Entry` with `regexp(…)`.
    pub(super) fn trigger(
        &mut self,
        node: View<'a>,
        scope: &Scope<'a>,
        demands: &mut Demands,
    ) -> Outcome<()> {
        let mut builder = Builder { reader: self, regexes: Regexes::default(), depth: 0 };
        let mut written = Vec::new();
        for regex in children_of(node, Kind::Regex) {
            written.push(builder.regex(regex, scope)?);
        }
        let any_step = builder.constant(true);
        let mut regexes = builder.regexes;
        let any_word = regexes.repetition(any_step, 0, None);
        let sides = match (&written[..], modality(node)) {
            (&[cause, effect], _) => [cause, effect],
            (&[only], Modality::Transition | Modality::Always) => [any_word, only],
            (&[only], Modality::Justice) => [any_word, regexes.sequence(&[any_word, only])],
            _ => return fail(Code::Syntax, node.range, "`regexp(…)` needs `G` or `GF` before it"),
        };
        let states = automaton(&mut regexes, sides, &mut self.eval.store, node.range)?;
        self.run_automaton(&states, node.range, demands)
    }

    fn run_automaton(
        &mut self,
        states: &[State],
        range: TextRange,
        demands: &mut Demands,
    ) -> Outcome<()> {
        // The only state is the initial one, which accepts.
        if states.len() == 1 {
            demands.own.push((Modality::Justice, self.eval.store.formulas.constant(true)));
            return Ok(());
        }
        let ty = Type::Range { min: 0, max: states.len() as i64 - 1 };
        let (last, first) = (ty.last(), self.eval.signals.map.outputs.len());
        let (name, ty) = (self.hidden_name("trigger"), self.eval.store.new_type(None, ty));
        let variable = self.eval.declare_signal(&name, None, (ty, Direction::Output), range)?;
        self.mark_outputs(first, Standing::Hidden);
        let formulas = &mut self.eval.store.formulas;
        let value = |at: usize| (Value(at as u32), Value(at as u32));
        let is_in: Vec<FormulaId> = (0..states.len())
            .map(|at| formulas.membership(variable, &ValueSet::new([value(at)], last)))
            .collect();
        let mut moves = Vec::new();
        for (state, &now) in states.iter().zip(&is_in) {
            for &(condition, target) in &state.edges {
                let taken = formulas.junction(true, &[now, condition]);
                let next = formulas.unary(UnaryOp::Next, is_in[target]);
                moves.push(formulas.binary(BinaryOp::Implies, taken, next));
            }
        }
        demands
            .hidden
            .extend([(Modality::Initial, is_in[0]), (Modality::Transition, formulas.all(moves))]);
        let accepting = (0..states.len()).filter(|&at| states[at].is_accepting).map(value);
        demands.own.push((
            Modality::Justice,
            formulas.membership(variable, &ValueSet::new(accepting, last)),
        ));
        Ok(())
    }
}

/// Builds regular expressions from their nodes.
struct Builder<'r, 'a> {
    reader: &'r mut Reader<'a>,
    regexes: Regexes,
    /// How many `Regex` nodes enclose the node that is being built.
    depth: usize,
}

impl<'a> Builder<'_, 'a> {
    fn constant(&mut self, value: bool) -> RegexId {
        self.regexes.step(self.reader.eval.store.formulas.constant(value))
    }

    fn regex(&mut self, node: View<'a>, scope: &Scope<'a>) -> Outcome<RegexId> {
        let work = node.weight() + std::mem::take(&mut self.regexes.work);
        self.reader.eval.store.spend(work, node.range)?;
        Ok(match (node.kind(), node.children().find(|&it| is_regex(it))) {
            (Kind::True | Kind::False, _) => self.constant(node.kind() == Kind::True),
            (Kind::Regex, _) => self.row(node, scope)?,
            (Kind::Name, _) => self.named(node)?,
            (Kind::Step, _) => {
                if self.reader.contents(body(node), scope)?.has_next {
                    let message = "a step of a regular expression cannot use `next`";
                    return fail(Code::Evaluation, node.range, message);
                }
                let formula =
                    self.reader.formula(body(node), scope, Player::System, Modality::Transition)?;
                self.regexes.step(formula)
            }
            (Kind::Prefix, Some(inner)) => {
                let inner = self.regex(inner, scope)?;
                self.regexes.complement(inner)
            }
            (Kind::Repetition, Some(inner)) => {
                let (inner, (least, most)) = (self.regex(inner, scope)?, self.counts(node, scope)?);
                self.regexes.repetition(inner, least, most)
            }
            (_, Some(inner)) => self.regex(inner, scope)?,
            (_, None) => self.regexes.sequence(&[]),
        })
    }

    /// A `Regex` node, whose parts are joined from the left by `&`, `|` or nothing.
    fn row(&mut self, node: View<'a>, scope: &Scope<'a>) -> Outcome<RegexId> {
        self.depth += 1;
        let (mut result, mut operator) = (self.regexes.sequence(&[]), None);
        for child in node.children() {
            if self.depth.max(self.regexes.depth(result)) > MAX_REGEX_DEPTH {
                return Err(regex_too_deep(node.range).into());
            }
            if !is_regex(child) {
                operator = Some(child.kind());
                continue;
            }
            let both = [result, self.regex(child, scope)?];
            result = match (operator.take(), both.map(|it| self.regexes.as_step(it))) {
                (None, _) => self.regexes.sequence(&both),
                // As two steps, they would have to be told apart in every state.
                (Some(sign), [Some(a), Some(b)]) => self
                    .regexes
                    .step(self.reader.eval.store.formulas.junction(sign == Kind::And, &[a, b])),
                (Some(Kind::And), _) => self.regexes.intersection(&both),
                (Some(_), _) => self.regexes.union(&both),
            };
        }
        self.depth -= 1;
        Ok(result)
    }

    fn named(&mut self, name: View<'a>) -> Outcome<RegexId> {
        let declaration = self.reader.references.declaration(name, &self.reader.eval.language);
        match declaration.and_then(|it| it.child(Kind::Regex)) {
            Some(regex) => self.regex(regex, &Scope::default()),
            None => {
                let shown = excerpt(name.text());
                let message = format!(
                    "`{shown}` is no regular expression; for a step at which it holds, write `[{shown}]`"
                );
                fail(Code::TypeMismatch, name.range, message)
            }
        }
    }

    /// How many times a `Repetition` asks for at least, and perhaps at most.
    fn counts(&mut self, node: View<'a>, scope: &Scope<'a>) -> Outcome<(usize, Option<usize>)> {
        let Some(bound) = node.child(Kind::Bound) else {
            return Ok(match node.children().last().map(View::kind) {
                Some(Kind::Plus) => (1, None),
                Some(Kind::Question) => (0, Some(1)),
                _ => (0, None),
            });
        };
        let mut numbers = Vec::new();
        for number in operands(bound) {
            numbers.push(self.reader.eval.evaluate_with(&scope.values, number)?.steps()?);
        }
        match numbers[..] {
            [least, most] if least <= most => Ok((least, Some(most))),
            [least] if bound.child(Kind::Comma).is_some() => Ok((least, None)),
            [exact] => Ok((exact, Some(exact))),
            _ => fail(Code::Evaluation, bound.range, "the first count is larger than the second"),
        }
    }
}

fn is_regex(node: View) -> bool {
    use Kind::*;
    matches!(node.kind(), Regex | Step | Repetition | Prefix | Parenthesized | Name | True | False)
}
