//! The stack of an operator-precedence parser, on the heap so that depth costs no call stack.

use super::{Kind, Mark, Parser};
use crate::limits::MAX_DEPTH;
use crate::{Code, Problem};

/// An operator that waits for its last operand, or a bracket that waits for its end.
struct Open {
    mark: Mark,
    kind: Kind,
    /// How tightly an operator binds, from 1. A bracket has 0.
    power: u8,
    /// How many operators are open since the nearest bracket.
    run: usize,
}

#[derive(Default)]
pub(crate) struct Nesting {
    open: Vec<Open>,
    brackets: usize,
}

impl Nesting {
    pub(crate) fn open_operator(
        &mut self,
        p: &mut Parser,
        mark: Mark,
        kind: Kind,
        power: u8,
    ) -> Result<(), Problem> {
        let run = self.open.last().map_or(0, |it| it.run) + 1;
        check_depth(p, run)?;
        self.open.push(Open { mark, kind, power, run });
        Ok(())
    }

    pub(crate) fn open_bracket(
        &mut self,
        p: &mut Parser,
        mark: Mark,
        kind: Kind,
    ) -> Result<(), Problem> {
        check_depth(p, self.brackets + 1)?;
        self.brackets += 1;
        self.open.push(Open { mark, kind, power: 0, run: 0 });
        Ok(())
    }

    /// Closes the operators of at least this `power` around `operand`, and gives the result.
    pub(crate) fn close_operators(&mut self, p: &mut Parser, power: u8, mut operand: Mark) -> Mark {
        while let Some(open) = self.open.pop_if(|it| it.power >= power) {
            p.wrap(open.mark, open.kind);
            operand = open.mark;
        }
        operand
    }

    /// Closes the innermost operator or bracket.
    pub(crate) fn close(&mut self, p: &mut Parser) -> Option<Mark> {
        let open = self.open.pop()?;
        self.brackets -= usize::from(open.power == 0);
        p.wrap(open.mark, open.kind);
        Some(open.mark)
    }

    /// The kind and power of the innermost open node that is not a pair of parentheses.
    pub(crate) fn enclosing(&self) -> Option<(Kind, u8)> {
        self.open.iter().rfind(|it| it.kind != Kind::Parenthesized).map(|it| (it.kind, it.power))
    }

    /// The kinds of the open nodes, innermost first.
    pub(crate) fn kinds(&self) -> impl Iterator<Item = Kind> {
        self.open.iter().rev().map(|it| it.kind)
    }
}

fn check_depth(p: &mut Parser, depth: usize) -> Result<(), Problem> {
    if depth <= MAX_DEPTH {
        return Ok(());
    }
    let message = format!("the formula is nested deeper than the limit of {MAX_DEPTH} levels");
    Err(Problem::new(Code::Limit, p.peek().range, message))
}
