//! Every method that the log names, with its limit and the reason for it.
//!
//! A step takes some tens of nanoseconds, so a million take some tens of milliseconds. Limits count
//! steps wherever the outcome shows in an answer, as steps are the same on every machine. The clock
//! only divides the job's time among work that would otherwise take all of it.

/// A way to work on a question.
pub(crate) struct Method {
    pub(crate) name: &'static str,
    pub(crate) effort: Effort,
}

/// How much work a method gets.
pub(crate) enum Effort {
    Steps(u64),
    /// One of so many equal shares of the time that is left.
    Share(usize),
    /// The steps of the first round, for work that goes on where it was stopped.
    Resumed(u64),
    /// The steps of the first round, for work that starts again each time.
    Restarted(u64),
    /// Only the limits of its caller hold.
    None,
}

const fn method(name: &'static str, effort: Effort) -> Method {
    Method { name, effort }
}

/// What each of several questions, parts or groups gets before any of them gets more. It lets the
/// easy ones answer within a keystroke, however hard the others are.
pub(crate) const QUICK_TURN: u64 = 2_000_000;

// Parts and variable orders

/// Each group is tested before any verdict can be given, and failing only makes parts larger.
pub(crate) const TOTALITY_GAME: Method = method("totality game", Effort::Steps(30_000));
/// Small specs finish under any order, in less than it would take to rank the orders.
pub(crate) const USUAL_ORDER: Method = method("usual variable order", Effort::Steps(20_000));
/// An order under which the transition relation takes longer than this is ranked last.
pub(crate) const RANKING: Method = method("ranking of variable orders", Effort::Steps(100_000));
/// The best order is usually good, so its first turn is long.
pub(crate) const BEST_ORDER: Method = method("best variable order", Effort::Restarted(4_000_000));
pub(crate) const OTHER_ORDER: Method = method("other variable orders", Effort::None);
pub(crate) const SIFTING: Method = method("sifted variable order", Effort::None);

// Verdicts

/// It settles small parts, so that they wait for no thread and for no hard part.
pub(crate) const QUICK_SELF_COMPOSITION: Method =
    method("first turn of self-composition", Effort::Steps(60_000));
pub(crate) const SELF_COMPOSITION: Method = method("self-composition", Effort::None);
pub(crate) const BMC: Method = method("bounded model checking", Effort::None);
/// Bounded model checking need not end, so it has a limit where tests put it first.
pub(crate) const BMC_FIRST: Method = method(BMC.name, Effort::Steps(200_000));
/// Once every verdict is known, better witnesses get one of so many shares of the time that is left.
pub(crate) const WITNESS_SHARES: usize = 4;

// Claims

/// It settles a small spec, as the first turn of self-composition does.
pub(crate) const QUICK_LASSO: Method = method("first search for a lasso", Effort::Steps(100_000));
/// Where there is no run it need not end, so all of this is lost on a claim about a large spec that has none.
pub(crate) const SHORT_LASSO: Method = method("search for a short lasso", Effort::Steps(1_000_000));
/// Statements that are not far easier than the whole spec are no help.
pub(crate) const FEWER_STATEMENTS: Method =
    method("search among fewer statements", Effort::Steps(20_000_000));
pub(crate) const LASSO_BY_BDDS: Method = method("search for a lasso by BDDs", Effort::None);
/// It only makes a saved walk shorter.
pub(crate) const NEEDED_INPUTS: Method =
    method("search for the inputs that matter", Effort::Steps(10_000_000));

// Skeletons

/// The two take turns from a millisecond on, as it is not known beforehand which will be faster.
pub(crate) const SUBSETS: Method = method("subset construction", Effort::Resumed(30_000));
pub(crate) const ABSTRACTION_REFINEMENT: Method = method("abstraction refinement", Effort::None);
/// For each weaker or stronger spec. One that is not far simpler than the spec itself is no help.
pub(crate) const SQUEEZING: Method = method("squeezing", Effort::Steps(600_000));
/// For each output. An excerpt only stands in, and must not hold up the skeleton.
pub(crate) const EXCERPT: Method = method("excerpt", Effort::Steps(1_000_000));
pub(crate) const PRODUCT: Method = method("product of the parts", Effort::None);

