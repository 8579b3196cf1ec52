//! The quick fixes of an open output: the engine's repairs, and `allow open`.

use itertools::Itertools;
use ltlskel_hir::Addition;
use ltlskel_model::{
    Action, Case, Formula, Gap, OutputId, Remedy, Repair, StatementId, Steps, Type, Value,
};
use ltlskel_render::gap::Missing;
use ltlskel_render::words::{capitalised, code, list, printable};
use ltlskel_render::{Answers, values};
use ltlskel_syntax::{Dialect, Fix, print_apart};

use crate::View;

/// The likeliest first. A repair goes below `sibling`. The outputs of `alike` can be accepted too.
pub(super) fn all(
    view: &View,
    missing: &Missing,
    alike: &[OutputId],
    sibling: Option<StatementId>,
) -> Vec<Fix> {
    let Some(answers) = view.current().filter(|_| !view.is_stale()) else { return Vec::new() };
    let (source, all) = (view.source, [&missing.outputs, alike].concat());
    let fix = |title: String, addition| {
        let (statement, edit) =
            source.document.add(source.options(), source.reading(), addition)?;
        let statement = printable(&statement.split_whitespace().join(" "));
        Some(Fix { title: format!("{title}: {statement}"), edits: vec![edit] })
    };
    let mut fixes = Vec::new();
    if let Some(gap) = missing.gap {
        for repair in &answers.analysis.advice.of(gap.first_output()).repairs {
            let title = title(answers, gap, &repair.remedy) + &remarks(view, answers, repair);
            fixes.extend(fix(title, Addition::Guarantee(repair, sibling)));
        }
    }
    let names = answers.names(&missing.outputs);
    let when = accepted_condition(answers, missing);
    if let Some(when) = &when {
        let title = format!("Accept {names} as open in this situation");
        fixes.extend(fix(title, Addition::Allow(&missing.outputs, Some(when))));
    }
    let title = format!("Accept {} as open at any step", answers.names(&all));
    fixes.extend(fix(title, Addition::Allow(&all, None)));
    fixes
}

/// The condition for an `allow open … when …` that accepts this gap. `None` where it needs no
/// condition, or none is known that is exact and natural.
///
/// It does not say that step 0 is over, which takes a `Y true` that nobody writes.
pub(super) fn accepted_condition(answers: &Answers, missing: &Missing) -> Option<Formula> {
    let gap =
        missing.gap.filter(|gap| gap.is_exact && Case::are_natural(&gap.cases, &answers.spec))?;
    let plainer = |case: &Case| match case.steps {
        Steps::Later if case.before.is_true() => Case { steps: Steps::All, ..case.clone() },
        _ => case.clone(),
    };
    let cases = gap.cases.iter().map(plainer).collect_vec();
    let is_everywhere = |case: &Case| case.steps == Steps::All && case.is_unconditional();
    (!cases.iter().any(is_everywhere)).then(|| Case::condition(&cases))
}

fn title(answers: &Answers, gap: &Gap, remedy: &Remedy) -> String {
    let (cases, actions, is_stay) = match remedy {
        Remedy::Definition(output, value) => {
            return format!(
                "Make {} equal to {}",
                answers.name(*output),
                code(&print_apart(&answers.spec, value))
            );
        }
        Remedy::Exclusion(outputs) => {
            return format!("Allow only one of {}", answers.names(outputs));
        }
        Remedy::Actions { cases, actions, is_stay } => (cases, actions, *is_stay),
    };
    let is_initial = cases.iter().all(|case| case.steps == Steps::First);
    let outputs = || answers.names(&actions.iter().map(|it| it.0).collect_vec());
    let is_joint = gap
        .subjects
        .iter()
        .filter(|it| actions.iter().any(|action| it.contains(&action.0)))
        .count()
        > 1;
    if is_joint && is_initial {
        return format!("Give {} initial values", outputs());
    }
    if is_joint && is_stay {
        return format!("Keep the last values of {}", outputs());
    }
    let is_transition = cases.iter().all(|case| case.steps == Steps::Later);
    let clause = |&(output, action): &(OutputId, Action)| {
        let (name, ty) = (answers.name(output), &answers.spec.output(output).ty);
        let is_mode = gap.subjects.iter().any(|bits| bits.len() > 1 && bits.contains(&output));
        match action {
            Action::Set(value) => {
                let shown = if is_mode { name.clone() } else { values::in_words(ty, value) };
                let is_state =
                    is_mode || (actions.len() == 1 && matches!(ty, Type::Enumeration(_)));
                match ty {
                    _ if is_initial && is_mode => format!("start in {name}"),
                    _ if is_initial => format!("give {name} the initial value {shown}"),
                    _ if is_state && is_stay => format!("stay in {shown}"),
                    _ if is_state && is_transition => format!("go to {shown}"),
                    Type::Boolean => format!("make {name} {}", value == Value::TRUE),
                    _ => format!("set {name} to {shown}"),
                }
            }
            Action::Keep if is_mode => "stay in the same mode".into(),
            Action::Keep => format!("keep the last value of {name}"),
            Action::Increment => format!("add 1 to {name}"),
            Action::Decrement => format!("subtract 1 from {name}"),
        }
    };
    capitalised(&list(actions.iter().map(clause).dedup()))
}

/// What the author might not expect of `repair`, in parentheses.
fn remarks(view: &View, answers: &Answers, repair: &Repair) -> String {
    let (spec, statement) = (&answers.spec, &repair.statement);
    let mut remarks = Vec::new();
    if let Remedy::Actions { cases, actions, .. } = &repair.remedy {
        let reads_before = actions.iter().any(|it| !matches!(it.1, Action::Set(_)));
        let has_first_step = cases.iter().any(|case| case.steps != Steps::Later);
        remarks
            .extend((reads_before && has_first_step).then(|| "with an initial value".to_owned()));
    }
    if let Some((output, value)) = repair.makes_constant {
        let value = values::in_words(&spec.output(output).ty, value);
        remarks.push(format!("{} is then always {value}", answers.name(output)));
    }
    let is_foreign =
        view.source.dialect() == Dialect::Tlsf || view.map().outputs[0].declaration.is_none();
    let brings_past = is_foreign
        && statement.formulas.has_past([statement.root])
        && !spec.formulas.has_past(spec.statements.iter().map(|it| it.formula));
    remarks.extend(brings_past.then(|| "other tools may lack past operators".to_owned()));
    if remarks.is_empty() { String::new() } else { format!(" ({})", remarks.join("; ")) }
}
