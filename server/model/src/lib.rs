//! Specs and the answers about them, as plain data.
//!
//! This is the vocabulary that the other crates share. It knows no text position, no BDD and no
//! I/O, and everything in it can be sent to the worker process.

mod advice;
mod analysis;
mod assumption;
mod bits;
mod clash;
mod condition;
mod detached;
mod diff;
mod formula;
mod gap;
mod id;
mod inquiry;
mod name;
mod prefix;
mod question;
mod realizability;
mod repair;
mod request;
mod rule;
mod separation;
mod skeleton;
mod spec;
mod strictness;
mod trace;
mod unreached;
mod value;
mod variable;
mod verdict;
mod verification;
mod versions;

pub use advice::{Advice, OutputAdvice, Reasons, Redundancy, SpecAdvice};
pub use analysis::{Analysis, Event};
pub use assumption::{Assumption, AssumptionKind};
pub use bits::{Bits, Codes};
pub use clash::{Clash, Demand, Fact};
pub use condition::{Condition, ConditionToken};
pub use detached::Formula;
pub use diff::{
    Diff, Difference, Inclusion, Inclusions, LabelDiff, Rejecter, Rejection, Relation, Side,
};
pub use formula::{BinaryOp, Formulas, Node, Signal, UnaryOp};
pub use gap::{Case, Gap, Steps};
pub use id::{ConditionId, FormulaId, InputId, OutputId, ScopeId, StateId, StatementId};
pub use inquiry::{Contest, Inquiry, Loss, Modes, Transition, Walk, WalkStep, WantedStep};
pub use name::{is_plain_name, quote_name};
pub use prefix::{Prefix, Truth};
pub use question::{Cause, LogEntry, Question, Status};
pub use realizability::{Implementation, Marks, Play, Realizability, Synthesis, UnrealizableCore};
pub use repair::{Action, Remedy, Repair};
pub use request::{Need, Request, WantedSkeletons};
pub use rule::Rule;
pub use separation::{Breach, Necessity, Separation};
pub use skeleton::{Edge, Excerpt, Label, Skeleton, State};
pub use spec::{Acceptance, Allow, Allowance, Phrase, Role, Slip, Spec, Statement, Timing};
pub use strictness::{Conflict, Conflicts, Dependence, DependsOn, Future};
pub use trace::{Cube, Letter, Trace, Valuation, least_valuation};
pub use unreached::{Avoidance, Avoided, Trigger, Unreached};
pub use value::{Value, ValueSet};
pub use variable::{Notation, Standing, Type, Variable};
pub use verdict::{Satisfiability, UnsatCore, Verdict, Witness};
pub use verification::{Counterexample, Fault, Flaw, FlawKind, Queries, Verification};
pub use versions::{Declaration, SignalChange, Version, Versions};
