//! What a specification means, whichever language it was written in.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use crate::{
    BinaryOp, Formula, FormulaId, Formulas, InputId, Notation, OutputId, Rule, ScopeId, Signal,
    Standing, StatementId, Type, Variable,
};

/// Whether the outputs of a step may depend on that step's inputs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Timing {
    /// They may.
    #[default]
    Mealy,
    /// They depend on earlier inputs only.
    Moore,
}

impl Timing {
    pub fn name(self) -> &'static str {
        match self {
            Timing::Mealy => "mealy",
            Timing::Moore => "moore",
        }
    }
}

/// A statement's part in the contract.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Role {
    Assumption,
    /// The system owes `promise` whenever the assumptions of `scope` hold.
    ///
    /// The promise is the statement's own formula, except under TLSF's strict semantics, where
    /// `G φ` is owed only until the environment's invariants break. Every run satisfies it.
    Guarantee {
        scope: ScopeId,
        promise: FormulaId,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Statement {
    pub role: Role,
    /// What every run satisfies.
    pub formula: FormulaId,
}

impl Statement {
    pub fn is_assumption(&self) -> bool {
        self.role == Role::Assumption
    }
}

/// `allow open`: the author accepts that `output` is open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Allow {
    pub output: OutputId,
    /// A formula over the present and the past; `None` accepts every step.
    pub when: Option<FormulaId>,
}

/// What looks like a slip, and the author can accept all the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Slip {
    /// A value of the signal, or a trigger that reads it, never occurs.
    Constant,
    /// A rule about the signal binds step 0 alone.
    Initial,
}

impl Slip {
    pub const ALL: [Slip; 2] = [Slip::Constant, Slip::Initial];

    /// The word after `allow`.
    pub fn keyword(self) -> &'static str {
        match self {
            Slip::Constant => "constant",
            Slip::Initial => "initial",
        }
    }

    pub fn of_keyword(word: &str) -> Option<Slip> {
        Slip::ALL.into_iter().find(|slip| slip.keyword() == word)
    }
}

/// `allow constant` or `allow initial`, for one signal. It changes no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Acceptance {
    pub slip: Slip,
    pub signal: Signal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Allowance {
    Never,
    /// Where one of its conditions holds.
    When,
    Always,
}

/// A formula that the author has short words for: a definition, a call, or a comparison of terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Phrase {
    pub formula: FormulaId,
    /// In the language of the spec, and with a layout that is not the text's own.
    pub text: String,
    /// Whether it needs parentheses after `!`.
    pub is_comparison: bool,
}

/// A specification without its text.
///
/// Comments, layout and statement names are not here, so two texts that differ only in those give
/// equal values, and a `Spec` serves as the key of cached results.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Spec {
    /// In the order of declaration. Each element of an array is one signal.
    pub inputs: Vec<Variable>,
    pub outputs: Vec<Variable>,
    /// More outputs, which the formulas read and no answer shows. Their ids follow those of `outputs`.
    pub hidden: Vec<Variable>,
    pub timing: Timing,
    pub formulas: Formulas,
    pub statements: Vec<Statement>,
    /// The sets of assumptions that guarantees rely on. An `.ltl` file has one, with all of them;
    /// Acacia units and TLSF's `PRESET` add more.
    pub scopes: Vec<Vec<StatementId>>,
    pub allows: Vec<Allow>,
    /// They change no meaning. Advice is made from them where it can be.
    pub phrases: Vec<Phrase>,
    pub acceptances: Vec<Acceptance>,
    /// The guarantees that only set the hidden outputs of an assumption, in rising order. Without
    /// one of them the system could break that assumption, so a core does not count them.
    pub background: Vec<StatementId>,
    /// The guarantees that only set outputs which assumptions read: those of `background`, and the
    /// rules of monitors and counters, which a core does count. The system is not asked to lie in
    /// these outputs to save an assumption. None is justice, or a ban on a counter's overflow.
    pub bookkeeping: Vec<StatementId>,
    /// The assumptions `G p` that Spectra reads as `p & G X p`, so that the environment answers for
    /// `p` as it enters a step, and not as it leaves it.
    pub assumed_invariants: Vec<StatementId>,
    /// The scope that one more invariant would get, where the language leaves no choice.
    pub invariant_scope: Option<ScopeId>,
    /// The scope that takes only initial assumptions, in TLSF and Spectra.
    pub initial_scope: Option<ScopeId>,
    /// The guarantees that are owed until an assumption about steps breaks, be there one or not.
    pub strict: Vec<StatementId>,
    /// Whether Spectra asks more of an implementation than the contract says. It does so for weights,
    /// for existential guarantees, and for a constraint that reads a value before that is set. A won
    /// game then does not show that the spec is realizable.
    pub has_further_demands: bool,
}

