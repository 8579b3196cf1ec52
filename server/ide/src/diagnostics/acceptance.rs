//! `allow constant` and `allow initial`, by which the author accepts what looks like a slip.

use ltlskel_hir::Addition;
use ltlskel_model::{Acceptance, Signal, Slip, Spec};
use ltlskel_render::words::{code, printable};
use ltlskel_syntax::{Dialect, Fix, directive};

use crate::View;

/// Whether the text accepts `slip` for one of `signals`.
pub(super) fn covers(spec: &Spec, slip: Slip, signals: &[Signal]) -> bool {
    spec.acceptances.iter().any(|it| it.slip == slip && signals.contains(&it.signal))
}

/// What the author would write, as a code span.
pub(super) fn written(view: &View, spec: &Spec, slip: Slip, signal: Signal) -> String {
    let allow = format!("allow {} {}", slip.keyword(), spec.variable(signal).spoken());
    match view.source.dialect() {
        Dialect::Ltl => code(&allow),
        Dialect::Tlsf | Dialect::Spectra => code(&format!("// {} {allow}", directive::PREFIX)),
    }
}

/// It takes a reading of the whole text.
pub(super) fn fix(view: &View, title: &str, slip: Slip, signal: Signal) -> Option<Fix> {
    let (source, addition) = (view.source, Addition::Acceptance(Acceptance { slip, signal }));
    let (statement, edit) = source.document.add(source.options(), source.reading(), addition)?;
    Some(Fix { title: format!("{title}: {}", printable(&statement)), edits: vec![edit] })
}