// Verification

/// A shallow fault shows among the first subsets, also where the skeleton is out of reach.
pub(crate) const CHECK_FIRST_SUBSETS: Method =
    method("first check against subsets", Effort::Steps(1_000_000));
/// The other half is kept for the subsets, which may still find a deeper fault.
pub(crate) const CHECK_SKELETON: Method = method("check against the skeleton", Effort::Share(2));
pub(crate) const CHECK_SUBSETS: Method = method("check against subsets", Effort::None);

// Conflicts and future dependence

/// The search through Safra trees always ends, and its helpers get half as many steps as it has had.
pub(crate) const SAFRA_SEARCH: Method = method("inclusion by Safra trees", Effort::Resumed(20_000));
pub(crate) const STEADY_INPUTS: Method = method("steady inputs", Effort::None);
pub(crate) const FAIR_SIMULATION: Method = method("fair simulation", Effort::None);
/// Winning spares an inclusion check, which can cost far more. Losing shows nothing.
pub(crate) const CONFLICT_GAME: Method = method("game against conflicts", Effort::Steps(3_000_000));
/// A lasso is known by then, so a finite history is not worth all the time that is left.
pub(crate) const FINITE_HISTORY: Method = method("search for a finite history", Effort::Share(2));
/// It only makes a trace shorter to read.
pub(crate) const WIDENING: Method = method("widening of a trace", Effort::Steps(200_000));
/// It only makes a core easier to read.
pub(crate) const CLASH: Method = method("search for the clash", Effort::Steps(4_000_000));
/// For all of them together. The spec is known to be wrong by then, so they must not take long.
pub(crate) const FURTHER_CONFLICTS: Method =
    method("search for further conflicts", Effort::Steps(3_000_000));
/// The outputs take turns, so that a hard one holds up no other.
pub(crate) const FUTURE_OF_OUTPUT: Method =
    method("future of one output", Effort::Resumed(100_000));
/// Knowing them spares an inclusion check for each value of a type. Not knowing them does no harm.
pub(crate) const UNIVERSAL_STATES: Method =
    method("game for states that accept all inputs", Effort::Steps(3_000_000));

// Comparison of two versions

/// For each output, and each set of its rules. Those of a pattern or a counter take far fewer.
pub(crate) const DETERMINISM: Method =
    method("check for a choice of state", Effort::Steps(1_000_000));
/// Most edits show within a few steps of a run.
pub(crate) const FIRST_DIFFERENCE: Method =
    method("first search for a difference", Effort::Steps(150_000));
/// It may spare an automaton of the whole spec, but shows nothing where it finds a word.
pub(crate) const EDITED_STATEMENTS: Method =
    method("search in the edited statements", Effort::Steps(300_000));
/// The inclusions leave one of so many shares of the time, so that a hard one starves no label.
pub(crate) const DIFF_SHARES: u32 = 8;
/// Most specs have a short run, and the comparison can do without knowing.
pub(crate) const RUN_OF_VERSION: Method = method("search for any run", Effort::Steps(500_000));
/// The verdict is known before these two, so they must not keep the user waiting.
pub(crate) const FURTHER_DIFFERENCE: Method =
    method("search for further differences", Effort::Steps(700_000));
pub(crate) const LABELS: Method = method("comparison of labels", Effort::Steps(5_000_000));
pub(crate) const LABELS_IN_FULL: Method = method(LABELS.name, Effort::None);

// Games

