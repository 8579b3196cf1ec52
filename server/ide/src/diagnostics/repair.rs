//! The quick fixes of an open output: the engine's repairs, and `allow open`.

use ltlskel_hir::Addition;
use ltlskel_model::{Action, OutputId, Repair, Type};
use ltlskel_render::past_condition::{in_words, is_always, is_first_step};
use ltlskel_render::words::printable;
use ltlskel_render::{Answers, values};
use ltlskel_syntax::{Dialect, Fix};

use crate::View;

/// `followers` are accepted together with `output`.
pub(super) fn fixes(view: &View, output: OutputId, followers: &[OutputId]) -> Vec<Fix> {
    let Some(answers) = view.current().filter(|_| !view.is_stale()) else { return Vec::new() };
    let (source, advice) = (view.source, answers.analysis.advice.of(output));
    let fix = |title: String, addition| {
        let (statement, edit) =
            source.document.add(source.options(), source.reading(), addition)?;
        Some(Fix { title: format!("{title}: {}", printable(&statement)), edits: vec![edit] })
    };
    let repairs = advice.repairs.iter();
    let mut fixes = Vec::from_iter(repairs.filter_map(|it| {
        fix(title(view, answers, output, it), Addition::Guarantee(&it.statement, it.scope))
    }));
    let all = [&[output], followers].concat();
    if let Some(when) = advice.open_when.as_ref().filter(|when| !is_always(when)) {
        let signal = answers.name(output);
        let title = format!("Accept that {signal} is open {}", in_words(&answers.spec, when));
        fixes.extend(fix(title, Addition::Allow(&all[..1], Some(when))));
    }
    let names = answers.names(&all);
    let title = format!("Accept {names} as open at any step");
    fixes.extend(fix(title, Addition::Allow(&all, None)));
    fixes
}

fn title(view: &View, answers: &Answers, output: OutputId, repair: &Repair) -> String {
    let (spec, signal) = (&answers.spec, answers.name(output));
    let when = in_words(spec, &repair.when);
    let ty = &spec.output(output).ty;
    let title = match repair.action {
        Action::Set(value) if is_first_step(&repair.when) => {
            format!("Give {signal} the initial value {}", values::in_words(ty, value))
        }
        Action::Set(value) if *ty == Type::Boolean => {
            format!("Make {signal} {} {when}", ty.show(value))
        }
        Action::Set(value) => format!("Set {signal} to {} {when}", values::in_words(ty, value)),
        Action::Keep => format!("Keep the last value of {signal} {when}"),
    };
    let is_foreign = view.source.dialect() == Dialect::Tlsf
        || view.map().outputs[output.index()].declaration.is_none();
    let brings_past = is_foreign
        && repair.statement.formulas.has_past([repair.statement.root])
        && !spec.formulas.has_past(spec.statements.iter().map(|it| it.formula));
    let remarks = [
        (repair.action == Action::Keep && repair.starts, "false at the first step"),
        (repair.spreads && *ty == Type::Boolean, "also fixes other steps"),
        (repair.spreads && *ty != Type::Boolean, "also restricts other steps"),
        (brings_past, "other tools may lack past operators"),
    ];
    let remarks = Vec::from_iter(remarks.iter().filter(|it| it.0).map(|it| it.1));
    if remarks.is_empty() { title } else { format!("{title} ({})", remarks.join("; ")) }
}
