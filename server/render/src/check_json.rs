//! The line that `check --format json` prints for a file.

use ltlskel_hir::{SourceMap, WrittenAssumptions};
use ltlskel_model::{
    Case, ClaimId, ClaimKind, Cube, Dependence, DependsOn, Evidence, Letter, OutputId, Question,
    Spec, StatementId, Trace, Type, UnrealizableCore, Valuation, Variable, Verdict,
};
use ltlskel_syntax::print_apart;
use serde_json::{Map, Value, json};

use crate::{Answers, Diagnostic, Lines, OutputStatus, values};

/// `answers` is `None` where the text has errors.
pub fn line(
    file: &str,
    text: &str,
    map: &SourceMap,
    answers: Option<&Answers>,
    diagnostics: &[Diagnostic],
    repairs: &[WrittenAssumptions],
) -> String {
    let lines = Lines::new(text);
    let mut report = json!({
        "version": 1,
        "file": file,
        "conflict_free": answers.and_then(|it| it.analysis.is_conflict_free()),
        "future_independent": answers.and_then(|it| it.analysis.is_future_independent(it.spec.output_ids())),
        "realizable": answers.and_then(|it| it.analysis.is_realizable()),
        "well_separated": answers.and_then(|it| it.analysis.is_well_separated()),
    });
    if let Some(Answers { spec, analysis, .. }) = answers
        && let Some(core) = analysis.unrealizable_core()
    {
        report["unrealizable"] = unrealizable_core(spec, core, map, &lines);
    }
    report["outputs"] = answers.map(outputs).unwrap_or_default().into();
    if let Some(Answers { spec, analysis, .. }) = answers
        && let Some(conflict) = analysis.conflict()
    {
        report["conflict"] = trace(&conflict.inputs, |it| cube(spec, it));
    }
    if !repairs.is_empty() {
        report["missing_assumptions"] = repairs.iter().map(|it| repair(it, &lines)).collect();
    }
    if let Some(answers) = answers.filter(|it| it.request.asks(Question::Claims)) {
        report["claims"] =
            answers.spec.claim_ids().map(|id| claim(answers, id, map, &lines)).collect();
    }
    report["diagnostics"] = diagnostics.iter().map(|it| diagnostic(it, &lines)).collect();
    report.to_string() + "\n"
}

fn outputs(answers: &Answers) -> Map<String, Value> {
    let valuation = |values: &Valuation| -> Value {
        answers.spec.inputs.iter().zip(values).map(|(input, &value)| entry(input, value)).collect()
    };
    let status = |output: OutputId| match &answers.analysis.verdicts[output.index()] {
        // With no runs, there are none that disagree.
        None if answers.analysis.unsat_core().is_some() => json!({"status": "fixed"}),
        None => json!({"status": "unknown"}),
        Some(Verdict::Fixed) => json!({"status": "fixed"}),
        Some(Verdict::Open(witness)) => {
            let mut open = json!({"status": "open", "step": witness.step()});
            open["inputs"] = witness.inputs.iter().map(valuation).collect();
            if answers.status_of(output) == OutputStatus::Forced {
                open["fixed_over_implementations"] = true.into();
            }
            let advice = answers.analysis.advice.of(output);
            if let Some(gap) = &advice.gap {
                open["group"] = names(&answers.spec, gap.outputs());
                if !gap.cases.is_empty() {
                    let when = print_apart(&answers.spec, &Case::condition(&gap.cases));
                    open["situation"] = json!({"when": when, "exact": gap.is_exact});
                }
            } else if !advice.follows.is_empty() {
                open["follows"] = names(&answers.spec, advice.follows.iter().copied());
            }
            if let Some(found) = answers.analysis.dependence(output) {
                open["future"] = dependence(&answers.spec, output, found);
            }
            open
        }
    };
    answers
        .spec
        .outputs
        .iter()
        .map(|it| it.name.clone())
        .zip(answers.spec.output_ids().map(status))
        .collect()
}

fn names(spec: &Spec, outputs: impl Iterator<Item = OutputId>) -> Value {
    outputs.map(|output| &*spec.output(output).name).collect()
}