/// The other half is kept for the questions that wait for it.
pub(crate) const EARLY_GAME: Method = method("game before other questions", Effort::Share(2));
/// The general game answers more questions than the GR(1) game, so it gets a short turn before it.
pub(crate) const QUICK_GAME: Method = method("first turn of the game", Effort::Steps(1_000_000));
pub(crate) const GR1_GAME: Method = method("GR(1) game", Effort::None);
pub(crate) const GR1_FAIRNESS: Method = method("fair GR(1) game", Effort::None);
/// The other half is kept for the general game, which the other questions about implementations need.
pub(crate) const EARLY_GR1_FAIRNESS: Method = method(GR1_FAIRNESS.name, Effort::Share(2));
/// For each set of guarantees. One that takes longer is passed over, and tried again next round.
pub(crate) const CORE_TRIAL: Method =
    method("game on fewer guarantees", Effort::Restarted(3_000_000));
/// The other half is kept for the core, which says more.
pub(crate) const MEALY_GAME: Method = method("game under mealy timing", Effort::Share(2));
pub(crate) const PLAY: Method = method("play of the counterstrategy", Effort::None);
/// The other half is kept for a core that may still shrink.
pub(crate) const EARLY_PLAY: Method = method(PLAY.name, Effort::Share(2));
/// These relations only merge states that could be listed without them.
pub(crate) const SIMULATION: Method = method("simulation between states", Effort::Steps(3_000_000));
pub(crate) const BISIMULATION: Method = method("bisimulation", Effort::Steps(3_000_000));
/// With no more latches than this, listing all states is cheaper than either relation.
pub(crate) const FEW_LATCHES: usize = 6;
/// A small machine is listed in less than a bisimulation would take.
pub(crate) const PLAIN_LISTING: Method = method("listing of a strategy", Effort::Steps(100_000));
/// Without these states a machine is only larger.
pub(crate) const SAFE_STATES: Method = method("search for safe states", Effort::Steps(3_000_000));
/// A machine that breaks an assumption is still better than none.
pub(crate) const FAIR_STRATEGY: Method =
    method("search for a fair strategy", Effort::Steps(10_000_000));
/// The editor shows a machine if it comes cheap, and should not stay busy for one.
pub(crate) const BRIEF_SYNTHESIS: Method = method("brief synthesis", Effort::Steps(4_000_000));

// Values that never occur. They are not owed, and nearly every spec is searched for them in vain.

pub(crate) const VALUES_OF_IMPLEMENTATIONS: Method =
    method("values of implementations", Effort::Steps(12_000_000));
pub(crate) const VALUES_OF_RUNS: Method = method("values of runs", Effort::Steps(8_000_000));
/// For each set of guarantees. One that takes longer stays in the cause, which may then not be minimal.
pub(crate) const AVOIDANCE_TRIAL: Method =
    method("values under fewer guarantees", Effort::Steps(8_000_000));
/// For all such trials together. There is a warning by then, so its cause is worth more work.
pub(crate) const AVOIDANCE_TRIALS: u64 = 40_000_000;

// Assumptions. Unless well-separation is required, these answers are not owed.

/// Without guarantees the game is small, unless the assumptions themselves are hard.
pub(crate) const SEPARATION_ALONE: Method =
    method("assumptions without guarantees", Effort::Steps(1_000_000));
pub(crate) const SEPARATION: Method = method("search for a breach", Effort::None);
pub(crate) const BRIEF_SEPARATION: Method = method(SEPARATION.name, Effort::Steps(20_000_000));
/// For all trials together. It leaves steps for the play.
pub(crate) const BREACH_CORE: Method =
    method("breach of fewer assumptions", Effort::Steps(10_000_000));
pub(crate) const BREACH_PLAY: Method = method("play of a breach", Effort::Steps(10_000_000));
/// For the whole spec. The next two keep one hard game from using up what the others need.
pub(crate) const NECESSITY: Method =
    method("search for unneeded assumptions", Effort::Steps(40_000_000));
