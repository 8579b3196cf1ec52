//! The second reading of a TLSF file that has a bus of an enumeration.
//!
//! The editor shows such a bus as one signal, but the text form of a skeleton has a signal for each
//! bit. So once that form is asked for, the file gets a *twin*: a document with the same text, read
//! in bits. It is analysed like any other, and the client never hears of it.

use ltlskel_ide::Source;
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use tower_lsp::lsp_types::Url;

use super::resource::Resource;

const SCHEME: &str = "ltlskel-bits";

pub(super) fn is_needed(source: &Source) -> bool {
    source.reading().map.signals().any(|(_, signal)| !signal.bit_names.is_empty())
}

/// The URI under which the twin is kept. It has the same file name, for progress bars and the log.
pub(super) fn uri(original: &Url) -> Url {
    let escape = |text: &str| utf8_percent_encode(text, NON_ALPHANUMERIC).to_string();
    let (name, query) = (escape(&Resource::of(original).file_name()), escape(original.as_str()));
    Url::parse(&format!("{SCHEME}:/{name}?{query}")).expect("all but the scheme is escaped")
}

pub(super) fn is_twin(uri: &Url) -> bool {
    uri.scheme() == SCHEME
}
