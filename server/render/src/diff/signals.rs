//! The paragraph on the signals that the versions declare differently.

use itertools::Itertools;
use ltlskel_model::{Declaration, SignalChange, Standing, Type};

use super::{Report, indented};
use crate::words::{clip, code, list, name};

const MAX_TYPE_WIDTH: usize = 60;

impl Report<'_> {
    pub(super) fn signals(&self) -> String {
        let changes = self.versions.changes.iter();
        let described =
            changes.map(|it| (self.describe(it), name(self.joint().variable(it.signal))));
        let described = described.collect_vec();
        let line = |what: &String| {
            let names = described.iter().filter(|it| it.0 == *what).map(|it| it.1.clone());
            format!("{}: {what}", list(names))
        };
        let lines = described.iter().map(|it| &it.0).unique().map(line).join("\n");
        if lines.is_empty() { lines } else { format!("Signals:\n{}", indented(&lines, 2)) }
    }

    fn describe(&self, change: &SignalChange) -> String {
        let is_auxiliary = self.joint().variable(change.signal).standing == Standing::Auxiliary;
        let kind = |declaration: &Declaration| match (declaration.is_input, is_auxiliary) {
            (true, _) => "input",
            (false, false) => "output",
            (false, true) if self.is_computed(change.signal) => {
                "auxiliary variable, which follows from the other signals"
            }
            (false, true) => "auxiliary variable, compared as an output",
        };
        let (old, new) = match (&change.old, &change.new) {
            (Some(old), Some(new)) => (old, new),
            (Some(old), None) => return format!("removed {}", kind(old)),
            (None, new) => return format!("new {}", new.as_ref().map_or("signal", kind)),
        };
        let mut clauses = Vec::new();
        if change.is_turned() {
            clauses.push(format!("was an {}, and is now an {}", kind(old), kind(new)));
        }
        clauses.extend(type_change(&old.ty, &new.ty));
        if self.is_split(change) {
            clauses.push("the old one is compared as a signal of its own, with `@old`".into());
        }
        clauses.join("; ")
    }
}

fn type_change(old: &Type, new: &Type) -> Option<String> {
    if let (Type::Enumeration(old), Type::Enumeration(new)) = (old, new) {
        let only_in = |verb: &str, these: &[String], others: &[String]| {
            let names = list(these.iter().filter(|it| !others.contains(it)).map(|it| code(it)));
            (!names.is_empty()).then(|| format!("{verb} {names}"))
        };
        let clauses = [only_in("can now be", new, old), only_in("can no longer be", old, new)];
        return clauses.into_iter().flatten().reduce(|gained, lost| format!("{gained}; {lost}"));
    }
    let [was, is] = [old, new].map(|ty| code(&clip(&ty.written(), MAX_TYPE_WIDTH)));
    (old != new).then(|| format!("was {was}, and is now {is}"))
}
