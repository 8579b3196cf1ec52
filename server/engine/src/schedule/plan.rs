//! The order in which the questions are answered, and the core that each gets.
//!
//! ```text
//! both cores    satisfiability and verdicts
//! first core    unsat core, verification, learning, gaps, claims, skeletons, one after another
//! second core   a quick turn of coverage, and who wins a contract in GR(1) form;
//!               then conflict, coverage and future dependence, in turns
//! a free core   redundancy and repairs
//! a free core   realizability, and then in turns all that follows from a won game
//! a free core   values that never occur, once all else has a core
//! a free core   well-separation, and then unneeded assumptions
//! a third thread  missing assumptions; it sleeps until the spec is known to be unrealizable
//! ```
//!
//! So no question waits for one that can be far harder. To add a question, give it a [`Task`] in one
//! of the lists here. A task that is stopped may be called again, and should keep what it has found.

use std::borrow::Cow;
use std::cell::Cell;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use ltlskel_bdd::budget::{Limit, Stop, Stopped, within};
use ltlskel_model::{Event, Inquiry, Question};
use parking_lot::Mutex;

use super::context::Context;
use super::log::Log;
use super::methods::{EARLY_GAME, EARLY_GR1_FAIRNESS, GR1_FAIRNESS};
use super::outlook::Outlook;
use super::portfolio::{Decided, decide, decide_in_gr1_form, finish_gr1_game};
use super::threads::{on_deep_stack, side_by_side};
use super::tuning::Tuning;
use super::turns::{Turn, take_turns};
use super::veil::Veil;
use crate::automata::games::{Gr1Game, Gr1Solver, Patterns};
use crate::automata::symbolic::Automaton;
use crate::questions::advice::{Adviser, summarise};
use crate::questions::assumptions::{necessity, separation};
use crate::questions::claims::ClaimSearch;
use crate::questions::conflict::ConflictAnswer;
use crate::questions::contest::Opponent;
use crate::questions::coverage::CoverageSearch;
use crate::questions::future::FutureSearch;
use crate::questions::implementations::Implementations;
use crate::questions::verdicts::{Runs, VerdictSearch};
use crate::questions::walk::Walker;
use crate::questions::{
    learn, missing_assumptions, realizability, satisfiability, skeleton, synthesis, unreached,
    verify,
};
use crate::{Job, Report};

/// The questions whose tasks are in [`Plan::play`]. All but the first need a game that is won.
const GAME_QUESTIONS: [Question; 5] = [
    Question::Realizability,
    Question::Fairness,
    Question::Choices,
    Question::ImplementationSkeletons,
    Question::Synthesis,
];

/// What one job leaves for the next one in the same process.
#[derive(Default)]
pub struct Kept {
    walker: Mutex<Walker>,
    opponent: Mutex<Opponent>,
}

/// Answers the questions of `job`, and reports each answer as it is found.
pub fn analyse(job: &Job, tuning: Tuning, report: &(dyn Fn(Report) + Sync)) {
    analyse_with(&Kept::default(), job, tuning, report);
}

/// [`analyse`] for one of several jobs in a row.
pub fn analyse_with(kept: &Kept, job: &Job, tuning: Tuning, report: &(dyn Fn(Report) + Sync)) {
    let veil = Veil::new(&job.spec, &GAME_QUESTIONS);
    let job = match job.spec.unveiled() {
        Cow::Borrowed(_) => job,
        Cow::Owned(spec) => &Job { spec, ..job.clone() },
    };
    let outlook = Outlook::default();
    let context = Context {
        tuning,
        // Two threads work at once, and the answers need room too.
        memory_mib: job.memory_mib / 3,
        memo: &job.memo,
        log: &Log::default(),
        report,
        listener: &|event| {
            outlook.observe(&event);
            veil.pass(event, |it| report(Report::Answer(it)));
        },
        question: Question::Satisfiability,
        part: None,
        shortfall: &OnceLock::new(),
    };
    let plan = Plan {
        job,
        context,
        is_advised: false.into(),
        is_played: false.into(),
        is_unreached_taken: false.into(),
        are_assumptions_taken: false.into(),
        early: Mutex::default(),
        outlook: &outlook,
    };
    let deadline = Instant::now().checked_add(job.time).map_or(Limit::Memory, Limit::Deadline);
    let work = || match &job.request.inquiry {
        Some(inquiry) => plan.inquire(inquiry, kept),
        None => plan.run(),
    };
    let outcome = on_deep_stack(|| within(deadline, work));
    // Only a question's first end counts, so this is for those that the deadline overtook.
    for question in job.request.questions() {
        context.end(question, Err(outcome.err().unwrap_or(Stopped::Time)));
    }
}

