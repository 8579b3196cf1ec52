//! What the hover on an assumption says of whether the spec needs it.

use itertools::Itertools;
use ltlskel_model::Necessity;
use ltlskel_syntax::{TextRange, TextSize};

use crate::View;

/// `None` where no assumption is at `offset`, or the answer is not known.
pub(super) fn hover(view: &View, offset: TextSize) -> Option<(TextRange, String)> {
    let answers = view.current()?;
    let range = |id| view.map().statement(id).range;
    // Where a place stands for several assumptions, nothing is known of leaving them all out.
    let id =
        answers.spec.assumptions().filter(|&id| range(id).contains(offset)).exactly_one().ok()?;
    let necessities = &answers.analysis.necessities;
    let unneeded = necessities.values().filter(|&&it| it == Necessity::Unneeded).count();
    let text = match necessities.get(&id)? {
        Necessity::Needed => "This assumption is needed: without it the spec is unrealizable.",
        Necessity::Unneeded if unneeded == 1 => {
            "This assumption is **unneeded**: the spec stays realizable without it."
        }
        Necessity::Unneeded => {
            "This assumption is **unneeded**: the spec stays realizable without it, if the other \
             assumptions stay."
        }
    };
    Some((range(id), text.into()))
}
