//! A Spectra text. What follows a form feed is the text of each file that it imports.
#![no_main]

use ltlskel_hir::{Imports, Options};
use ltlskel_syntax::{Dialect, decode};

const LIBRARY: &str = "spec Lib type Level = Int(0..3); predicate high(Level l): l > 1;
    pattern soon(p) { var boolean s; G next(s) <-> p; GF s; }";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let whole = decode(bytes.to_vec());
    let (text, imported) = whole.split_once('\u{c}').unwrap_or((&whole, LIBRARY));
    let imports = Imports::load("/main.spectra".as_ref(), text, |_| Ok(imported.to_owned()));
    ltlskel_fuzz::check(text, Dialect::Spectra, &Options { imports, ..Options::default() });
});
