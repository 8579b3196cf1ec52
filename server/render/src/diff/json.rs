//! The line that `diff --format json` prints.

use ltlskel_model::{
    Declaration, Difference, LabelDiff, Letter, OutputId, Rejecter, Rejection, Side, SignalChange,
    Type, ValueSet,
};
use serde_json::{Map, Value, json};

use super::{Report, outputs, side_name};
use crate::check_json::{cube, entry, trace};
use crate::{Lines, values};

impl Report<'_> {
    pub fn json(&self) -> Value {
        let (joint, mut differences) = (self.joint(), Vec::new());
        for (aspect, inclusions) in [("runs", &self.diff.runs), ("contract", &self.diff.contract)] {
            for side in Side::BOTH {
                let found = inclusions.of(side).differences().iter();
                differences.extend(found.map(|it| self.difference_json(aspect, side, it)));
            }
        }
        let outputs = self.versions.common_outputs(joint).into_iter();
        let outputs = outputs.map(|it| (joint.output(it).name.clone(), self.output_json(it)));
        let [old, new] = Side::BOTH.map(|side| self.versions.of(side).timing);
        json!({
            "version": 1,
            "old": self.editions[0].title,
            "new": self.editions[1].title,
            "same": self.is_same(),
            "runs": self.diff.runs.relation(),
            "contract": self.diff.contract.relation(),
            "timing": {"old": old, "new": new},
            "signals": Value::from_iter(self.versions.changes.iter().map(|it| self.signal_json(it))),
            "differences": differences,
            "outputs": Map::from_iter(outputs),
        })
    }

    fn signal_json(&self, change: &SignalChange) -> Value {
        let declaration = |it: &Declaration| {
            let ty = values::type_to_json(&it.ty).unwrap_or_else(|| "bool".into());
            json!({"direction": if it.is_input { "input" } else { "output" }, "type": ty})
        };
        json!({
            "name": self.joint().variable(change.signal).name,
            "old": change.old.as_ref().map(declaration),
            "new": change.new.as_ref().map(declaration),
            "computed": self.is_computed(change.signal),
        })
    }

    fn difference_json(&self, aspect: &str, side: Side, difference: &Difference) -> Value {
        let joint = self.joint();
        let step = |letter: &Letter| -> Value {
            joint.signals().map(|it| entry(joint.variable(it), letter.value(it))).collect()
        };
        let rejections =
            difference.rejections.iter().map(|&it| self.rejection_json(side.other(), it));
        json!({
            "of": aspect,
            "allowed_by": side_name(side),
            "lasso": trace(&difference.word, step),
            "rejected_by": Value::from_iter(rejections),
            "excused_by": difference.excuse.map(|it| self.rejection_json(side, it)),
        })
    }

    fn rejection_json(&self, side: Side, Rejection { by, step }: Rejection) -> Value {
        let edition = self.editions[side.index()];
        match by {
            Rejecter::Type(signal) => {
                json!({"type_of": self.joint().variable(signal).name, "step": step})
            }
            Rejecter::Statement(id) => {
                let source = edition.map.statement(id);
                let (line, column) = Lines::new(edition.text).position(source.range.start());
                json!({"line": line, "column": column, "name": source.name, "step": step})
            }
        }
    }

    fn output_json(&self, output: OutputId) -> Value {
        let (joint, ty) = (self.joint(), &self.joint().output(output).ty);
        match self.diff.labels.get(&output) {
            None => json!({"status": "unknown", "same_for": 0}),
            Some(LabelDiff::SameFor(steps)) => json!({"status": "unknown", "same_for": steps}),
            Some(LabelDiff::Same) => json!({"status": "same"}),
            Some(LabelDiff::Changed { history, values, .. }) => json!({
                "status": outputs::kind(values),
                "step": history.len() - 1,
                "inputs": Value::from_iter(history.iter().map(|it| cube(joint, it))),
                "old": set(ty, &values[0]),
                "new": set(ty, &values[1]),
            }),
        }
    }
}

/// The numbers of a range are given as intervals, as there can be billions.
fn set(ty: &Type, set: &ValueSet) -> Value {
    let value = |it| values::to_json(ty, it);
    match ty {
        Type::Range { .. } => set
            .intervals()
            .iter()
            .map(|&(low, high)| json!({"min": value(low), "max": value(high)}))
            .collect(),
        _ => set.values().map(value).collect(),
    }
}
