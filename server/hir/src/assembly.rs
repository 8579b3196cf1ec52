//! Puts a spec and its source map together. Every front end finishes here.

use std::sync::Arc;

use ltlskel_model::{Formulas, ScopeId, Spec, Standing, Statement, StatementId, Timing};
use ltlskel_syntax::problem::Problems;

use crate::allow::Allows;
use crate::signals::Signals;
use crate::{Reading, SignalSource, StatementSource};

/// The statements that a front end has found, each with its place in the text.
#[derive(Default)]
pub(crate) struct Assembly {
    pub(crate) statements: Vec<(Statement, StatementSource)>,
    pub(crate) allows: Allows,
    /// For each scope, the assumptions that its guarantees rely on.
    pub(crate) scopes: Vec<Vec<StatementId>>,
    /// See [`Spec::background`].
    pub(crate) background: Vec<StatementId>,
    /// See [`Spec::bookkeeping`].
    pub(crate) bookkeeping: Vec<StatementId>,
    /// See [`Spec::assumed_invariants`].
    pub(crate) assumed_invariants: Vec<StatementId>,
    /// See [`Spec::invariant_scope`].
    pub(crate) invariant_scope: Option<ScopeId>,
    /// See [`Spec::initial_scope`].
    pub(crate) initial_scope: Option<ScopeId>,
    /// See [`Spec::strict`].
    pub(crate) strict: Vec<StatementId>,
    /// See [`Spec::has_further_demands`].
    pub(crate) has_further_demands: bool,
}

impl Assembly {
    /// After an error there is no spec, and the map holds only the signals.
    pub(crate) fn finish(
        self,
        formulas: Formulas,
        signals: Signals,
        timing: Timing,
        problems: Problems,
    ) -> Reading {
        let mut map = signals.map;
        for source in map.inputs.iter_mut().chain(&mut map.outputs) {
            source.uses.sort_by_key(|it| (it.start(), it.end()));
            source.uses.dedup();
        }
        let hidden = map
            .outputs
            .split_off(map.outputs.partition_point(|it| it.standing != Standing::Hidden));
        if problems.has_errors() {
            map.subformulas = Vec::new();
            return Reading { problems: problems.into_sorted(), map, ..Reading::default() };
        }
        let variables = |list: &[SignalSource]| list.iter().map(SignalSource::variable).collect();
        let mut spec = Spec { formulas, timing, scopes: self.scopes, ..Spec::default() };
        (spec.background, spec.invariant_scope) = (self.background, self.invariant_scope);
        spec.bookkeeping = self.bookkeeping;
        spec.assumed_invariants = self.assumed_invariants;
        (spec.initial_scope, spec.strict) = (self.initial_scope, self.strict);
        spec.phrases = signals.phrases;
        spec.hidden = variables(&hidden);
        spec.has_further_demands = self.has_further_demands;
        (spec.inputs, spec.outputs) = (variables(&map.inputs), variables(&map.outputs));
        (spec.statements, map.statements) = self.statements.into_iter().unzip();
        (spec.allows, map.allows) = self.allows.open.into_iter().unzip();
        (spec.acceptances, map.acceptances) = self.allows.slips.into_iter().unzip();
        let spec = Some(Arc::new(spec));
        Reading { problems: problems.into_sorted(), spec, map, ..Reading::default() }
    }
}
