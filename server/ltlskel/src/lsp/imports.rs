//! Finds the files that a Spectra text imports.
//!
//! A copy of a spec, such as the `git:` side of a diff, reads nothing from disk. It imports only open
//! copies of the same revision.

use std::path::Path;

use ltlskel_hir::Imports;
use tower_lsp::lsp_types::Url;

use super::open_files::{OpenFile, OpenFiles};
use super::resource::{self, Resource};
use crate::files;

/// All that `text`, which is that of `spec`, imports.
pub(super) fn load(open: &OpenFiles, spec: &Url, text: &str) -> Imports {
    let on_disk = resource::path_on_disk(spec);
    let Some(path) = on_disk.clone().or_else(|| Resource::of(spec).path_of_copy()) else {
        return Imports::default();
    };
    Imports::load(&path, text, |path| match open_file(open, spec, path) {
        Some(file) => Ok(file.text.contents()),
        None if on_disk.is_some() => files::read_import(path),
        None => {
            Err("this text is not on disk, and that file is not open in the same revision"
                .to_owned())
        }
    })
}

/// Whether `file` is among the `imports` of `spec`, even as a missing one.
pub(super) fn includes(imports: &Imports, spec: &Url, file: &Url) -> bool {
    imports.paths().any(|path| imported(spec, path) == Resource::of(file))
}

/// The URI of the file that `spec` imports from `path`, as the client spells it if it is open.
pub(super) fn uri(open: &OpenFiles, spec: &Url, path: &Path) -> Option<Url> {
    open_file(open, spec, path).map(|file| file.uri.clone()).or_else(|| uri_on_disk(spec, path))
}

/// `None` if `spec` reads nothing from disk.
pub(super) fn uri_on_disk(spec: &Url, path: &Path) -> Option<Url> {
    resource::path_on_disk(spec).and_then(|_| Url::from_file_path(path).ok())
}

fn open_file<'a>(open: &'a OpenFiles, spec: &Url, path: &Path) -> Option<&'a OpenFile> {
    open.of(imported(spec, path)).next()
}

fn imported(spec: &Url, path: &Path) -> Resource {
    match uri_on_disk(spec, path) {
        Some(uri) => Resource::of(&uri),
        None => Resource::of(spec).with_path(path),
    }
}
