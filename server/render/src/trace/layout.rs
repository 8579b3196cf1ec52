//! The two layouts of a trace: a sentence, and a listing with a line for each stretch.

use itertools::Itertools;
use ltlskel_model::Trace;

use crate::words::count;

/// Of a sentence with more stretches, the middle is left out. JSON has all of it.
const MAX_IN_SENTENCE: usize = 6;

/// Equal steps in a row: their words, and how many they are. `None` stands for any inputs.
pub(super) type Stretch = (Option<String>, usize);

/// `` `a`, then `b` for 2 steps ``
pub(super) fn phrase(mut stretches: Vec<Stretch>) -> String {
    cut_middle(&mut stretches, MAX_IN_SENTENCE, |middle| {
        let steps = middle.iter().map(|(_, steps)| steps).sum();
        (Some(format!("{} not shown", count(steps, "step"))), 1)
    });
    let describe = |stretch| match stretch {
        (Some(words), 1) => words,
        (Some(words), steps) => format!("{words} for {steps} steps"),
        (None, 1) => "any step".into(),
        (None, steps) => format!("any {steps} steps"),
    };
    stretches.into_iter().map(describe).join(", then ")
}

/// `` `a`, then `!a` for ever ``
pub fn sentence<T: PartialEq>(trace: &Trace<T>, describe: impl Fn(&T) -> String) -> String {
    let words = |steps: &[T]| {
        phrase(
            steps.chunk_by(T::eq).map(|equal| (Some(describe(&equal[0])), equal.len())).collect(),
        )
    };
    let start = (!trace.steps.is_empty()).then(|| words(&trace.steps));
    let cycle = match trace.cycle.len() {
        0 => None,
        1 => Some(format!("{} for ever", words(&trace.cycle))),
        _ => Some(format!("({}) repeated for ever", words(&trace.cycle))),
    };
    start.into_iter().chain(cycle).join(", then ")
}

/// At most `max_lines` lines such as ``steps 0 to 2: `a` ``. The cycle starts a line of its own.
pub fn listing(trace: &Trace<String>, max_lines: usize) -> Vec<String> {
    let (mut lines, mut step) = (Vec::new(), 0);
    for equal in trace.steps.chunk_by(String::eq).chain(trace.cycle.chunk_by(String::eq)) {
        lines.push(format!("{}: {}", span(step, step + equal.len() - 1), equal[0]));
        step += equal.len();
    }
    cut_middle(&mut lines, max_lines, |_| "…".into());
    lines
}

/// `step 2`, or `steps 2 to 4`.
pub(super) fn span(first: usize, last: usize) -> String {
    if first == last { format!("step {first}") } else { format!("steps {first} to {last}") }
}

/// Shortens `items` to `max`, by putting one `gap` for those that follow the first two.
fn cut_middle<T>(items: &mut Vec<T>, max: usize, gap: impl Fn(&[T]) -> T) {
    if items.len() > max {
        let middle = 2..items.len() + 3 - max;
        let gap = gap(&items[middle.clone()]);
        items.splice(middle, [gap]);
    }
}
