//! Specs, their `.part` files and their imports on disk.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use ltlskel_syntax::{MAX_FILE_BYTES, decode};

/// Stops past the size limit, for the reader to refuse, since a stream may have no end.
pub(crate) fn read_bytes(stream: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    stream.take(MAX_FILE_BYTES as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub(crate) fn read_text(stream: impl Read) -> io::Result<String> {
    read_bytes(stream).map(decode)
}

/// Gives a file that holds `old` the content `new`, in one step, so that a full disk or a crash
/// leaves it whole. A symbolic link is followed, and the permissions stay.
pub(crate) fn replace(path: &Path, old: &[u8], new: &[u8]) -> io::Result<()> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let path = path.canonicalize()?;
    // Renaming asks only for the right to write to the folder.
    File::options().append(true).open(&path)?;
    let mut file = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
    file.write_all(new)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away, but its group can often be kept all the same.
        _ = fchown(&file, None, Some(metadata.gid()));
        _ = fchown(&file, Some(metadata.uid()), None);
    }
    file.as_file().set_permissions(metadata.permissions())?;
    file.as_file().sync_all()?;
    if read_bytes(File::open(&path)?)? != old {
        return Err(io::Error::other("it has changed since it was read"));
    }
    file.persist(path).map(drop).map_err(|it| it.error)
}

/// `None` where there is no such file.
pub(crate) fn read_part(path: &Path) -> io::Result<Option<String>> {
    path.is_file().then(|| read_text(File::open(path)?)).transpose()
}

/// The text of an imported file, or why there is none. A device or a pipe might never end.
pub(crate) fn read_import(path: &Path) -> Result<String, String> {
    match fs::metadata(path) {
        Ok(metadata) if !metadata.is_file() => Err("it is not a regular file".to_owned()),
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            Err("there is no such file".to_owned())
        }
        _ => File::open(path).and_then(read_text).map_err(|error| error.to_string()),
    }
}
