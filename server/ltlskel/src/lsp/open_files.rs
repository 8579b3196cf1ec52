//! The texts that the editor has open, for the specs that read other files than their own.
//!
//! A `.part` file or an import that is open counts as the editor has it, and any other as it is on
//! disk. The texts are kept apart from the documents, so that one document can be read again without
//! reaching for another.

use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, Url};

use super::resource::Resource;
use super::text::Text;

/// In the order of opening.
#[derive(Default)]
pub(super) struct OpenFiles(Vec<OpenFile>);

pub(super) struct OpenFile {
    pub(super) uri: Url,
    pub(super) version: i32,
    pub(super) text: Text,
    resource: Resource,
}

impl OpenFiles {
    pub(super) fn open(&mut self, uri: &Url, version: i32, text: Text) {
        self.close(uri);
        self.0.push(OpenFile { uri: uri.clone(), version, text, resource: Resource::of(uri) });
    }

    pub(super) fn edit(
        &mut self,
        uri: &Url,
        version: i32,
        changes: &[TextDocumentContentChangeEvent],
    ) {
        let Some(file) = self.0.iter_mut().find(|file| file.uri == *uri) else { return };
        file.version = version;
        for change in changes {
            file.text.replace(change.range, &change.text);
        }
    }

    pub(super) fn close(&mut self, uri: &Url) {
        self.0.retain(|file| file.uri != *uri);
    }

    /// There are several only if the client has opened `resource` in several spellings.
    pub(super) fn of(&self, resource: Resource) -> impl Iterator<Item = &OpenFile> {
        self.0.iter().filter(move |file| file.resource == resource)
    }
}
