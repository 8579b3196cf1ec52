//! A saved skeleton, as text or JSON, against a Boolean or a typed spec.
#![no_main]

use std::ops::Range;

use ltlskel_hir::{Options, read, read_skeleton};
use ltlskel_syntax::{Dialect, decode};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = decode(bytes.to_vec());
    let signals = match text.contains("a[0]") {
        true => "inputs a[1], n: -1..3\noutputs g: {lo, mid, hi}",
        false => "inputs a, b\noutputs g",
    };
    let spec = read(signals, Dialect::Ltl, &Options::default()).spec.unwrap();
    let is_placed = |range| text.get(Range::<usize>::from(range)).is_some();
    match read_skeleton(&text, &spec, None) {
        Err(problem) => assert!(is_placed(problem.range)),
        Ok(saved) => {
            for (state, source) in saved.skeleton.states.iter().zip(&saved.states) {
                assert_eq!((state.labels.len(), state.edges.len()), (1, source.edges.len()));
                assert!(state.edges.iter().all(|edge| edge.to.index() < saved.states.len()));
                assert!(source.labels.iter().chain(&source.edges).all(|&range| is_placed(range)));
            }
        }
    }
});
