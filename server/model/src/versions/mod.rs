//! Two versions of a spec over the signals of both.
//!
//! Their formulas share one arena, so a statement that both have is one formula, whatever its
//! language, its place and the order of the declarations.

mod hidden;
mod signals;
mod types;

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use self::signals::JointSignals;
use crate::{
    FormulaId, Formulas, OutputId, Role, Side, Signal, Spec, Statement, StatementId, Timing, Type,
    UnaryOp,
};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Versions {
    sides: [Version; 2],
    /// In the order of the joint spec.
    pub changes: Vec<SignalChange>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Version {
    pub timing: Timing,
    /// They keep their ids.
    pub statements: Vec<Statement>,
    pub scopes: Vec<Vec<StatementId>>,
    /// The signals that it has, the hidden ones too.
    pub declarations: BTreeMap<Signal, Declaration>,
    /// For each signal to which the other version gives more values: that it always has one of this version's.
    pub domains: Vec<(Signal, FormulaId)>,
}

/// A signal as one version has it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Declaration {
    pub is_input: bool,
    pub ty: Type,
}

/// A signal that only one version has, or that they declare differently.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SignalChange {
    pub signal: Signal,
    pub old: Option<Declaration>,
    pub new: Option<Declaration>,
}

impl Versions {
    /// The *joint spec*, which has the signals and formulas of both and no statements, and the
    /// versions in its terms.
    pub fn join(old: &Spec, new: &Spec) -> (Spec, Versions) {
        let specs = in_common_terms(old, new);
        let specs = [&*specs[0], &*specs[1]];
        let mut signals = JointSignals::new(specs);
        hidden::add(&mut signals, specs);
        let mut formulas = Formulas::default();
        let sides =
            Side::BOTH.map(|side| version(specs[side.index()], side, &signals, &mut formulas));
        let JointSignals { joint, changes, .. } = signals;
        (Spec { formulas, ..joint }, Versions { sides, changes })
    }

    pub fn of(&self, side: Side) -> &Version {
        &self.sides[side.index()]
    }

    /// The outputs that both versions have, and that answers show.
    pub fn common_outputs(&self, joint: &Spec) -> Vec<OutputId> {
        let is_output = |version: &Version, id| {
            version.declarations.get(&Signal::Output(id)).is_some_and(|it| !it.is_input)
        };
        joint.shown_outputs().filter(|&id| self.sides.iter().all(|it| is_output(it, id))).collect()
    }

    /// Whether a signal is an input in one version, and an output in the other. Their labels are then
    /// about different histories.
    pub fn has_turned_signal(&self) -> bool {
        self.changes.iter().any(SignalChange::is_turned)
    }

    /// The old and the new timing, if they differ and both versions have signals.
    pub fn timing_change(&self) -> Option<[Timing; 2]> {
        let [old, new] = &self.sides;
        let matters = !old.declarations.is_empty() && !new.declarations.is_empty();
        (matters && old.timing != new.timing).then_some([old.timing, new.timing])
    }
}

impl SignalChange {
    pub fn is_turned(&self) -> bool {
        matches!((&self.old, &self.new), (Some(old), Some(new)) if old.is_input != new.is_input)
    }
}

/// The specs as they are, or in bits where one has the bits of the other's signals, as its
/// conversion to TLSF does.
fn in_common_terms<'a>(old: &'a Spec, new: &'a Spec) -> [Cow<'a, Spec>; 2] {
    let has_values =
        |spec: &Spec| signals::with_hidden(spec).any(|it| spec.variable(it).ty != Type::Boolean);
    if has_values(old) != has_values(new) {
        let bits = [old.in_bits(), new.in_bits()];
        if signals::count_common(&bits[0], &bits[1]) > signals::count_common(old, new) {
            return bits.map(Cow::Owned);
        }
    }
    [old, new].map(Cow::Borrowed)
}

fn version(spec: &Spec, side: Side, signals: &JointSignals, formulas: &mut Formulas) -> Version {
    let places = &signals.places[side.index()];
    let place = |own: Signal| (places[&own], &signals.joint.variable(places[&own]).ty);
    let copies = types::copy_formulas(spec, place, formulas);
    let copy = |statement: &Statement| Statement {
        formula: copies[statement.formula.index()],
        role: match statement.role {
            Role::Assumption => Role::Assumption,
            Role::Guarantee { scope, promise } => {
                Role::Guarantee { scope, promise: copies[promise.index()] }
            }
        },
    };
    let (mut declarations, mut domains) = (BTreeMap::new(), Vec::new());
    for &own in places.keys() {
        let (declaration, (signal, joint_type)) = (signals::declaration(spec, own), place(own));
        let values = types::widened(&declaration.ty.all(), &declaration.ty, joint_type);
        if !values.is_all() {
            let is_own = formulas.membership(signal, &values);
            domains.push((signal, formulas.unary(UnaryOp::Globally, is_own)));
        }
        declarations.insert(signal, declaration);
    }
    let statements = spec.statements.iter().map(copy).collect();
    Version { timing: spec.timing, statements, scopes: spec.scopes.clone(), declarations, domains }
}
