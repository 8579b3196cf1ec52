//! Switches for the optimisations, so that tests can compare each with the plain path.

/// None of these changes an answer, except which trace or minimal set is shown.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// Merge temporal subformulas.
    pub rewriting: bool,
    /// Keep the transition relation in clusters of at most this many nodes.
    pub cluster_size: usize,
    /// Analyse independent parts apart.
    pub splitting: bool,
    /// Look for verdicts by bounded model checking and k-induction.
    pub bmc: Shortcut,
    /// Find a skeleton by abstraction refinement, in place of listing all subsets.
    pub abstraction_refinement: Shortcut,
    /// Rule out a conflict by winning a game.
    pub strategies: bool,
    /// Keep needless obligations from growing Safra trees.
    pub saturation: bool,
    /// Let a node of a Safra tree pass several fairness sets in one step.
    pub leaping: bool,
    /// Cut the search for inclusion short by fair simulation.
    pub simulation: Shortcut,
    /// Refute inclusion by inputs that stop changing.
    pub steady_inputs: Shortcut,
    /// Verify a skeleton against the spec's own, in place of its subsets.
    pub verifying_by_skeleton: Shortcut,
    /// Look for skeletons between those of a weaker and a stronger spec.
    pub squeezing: Shortcut,
    /// Watch each part of a contract with latches of its own, in place of one parity automaton.
    pub monitors: bool,
    /// Merge the states of a game by simulation or bisimulation before listing them.
    pub bisimulation: Shortcut,
    /// Improve the variable order by sifting, in place of trying fixed orders.
    pub sifting: Shortcut,
    /// Decide a contract in strict GR(1) form by the classic game.
    pub gr1: Shortcut,
}

/// When a method that is only sometimes faster gets its turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortcut {
    Never,
    /// Once the plain method has proved slow.
    WhenSlow,
    /// Before the plain method, which tests need, since their specs are never slow.
    First,
}

impl Tuning {
    pub const ALL: Tuning = Tuning {
        rewriting: true,
        cluster_size: 2000,
        splitting: true,
        bmc: Shortcut::WhenSlow,
        abstraction_refinement: Shortcut::WhenSlow,
        strategies: true,
        saturation: true,
        leaping: true,
        simulation: Shortcut::WhenSlow,
        steady_inputs: Shortcut::WhenSlow,
        verifying_by_skeleton: Shortcut::WhenSlow,
        squeezing: Shortcut::WhenSlow,
        monitors: true,
        bisimulation: Shortcut::WhenSlow,
        sifting: Shortcut::WhenSlow,
        gr1: Shortcut::WhenSlow,
    };

    pub const PLAIN: Tuning = Tuning {
        rewriting: false,
        cluster_size: usize::MAX,
        splitting: false,
        bmc: Shortcut::Never,
        abstraction_refinement: Shortcut::Never,
        strategies: false,
        saturation: false,
        leaping: false,
        simulation: Shortcut::Never,
        steady_inputs: Shortcut::Never,
        verifying_by_skeleton: Shortcut::Never,
        squeezing: Shortcut::Never,
        monitors: false,
        bisimulation: Shortcut::Never,
        sifting: Shortcut::Never,
        gr1: Shortcut::Never,
    };
}
