//! `.part` files. One that is open counts as the editor has it, and any other as it is on disk.

use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, Url};

use super::resource::{self, Resource};
use super::text::Text;
use crate::files;

/// The open ones, in the order of opening.
#[derive(Default)]
pub(super) struct PartitionFiles(Vec<PartitionFile>);

pub(super) struct PartitionFile {
    pub(super) uri: Url,
    pub(super) version: i32,
    text: Text,
}

pub(super) fn is_part(uri: &Url) -> bool {
    Resource::of(uri).has_extension("part")
}

/// Whether `spec` would take its signals from `part`.
pub(super) fn is_beside(part: &Url, spec: &Url) -> bool {
    Resource::of(spec).with_extension("part") == Resource::of(part)
}

impl PartitionFiles {
    pub(super) fn open(&mut self, uri: &Url, version: i32, text: Text) {
        self.close(uri);
        self.0.push(PartitionFile { uri: uri.clone(), version, text });
    }

    pub(super) fn edit(
        &mut self,
        uri: &Url,
        version: i32,
        changes: &[TextDocumentContentChangeEvent],
    ) {
        let Some(part) = self.0.iter_mut().find(|part| part.uri == *uri) else { return };
        part.version = version;
        for change in changes {
            part.text.replace(change.range, &change.text);
        }
    }

    pub(super) fn close(&mut self, uri: &Url) {
        self.0.retain(|part| part.uri != *uri);
    }

    /// The open `.part` file of `spec`. Of several spellings, the one like the spec's comes first.
    pub(super) fn open_beside(&self, spec: &Url) -> Option<&PartitionFile> {
        let alike = resource::neighbour(spec, "part");
        let beside = self.0.iter().filter(|part| is_beside(&part.uri, spec));
        beside.min_by_key(|part| part.uri != alike)
    }

    /// The text of the `.part` file beside `spec`. One that cannot be read counts as missing.
    pub(super) fn beside(&self, spec: &Url) -> Option<String> {
        match self.open_beside(spec) {
            Some(part) => Some(part.text.contents()),
            None => files::read_part(&resource::path_on_disk(spec)?.with_extension("part")).ok()?,
        }
    }
}
