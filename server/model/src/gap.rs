//! Gaps: the situations in which a spec leaves outputs a choice.
//!
//! An output has a *choice* at a step if two runs agree on everything before that step, and on its
//! inputs under `mealy`, and differ in that output. Every `?` comes from a choice.

use serde::{Deserialize, Serialize};

use crate::{BinaryOp, Formula, Formulas, Node, OutputId, Prefix, Signal, Spec, UnaryOp, ValueSet};

/// Outputs that are chosen together, and where. Only choices that no `allow open` accepts count.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Gap {
    /// Each is one output, or the bits of a *mode*: Booleans of which exactly one is true at each step.
    pub subjects: Vec<Vec<OutputId>>,
    /// The *situation*: at each step of a run at which one of these holds, one of the outputs has a
    /// choice. There are none where no short condition was found.
    pub cases: Vec<Case>,
    /// Whether they have a choice at no other step, once the outputs of the gaps that count as chosen
    /// first have their values.
    pub is_exact: bool,
    /// A shortest history to a choice, in the first case if there is one. Its last step has the
    /// values that the choice is made on.
    pub example: Prefix,
    /// The values that each of the outputs can take there.
    pub values: Vec<ValueSet>,
    /// Whether they can take just these wherever the situation holds.
    pub are_values_typical: bool,
    /// The first output of another gap, if one statement that closes that gap closes this one too.
    pub consequence_of: Option<OutputId>,
}

impl Gap {
    pub fn outputs(&self) -> impl Iterator<Item = OutputId> {
        self.subjects.iter().flatten().copied()
    }

    /// Whether its situation is every step.
    pub fn is_everywhere(&self) -> bool {
        self.cases.iter().any(|case| case.steps == Steps::All && case.is_unconditional())
    }

    /// The output under which its repairs are kept.
    pub fn first_output(&self) -> OutputId {
        self.subjects[0][0]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Steps {
    First,
    Later,
    All,
}

/// Those of `steps` at which `now` holds, and `before` held one step earlier.
///
/// Neither formula looks ahead. `before` is `true` unless the steps are the later ones.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Case {
    pub steps: Steps,
    pub before: Formula,
    pub now: Formula,
}

impl Case {
    /// Whether it is all of its steps.
    pub fn is_unconditional(&self) -> bool {
        self.before.is_true() && self.now.is_true()
    }

    pub fn renamed(&self, rename: impl Fn(Signal) -> Signal) -> Case {
        let [before, now] =
            [&self.before, &self.now].map(|it| Formula::renamed(&it.formulas, it.root, &rename));
        Case { steps: self.steps, before, now }
    }

    /// Whether the author of `spec` might write `cases` into a statement. Nobody writes a condition with
    /// many parts, and an author who has used no past operator writes none, unless one says it all.
    pub fn are_natural(cases: &[Case], spec: &Spec) -> bool {
        const MAX_NATURAL_CASES: usize = 2;
        const MAX_NATURAL_WORDS: usize = 7;
        let parts = || cases.iter().flat_map(|case| [&case.before, &case.now]);
        let size = |part: &Formula, word| {
            if part.formulas.node(word).is_past() { part.formulas.signals(word).len() } else { 1 }
        };
        let words: usize =
            parts().flat_map(|it| spec.words(it).into_iter().map(|word| size(it, word))).sum();
        let has_past = parts()
            .flat_map(|it| spec.words(it).into_iter().map(|word| it.formulas.node(word)))
            .any(Node::is_past);
        let knows_past = || spec.formulas.has_past(spec.statements.iter().map(|it| it.formula));
        (1..=MAX_NATURAL_CASES).contains(&cases.len())
            && words <= MAX_NATURAL_WORDS
            && (!has_past || words == 1 || knows_past())
    }

    /// The formula that holds at the steps of any of `cases`, as `allow open … when` takes it.
    pub fn condition(cases: &[Case]) -> Formula {
        let mut formulas = Formulas::default();
        // "At step 0, or after a step without `r`" is `!Y r`.
        if let [first, Case { steps: Steps::Later, before, now }] = cases
            && first.steps == Steps::First
            && first.is_unconditional()
            && now.is_true()
            && let Node::Unary(UnaryOp::Not, operand) = before.formulas.node(before.root)
            && let signal @ Node::Signal(_) = before.formulas.node(operand)
        {
            let signal = formulas.add(signal);
            let earlier = formulas.unary(UnaryOp::Yesterday, signal);
            return Formula { root: formulas.negation(earlier), formulas };
        }
        let mut alternatives = Vec::new();
        for case in cases {
            let mut parts = match case.steps {
                Steps::First => vec![formulas.first_step()],
                Steps::Later => {
                    let before = case.before.copy_to(&mut formulas);
                    vec![formulas.unary(UnaryOp::Yesterday, before)]
                }
                Steps::All => Vec::new(),
            };
            parts.extend((!case.now.is_true()).then(|| case.now.copy_to(&mut formulas)));
            // A conjunction needs no parentheses if it comes first.
            if matches!(case.now.formulas.node(case.now.root), Node::Binary(BinaryOp::And, ..)) {
                parts.reverse();
            }
            alternatives.push(formulas.all(parts));
        }
        let root = formulas.any(alternatives);
        Formula::new(&formulas, root)
    }
}
