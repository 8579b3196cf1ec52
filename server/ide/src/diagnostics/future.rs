//! An output that depends on the future, where a strict skeleton is asked for.

use ltlskel_model::{DependsOn, OutputId};
use ltlskel_render::trace::depends;
use ltlskel_render::words::name;
use ltlskel_render::{Diagnostic, Severity};

use crate::View;

pub fn future_error(view: &View, output: OutputId) -> Option<Diagnostic> {
    let (answers, range) = (view.current()?, view.declaration(output)?);
    let found = answers.analysis.dependence(output)?;
    let message = format!("{} {}", name(answers.name(output)), depends(&answers.spec, found));
    let error = Diagnostic::new("future-dependence", Severity::Error, range, message).note(
        "other inputs allow the other value, so any skeleton is wrongly open or wrongly fixed \
         there, and none is strict",
    );
    Some(match found.depends_on {
        DependsOn::CurrentInputOnly => error.help("`timing mealy` removes this dependence"),
        _ => error,
    })
}
