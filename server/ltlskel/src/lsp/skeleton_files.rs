//! The text forms that lenses open: files in a private folder, rewritten as their specs change.

use std::hash::BuildHasher;
use std::path::PathBuf;
use std::{fs, io};

use ltlskel_render::export::TextForm;
use rustc_hash::FxBuildHasher;
use tempfile::TempDir;
use tower_lsp::lsp_types::Url;

use super::document::Snapshot;
use super::to_proto;

#[derive(Default)]
pub(super) struct SkeletonFiles {
    folder: Option<TempDir>,
    files: Vec<File>,
}

struct File {
    spec: Url,
    /// The output whose own skeleton this is; `None` for the whole skeleton.
    output: Option<String>,
    path: PathBuf,
    /// The hash of its contents. An editor reloads a file that is touched, so it is left alone
    /// while they stay the same.
    written: Option<u64>,
}

impl SkeletonFiles {
    /// Writes the file for this spec and output, and keeps it current from now on.
    pub(super) async fn show(
        &mut self,
        spec: &Url,
        output: Option<String>,
        snapshot: Snapshot,
    ) -> io::Result<(PathBuf, TextForm)> {
        let index =
            match self.files.iter().position(|file| file.spec == *spec && file.output == output) {
                Some(index) => index,
                None => self.add(spec, output)?,
            };
        let file = &mut self.files[index];
        let form = file.write(snapshot).await?.ok_or(io::ErrorKind::NotFound)?;
        Ok((file.path.clone(), form))
    }

    fn add(&mut self, spec: &Url, output: Option<String>) -> io::Result<usize> {
        let folder = match &self.folder {
            Some(folder) => folder,
            None => self.folder.insert(private_folder()?),
        };
        let name = to_proto::file_name(spec);
        let stem = name.rsplit_once('.').map_or(&*name, |(stem, _)| stem);
        let parts: Vec<_> =
            [Some(stem), output.as_deref()].into_iter().flatten().map(file_name_part).collect();
        // Each file has a folder of its own, since two specs may have one name.
        let path =
            folder.path().join(self.files.len().to_string()).join(parts.join(".") + ".skeleton");
        self.files.push(File { spec: spec.clone(), output, path, written: None });
        Ok(self.files.len() - 1)
    }

    /// Rewrites each file for whose spec `snapshot` has a current text.
    pub(super) async fn update(&mut self, snapshot: impl Fn(&Url) -> Option<Snapshot>) {
        for file in &mut self.files {
            let Some(snapshot) = snapshot(&file.spec) else { continue };
            if let Err(error) = file.write(snapshot).await {
                eprintln!("ltlskel: cannot update {}: {error}", file.path.display());
            }
        }
    }
}

fn private_folder() -> io::Result<TempDir> {
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
    builder.prefix("ltlskel-").tempdir()
}

fn file_name_part(name: &str) -> String {
    name.chars().take(24).map(|c| if c.is_alphanumeric() || c == '-' { c } else { '_' }).collect()
}

impl File {
    /// `None` while the skeleton is still being looked for: the file then stays as it is.
    async fn write(&mut self, snapshot: Snapshot) -> io::Result<Option<TextForm>> {
        let (path, output, written) = (self.path.clone(), self.output.clone(), self.written);
        // A large skeleton takes long enough to print to hold up a hover.
        let task = tokio::task::spawn_blocking(move || -> io::Result<_> {
            let Some(form) = ltlskel_ide::skeleton_text(&snapshot.view(), output.as_deref()) else {
                return Ok((None, written));
            };
            let hash = Some(FxBuildHasher.hash_one(&form.text));
            if hash != written || !path.exists() {
                path.parent().map(fs::create_dir_all).transpose()?;
                let draft = path.with_extension("new");
                fs::write(&draft, &form.text)?;
                fs::rename(draft, path)?;
            }
            Ok((Some(form), hash))
        });
        let (form, hash) = task.await??;
        self.written = hash;
        Ok(form)
    }
}
