//! A TLSF text.
#![no_main]

use ltlskel_hir::Options;
use ltlskel_syntax::{Dialect, decode};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let options = Options {
        split_implication: bytes.len().is_multiple_of(2),
        tlsf_values: bytes.len().is_multiple_of(3),
        ..Options::default()
    };
    ltlskel_fuzz::check(&decode(bytes.to_vec()), Dialect::Tlsf, &options);
});
