//! The summary of an output of the whole spec, from its independent part.

use itertools::Itertools;
use ltlskel_model::{Event, OutputId, Spec};

use super::gaps::GapSearch;
use super::local::local_spec;
use crate::decompose::split;
use crate::schedule::Context;

/// `spec` must have runs.
pub(crate) fn summarise(spec: &Spec, output: OutputId, context: Context) {
    for shape in split(spec, context) {
        for part in &shape.parts {
            let Ok(own) = part.embedding.outputs.binary_search(&output) else { continue };
            let (local, embedding) = local_spec(spec, &shape.spec, part);
            // The verdicts are not at hand. An output that is fixed is found to be no root anyway.
            let mut search = GapSearch::new(&local, &local.shown_outputs().collect_vec(), context);
            let tell = |modes| context.answer(Event::Modes(embedding.modes(modes)));
            return search.modes(OutputId::new(own), context, tell);
        }
    }
}
