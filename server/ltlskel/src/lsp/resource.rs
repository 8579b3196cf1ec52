//! What a URI names, however it is spelt.

use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;
use tower_lsp::lsp_types::Url;

use super::spelling;

/// Every part of a URI, without escapes. A file and its copy from version control have one path,
/// and differ in the scheme or the query.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Resource {
    scheme: String,
    authority: String,
    path: Vec<u8>,
    query: Option<String>,
    fragment: Option<String>,
}

fn unescaped(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

/// The client's URI, parsed.
fn parse(uri: &Url) -> Option<Url> {
    Url::parse(&spelling::of(uri.as_str())).ok()
}

/// Where the extension of a path's last segment starts, with its dot, or else the path's length.
fn extension_start(path: &[u8]) -> usize {
    match path.iter().rposition(|byte| matches!(byte, b'.' | b'/')) {
        Some(at) if path[at] == b'.' && at > 0 && path[at - 1] != b'/' => at,
        _ => path.len(),
    }
}

impl Resource {
    pub(super) fn of(uri: &Url) -> Self {
        let Some(url) = parse(uri) else {
            let path = spelling::of(uri.as_str()).as_bytes().to_vec();
            let (scheme, authority) = Default::default();
            return Resource { scheme, authority, path, query: None, fragment: None };
        };
        let mut path: Vec<u8> = percent_decode_str(url.path()).collect();
        // Clients differ in the case of a Windows drive letter.
        if let [b'/', drive, b':', b'/', ..] = &mut path[..] {
            drive.make_ascii_lowercase();
        }
        Resource {
            scheme: url.scheme().to_owned(),
            authority: unescaped(url.authority()),
            path,
            query: url.query().map(unescaped),
            fragment: url.fragment().map(unescaped),
        }
    }

    /// The last part of the path, as the user knows it.
    pub(super) fn file_name(&self) -> String {
        let name = self.path.rsplit(|&byte| byte == b'/').next().unwrap_or_default();
        String::from_utf8_lossy(name).into_owned()
    }

    pub(super) fn has_extension(&self, extension: &str) -> bool {
        self.path[extension_start(&self.path)..].strip_prefix(b".") == Some(extension.as_bytes())
    }

    /// The neighbour with this extension. The query of VS Code's `git:` URIs repeats the path beside
    /// the revision, so the file's name is replaced there too.
    pub(super) fn with_extension(&self, extension: &str) -> Self {
        let mut other = self.clone();
        other.path.truncate(extension_start(&self.path));
        other.path.extend(format!(".{extension}").bytes());
        let (old_name, new_name) = (self.file_name(), other.file_name());
        other.query = self.query.as_ref().map(|query| query.replace(&old_name, &new_name));
        other
    }

    /// The path of the file that this is a copy of. An untitled document has none.
    pub(super) fn path_of_copy(&self) -> Option<PathBuf> {
        let has_folder = self.scheme != "untitled" && self.path.starts_with(b"/");
        has_folder.then(|| String::from_utf8_lossy(&self.path).into_owned().into())
    }

    /// The file at `path` in the same revision. The path is replaced in the query too.
    pub(super) fn with_path(&self, path: &Path) -> Self {
        let old = String::from_utf8_lossy(&self.path);
        let new = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
        let query = self.query.as_ref().map(|query| query.replace(&*old, &new));
        Resource { path: new.into_bytes(), query, ..self.clone() }
    }
}

/// The file that `uri` names, if it is one on disk and not a copy of one.
pub(super) fn path_on_disk(uri: &Url) -> Option<PathBuf> {
    let url = parse(uri)?;
    let is_file = url.scheme() == "file" && url.query().is_none() && url.fragment().is_none();
    url.to_file_path().ok().filter(|_| is_file)
}

/// The URI of the neighbour with this extension, in the client's spelling of the rest.
pub(super) fn neighbour(uri: &Url, extension: &str) -> Url {
    let spelt = spelling::of(uri.as_str());
    let (path, query) = spelt.split_at(spelt.find(['?', '#']).unwrap_or(spelt.len()));
    let stem = &path[..extension_start(path.as_bytes())];
    let respelt = spelling::to_url(&format!("{stem}.{extension}{query}"));
    // The two differ where the client has escaped the dot.
    let on_disk = path_on_disk(uri).map(|path| path.with_extension(extension));
    match on_disk {
        Some(path) if path_on_disk(&respelt).as_ref() != Some(&path) => {
            Url::from_file_path(path).unwrap_or(respelt)
        }
        _ => respelt,
    }
}