pub(crate) fn entry(signal: &Variable, value: ltlskel_model::Value) -> (&str, Value) {
    (&signal.name, values::to_json(&signal.ty, value))
}

/// Of the values that an input may have, the least stands for all.
pub(crate) fn cube(spec: &Spec, cube: &Cube) -> Value {
    cube.iter()
        .filter_map(|(input, values)| Some(entry(spec.input(*input), values.least()?)))
        .collect()
}

pub(crate) fn trace<T>(trace: &Trace<T>, step: impl Fn(&T) -> Value) -> Value {
    let [steps, cycle] =
        [&trace.steps, &trace.cycle].map(|it| Value::from_iter(it.iter().map(&step)));
    json!({"steps": steps, "cycle": cycle})
}

fn dependence(spec: &Spec, output: OutputId, found: &Dependence) -> Value {
    let (key, value) = match &spec.output(output).ty {
        Type::Boolean => ("value", json!(found.excluded == false.into())),
        ty => ("excluded", values::to_json(ty, found.excluded)),
    };
    json!({
        key: value,
        "history": Value::from_iter(found.history.iter().map(|it| cube(spec, it))),
        "now": cube(spec, &found.now),
        "later": trace(&found.later, |it| cube(spec, it)),
        "only_current_input": found.depends_on == DependsOn::CurrentInputOnly,
    })
}

fn unrealizable_core(
    spec: &Spec,
    core: &UnrealizableCore,
    map: &SourceMap,
    lines: &Lines,
) -> Value {
    json!({
        "core": places(&core.statements, map, lines),
        "minimal": core.minimal,
        "play": core.play.as_ref().map(|play| trace(&play.trace, |it| letter(spec, it))),
        "realizable_under_mealy": core.under_mealy,
    })
}

fn claim(answers: &Answers, id: ClaimId, map: &SourceMap, lines: &Lines) -> Value {
    let (kind, source) = (answers.spec.claim(id).kind, &map.claims[id.index()]);
    let (line, column) = lines.position(source.range.start());
    let mut claim = json!({
        "kind": kind.keyword(),
        "name": source.name,
        "line": line,
        "column": column,
        "holds": answers.holds(id),
    });
    match answers.analysis.claims.get(&id) {
        Some(Evidence::Run(run)) => claim["run"] = trace(run, |it| letter(&answers.spec, it)),
        Some(Evidence::NoRun { statements, minimal }) if kind == ClaimKind::Possible => {
            claim["core"] = places(statements, map, lines);
            claim["minimal"] = (*minimal).into();
        }
        Some(Evidence::NoRun { .. }) | None => {}
    }
    claim
}

fn places(statements: &[StatementId], map: &SourceMap, lines: &Lines) -> Value {
    let place = |&id| {
        let (line, column) = lines.position(map.statement(id).range.start());
        json!({"line": line, "column": column})
    };
    statements.iter().map(place).collect()
}

fn letter(spec: &Spec, letter: &Letter) -> Value {
    spec.signals().map(|signal| entry(spec.variable(signal), letter.value(signal))).collect()
}

fn repair(repair: &WrittenAssumptions, lines: &Lines) -> Value {
    let insertions = repair.edits.iter().map(|edit| {
        let (line, column) = lines.position(edit.range.start());
        json!({"line": line, "column": column, "text": edit.text})
    });
    json!({"assumptions": repair.statements, "insertions": insertions.collect::<Value>()})
}

fn diagnostic(diagnostic: &Diagnostic, lines: &Lines) -> Value {
    let (line, column) = lines.position(diagnostic.range.start());
    let (end_line, end_column) = lines.position(diagnostic.range.end());
    let related = diagnostic.other_places().map(|(range, message)| {
        let (line, column) = lines.position(range.start());
        json!({"message": message, "line": line, "column": column})
    });
    json!({
        "code": diagnostic.code,
        "severity": diagnostic.severity,
        "message": diagnostic.full_message(),
        "line": line,
        "column": column,
        "end_line": end_line,
        "end_column": end_column,
        "related": related.collect::<Value>(),
    })
}
