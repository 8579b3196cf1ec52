//! Where the parts of a spec stand in its text.

use ltlskel_model::{
    BinaryOp, FormulaId, Formulas, InputId, Node, Notation, OutputId, Rule, Signal, Standing,
    StatementId, Type, Variable,
};
use rowan::{TextRange, TextSize};

/// The search for a part of a statement takes quadratic time, so it sees only so many subformulas.
const MAX_SEARCHED_PLACES: usize = 1000;

/// The lists run parallel to those of the `Spec`. While the text has an error, only `inputs` and
/// `outputs` are filled.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SourceMap {
    pub inputs: Vec<SignalSource>,
    pub outputs: Vec<SignalSource>,
    pub statements: Vec<StatementSource>,
    /// For each of `Spec::allows`: the whole statement, which may name several outputs.
    pub allows: Vec<TextRange>,
    /// The same for `Spec::acceptances`.
    pub acceptances: Vec<TextRange>,
    pub claims: Vec<StatementSource>,
    /// Operands come before the formulas that hold them.
    pub(crate) subformulas: Vec<(TextRange, FormulaId)>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SignalSource {
    pub name: String,
    pub ty: Type,
    /// The name of the type, if it was declared by one.
    pub type_name: Option<String>,
    pub standing: Standing,
    pub notation: Notation,
    /// See [`Variable::element`].
    pub element: Option<String>,
    /// Where it stands for a whole TLSF bus: the names of the bits.
    pub bit_names: Vec<String>,
    /// For each value of such a signal: a `0` or `1` for each of those bits.
    pub codes: Vec<String>,
    /// The name in its declaration, if that is in this text. An array's elements share one.
    pub declaration: Option<TextRange>,
    /// The name in the `.part` text, if it is declared there.
    pub part_declaration: Option<TextRange>,
    /// Every other mention, in the order of the text. In `GFa` it is the `a`.
    pub uses: Vec<TextRange>,
}

impl SignalSource {
    pub fn variable(&self) -> Variable {
        let SignalSource { standing, notation, .. } = *self;
        Variable {
            name: self.name.clone(),
            ty: self.ty.clone(),
            element: self.element.clone(),
            standing,
            notation,
        }
    }

    /// Where to say something about the signal: its declaration, else its first use, else the top.
    pub fn anchor(&self) -> TextRange {
        self.declaration.or(self.uses.first().copied()).unwrap_or_default()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StatementSource {
    /// From the keyword or name to the end of the formula.
    pub range: TextRange,
    pub formula: TextRange,
    pub name: Option<String>,
    /// Whether the text says that it is about step 0: by `ini`, `INITIALLY` or `PRESET`.
    pub is_marked_initial: bool,
}

impl SourceMap {
    pub fn signal(&self, signal: Signal) -> &SignalSource {
        match signal {
            Signal::Input(id) => &self.inputs[id.index()],
            Signal::Output(id) => &self.outputs[id.index()],
        }
    }

    pub(crate) fn signal_mut(&mut self, signal: Signal) -> &mut SignalSource {
        match signal {
            Signal::Input(id) => &mut self.inputs[id.index()],
            Signal::Output(id) => &mut self.outputs[id.index()],
        }
    }

    /// The output with this name, or the one that holds the TLSF bit with this name.
    pub fn output_named(&self, name: &str) -> Option<OutputId> {
        let has_other_name = |it: &SignalSource| {
            it.element.as_deref() == Some(name) || it.bit_names.iter().any(|bit| bit == name)
        };
        let by_name = self.outputs.iter().position(|it| it.name == name);
        by_name.or_else(|| self.outputs.iter().position(has_other_name)).map(OutputId::new)
    }

    pub fn statement(&self, id: StatementId) -> &StatementSource {
        &self.statements[id.index()]
    }

    /// Inputs, then outputs.
    pub fn signals(&self) -> impl Iterator<Item = (Signal, &SignalSource)> {
        let inputs = (0..self.inputs.len()).map(|i| Signal::Input(InputId::new(i)));
        let outputs = (0..self.outputs.len()).map(|i| Signal::Output(OutputId::new(i)));
        inputs.chain(outputs).map(|signal| (signal, self.signal(signal)))
    }

    /// The signals declared or used at `offset`, with the range of the name. There are several
    /// only on an array or a TLSF bus.
    pub fn signals_at(&self, offset: TextSize) -> impl Iterator<Item = (Signal, TextRange)> {
        self.signals().filter_map(move |(signal, source)| {
            let mut ranges = source.declaration.iter().chain(&source.uses);
            ranges.find(|it| it.contains_inclusive(offset)).map(|&range| (signal, range))
        })
    }

    pub fn statement_at(&self, offset: TextSize) -> Option<StatementId> {
        let found = self.statements.iter().position(|it| it.range.contains_inclusive(offset));
        found.map(StatementId::new)
    }

    /// Where `formula` is first written within a statement. What a definition or a quantifier expands
    /// to has no such place.
    pub fn place_in(&self, statement: StatementId, formula: FormulaId) -> Option<TextRange> {
        let whole = self.statement(statement).range;
        let mut places = self.subformulas.iter().filter(|it| it.1 == formula).map(|it| it.0);
        places.find(|&place| whole.contains_range(place))
    }

    /// The smallest written part of a statement that states the effect of `rule`, with its formula.
    /// That is more than the effect where this comes from a definition or a bounded operator.
    pub fn place_of_effect(
        &self,
        formulas: &Formulas,
        statement: StatementId,
        rule: &Rule,
    ) -> Option<(TextRange, FormulaId)> {
        let whole = self.statement(statement).range;
        let places = self.subformulas.iter().filter(|it| whole.contains_range(it.0));
        let places = Vec::from_iter(places.take(MAX_SEARCHED_PLACES));
        // The same formula may also stand in a premise, or in an earlier rule.
        let premises =
            rule.premises.iter().filter_map(|&it| places.iter().find(|place| place.1 == it));
        let start = premises.map(|place| place.0.end()).max().unwrap_or(whole.start());
        let mut premise_places = Vec::new();
        for (at, &&(range, formula)) in places.iter().enumerate() {
            if let Node::Binary(BinaryOp::Implies, premise, _) = formulas.node(formula) {
                let inner = places[..at].iter().rev().take_while(|it| range.contains_range(it.0));
                premise_places.extend(inner.filter(|it| it.1 == premise).last().map(|it| it.0));
            }
        }
        let states_it = |formula| {
            formula == rule.effect
                || formulas.rules(formula).iter().any(|it| it.effect == rule.effect)
        };
        let is_premise = |range| premise_places.iter().any(|it| it.contains_range(range));
        let candidates = places.into_iter().copied();
        candidates
            .filter(|it| it.0.start() >= start && !is_premise(it.0))
            .find(|it| states_it(it.1))
    }

    /// The smallest subformula around `offset`.
    pub fn formula_at(&self, offset: TextSize) -> Option<(TextRange, FormulaId)> {
        self.subformulas.iter().find(|it| it.0.contains(offset)).copied()
    }
}
