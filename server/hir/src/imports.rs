//! The texts of the files that a Spectra text imports.
//!
//! The reader does no I/O. Its caller says how to read a file, and hands over the result.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use ltlskel_syntax::Dialect;
use ltlskel_syntax::limits::MAX_IMPORTS;
use ltlskel_syntax::tree::{Kind, tokens};

/// The default is that of a text that is in no file, and so can import nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Imports {
    /// Where the importing text is.
    pub(crate) path: PathBuf,
    /// Each file's text, or why it cannot be read.
    pub(crate) texts: BTreeMap<PathBuf, Result<Arc<str>, String>>,
}

impl Imports {
    /// Reads all that `text` imports, also by way of other files. `path` must be absolute.
    pub fn load(
        path: &Path,
        text: &str,
        mut read: impl FnMut(&Path) -> Result<String, String>,
    ) -> Imports {
        let mut imports = Imports { path: normalised(path), texts: BTreeMap::new() };
        let mut wanted = imported_by(&imports.path, text);
        while let Some(path) = wanted.pop() {
            if path == imports.path || imports.texts.contains_key(&path) {
                continue;
            }
            let text = match imports.texts.len() {
                MAX_IMPORTS.. => Err(format!("it is past the limit of {MAX_IMPORTS} imports")),
                _ => read(&path),
            };
            if let Ok(text) = &text {
                wanted.extend(imported_by(&path, text));
            }
            imports.texts.insert(path, text.map(Arc::from));
        }
        imports
    }

    /// The text of an imported file, if it could be read.
    pub fn text(&self, path: &Path) -> Option<&str> {
        self.texts.get(path)?.as_deref().ok()
    }

    /// All files whose content matters, also those that are missing.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.texts.keys().map(PathBuf::as_path)
    }
}

/// The files that `text` names, the last first.
fn imported_by(path: &Path, text: &str) -> Vec<PathBuf> {
    let (mut paths, mut previous) = (Vec::new(), "");
    for (kind, word) in tokens(text, Dialect::Spectra).filter(|it| !it.0.is_trivia()) {
        if kind == Kind::Quoted && previous == "import" {
            paths.push(target(path, word));
        }
        previous = word;
    }
    paths.reverse();
    paths
}

/// What stands between the quotes of an `import`.
pub(crate) fn written_path(quoted: &str) -> &str {
    &quoted[1..quoted.len() - 1]
}

/// The file that `import quoted` names in the file at `from`. A backslash separates folders too.
pub(crate) fn target(from: &Path, quoted: &str) -> PathBuf {
    let folder = from.parent().unwrap_or(from);
    normalised(&folder.join(written_path(quoted).replace('\\', "/")))
}

/// `path` without `.` and `..`, which Spectra resolves as in a URI, without a look at the disk.
fn normalised(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => drop(plain.pop()),
            other => plain.push(other),
        }
    }
    plain
}
