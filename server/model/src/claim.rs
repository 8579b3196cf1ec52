//! `assert` and `possible`: what the author expects of the runs, and whether that is so.

use serde::{Deserialize, Serialize};

use crate::{Formula, Letter, StatementId, Trace};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum ClaimKind {
    /// Every run satisfies the formula.
    Assert,
    /// Some run does.
    Possible,
}

impl ClaimKind {
    pub fn keyword(self) -> &'static str {
        match self {
            ClaimKind::Assert => "assert",
            ClaimKind::Possible => "possible",
        }
    }

    pub fn of_keyword(word: &str) -> Option<ClaimKind> {
        [ClaimKind::Assert, ClaimKind::Possible].into_iter().find(|kind| kind.keyword() == word)
    }
}

/// Its formula has an arena of its own, so that no other answer can depend on it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Claim {
    pub kind: ClaimKind,
    pub formula: Formula,
}

impl Claim {
    /// The formula that a run satisfies if it breaks this `assert`, or shows this `possible`.
    pub fn goal(&self) -> Formula {
        let mut goal = self.formula.clone();
        if self.kind == ClaimKind::Assert {
            goal.root = goal.formulas.negation(goal.root);
        }
        goal
    }

    pub fn holds(&self, evidence: &Evidence) -> bool {
        matches!(evidence, Evidence::Run(_)) == (self.kind == ClaimKind::Possible)
    }
}

/// Whether some run satisfies the [goal](Claim::goal) of a claim.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Evidence {
    /// Such a run. If it is finite, it starts a run, and every word that starts with it satisfies the goal.
    Run(Trace<Letter>),
    /// No run of these statements does. They are in rising order, and `minimal` if each is known to be
    /// needed. Only those of a `possible` are narrowed down.
    NoRun { statements: Vec<StatementId>, minimal: bool },
}
