//! The language server, driven as an editor drives it.

mod capabilities;
mod editing;
mod features;
mod formats;
mod fresh;
mod graph;
mod imports;
mod protocol;
mod refine;
mod settings;
mod standard;
#[cfg(unix)]
mod startup;
#[path = "../support/mod.rs"]
mod support;
mod types;
mod uris;
#[cfg(target_os = "linux")]
mod workers;
