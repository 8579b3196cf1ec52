//! What the engine's answers leave out: hidden outputs, and what rests on a won game where the spec
//! [asks for more](Spec::has_further_demands) than that game.
//!
//! The questions work on the unveiled spec, in which the hidden outputs are the last outputs. None of
//! them asks about a hidden output, but the runs and plays that they find have values for those too.

use std::sync::atomic::{AtomicBool, Ordering};

use ltlskel_model::{
    Advice, Cause, Clash, Conflicts, Event, Play, Question, Realizability, Satisfiability,
    Separation, Signal, Spec, Standing, Status, Verdict,
};

pub(super) struct Veil<'a> {
    /// The spec as the caller has it.
    spec: &'a Spec,
    /// The questions that are about implementations.
    game_questions: &'a [Question],
    /// Whether the game of such a spec has been won. Nothing is then said about implementations.
    is_win_inconclusive: AtomicBool,
}

impl<'a> Veil<'a> {
    pub(super) fn new(spec: &'a Spec, game_questions: &'a [Question]) -> Self {
        Veil { spec, game_questions, is_win_inconclusive: false.into() }
    }

    /// Passes on as much of `event` as the caller is to see.
    pub(super) fn pass(&self, mut event: Event, report: impl Fn(Event)) {
        let is_won = matches!(event, Event::Realizability(Realizability::Realizable { .. }));
        if is_won && self.spec.has_further_demands {
            self.is_win_inconclusive.store(true, Ordering::Relaxed);
            for &question in self.game_questions {
                report(Event::Ended(question, Status::GivenUp(Cause::FurtherDemands)));
            }
        }
        // A repair is offered only if it is known to keep the spec realizable.
        if self.spec.has_further_demands && matches!(event, Event::Advice(Advice::Repairs(..))) {
            return;
        }
        if self.is_win_inconclusive.load(Ordering::Relaxed) && self.is_about_implementations(&event)
        {
            return;
        }
        if self.spec.hidden.is_empty() || self.conceal(&mut event) {
            report(event);
        }
    }

    fn is_about_implementations(&self, event: &Event) -> bool {
        match event {
            Event::Answered(question) => self.game_questions.contains(question),
            Event::Realizability(_) | Event::OverImplementations(_) | Event::Implementation(_) => {
                true
            }
            _ => false,
        }
    }

    /// Takes the hidden outputs out of `event`, and tells whether anything is left.
    fn conceal(&self, event: &mut Event) -> bool {
        let shown = self.spec.outputs.len();
        match event {
            Event::Verdict(output, _) | Event::Future(output, _) if output.index() >= shown => {
                return false;
            }
            Event::Verdict(_, Verdict::Open(witness))
            | Event::Advice(Advice::Uncovered(_, Verdict::Open(witness))) => {
                witness.outputs.retain(|output| output.index() < shown);
                for letter in witness.runs.iter_mut().flatten() {
                    letter.outputs.truncate(witness.outputs.len());
                }
            }
            Event::Realizability(Realizability::Unrealizable(core)) => {
                self.conceal_in_play(&mut core.play);
                self.conceal_in(&mut core.clash);
            }
            Event::Separation(Separation::Breakable(breach)) => {
                self.conceal_in_play(&mut breach.play);
                breach.decisive.retain(|&it| self.spec.variable(it).standing != Standing::Hidden);
            }
            Event::Satisfiability(Satisfiability::Unsatisfiable(core)) => {
                self.conceal_in(&mut core.clash)
            }
            Event::Conflicts(Conflicts::Found(conflict)) => self.conceal_in(&mut conflict.clash),
            Event::FurtherConflicts(conflicts) => {
                for conflict in conflicts {
                    self.conceal_in(&mut conflict.clash);
                }
            }
            Event::Contest(contest) => {
                contest.letters.iter_mut().for_each(|letter| letter.outputs.truncate(shown));
            }
            Event::OverImplementations(inner) => return self.conceal(inner),
            _ => {}
        }
        true
    }

    fn conceal_in_play(&self, play: &mut Option<Play>) {
        let (Some(play), shown) = (play, self.spec.outputs.len()) else { return };
        play.signals.retain(|it| !matches!(it, Signal::Output(id) if id.index() >= shown));
        play.trace.iter_mut().for_each(|letter| letter.outputs.truncate(shown));
    }

    /// A clash over a hidden output cannot be told in the author's terms, so it is left out.
    fn conceal_in(&self, clash: &mut Option<Box<Clash>>) {
        let is_hidden = |it: Signal| self.spec.variable(it).standing == Standing::Hidden;
        clash.take_if(|clash| clash.signals.iter().copied().any(is_hidden));
        clash.take_if(|it| !it.guess.is_empty() && it.guess.iter().all(|it| is_hidden(it.signal)));
        let Some(clash) = clash else { return };
        for facts in [&mut clash.situation, &mut clash.history, &mut clash.guess] {
            clash.is_partial |= facts.iter().any(|it| is_hidden(it.signal));
            facts.retain(|it| !is_hidden(it.signal));
        }
    }
}
