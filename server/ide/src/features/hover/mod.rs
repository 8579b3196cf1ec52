//! Hovers: on a signal its status, and on a formula how it was read.

mod formula;
mod output;
mod runs;

use ltlskel_model::Signal;
use ltlskel_render::words::name;
use ltlskel_syntax::{TextRange, TextSize};

use crate::View;

/// The elements of an array or a bus share one name, and so one hover.
const MAX_SIGNALS: usize = 4;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    pub range: TextRange,
    pub markdown: String,
}

pub fn hover(view: &View, offset: TextSize) -> Option<Hover> {
    let (range, markdown) = signals(view, offset).or_else(|| formula::hover(view, offset))?;
    Some(Hover { range, markdown })
}

fn signals(view: &View, offset: TextSize) -> Option<(TextRange, String)> {
    let found: Vec<_> = view.map().signals_at(offset).collect();
    let range = found.first()?.1;
    let describe = |&(signal, _): &(Signal, TextRange)| {
        let variable = view.map().signal(signal).variable();
        let written = name(&variable);
        match signal {
            Signal::Input(_) => format!("input {written}: the environment sets it"),
            Signal::Output(_) => {
                output::describe(view, &format!("output {written}"), &variable.name)
            }
        }
    };
    let mut parts: Vec<_> = found.iter().take(MAX_SIGNALS).map(describe).collect();
    if found.len() > MAX_SIGNALS {
        parts.push(format!("and {} more", found.len() - MAX_SIGNALS));
    }
    Some((range, parts.join("\n\n---\n\n")))
}
