//! How the environment wins, in words.

use itertools::Itertools;
use ltlskel_model::{Letter, Play, Signal, Spec, Timing, Trace};

use super::layout::{listing, span};
use super::step::{self, Literal};

/// Of a longer play, the middle is left out. JSON has all of it.
const MAX_LINES: usize = 8;

/// A line to open it, one for each stretch of equal steps, and one for the outcome.
pub fn narrate(spec: &Spec, play: &Play, guarantees: usize) -> Vec<String> {
    let them = if guarantees == 1 { "the guarantee" } else { "the guarantees" };
    let unless = if spec.has_assumptions() { " while the assumptions hold" } else { "" };
    let Some(last) = play.trace.iter().count().checked_sub(1) else {
        return vec![format!("no outputs satisfy {them}{unless}, whatever the inputs")];
    };
    let describe = |(at, letter)| exchange(spec, play, letter, play.is_cornered && at == last);
    let mut steps = play.trace.iter().enumerate().map(describe).collect_vec();
    let start = play.trace.steps.len();
    let cycle = steps.split_off(start);
    let mut lines = vec!["the environment wins whatever the system does, for example:".into()];
    lines.extend(listing(&Trace { steps, cycle }, MAX_LINES));
    lines.push(match (play.trace.is_finite(), play.is_cornered) {
        (true, false) => format!("from there, {them} cannot be kept{unless}"),
        (true, true) => format!("whatever the system answers, {them} cannot be kept{unless}"),
        (false, _) => {
            let verb = if start == last { "repeats" } else { "repeat" };
            format!("{} {verb} for ever, which breaks {them}", span(start, last))
        }
    });
    lines
}

/// The moves of one step, in the order in which the players make them.
fn exchange(spec: &Spec, play: &Play, letter: &Letter, is_unanswered: bool) -> String {
    let literals =
        play.signals.iter().map(|&signal| step::literal(spec, signal, letter.value(signal)));
    // A type with one value leaves nothing to set.
    let literals = literals.filter(|(_, values)| !values.is_all());
    let (inputs, outputs): (Vec<Literal>, _) =
        literals.partition(|it| matches!(it.0, Signal::Input(_)));
    let mut sides = vec![("the environment", inputs), ("the system", outputs)];
    sides.truncate(if is_unanswered { 1 } else { 2 });
    if spec.timing == Timing::Moore {
        sides.reverse();
    }
    sides.retain(|(_, literals)| !literals.is_empty());
    if sides.is_empty() {
        return "any inputs".into();
    }
    let moves = sides.iter().zip(["sets", "answers"]);
    moves
        .map(|((who, own), verb)| format!("{who} {verb} {}", step::player_move(spec, own)))
        .join(", ")
}
