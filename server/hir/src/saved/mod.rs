//! Reads a skeleton that `ltlskel skeleton` printed or a person wrote, against its spec.
//!
//! It checks all that takes no reasoning about conditions. Whether edges overlap is for the engine.

mod builder;
mod condition;
mod json;
mod text;
mod values;
mod words;

use ltlskel_model::{OutputId, Spec};
use rowan::TextRange;

use self::builder::Builder;

pub use self::builder::{SavedSkeleton, StateSource};
use ltlskel_syntax::{Code, MAX_BYTES, Problem};

/// Reads the text form or JSON. It must label all outputs of `spec`, or only `output`.
pub fn read_skeleton(
    text: &str,
    spec: &Spec,
    output: Option<OutputId>,
) -> Result<SavedSkeleton, Box<Problem>> {
    if text.len() > MAX_BYTES {
        let message = format!("the skeleton is larger than {} MiB", MAX_BYTES >> 20);
        return Err(Problem::new(Code::Limit, TextRange::default(), message).into());
    }
    let mut builder = Builder::new(spec, output);
    match text.trim_start().starts_with(['{', '[']) {
        true => json::read(text, &mut builder)?,
        false => text::read(text, &mut builder)?,
    }
    Ok(builder.saved)
}
