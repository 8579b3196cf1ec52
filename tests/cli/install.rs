//! The binary as users get it. This builds it twice, so it runs only on request:
//! `cargo test -p ltlskel --test cli -- --ignored`. The `--git` half installs the last commit.

use std::fs;
use std::process::Command;

use serde_json::json;
use tower_lsp::lsp_types::Url;

use crate::support::client::{Client, URI};
use crate::support::{ARBITER, root};

/// Shared by all runs, so that the dependencies are built once.
const TARGET: &str = "target/install";

/// Cargo never looks for changes in a git checkout, and would install the build before it again.
fn forget_our_crates() {
    let mut clean = Command::new(env!("CARGO"));
    clean.args(["clean", "--target-dir", TARGET, "-p", "ltlskel"]).current_dir(root());
    for folder in fs::read_dir(root().join("server")).unwrap() {
        let name = folder.unwrap().file_name().into_string().unwrap();
        if name != "ltlskel" {
            clean.args(["-p", &format!("ltlskel-{name}")]);
        }
    }
    assert!(clean.status().unwrap().success());
}

#[test]
#[ignore = "builds the binary twice"]
fn installed_from_a_path_and_from_git_it_checks_and_serves() {
    let path = root().join("server/ltlskel");
    let url = Url::from_file_path(root()).unwrap();
    for source in [["--path", path.to_str().unwrap()], ["--git", url.as_str()]] {
        forget_our_crates();
        let home = tempfile::tempdir().unwrap();
        let mut install = Command::new(env!("CARGO"));
        install
            .args(["install", "--debug", "--locked"])
            .args(source)
            .arg("--root")
            .arg(home.path());
        install.arg("--target-dir").arg(root().join(TARGET)).current_dir(home.path());
        assert!(install.status().unwrap().success());

        let binary = home.path().join("bin/ltlskel");
        fs::copy(root().join("examples/arbiter-3.ltl"), home.path().join("a.ltl")).unwrap();
        let checked = Command::new(&binary)
            .args(["check", "a.ltl"])
            .current_dir(home.path())
            .output()
            .unwrap();
        assert!(checked.status.success());
        assert!(
            String::from_utf8_lossy(&checked.stdout)
                .contains("nothing decides `g1` and `g2` after a step with `!r1`")
        );

        let mut client = Client::spawn(&binary);
        client.initialize(json!({}), json!({}));
        client.open(URI, ARBITER);
        assert_eq!(client.settle(URI).len(), 2);
    }
}
