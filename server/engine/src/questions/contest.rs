//! A play in which the user sets the outputs, and the environment follows its counterstrategy.

use itertools::Itertools;
use ltlskel_model::{
    Contest, Event, Fact, Letter, Loss, OutputId, Role, Signal, Spec, StatementId, Trace, Value,
};

use super::exclusion::{by_unrolling, ruling_out};
use crate::automata::games::{Counterstrategy, Game, Patterns};
use crate::schedule::Context;
use crate::schedule::portfolio::OrderPolicy;

/// What one contest leaves for the next: the solved game of the spec. It has no counterstrategy where the
/// system wins.
#[derive(Default)]
pub(crate) struct Opponent(Option<(Spec, Game, Option<Counterstrategy>)>);

impl Opponent {
    /// Reports the play, and then again with what is lost. A spec that is realizable or has no run has none.
    pub(crate) fn answer(
        &mut self,
        spec: &Spec,
        moves: &[Vec<(OutputId, Value)>],
        context: Context,
    ) {
        self.0.take_if(|kept| kept.0 != *spec);
        let (_, game, strategy) = self.0.get_or_insert_with(|| {
            let game =
                Game::under(OrderPolicy::FixedThenSifted, spec, &mut Patterns::default(), context);
            let strategy = (!game.is_won()).then(|| Counterstrategy::new(&game));
            (spec.clone(), game, strategy)
        });
        let playing = strategy.as_ref().map(|it| it.start(game));
        let Some(mut playing) = playing.filter(|it| !it.is_dead()) else { return };
        let mut loss = None;
        for outputs in moves {
            if !playing.is_dead() {
                // Of two values for one output, the first counts.
                loss = playing.advance(&outputs.iter().copied().unique_by(|it| it.0).collect_vec());
            }
        }
        let contest = Contest { letters: playing.letters, loss, lost: Vec::new() };
        context.answer(Event::Contest(contest.clone()));
        let lost = match loss {
            None => return,
            Some(Loss::Repeats(start)) => broken(spec, &contest.letters, start),
            Some(loss) => {
                let facts = facts(spec, &contest.letters, loss == Loss::Cornered);
                // The environment may win by a move that dooms its own assumptions too.
                let alone = by_unrolling(spec, &spec.guarantees().collect_vec(), &facts, context);
                alone.or_else(|| ruling_out(spec, &facts, context)).unwrap_or_default()
            }
        };
        context.answer(Event::Contest(Contest { lost, ..contest }));
    }
}

/// The guarantees that fail if the letters from `start` on repeat for ever.
fn broken(spec: &Spec, letters: &[Letter], start: usize) -> Vec<StatementId> {
    let word = Trace { steps: letters[..start].to_vec(), cycle: letters[start..].to_vec() };
    let is_broken = |&id: &StatementId| match spec.statement(id).role {
        Role::Guarantee { promise, .. } => !word.satisfies(&spec.formulas, promise),
        Role::Assumption => false,
    };
    spec.guarantees().filter(is_broken).collect()
}

/// The values that the user sees. The last outputs are left out if the system `is_cornered`.
fn facts(spec: &Spec, letters: &[Letter], is_cornered: bool) -> Vec<Fact> {
    let mut facts = Vec::new();
    for (step, letter) in letters.iter().enumerate() {
        let has_outputs = !is_cornered || step + 1 < letters.len();
        let outputs = spec.shown_outputs().filter(|_| has_outputs).map(Signal::Output);
        let signals = spec.input_ids().map(Signal::Input).chain(outputs);
        facts.extend(signals.map(|signal| Fact::is(spec, step, signal, letter.value(signal))));
    }
    facts
}
