//! Finds the `.part` file of a spec.

use tower_lsp::lsp_types::Url;

use super::open_files::{OpenFile, OpenFiles};
use super::resource::{self, Resource};
use crate::files;

pub(super) fn is_part(uri: &Url) -> bool {
    Resource::of(uri).has_extension("part")
}

/// Whether `spec` would take its signals from `part`.
pub(super) fn is_beside(part: &Url, spec: &Url) -> bool {
    Resource::of(spec).with_extension("part") == Resource::of(part)
}

/// The open `.part` file of `spec`. Of several spellings, the one like the spec's comes first.
pub(super) fn open_beside<'a>(open: &'a OpenFiles, spec: &Url) -> Option<&'a OpenFile> {
    let alike = resource::neighbour(spec, "part");
    open.of(Resource::of(spec).with_extension("part")).min_by_key(|part| part.uri != alike)
}

/// The text of the `.part` file beside `spec`. One that cannot be read counts as missing.
pub(super) fn text_beside(open: &OpenFiles, spec: &Url) -> Option<String> {
    match open_beside(open, spec) {
        Some(part) => Some(part.text.contents()),
        None => files::read_part(&resource::path_on_disk(spec)?.with_extension("part")).ok()?,
    }
}
