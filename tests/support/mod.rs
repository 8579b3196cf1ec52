//! What the tests and the benchmark share: the binary, some specs, and a language client.

// Each target uses a part of it.
#![allow(dead_code)]

pub(crate) mod client;
#[cfg(target_os = "linux")]
pub(crate) mod processes;
#[path = "../../server/engine/tests/engine/support/random.rs"]
pub(crate) mod random;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;

pub(crate) const BINARY: &str = env!("CARGO_BIN_EXE_ltlskel");
/// Only a hang takes this long, however busy the machine is.
pub(crate) const PATIENCE: Duration = Duration::from_secs(120);

/// `g2` is open at step 1 after `!r1`, and so is `g1`.
pub(crate) const ARBITER: &str =
    "inputs r1\noutputs g1, g2\nmutex: G(!g1 | !g2)\nstart: !g1 & !g2\nserve: G(r1 -> X g1)\n";

/// A TLSF spec with a plain bus and a bus of an enumeration on each side. `b` is open after `INCR`.
pub(crate) const BUSES: &str =
    "INFO { TITLE: \"t\" DESCRIPTION: \"d\" SEMANTICS: Mealy TARGET: Mealy }
GLOBAL { DEFINITIONS { enum burst = WRAP: 01 SINGLE: 00 INCR: 10; } }
MAIN { INPUTS { r[2]; burst a; } OUTPUTS { burst b; g[2]; }
PRESET { b == SINGLE; }
ASSERT { a == INCR -> X (b != WRAP); a == WRAP -> X (b == INCR); a == SINGLE -> X (b == WRAP);
g[0] <-> r[0]; r[1] -> g[1]; } }
";

pub(crate) fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap().to_owned()
}

/// No engine can finish this: `late` is first open when a 36-bit counter is full, and its witness
/// would have that many steps. `echo` has nothing to do with it, and is plainly fixed.
pub(crate) fn hopeless() -> String {
    let bits: Vec<_> = (0..36).map(|i| format!("b{i}")).collect();
    let mut text = format!("inputs r\noutputs echo, late, {}\nG(echo <-> r)\n", bits.join(", "));
    for (i, bit) in bits.iter().enumerate() {
        let carry = if i == 0 { "true".into() } else { bits[..i].join(" & ") };
        text += &format!("!{bit} & G(X {bit} <-> ({bit} xor ({carry})))\n");
    }
    text + &format!("G(late -> {})\n", bits.join(" & "))
}

/// Request-grant pairs that have nothing to do with each other.
pub(crate) fn pairs(count: usize) -> String {
    (0..count).map(|i| format!("inputs r{i}\noutputs g{i}\n!g{i} & G(r{i} -> X g{i})\n")).collect()
}

pub(crate) struct Run {
    pub(crate) status: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Run {
    pub(crate) fn json(&self) -> Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|_| panic!("{}{}", self.stdout, self.stderr))
    }
}

/// Runs the binary in the project's root. `arguments` are split at spaces.
pub(crate) fn run(arguments: &str, stdin: &str) -> Run {
    let mut child = Command::new(BINARY)
        .args(arguments.split_whitespace())
        .current_dir(root())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // It may refuse its arguments without reading.
    _ = child.stdin.take().unwrap().write_all(stdin.as_bytes());
    let output = child.wait_with_output().unwrap();
    Run {
        status: output.status.code().unwrap(),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

/// Polls until `probe` gives something.
#[track_caller]
pub(crate) fn eventually<T>(mut probe: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + PATIENCE;
    loop {
        if let Some(found) = probe() {
            return found;
        }
        assert!(Instant::now() < deadline, "it never happened");
        std::thread::sleep(Duration::from_millis(2));
    }
}
