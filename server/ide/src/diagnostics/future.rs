//! An output that depends on the future, where a strict skeleton is asked for.

use ltlskel_model::{DependsOn, OutputId, Type};
use ltlskel_render::trace::depends;
use ltlskel_render::{Diagnostic, Severity};

use crate::View;

pub fn future_error(view: &View, output: OutputId) -> Option<Diagnostic> {
    let (answers, range) = (view.current()?, view.declaration(output)?);
    let found = answers.analysis.dependence(output)?;
    let message = format!("{} {}", answers.name(output), depends(&answers.spec, output, found));
    let consequence = match answers.spec.output(output).ty {
        Type::Boolean => "the other value, so any skeleton is wrongly open or wrongly fixed",
        _ => "that value, so any skeleton has a value too many or too few",
    };
    let error = Diagnostic::new("future-dependence", Severity::Error, range, message)
        .note(format!("other inputs allow {consequence} there, and none is strict"));
    Some(match found.depends_on {
        DependsOn::CurrentInputOnly => error.help("`timing mealy` removes this dependence"),
        _ => error,
    })
}
