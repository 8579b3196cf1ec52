//! Formatting, for the editor and the command line alike.

use ltlskel_syntax::{Code, Dialect, FormatError, TextEdit};

use crate::Source;

/// The edits that format the text. One with a syntax error is left alone, since nobody knows what
/// it was meant to say. Other errors, such as an undeclared signal, do not matter here.
pub fn format(source: &Source) -> Result<Vec<TextEdit>, FormatError> {
    let is_broken = source.reading().problems.iter().any(|it| it.code == Code::Syntax);
    // To mend a Spectra text would not get it formatted.
    if is_broken && source.dialect() != Dialect::Spectra {
        return Err(FormatError::Syntax);
    }
    ltlskel_syntax::format(&source.document)
}
