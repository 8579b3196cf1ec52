//! What an edit did to the meaning of a spec.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::{Cube, Letter, OutputId, Signal, StatementId, Trace, ValueSet};

/// One of the two versions that are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Side {
    Old,
    New,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::Old, Side::New];

    /// Its place in a pair, where the old version comes first.
    pub fn index(self) -> usize {
        self as usize
    }

    pub fn other(self) -> Side {
        match self {
            Side::Old => Side::New,
            Side::New => Side::Old,
        }
    }
}

/// The answers so far. Signals are those of the [joint spec](crate::Versions::join).
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Diff {
    pub runs: Inclusions,
    pub contract: Inclusions,
    /// For each version, whether it is known to have no run.
    pub lacks_runs: [bool; 2],
    /// The auxiliary outputs that only one version has, and whose values follow from the other
    /// signals. They are computed, and not compared.
    pub computed: Vec<OutputId>,
    /// For the outputs of both versions. Nothing is known of one that is missing.
    pub labels: BTreeMap<OutputId, LabelDiff>,
}

/// For each version, whether the other allows all that it allows.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Inclusions(pub [Inclusion; 2]);

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Inclusion {
    #[default]
    Unknown,
    /// It rests on a pattern whose state does not follow from the signals. No budget would decide it.
    Undecided,
    Holds,
    /// Each is rejected by a statement that rejects none of those before it. There may be more.
    Fails(Vec<Difference>),
}

/// A word that one version allows, and the other rejects.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Difference {
    pub word: Trace<Letter>,
    /// There is at least one, and the earliest comes first.
    pub rejections: Vec<Rejection>,
    /// An assumption of the version that allows it, which it breaks. A run has none.
    pub excuse: Option<Rejection>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rejection {
    pub by: Rejecter,
    /// A step after which no continuation satisfies it; `None` where only the whole word is known not to.
    pub step: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Rejecter {
    Statement(StatementId),
    /// The signal takes a value that its type has only in the other version.
    Type(Signal),
}

/// How the new version stands to the old one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Relation {
    Same,
    /// It allows less.
    Stronger,
    Weaker,
    Incomparable,
}

/// How an output's labels compare, on the input histories for which both versions have runs.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum LabelDiff {
    Same,
    /// They are the same at so many first steps. The later ones are unknown.
    SameFor(usize),
    /// The old and the new label at the last step of a shortest history on which they differ.
    /// `essence` is `history` without the values that only keep it a history of both versions.
    Changed {
        essence: Vec<Cube>,
        history: Vec<Cube>,
        values: [ValueSet; 2],
    },
}

impl Inclusions {
    pub fn of(&self, side: Side) -> &Inclusion {
        &self.0[side.index()]
    }

    /// `None` where that is unknown.
    pub fn relation(&self) -> Option<Relation> {
        use Inclusion::{Fails, Holds};
        match &self.0 {
            [Holds, Holds] => Some(Relation::Same),
            [Fails(_), Holds] => Some(Relation::Stronger),
            [Holds, Fails(_)] => Some(Relation::Weaker),
            [Fails(_), Fails(_)] => Some(Relation::Incomparable),
            _ => None,
        }
    }

    /// Whether the versions are known to differ.
    pub fn differ(&self) -> bool {
        self.0.iter().any(|it| !it.differences().is_empty())
    }
}

impl Inclusion {
    pub fn differences(&self) -> &[Difference] {
        match self {
            Inclusion::Fails(differences) => differences,
            _ => &[],
        }
    }
}