/// The work on one question. It returns once the question is done.
type Task<'a> = (Question, &'a mut dyn FnMut(Context));

struct Plan<'a> {
    job: &'a Job,
    context: Context<'a>,
    /// Whether a core has taken on the advice, and the game.
    is_advised: AtomicBool,
    is_played: AtomicBool,
    /// Whether one has taken on the values that never occur.
    is_unreached_taken: AtomicBool,
    /// Whether one has taken on the questions about assumptions.
    are_assumptions_taken: AtomicBool,
    early: Mutex<EarlyGame>,
    outlook: &'a Outlook,
}

/// What the second core leaves of the GR(1) game that it plays before its other tasks.
#[derive(Default)]
struct EarlyGame {
    /// The game, and whether it is won.
    decided: Option<(Box<Gr1Game>, bool)>,
    /// The game, if its share of the time ran out.
    unfinished: Option<Gr1Solver>,
}

impl Plan<'_> {
    fn inquire(&self, inquiry: &Inquiry, Kept { walker, opponent }: &Kept) {
        let spec = &self.job.spec;
        match inquiry {
            Inquiry::Diff { versions, is_exhaustive } => {
                self.in_order([(Question::Diff, &mut |context| {
                    crate::questions::diff::answer(spec, versions, *is_exhaustive, context);
                })]);
            }
            Inquiry::Walk { steps, pointed_at } => {
                self.in_order([(Question::Walk, &mut |context| {
                    walker.lock().answer(spec, steps, *pointed_at, context);
                })])
            }
            Inquiry::Scenario(steps) => self.in_order([(Question::Walk, &mut |context| {
                walker.lock().scenario(spec, steps, context);
            })]),
            Inquiry::Contest(moves) => self.in_order([(Question::Contest, &mut |context| {
                opponent.lock().answer(spec, moves, context);
            })]),
            Inquiry::Modes(output) => {
                self.in_order([(Question::Modes, &mut |context| {
                    summarise(spec, *output, context)
                })]);
            }
        }
    }

    fn run(&self) {
        let request = &self.job.request;
        let needs_runs = |it: Question| {
            !matches!(it, Question::Satisfiability | Question::WellSeparation)
                && !GAME_QUESTIONS.contains(&it)
        };
        // A game does not need to know of runs, which may be the harder question.
        if !request.questions().any(needs_runs) {
            self.play(None);
            self.examine_assumptions(None);
        }
        let (runs, automaton) = match self.find_runs() {
            Ok(found) => found,
            Err(why) => {
                for question in request.questions().filter(|it| !GAME_QUESTIONS.contains(it)) {
                    self.context.end(question, Err(why));
                }
                return self.play(None);
            }
        };
        let first_core = || {
            self.first_core(&runs, automaton);
            self.free_core(&runs);
        };
        let second_core = || {
            self.second_core(&runs);
            self.free_core(&runs);
        };
        let is_first =
            |it| matches!(it, Question::Satisfiability | Question::Verdicts | Question::Skeletons);
        if request.questions().all(is_first) {
            first_core();
        } else if request.asks(Question::MissingAssumptions) {
            let both_cores = || side_by_side(&Stop::default(), first_core, second_core);
            _ = side_by_side(&Stop::default(), both_cores, || self.third_thread(&runs));
        } else {
            _ = side_by_side(&Stop::default(), first_core, second_core);
        }
    }

    /// Satisfiability and verdicts. It fails where it stays unknown whether there is a run.
    fn find_runs(&self) -> Result<(Runs, Option<Automaton>), Stopped> {
        let Job { spec, request, .. } = self.job;
        let wants_verdicts = request.asks(Question::Verdicts) || request.asks(Question::Future);
        let question = if wants_verdicts { Question::Verdicts } else { Question::Satisfiability };
        let context = Context { question, ..self.context };
        let outputs = Vec::from_iter(spec.shown_outputs().filter(|_| wants_verdicts));
        let search = context.logged(None, || VerdictSearch::run(spec, &outputs, context));
        let (is_answered, VerdictSearch { runs, automaton, .. }) = (search.is_answered(), search);
        let Some(has_run) = runs.exist() else {
            return Err(runs.outcome.err().unwrap_or(Stopped::Time));
        };
        // The fault goes out first, so that no deadline can leave the questions answered without it.
        satisfiability::report_no_run(&runs, context);
        context.answer(Event::Answered(Question::Satisfiability));
        if has_run && is_answered {
            context.answer(Event::Answered(Question::Verdicts));
        }
        if wants_verdicts {
            context.end(Question::Verdicts, if has_run { runs.outcome } else { Ok(()) });
        }
        Ok((runs, automaton))
    }

    fn first_core(&self, runs: &Runs, automaton: Option<Automaton>) {
        let (Job { spec, request, .. }, automaton) = (self.job, Cell::new(automaton));
        self.in_order([
            (Question::Satisfiability, &mut |context| {
                satisfiability::unsat_core(spec, runs, context)
            }),
            (Question::Verification, &mut |context| verify::answer(spec, request, runs, context)),
            (Question::Learning, &mut |context| learn::answer(spec, request, runs, context)),
            (Question::Gaps, &mut |context| Adviser::new(spec, runs).gaps(context)),
        ]);
        // Skeletons may take all the time that is left, so the claims get a quick turn first.
        let mut claims = ClaimSearch::new(spec);
        let mut task: Task = (Question::Claims, &mut |context| claims.answer(context));
        let has_rival = request.asks(Question::Claims) && request.asks(Question::Skeletons);
        let is_done = has_rival && self.take_turn(&mut task, Turn::Quick).is_ok();
        self.in_order([(Question::Skeletons, &mut |context| {
            skeleton::answer(spec, &request.skeletons, runs, automaton.take(), context);
        })]);
        if !is_done {
            self.in_order([task]);
        }
    }

    fn second_core(&self, runs: &Runs) {
        let Job { spec, request, .. } = self.job;
        let mut coverage = CoverageSearch::new(spec, runs);
        let (mut is_covered, mut is_won) = (false, false);
        // The lock makes `play` wait, so that its answers come after these.
        let mut early = self.early.lock();
        if request.asks(Question::Realizability) && !self.is_played.load(Ordering::Relaxed) {
            // The warnings on open outputs wait for coverage, which is mostly quick.
            let mut task: Task = (Question::Coverage, &mut |context| coverage.answer(context));
            is_covered = request.asks(task.0) && self.take_turn(&mut task, Turn::Quick).is_ok();
            is_won = self.play_early(&mut early);
        }
        drop(early);
        let mut conflict = ConflictAnswer::new(spec);
        let mut future = FutureSearch::new(spec, request, runs);
        self.in_turns([
            (Question::Conflict, &mut |context| {
                if !is_won {
                    conflict.answer(context);
                }
            }),
            (Question::Coverage, &mut |context| {
                if !is_covered {
                    coverage.answer(context);
                }
            }),
            (Question::Future, &mut |context| future.answer(context)),
        ]);
    }

    /// On a spec that is wrong, either core may be busy until the deadline, as with a minimal core.
    /// So the search for a repair waits for neither, but only for a lost game or a conflict.
    fn third_thread(&self, runs: &Runs) {
        let Job { spec, request, .. } = self.job;
        // No assumption gives a spec a run.
        let may_help = request.asks(Question::Realizability) && runs.exist() == Some(true);
        self.in_order([(Question::MissingAssumptions, &mut |context| {
            if may_help && self.outlook.is_unrealizable() {
                missing_assumptions::answer(spec, context);
            }
        })]);
    }

    fn free_core(&self, runs: &Runs) {
        let is_asked =
            [Question::Redundancy, Question::Repairs].iter().any(|&it| self.job.request.asks(it));
        if is_asked && !self.is_advised.swap(true, Ordering::Relaxed) {
            let mut adviser = Adviser::new(&self.job.spec, runs);
            self.in_order([(Question::Redundancy, &mut |context| adviser.redundancies(context))]);
            self.in_order([(Question::Repairs, &mut |context| adviser.repair(context))]);
        }
        self.play(Some(runs));
        if !self.is_unreached_taken.swap(true, Ordering::Relaxed) {
            self.in_order([(Question::Unreached, &mut |context| {
                unreached::answer(&self.job.spec, runs, context);
            })]);
        }
        self.examine_assumptions(Some(runs));
    }

    fn examine_assumptions(&self, runs: Option<&Runs>) {
        let Job { spec, request, .. } = self.job;
        if !self.are_assumptions_taken.swap(true, Ordering::Relaxed) {
            self.in_order([
                (Question::WellSeparation, &mut |context| {
                    separation::answer(spec, request, runs, context);
                }),
                (Question::Necessity, &mut |context| necessity::answer(spec, context)),
            ]);
        }
    }

    /// Decides a contract in GR(1) form, which is far easier than the search for a conflict, and
    /// spares it if the system wins. It says whether that is so.
    fn play_early(&self, early: &mut EarlyGame) -> bool {
        let Job { spec, request, .. } = self.job;
        let context = Context { question: Question::Realizability, ..self.context };
        let (patterns, unfinished) = (&mut Patterns::default(), &mut early.unfinished);
        let solve = || decide_in_gr1_form(spec, patterns, unfinished, context.for_third_store());
        let Ok(Some(decided)) = context.run(&EARLY_GAME, solve) else { return false };
        realizability::report_winner(spec, request, &decided, context);
        let is_won = decided.is_won();
        // A general game lives in this thread's store, but it was quick.
        if let Decided::Gr1 { game, .. } = decided {
            early.decided = Some((game, is_won));
        }
        is_won
    }

    fn play(&self, runs: Option<&Runs>) {
        let Job { spec, request, .. } = self.job;
        let is_asked = GAME_QUESTIONS.iter().any(|&question| request.asks(question));
        if !is_asked || self.is_played.swap(true, Ordering::Relaxed) {
            return;
        }
        let context = Context { question: Question::Realizability, ..self.context };
        let EarlyGame { decided, mut unfinished } = std::mem::take(&mut *self.early.lock());
        let mut patterns = Patterns::default();
        let solve = || match decided {
            Some((game, is_won)) => Decided::Gr1 { game, is_won },
            None => finish_gr1_game(&mut unfinished, context)
                .unwrap_or_else(|| decide(spec, &mut patterns, context)),
        };
        let game = match within(Limit::Memory, || context.logged(None, solve)) {
            Ok(game) => game,
            Err(why) => return self.end_all(&GAME_QUESTIONS, Err(why)),
        };
        realizability::report_winner(spec, request, &game, context);
        if !game.is_won() {
            // With no implementation, there is nothing more to find out about one.
            self.end_all(&GAME_QUESTIONS[1..], Ok(()));
            return self.in_order([(Question::Realizability, &mut |context| {
                realizability::unrealizable_core(spec, &game, &mut patterns, context);
            })]);
        }
        context.end(Question::Realizability, Ok(()));
        // The veil has then ended the questions about implementations.
        if !spec.has_further_demands {
            self.follow_won_game(game, runs);
        }
    }

    /// The questions about implementations. The GR(1) game answers only that of fairness.
    fn follow_won_game(&self, decided: Decided, runs: Option<&Runs>) {
        let Job { spec, request, .. } = self.job;
        let other = GAME_QUESTIONS[2..].iter().copied().find(|&it| request.asks(it));
        let mut is_fairness_open = request.asks(Question::Fairness);
        if is_fairness_open && let Decided::Gr1 { game, .. } = &decided {
            let context = Context { question: Question::Fairness, ..self.context };
            let answer = || realizability::gr1_fairness(spec, game, context);
            let method = if other.is_some() { &EARLY_GR1_FAIRNESS } else { &GR1_FAIRNESS };
            if context.run(method, answer) == Ok(true) {
                context.end(Question::Fairness, Ok(()));
                is_fairness_open = false;
            }
        }
        let Some(question) = other.or(is_fairness_open.then_some(Question::Fairness)) else {
            return;
        };
        let context = Context { question, ..self.context };
        let game = match within(Limit::Memory, || decided.into_general(spec, context)) {
            Ok(game) => game,
            Err(why) => return self.end_all(&GAME_QUESTIONS, Err(why)),
        };
        let implementations = Implementations::new(spec, &game);
        self.in_turns([
            (Question::Choices, &mut |context| implementations.choices(runs, context)),
            (Question::ImplementationSkeletons, &mut |context| {
                implementations.skeletons(&request.skeletons, context);
            }),
            (Question::Fairness, &mut |context| {
                if is_fairness_open {
                    realizability::fairness(spec, &game, context);
                }
            }),
            (Question::Synthesis, &mut |context| {
                synthesis::answer(spec, &game, request.synthesis, context);
            }),
        ]);
    }

    fn end_all(&self, questions: &[Question], outcome: Result<(), Stopped>) {
        for &question in questions {
            self.context.end(question, outcome);
        }
    }

    /// Each of `tasks` that is asked for may take all the time that the earlier ones left.
    fn in_order<const N: usize>(&self, tasks: [Task; N]) {
        for task in tasks {
            self.in_turns([task]);
        }
    }

    /// Those of `tasks` that are asked for share the time.
    fn in_turns<const N: usize>(&self, tasks: [Task; N]) {
        let asked = tasks.into_iter().filter(|task| self.job.request.asks(task.0));
        let unfinished = take_turns(asked, |task, turn| self.take_turn(task, turn));
        for ((question, _), why) in unfinished {
            self.context.end(question, Err(why));
        }
    }

    /// Ends the task's question, if its work fits in `turn`.
    fn take_turn(&self, (question, work): &mut Task, turn: Turn) -> Result<(), Stopped> {
        let context = Context { question: *question, shortfall: &OnceLock::new(), ..self.context };
        turn.run(|| context.logged(None, || work(context)))?;
        context.end(*question, context.outcome());
        Ok(())
    }
}