pub(crate) const ALL_ASSUMPTIONS: Method =
    method("game on all assumptions", Effort::Steps(12_000_000));
pub(crate) const NECESSITY_TRIAL: Method =
    method("game without an assumption", Effort::Steps(6_000_000));

// Missing assumptions. The spec is known to be wrong by then, so a search in vain must end in seconds.

pub(crate) const MISSING_ASSUMPTIONS: Method =
    method("search for assumptions", Effort::Steps(100_000_000));
/// For all repairs after the first, which only give the author a choice.
pub(crate) const FURTHER_ASSUMPTIONS: u64 = 15_000_000;

// Walks. The user waits for each reason, and the walk is of use without it.

pub(crate) const REASON_BY_UNROLLING: Method =
    method("reason by unrolling", Effort::Steps(6_000_000));
pub(crate) const REASON_BY_AUTOMATA: Method =
    method("reason by automata", Effort::Steps(6_000_000));

// Advice. It is not owed, so it must not keep an analysis going for long. The first four limits are
// for the whole spec. Those after them keep one hard task from using up what the others need.

pub(crate) const GAPS: Method = method("search for gaps", Effort::Steps(60_000_000));
pub(crate) const REDUNDANCIES: Method = method("search for redundancy", Effort::Steps(3_000_000));
pub(crate) const REPAIRS: Method = method("repairs", Effort::Steps(60_000_000));
pub(crate) const REASONS: Method = method("reasons for fixed values", Effort::Steps(4_000_000));

/// What setting up an automaton is charged, so that thousands of tiny ones reach a limit too.
pub(crate) const SETUP: u64 = 2_000;
/// For a task that needs an automaton or a game of its own.
const TASK: u64 = 1_500_000;
/// For one that is done many times over.
const SMALL_TASK: u64 = 300_000;

pub(crate) const ADVICE_AUTOMATON: Method = method("automaton for advice", Effort::Steps(TASK));
pub(crate) const ADVICE_SKELETONS: Method = method("own skeletons for advice", Effort::Steps(TASK));
pub(crate) const FOLLOWERS: Method = method("search for followers", Effort::Steps(TASK));
pub(crate) const SITUATION: Method = method("search for a situation", Effort::Steps(TASK));
pub(crate) const WIDER_SITUATION: Method =
    method("search for a situation in all signals", Effort::Steps(2 * SMALL_TASK));
pub(crate) const SUFFICIENT_SITUATION: Method =
    method("search for a sufficient situation", Effort::Steps(2 * SMALL_TASK));
pub(crate) const CONSEQUENCES: Method =
    method("search for a common cause", Effort::Steps(2 * TASK));
pub(crate) const ENTAILMENT: Method = method("entailment check", Effort::Steps(SMALL_TASK));
pub(crate) const REASON_SKELETON: Method =
    method("whole skeleton for reasons", Effort::Steps(SMALL_TASK));
pub(crate) const SWITCHES: Method = method("search over switches", Effort::Steps(2 * TASK));
pub(crate) const CANDIDATES: Method = method("trial of repairs", Effort::Steps(4 * TASK));
pub(crate) const REPAIR_GAME: Method = method("game on a repaired spec", Effort::Steps(4 * TASK));
pub(crate) const WHOLE_SPEC_CHECK: Method =
    method("check on the whole spec", Effort::Steps(8 * TASK));
/// It may spare the search for inputs that a repair loses, and is played for each repair.
pub(crate) const LOST_INPUTS_GAME: Method =
    method("game against lost inputs", Effort::Steps(200_000));

impl Method {
    /// The steps that it gets, or gets in its first round.
    pub(crate) fn steps(&self) -> u64 {
        match self.effort {
            Effort::Steps(steps) | Effort::Resumed(steps) | Effort::Restarted(steps) => steps,
            Effort::Share(_) | Effort::None => u64::MAX,
        }
    }
}
