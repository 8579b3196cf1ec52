//! Everything in docs/reference/diagnostics.md. Each kind has a function, and a line in [`diagnostics`].

mod acceptance;
mod allow;
pub(crate) mod cores;
mod distortion;
mod first_step;
pub(crate) mod future;
mod implication;
mod missing_assumptions;
pub(crate) mod open_output;
mod redundancy;
mod removal;
mod unanswered;
mod unreached;
pub(crate) mod verification;

use ltlskel_render::Diagnostic;
use ltlskel_render::words::said_of;
use ltlskel_syntax::{Code, TextRange};
use rustc_hash::FxHashMap;

pub use self::cores::BREAKS_ASSUMPTIONS;
pub use self::implication::UNSPLIT_IMPLICATION;
pub use self::missing_assumptions::{missing_assumptions, suggest_assumptions};
pub use self::open_output::OPEN_OUTPUT;
use crate::View;

/// Those that touch `range`, with all their fixes.
///
/// Fixes that take a reading of the whole text are only made here.
pub fn diagnostics_at(view: &View, range: TextRange) -> Vec<Diagnostic> {
    let mut all = diagnostics(view);
    let with_fixes_below = [
        OPEN_OUTPUT,
        first_step::FIRST_STEP_ONLY,
        unreached::CONSTANT_OUTPUT,
        unreached::UNUSED_VALUE,
    ];
    all.retain(|it| !with_fixes_below.contains(&it.code) && it.range.intersect(range).is_some());
    let unused = all.iter_mut().filter(|it| it.code == Code::UnusedInput.name());
    for input in unused.take(open_output::MAX_WITH_FIXES) {
        input.fixes.extend(removal::unused_input(view, input.range));
    }
    missing_assumptions::add_fixes(view, &mut all);
    all.extend(first_step::check(view, Some(range)));
    all.extend(unreached::check(view, Some(range)));
    all.extend(open_output::check(view, Some(range)));
    all.sort_by_key(|diagnostic| diagnostic.severity);
    all
}

/// The most pressing first. Within one severity, they come in the order in which they are added.
pub fn diagnostics(view: &View) -> Vec<Diagnostic> {
    let mut all = Vec::from_iter(view.source.reading().problems.iter().map(Diagnostic::from));
    if let Some(answers) = view.current() {
        all.extend(cores::unsatisfiable(view, answers));
        all.extend(cores::conflicts(view, answers));
        all.extend(cores::realizability(view, answers));
    }
    all.extend(first_step::check(view, None));
    all.extend(unreached::check(view, None));
    // These two are also shown from stale answers.
    all.extend(implication::check(view));
    all.extend(open_output::check(view, None));
    if let Some(answers) = view.current() {
        all.extend(allow::check(view, answers));
        all.extend(cores::not_well_separated(view, answers));
        all.extend(
            answers
                .analysis
                .advice
                .redundancies
                .iter()
                .filter_map(|it| redundancy::diagnostic(view, it)),
        );
        all.extend(
            unanswered::check(view, answers)
                .or_else(|| unanswered::constant_outputs(view, answers)),
        );
    }
    first_step::drop_symptoms(&mut all);
    all.sort_by_key(|diagnostic| diagnostic.severity);
    without_repeats(all)
}

/// What a quantifier or a definition expands to stands at one place, and may give the same message
/// many times. The first stays, and gets the fixes that only the others have.
fn without_repeats(all: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let (mut kept, mut seen) = (Vec::<Diagnostic>::new(), FxHashMap::default());
    for diagnostic in all {
        let key = (diagnostic.code, diagnostic.range, diagnostic.message.clone());
        let at = *seen.entry(key).or_insert(kept.len());
        let Some(first) = kept.get_mut(at) else {
            kept.push(diagnostic);
            continue;
        };
        for fix in diagnostic.fixes {
            if !first.fixes.contains(&fix) {
                first.fixes.push(fix);
            }
        }
    }
    kept
}

/// Puts the name of its statement before the remark on each related place, for a view that lists the
/// remarks apart from the text.
pub fn with_named_places(view: &View, mut diagnostic: Diagnostic) -> Diagnostic {
    for (place, remark) in diagnostic.related.iter_mut().chain(&mut diagnostic.background) {
        if let Some(name) = view.name_around(*place) {
            *remark = said_of(&name, remark);
        }
    }
    diagnostic
}
