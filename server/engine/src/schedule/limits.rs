//! Limits on the size of a search, each with its reason. Those on its work are in `methods.rs`.

/// How many operators a cut into conjuncts may pass through, as each conjunct gets a copy of them.
pub(crate) const CUT_DEPTH: usize = 4;
/// The most nodes in a premise that each conjunct gets a copy of. Copies of more outweigh the cut.
pub(crate) const MAX_COPIED_PREMISE: usize = 64;
/// FORCE need not converge, so it gets a fixed number of rounds.
pub(crate) const FORCE_ROUNDS: usize = 30;

/// Each part supplies this many steps of a run in advance. Few witnesses are longer and need more.
pub(crate) const USUAL_HISTORY: usize = 4;
/// How many steps, from the one in question on, the SAT solver unrolls at first. Most lassos are short.
pub(crate) const FIRST_LOOKAHEAD: usize = 2;
/// How many it may grow to. Finite paths need never close to a lasso, so the BDDs take over there.
pub(crate) const LAST_LOOKAHEAD: usize = 64;

/// How many stronger specs squeezing tries. Each costs an automaton, and the simplest come first.
pub(crate) const STRONGER_SPECS: usize = 4;
/// How many edges each state of an excerpt shows. Each costs a step from one more subset.
pub(crate) const EXCERPT_EDGES: usize = 3;
/// A trigger that looks further ahead is not watched, as each step costs it a latch.
pub(crate) const MAX_TRIGGER_LOOKAHEAD: usize = 8;
/// The most intervals in a set of values. The even numbers of a 32-bit range would fit in no memory.
pub(crate) const MAX_INTERVALS: usize = 1 << 20;
/// In a trace, an input with more bits than this is given one interval, as its sets can be ragged.
pub(crate) const MAX_RAGGED_BITS: usize = 4;
/// So many arcs between subsets are tried first, since a finite history reads better than a lasso.
pub(crate) const SUBSET_ARCS: usize = 200;

/// How many steps past the known inputs a clash is looked for. Most are near, and near is cheap.
pub(crate) const CLASH_DISTANCES: [usize; 3] = [2, 16, 80];
/// How many steps of inputs past a clash are in view, as its rules may read those.
pub(crate) const CLASH_LOOKAHEAD: usize = 2;
/// The most values that a clash says a rule allows for one output. Each costs a call of the solver.
pub(crate) const MAX_NEEDED_VALUES: usize = 256;
/// A conflict of no more statements is soon minimal, so its clash is not looked for before that.
pub(crate) const FEW_STATEMENTS: usize = 8;
/// The most conflicts beside the first. Each takes a search of its own, and a screen to read.
pub(crate) const MAX_FURTHER_CONFLICTS: usize = 7;

/// The most runs that are shown for each of two versions that are compared.
pub(crate) const MAX_DIFFERENCES: usize = 3;
/// The most values of a variable whose definition is looked for, as each gets a copy of its rules.
pub(crate) const MAX_COMPUTED_VALUES: u64 = 1024;

/// The most literals in one case of a situation. More do not read as one sentence.
pub(crate) const MAX_LITERALS: usize = 7;
/// The most cases for step 0, and the most for the later steps.
pub(crate) const MAX_CASES: usize = 3;
/// How deep a case may nest, as `a & !(b & (c | d))` does twice. Deeper ones are hard to read.
pub(crate) const MAX_NESTING: usize = 2;
/// The most signals in a disjunction of the author's that a situation may quote.
pub(crate) const MAX_FAMILIAR_LEAVES: usize = 3;
/// The most features of which each pair is tried as `a <-> b`.
pub(crate) const MAX_PAIRED_FEATURES: usize = 12;
/// How many steps a situation may look back with `Y`.
pub(crate) const MAX_AGE: i64 = 3;
/// The most features about the past, as each takes latches.
pub(crate) const MAX_PAST_FEATURES: usize = 16;
/// The most signals of a part whose situations may say that an input has ever or always been true.
pub(crate) const MAX_DEEP_SIGNALS: usize = 5;
/// Two Booleans of which just one is true are a signal and its negation, and no mode.
pub(crate) const MIN_MODE_BITS: usize = 3;
/// The most nodes in a graph of runs on which common causes, and whom each output follows, are looked for.
pub(crate) const MAX_SMALL_GRAPH: usize = 5000;
/// A part with more gaps than this lacks more than one statement, so no common cause is looked for.
pub(crate) const MAX_LINKED_GAPS: usize = 8;
/// The most states of a whole skeleton for which reasons are given, as each needs minimal sets.
pub(crate) const MAX_REASON_STATES: usize = 64;
/// The most values that repairs try for one output. Of more, they try the least and the greatest.
pub(crate) const MAX_REPAIR_VALUES: u64 = 16;
/// The most combinations of actions that are ranked for outputs that are chosen together.
pub(crate) const MAX_COMBINATIONS: usize = 64;
/// The most of these that are tried, as each takes a search of all runs.
pub(crate) const MAX_TRIALS: usize = 16;
/// The most that are offered, as each takes a game and a line in a menu.
pub(crate) const MAX_REPAIRS: usize = 4;

// Missing assumptions

/// A longer repair is no quick fix.
pub(crate) const MAX_ADDED_ASSUMPTIONS: usize = 3;
/// Nobody reads a longer menu of repairs.
pub(crate) const MAX_OFFERED_ASSUMPTIONS: usize = 3;
/// The work on each play grows with these two.
pub(crate) const MAX_ASSUMPTION_WORDS: usize = 400;
pub(crate) const MAX_ASSUMPTION_CANDIDATES: usize = 60_000;
/// Of a number with more values, an assumption names only those that the author names.
pub(crate) const MAX_NAMED_VALUES: u64 = 4;
/// The games of one search. It ends that on a small spec, which would not reach its limit in steps soon.
pub(crate) const MAX_ASSUMPTION_TRIALS: usize = 150;
/// The games that are played to weaken one assumption.
pub(crate) const MAX_WEAKENINGS: usize = 6;
/// The choices that the search for a cover tries for each assumption but the last.
pub(crate) const MAX_COVER_BRANCHES: usize = 16;
/// What is sampled from one lost GR(1) game. More strategies rule out more candidates that only seem to help.
pub(crate) const SAMPLED_STRATEGIES: usize = 4;
pub(crate) const SAMPLED_PLAYS: usize = 2;
pub(crate) const MAX_SAMPLED_STEPS: usize = 120;
