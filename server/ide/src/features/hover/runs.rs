//! A witness's two runs as a table, cut down to the last steps and the signals that matter most.

use ltlskel_model::{OutputId, Signal, Spec, StatementId, Timing, Type, Value, Witness};
use ltlskel_render::words::{code, count, name};

const MAX_STEPS: usize = 8;
const MAX_INPUTS: usize = 6;
const MAX_OTHER_OUTPUTS: usize = 3;

pub(super) fn table(
    spec: &Spec,
    output: OutputId,
    witness: &Witness,
    mentions: &[StatementId],
) -> String {
    let steps = witness.inputs.len().saturating_sub(MAX_STEPS)..witness.inputs.len();
    let values = |signal, run: usize| -> Vec<Value> {
        witness.runs[run][steps.clone()]
            .iter()
            .filter_map(|letter| witness.value(letter, signal))
            .collect()
    };
    let formulas = mentions.iter().map(|&id| spec.statement(id).formula);
    let related: Vec<Signal> =
        formulas.flat_map(|formula| spec.formulas.signals(formula)).collect();
    // Those that leave their least value at some time come first, then those named beside the output.
    let mut inputs: Vec<_> = spec.input_ids().map(Signal::Input).collect();
    inputs.sort_by_cached_key(|&input| {
        (values(input, 0).iter().all(|&it| it == Value(0)), !related.contains(&input))
    });
    inputs.truncate(MAX_INPUTS);
    inputs.sort();
    let others = witness
        .outputs
        .iter()
        .filter(|&&other| other != output)
        .map(|&other| Signal::Output(other));
    let others =
        others.filter(|&other| values(other, 0) != values(other, 1)).take(MAX_OTHER_OUTPUTS);

    let mut rows = vec![
        // VS Code pads code spans, but not cells.
        row("step", steps.clone().map(|step| format!("`{step}`"))),
        row(":--", steps.clone().map(|_| ":-:".into())),
    ];
    for signal in inputs.iter().copied().chain(others).chain([Signal::Output(output)]) {
        let (label, runs) = (
            name(spec.variable(signal)).replace('|', "\\|"),
            [values(signal, 0), values(signal, 1)],
        );
        let cell = |(column, &value): (usize, &Value)| {
            let bold = if signal == Signal::Output(output) && column + 1 == steps.len() {
                "**"
            } else {
                ""
            };
            let value = match &spec.variable(signal).ty {
                Type::Boolean => value.0.to_string(),
                ty @ Type::Range { .. } => ty.show(value),
                ty => code(&ty.show(value)).replace('|', "\\|"),
            };
            format!("{bold}{value}{bold}")
        };
        if runs[0] == runs[1] {
            rows.push(row(&label, runs[0].iter().enumerate().map(cell)));
            continue;
        }
        for (run, letter) in runs.iter().zip(["A", "B"]) {
            rows.push(row(&format!("{label} in run {letter}"), run.iter().enumerate().map(cell)));
        }
    }
    format!("{}\n\n{}", caption(spec, spec.inputs.len() - inputs.len()), rows.join("\n"))
}

fn caption(spec: &Spec, hidden_inputs: usize) -> String {
    let until = if spec.timing == Timing::Moore { " before the last step" } else { "" };
    let hidden = if hidden_inputs > 0 {
        format!(" ({} not shown)", count(hidden_inputs, "input"))
    } else {
        String::new()
    };
    format!("Two runs with the same inputs{until}{hidden}:")
}

fn row(head: &str, cells: impl Iterator<Item = String>) -> String {
    format!("| {head} |{}", cells.map(|cell| format!(" {cell} |")).collect::<String>())
}
