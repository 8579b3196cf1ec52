//! `assert` and `possible` in the editor: the lens on each, and a walk that is saved as one.

use ltlskel_model::{ClaimId, ClaimKind, Evidence, Inquiry, Question, Request};
use ltlskel_render::Answers;
use ltlskel_syntax::TextEdit;
use serde::Deserialize;

use super::graph::{Inquire, NamedStep};
use super::story::StoryName;
use crate::{Lens, Target, View};

pub(super) fn lenses(view: &View) -> Vec<Lens> {
    let Some(answers) = view.current() else { return Vec::new() };
    let lens = |id: ClaimId| {
        let has_run = matches!(answers.analysis.claims.get(&id), Some(Evidence::Run(_)));
        let story =
            has_run.then_some(StoryName::Claim { index: id.index(), title: title(view, id) });
        let range = view.map().claims[id.index()].range;
        Lens {
            range,
            title: result(answers, id).into(),
            target: Target { story, ..Target::default() },
        }
    };
    answers.spec.claim_ids().map(lens).collect()
}

fn result(answers: &Answers, id: ClaimId) -> &'static str {
    match (answers.spec.claim(id).kind, answers.holds(id)) {
        (_, None) if answers.is_running() => "checking…",
        (_, None) => "unknown",
        (ClaimKind::Assert, Some(true)) if answers.analysis.unsat_core().is_some() => {
            "holds, as the spec has no run"
        }
        (ClaimKind::Assert, Some(true)) => "✓ holds",
        (ClaimKind::Assert, Some(false)) => "✗ fails · step through the run",
        (ClaimKind::Possible, Some(true)) => "✓ possible · step through the run",
        (ClaimKind::Possible, Some(false)) => "✗ impossible",
    }
}

/// What the list of stories calls a claim.
pub(super) fn title(view: &View, id: ClaimId) -> String {
    let name = view.map().claims[id.index()].name.clone();
    name.unwrap_or_else(|| format!("claim {}", id.index() + 1))
}

/// A walk as the stepper has it.
#[derive(Clone, Debug, Deserialize)]
pub struct WalkToSave {
    steps: Vec<NamedStep>,
}

/// The edit that adds `walk` to the text as a `possible`. `Ok(None)` means that the engine is still at
/// work, and the caller asks again.
pub fn save_walk(
    view: &View,
    walk: &WalkToSave,
    inquire: Inquire,
) -> Result<Option<TextEdit>, String> {
    let answers = view.current().ok_or("the text has errors")?;
    let steps = walk.steps.iter().map(|step| step.resolve(&answers.spec)).collect();
    let request = Request::of_inquiry(Inquiry::Scenario(steps));
    let found = inquire(Answers::new(answers.spec.clone(), request, answers.budget));
    let Some(scenario) = &found.analysis.scenario else {
        if found.is_running() {
            return Ok(None);
        }
        return Err(found.shortfall(Question::Walk).unwrap_or("no run starts with it".into()));
    };
    let source = view.source;
    let edit = source.document.add_possible(source.options(), source.reading(), scenario);
    edit.map(Some).ok_or("its values cannot be written in this text".into())
}
