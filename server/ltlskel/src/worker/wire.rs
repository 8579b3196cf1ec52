//! Values on a pipe: each is its length and then its postcard bytes. Both ends are one binary.

use std::io::{self, Read, Write};

use ltlskel_engine::Report;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// From the worker to its parent.
#[derive(Serialize, Deserialize)]
pub(super) enum Frame {
    Report(Report),
    Finished,
    OutOfMemory,
    Panicked(String),
}

pub(super) fn write(pipe: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    let mut bytes = postcard::to_extend(value, vec![0; 8]).map_err(io::Error::other)?;
    let length = (bytes.len() - 8) as u64;
    bytes[..8].copy_from_slice(&length.to_le_bytes());
    pipe.write_all(&bytes)?;
    pipe.flush()
}

/// The next value, and how many bytes it took.
pub(super) fn read<T: DeserializeOwned>(pipe: &mut impl Read) -> io::Result<(T, usize)> {
    let mut length = [0; 8];
    pipe.read_exact(&mut length)?;
    let mut bytes = Vec::new();
    pipe.take(u64::from_le_bytes(length)).read_to_end(&mut bytes)?;
    Ok((postcard::from_bytes(&bytes).map_err(io::Error::other)?, bytes.len()))
}
