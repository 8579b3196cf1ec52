//! Writes one more statement into a text, in that text's own language.
//!
//! A few places and spellings are tried. Only an edit is returned after which the text reads as the
//! old spec with exactly that statement more, and with no new problem.

mod assumptions;
mod kinds;
mod read_back;
mod repair;
mod writer;

use ltlskel_model::{Acceptance, Signal};
use ltlskel_syntax::{Code, Dialect, Parens, TextEdit};

pub use self::assumptions::WrittenAssumptions;
pub use self::kinds::Addition;
use self::read_back::is_extension;
use self::writer::Writer;
use crate::{Document, Options, Reading};

impl Document {
    /// The statement as it is written, and the edit that adds it. `reading` must be this text's.
    pub fn add(
        &self,
        options: &Options,
        reading: &Reading,
        addition: Addition,
    ) -> Option<(String, TextEdit)> {
        let writer = Writer { document: self, reading, spec: reading.spec.as_ref()? };
        let reads_back = |(_, edit): &(String, TextEdit)| {
            let mut edited = self.clone();
            edited.edit(edit.range, &edit.text);
            let after = edited.read(options);
            after.problems.len() <= reading.problems.len()
                && after.spec.is_some_and(|new| is_extension(writer.spec, &new, addition))
        };
        let edits = |statement: String| {
            let edits = match (addition, self.dialect()) {
                (Addition::Allow(outputs, _), Dialect::Tlsf | Dialect::Spectra) => {
                    writer.comments(&statement, outputs.first().copied().map(Signal::Output))
                }
                (Addition::Acceptance(it), Dialect::Tlsf | Dialect::Spectra) => {
                    writer.comments(&statement, Some(it.signal))
                }
                (_, Dialect::Tlsf) => {
                    let entries = std::slice::from_ref(&statement);
                    Vec::from_iter(writer.entries(entries, &["GUARANTEE", "GUARANTEES"], None))
                }
                (_, Dialect::Ltl | Dialect::Spectra) => writer.lines(&statement, addition),
            };
            edits.into_iter().map(move |edit| (statement.clone(), edit))
        };
        writer.spellings(addition).into_iter().flat_map(edits).find(reads_back)
    }
}

impl Writer<'_> {
    fn spellings(&self, addition: Addition) -> Vec<String> {
        // A text whose table is in doubt gets no further formula that depends on the table.
        let is_in_doubt = self.reading.problems.iter().any(|it| it.code == Code::AmbiguousSyntax);
        let fewest = if is_in_doubt { Parens::Clear } else { Parens::Minimal };
        match (addition, self.document.dialect()) {
            (Addition::Guarantee(repair, sibling), _) => {
                self.repair_spellings(repair, sibling, fewest)
            }
            (Addition::Allow(outputs, when), Dialect::Ltl) => {
                [fewest, Parens::Clear].map(|it| self.allow(outputs, when, it)).into()
            }
            (Addition::Allow(outputs, when), _) => vec![self.allow(outputs, when, Parens::Clear)],
            (Addition::Acceptance(Acceptance { slip, signal }), _) => {
                vec![self.as_directive(format!("allow {} {}", slip.keyword(), self.name(signal)))]
            }
        }
    }
}
