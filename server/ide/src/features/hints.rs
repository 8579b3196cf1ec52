//! Inlay hints: after an output's declaration its verdict, and after a parameter its setting.

use itertools::Itertools;
use ltlskel_hir::{Side, SignalSource, SymbolKind};
use ltlskel_model::OutputId;
use ltlskel_render::{Answers, OutputStatus};
use ltlskel_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;

use crate::View;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hint {
    pub offset: TextSize,
    /// A character or two, as VS Code cuts off the hints of a line after 43.
    pub label: String,
    /// The same in words.
    pub tooltip: String,
}

/// In the order of the text.
pub fn hints(view: &View, side: Side) -> Vec<Hint> {
    let verdicts = verdicts(view, side);
    let params = &view.source.options().params;
    let hints = view.source.symbols().on(side).filter_map(|(mention, symbol)| {
        let (label, tooltip) = match symbol.kind {
            SymbolKind::Parameter if mention.declares => {
                let value = params.iter().rfind(|it| it.0 == symbol.name)?.1;
                (format!("→{value}"), format!("set to {value} in the settings"))
            }
            _ => verdicts.get(&mention.range)?.clone(),
        };
        Some(Hint { offset: symbol.extent.unwrap_or(mention.range).end(), label, tooltip })
    });
    hints.collect()
}

/// The label and the tooltip for each declared name. Stale answers are tied to the text by names only.
fn verdicts(view: &View, side: Side) -> FxHashMap<TextRange, (String, String)> {
    let Some(answers) = view.answers().filter(|it| it.analysis.unsat_core().is_none()) else {
        return FxHashMap::default();
    };
    let ids: FxHashMap<_, _> =
        answers.spec.output_ids().map(|it| (&*answers.spec.output(it).name, it)).collect();
    let place = |output: &SignalSource| match side {
        Side::Spec => output.declaration,
        Side::Part => output.part_declaration,
    };
    let buses = view.map().outputs.chunk_by(|a, b| place(a) == place(b));
    let labels = buses.filter_map(|bits| {
        let outputs: Option<Vec<_>> = bits.iter().map(|it| ids.get(&*it.name).copied()).collect();
        let outputs = outputs?;
        let tooltip = in_words(answers, &outputs)? + view.stale_mark();
        let status = outputs.iter().map(|&it| answers.status_of(it)).max()?;
        Some((place(&bits[0])?, (sign(status, view.is_stale()).to_owned(), tooltip)))
    });
    labels.collect()
}

fn sign(status: OutputStatus, is_stale: bool) -> &'static str {
    use OutputStatus::*;
    match (status, is_stale) {
        (Unknown, _) => "…",
        (Fixed | Forced, false) => "✓",
        (Fixed | Forced, true) => "✓*",
        (Open, false) => "?",
        (Allowed | Following, false) => "?✓",
        (Open | Allowed | Following, true) => "?*",
    }
}

/// `None` while more is to come.
fn in_words(answers: &Answers, outputs: &[OutputId]) -> Option<String> {
    let with = |status| outputs.iter().filter(move |&&it| answers.status_of(it) == status);
    let unknown = with(OutputStatus::Unknown).count();
    if unknown > 0 && answers.is_running() {
        return None;
    }
    let share = |count: usize| match outputs.len() {
        all if all == count => String::new(),
        all => format!("{count} of {all} "),
    };
    let open = with(OutputStatus::Open)
        .chain(with(OutputStatus::Allowed))
        .chain(with(OutputStatus::Following));
    let steps = open.filter_map(|&it| Some(answers.verdict(it)?.witness()?.step())).collect_vec();
    let open = steps.iter().min().map(|step| match with(OutputStatus::Open).next() {
        None if with(OutputStatus::Allowed).next().is_none() => {
            format!("{}follows open outputs", share(steps.len()))
        }
        None => format!("{}open, allowed", share(steps.len())),
        Some(_) => format!("{}open at step {step}", share(steps.len())),
    });
    let unknown = (unknown > 0).then(|| format!("{}unknown", share(unknown)));
    Some(match open.into_iter().chain(unknown).join(", ") {
        words if !words.is_empty() => words,
        _ if with(OutputStatus::Forced).next().is_some() => "fixed in every implementation".into(),
        _ => "fixed".into(),
    })
}