impl Spec {
    /// A spec with signals of these types, whose names do not matter, and nothing else.
    pub fn nameless(
        inputs: impl IntoIterator<Item = Type>,
        outputs: impl IntoIterator<Item = Type>,
    ) -> Spec {
        let inputs = inputs.into_iter().map(|ty| Variable::new("", ty)).collect();
        let outputs = outputs.into_iter().map(|ty| Variable::new("", ty)).collect();
        Spec { inputs, outputs, ..Spec::default() }
    }

    /// The same spec with its hidden outputs among the others, as the engine and other formats need it.
    pub fn unveiled(&self) -> Cow<'_, Spec> {
        if self.hidden.is_empty() {
            return Cow::Borrowed(self);
        }
        let outputs = [&self.outputs[..], &self.hidden].concat();
        Cow::Owned(Spec { outputs, hidden: Vec::new(), ..self.clone() })
    }

    /// The outputs that answers speak of, which are all of them unless the spec is unveiled.
    pub fn shown_outputs(&self) -> impl Iterator<Item = OutputId> {
        self.output_ids().filter(|&id| self.output(id).standing != Standing::Hidden)
    }

    /// Whether `formula` reads a signal that the author did not write, as the use of a pattern does.
    pub fn reads_hidden(&self, formula: FormulaId) -> bool {
        let signals = self.formulas.signals(formula);
        signals.into_iter().any(|signal| self.variable(signal).standing == Standing::Hidden)
    }

    pub fn notation(&self) -> Notation {
        self.inputs.iter().chain(&self.outputs).next().map(|it| it.notation).unwrap_or_default()
    }

    /// Whether it has an array, or a signal that is not Boolean. Its skeletons have version 2.
    pub fn is_typed(&self) -> bool {
        !self.inputs.iter().chain(&self.outputs).all(Variable::is_plain)
    }

    /// Adds a guarantee that is owed whenever the assumptions of `scope` hold.
    pub fn add_guarantee(&mut self, scope: ScopeId, formula: FormulaId) {
        let role = Role::Guarantee { scope, promise: formula };
        self.statements.push(Statement { role, formula });
    }

    pub fn has_assumptions(&self) -> bool {
        self.statements.iter().any(Statement::is_assumption)
    }

    pub fn assumptions(&self) -> impl Iterator<Item = StatementId> {
        self.statement_ids().filter(|&id| self.statement(id).is_assumption())
    }

    pub fn guarantees(&self) -> impl Iterator<Item = StatementId> {
        self.statement_ids().filter(|&id| !self.statement(id).is_assumption())
    }

    /// Where the `allow open` statements of `output` apply.
    pub fn allowance(&self, output: OutputId) -> Allowance {
        let mut own = self.allows.iter().filter(|allow| allow.output == output).peekable();
        if own.peek().is_none() {
            Allowance::Never
        } else if own.all(|allow| allow.when.is_some()) {
            Allowance::When
        } else {
            Allowance::Always
        }
    }

    pub fn input_ids(&self) -> impl Iterator<Item = InputId> + use<> {
        (0..self.inputs.len()).map(InputId::new)
    }

    pub fn output_ids(&self) -> impl Iterator<Item = OutputId> + use<> {
        (0..self.outputs.len()).map(OutputId::new)
    }

    pub fn statement_ids(&self) -> impl Iterator<Item = StatementId> + use<> {
        (0..self.statements.len()).map(StatementId::new)
    }

    pub fn statement(&self, id: StatementId) -> &Statement {
        &self.statements[id.index()]
    }

    /// Inputs, then outputs.
    pub fn signals(&self) -> impl Iterator<Item = Signal> + use<> {
        self.input_ids().map(Signal::Input).chain(self.output_ids().map(Signal::Output))
    }

    pub fn input(&self, id: InputId) -> &Variable {
        &self.inputs[id.index()]
    }

    pub fn output(&self, id: OutputId) -> &Variable {
        self.outputs
            .get(id.index())
            .unwrap_or_else(|| &self.hidden[id.index() - self.outputs.len()])
    }

    /// A bit of a TLSF bus is found both as `r_0` and as `r[0]`.
    pub fn output_named(&self, name: &str) -> Option<OutputId> {
        let by_name = self.output_ids().find(|&id| self.output(id).name == name);
        by_name.or_else(|| {
            self.output_ids().find(|&id| self.output(id).element.as_deref() == Some(name))
        })
    }

    pub fn variable(&self, signal: Signal) -> &Variable {
        match signal {
            Signal::Input(id) => self.input(id),
            Signal::Output(id) => self.output(id),
        }
    }

    /// Moves to another arena, in which `copies` has the place of each formula of the old one.
    pub fn replace_formulas(&mut self, formulas: Formulas, copies: &[FormulaId]) {
        self.formulas = formulas;
        for statement in &mut self.statements {
            statement.formula = copies[statement.formula.index()];
            if let Role::Guarantee { promise, .. } = &mut statement.role {
                *promise = copies[promise.index()];
            }
        }
        for allow in &mut self.allows {
            allow.when = allow.when.map(|when| copies[when.index()]);
        }
        for phrase in &mut self.phrases {
            phrase.formula = copies[phrase.formula.index()];
        }
    }

    /// The premises of `rule`, with the conjuncts that a phrase stands for joined again.
    pub fn premises_as_written(&self, rule: &Rule) -> Vec<FormulaId> {
        let mut parts = rule.premises.clone();
        // A definition comes after those that it uses, so the largest are tried first.
        for phrase in self.phrases.iter().rev() {
            let inner = self.formulas.operands_of(BinaryOp::And, phrase.formula);
            if let Some(start) = parts.windows(inner.len()).position(|it| it == inner) {
                parts.splice(start..start + inner.len(), [phrase.formula]);
            }
        }
        parts
    }

    /// The smallest parts of `formula` that a reader sees: phrases, conditions on one signal, and
    /// formulas that start with a past operator. One that stands twice is listed twice.
    pub fn words(&self, formula: &Formula) -> Vec<FormulaId> {
        let (formulas, phrases) = (&formula.formulas, self.phrases_in(formula));
        let (mut pending, mut words) = (vec![formula.root], Vec::new());
        while let Some(id) = pending.pop() {
            let (node, is_phrase) = (formulas.node(id), phrases.iter().any(|it| it.formula == id));
            if is_phrase
                || node.is_past()
                || node.signal().is_some()
                || formulas.as_membership(id).is_some()
            {
                words.push(id);
            } else {
                pending.extend(node.operands().rev());
            }
        }
        words
    }

    /// The phrases that occur in `formula`, each with its place in the arena of that formula.
    pub fn phrases_in(&self, formula: &Formula) -> Vec<Phrase> {
        let (mut own_ids, mut found) = (Vec::<Option<FormulaId>>::new(), Vec::new());
        for id in (0..formula.formulas.len()).map(FormulaId::new) {
            let node = formula.formulas.node(id);
            let is_known = node.operands().all(|operand| own_ids[operand.index()].is_some());
            let own = |operand: FormulaId| own_ids[operand.index()].unwrap_or(operand);
            let own_id = self.formulas.find(node.with_operands(own)).filter(|_| is_known);
            let phrase = self.phrases.iter().find(|phrase| Some(phrase.formula) == own_id);
            found.extend(phrase.map(|phrase| Phrase { formula: id, ..phrase.clone() }));
            own_ids.push(own_id);
        }
        found
    }

    /// The assumptions that read outputs. The system has a say in whether these hold.
    pub fn assumptions_about_outputs(&self) -> impl Iterator<Item = StatementId> {
        self.assumptions().filter(|&id| {
            let signals = self.formulas.signals(self.statement(id).formula);
            signals.iter().any(|signal| matches!(signal, Signal::Output(_)))
        })
    }

    /// The contract, in a copy of the arena: for each scope, its assumptions imply its promises.
    pub fn contract(&self) -> (Formulas, FormulaId) {
        let mut promises = vec![Vec::new(); self.scopes.len()];
        for statement in &self.statements {
            if let Role::Guarantee { scope, promise } = statement.role {
                promises[scope.index()].push(promise);
            }
        }
        let mut formulas = self.formulas.clone();
        let mut parts = Vec::new();
        for (scope, promises) in self.scopes.iter().zip(promises).filter(|(_, p)| !p.is_empty()) {
            let mut part = formulas.all(promises);
            if !scope.is_empty() {
                let assumed = formulas.all(scope.iter().map(|&id| self.statement(id).formula));
                part = formulas.binary(BinaryOp::Implies, assumed, part);
            }
            parts.push(part);
        }
        let contract = formulas.all(parts);
        (formulas, contract)
    }
}
