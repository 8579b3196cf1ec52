//! `ltlskel completions`

use crate::support::run;

#[test]
fn each_shell_gets_the_commands_and_their_options() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = run(&format!("completions {shell}"), "");
        assert_eq!((script.status, &*script.stderr), (0, ""), "{shell}");
        for word in ["ltlskel", "synth", "split-implication"] {
            assert!(script.stdout.contains(word), "{shell} lacks {word}");
        }
    }
}

#[test]
fn an_unknown_shell_is_told_the_known_ones() {
    let refused = run("completions csh", "");
    assert_eq!((refused.status, &*refused.stdout), (2, ""));
    assert!(refused.stderr.contains("bash, elvish, fish, powershell, zsh"), "{}", refused.stderr);
}

/// What bash offers for the last word of `line`, which it finds as it does after a Tab.
#[cfg(target_os = "linux")]
fn offered_by_bash(line: &str) -> String {
    const TAB: &str = r#"
        source <("$0" completions bash)
        [[ $(complete -p ltlskel) =~ -F\ ([^ ]+) ]]
        COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
        "${BASH_REMATCH[1]}" ltlskel "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
        printf %s "${COMPREPLY[*]}"
    "#;
    let mut bash = std::process::Command::new("bash");
    bash.args(["-c", TAB, crate::support::BINARY]).args(line.split(' '));
    String::from_utf8(bash.output().unwrap().stdout).unwrap()
}

#[test]
#[cfg(target_os = "linux")]
fn bash_completes_commands_options_and_values() {
    assert_eq!(offered_by_bash("ltlskel s"), "skeleton synth");
    assert_eq!(offered_by_bash("ltlskel check --mem"), "--memory");
    assert_eq!(offered_by_bash("ltlskel check --timing m"), "mealy moore");
}
