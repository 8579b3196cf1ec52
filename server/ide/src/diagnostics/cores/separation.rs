//! `not-well-separated`: assumptions that the system can make the environment break.

use itertools::Itertools;
use ltlskel_model::{
    Breach, Letter, Node, Notation, Play, Question, Realizability, Separation, Signal, Spec,
    Standing, StatementId, UnaryOp,
};
use ltlskel_render::trace::play_table;
use ltlskel_render::words::{code, headline};
use ltlskel_render::{Answers, Diagnostic, Severity};
use ltlskel_syntax::print_conjunction;

use super::are_assumed;
use super::statements::Core;
use crate::View;

pub(crate) fn not_well_separated(view: &View, answers: &Answers) -> Option<Diagnostic> {
    let Answers { spec, analysis, .. } = answers;
    let Separation::Breakable(breach) = analysis.separation.as_ref()? else { return None };
    // `breaks-assumptions` says more, and so does the error on assumptions that can never hold.
    let is_unfair =
        analysis.realizability == Some(Realizability::Realizable { is_fair: Some(false) });
    let is_void = analysis.unsat_core().is_some_and(|it| are_assumed(spec, &it.statements));
    // After a conflict `check` does not wait for this answer, so what it has may be unfinished.
    let is_overshadowed =
        analysis.conflict().is_some() && !answers.request.requires(Question::WellSeparation);
    if is_unfair || is_void || is_overshadowed {
        return None;
    }
    let core = Core::new(view, spec, "not-well-separated", &breach.assumptions, breach.minimal);
    let reads_outputs = core.signals().into_iter().any(|it| matches!(it, Signal::Output(_)));
    let message = headline(sentences(&core, breach, reads_outputs));
    let remark = if breach.minimal { "part of the breach" } else { "may be part of the breach" };
    let mut found = Diagnostic { severity: Severity::Information, ..core.on_last(message, remark) };
    if let Some(play) = &breach.play
        && play.trace.iter().next().is_some()
        && let Some(table) = play_table(spec, play, &breach.decisive)
    {
        found.notes.push(format!("for example:\n{table}"));
    }
    found.notes.push(
        "so the spec is not well-separated: what relies on a broken assumption is no longer owed"
            .into(),
    );
    found.notes.extend(hidden_choices(answers, breach));
    found
        .notes
        .extend(core.may_shrink().then(|| "fewer of these assumptions may be enough".into()));
    if reads_outputs {
        found = found.help("weaken an assumption for this case, or rule it out by a guarantee");
    } else if breach.assumptions.iter().all(|&id| is_late_invariant(spec, id)) {
        found = found
            .help("`G` without `next` is checked one step late; write `alw` to rule this step out");
    }
    Some(found)
}

/// Whether it is Spectra's `G p` about one step, where `alw p` would mean something else.
fn is_late_invariant(spec: &Spec, assumption: StatementId) -> bool {
    let formulas = &spec.formulas;
    let Node::Unary(UnaryOp::Globally, body) = formulas.node(spec.statement(assumption).formula)
    else {
        return false;
    };
    spec.notation() == Notation::Spectra
        && !spec.assumed_invariants.contains(&assumption)
        && !formulas.has_future(body)
        && !formulas.has_past([body])
}

/// Ways to say what happens, the fullest first.
fn sentences(core: &Core, breach: &Breach, reads_outputs: bool) -> Vec<String> {
    let is_void = breach.play.as_ref().is_some_and(|it| it.trace.iter().next().is_none());
    let how = breach.play.as_ref().and_then(|play| match play.trace.is_finite() {
        true => last_move(core.spec, play, &breach.decisive),
        false => held_outputs(core.spec, play),
    });
    let mut sentences = Vec::new();
    for how in [how.unwrap_or_default(), String::new()] {
        for all in core.phrases(&core.written) {
            let one =
                if all.count == 1 { all.words.clone() } else { format!("one of {}", all.words) };
            sentences.push(match (is_void, reads_outputs) {
                (true, _) => format!("no environment can keep {}", all.together()),
                (false, true) => {
                    format!("the system can force the environment to break {one}{how}")
                }
                (false, false) => format!(
                    "the environment can leave itself no way to keep {}{how}",
                    all.together()
                ),
            });
        }
    }
    sentences
}

/// The words `` by a step with `r & g` ``.
fn last_move(spec: &Spec, play: &Play, decisive: &[Signal]) -> Option<String> {
    let values = values(spec, decisive, play.trace.steps.last()?)?;
    Some(format!(" by a step with {values}"))
}

/// ``, here by keeping `!g` for ever``, for the outputs that do not change on the cycle. The system does not choose
/// the values of monitors.
fn held_outputs(spec: &Spec, play: &Play) -> Option<String> {
    let cycle = &play.trace.cycle;
    let is_held = |&signal: &Signal| {
        matches!(signal, Signal::Output(_))
            && spec.variable(signal).standing == Standing::Interface
            && cycle.iter().map(|letter| letter.value(signal)).all_equal()
    };
    let held = play.signals.iter().copied().filter(is_held).collect_vec();
    Some(format!(", here by keeping {} for ever", values(spec, &held, cycle.first()?)?))
}

/// `None` where there are no `signals`.
fn values(spec: &Spec, signals: &[Signal], letter: &Letter) -> Option<String> {
    let literal =
        |&signal: &Signal| (signal, spec.variable(signal).ty.single(letter.value(signal)));
    let literals = signals.iter().map(literal).collect_vec();
    (!literals.is_empty()).then(|| code(&print_conjunction(spec, &literals)))
}

/// Runs keep the assumptions, so these can fix an output where no guarantee does.
fn hidden_choices(answers: &Answers, breach: &Breach) -> Option<String> {
    let play = breach.play.as_ref()?;
    let outputs = |signals: &[Signal]| {
        let own = signals.iter().filter_map(|signal| match *signal {
            Signal::Output(output) => Some(output),
            Signal::Input(_) => None,
        });
        own.filter(|&it| answers.spec.output(it).standing == Standing::Interface).collect_vec()
    };
    let last = play.trace.iter().count().checked_sub(1)?;
    let (decisive, read) = (outputs(&breach.decisive), outputs(&play.signals));
    let place = match (decisive.is_empty(), read.is_empty()) {
        (false, _) => format!("{} at step {last}", answers.names(&decisive)),
        (true, false) => answers.names(&read),
        (true, true) => return None,
    };
    Some(format!("runs leave out such play, which may hide a `?` of {place}"))
}
