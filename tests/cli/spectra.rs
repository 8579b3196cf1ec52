//! Spectra files in every command.

use expect_test::expect;
use tempfile::TempDir;

use crate::support::{Run, run};

const LIBRARY: &str = "spec Library\n// Réponse\npattern answered(p, s) {\n  var boolean owing;\n  !owing;\n  \
    alw next(owing) <-> (owing | p) & !s;\n  alwEv !owing;\n}\n";
const GATE: &str = "import \"lib/patterns.spectra\"\nspec Gate\n-- Barrière\nenv boolean car;\nenv Int(0..5) load;\n\
    sys {U, D, STOP} motor;\nmonitor boolean moved {\n  !moved;\n  G next(moved) <-> motor != STOP;\n}\n\
    gar start: motor = STOP;\ngar heavy: alw (load in {1-3}) & !moved -> next(motor) != D;\n\
    gar opens: answered(car, motor = U);\n";

struct Project(TempDir);

impl Project {
    fn encoded(spec: &[u8], library: &[u8]) -> Project {
        let folder = tempfile::tempdir().unwrap();
        std::fs::create_dir(folder.path().join("lib")).unwrap();
        std::fs::write(folder.path().join("gate.spectra"), spec).unwrap();
        std::fs::write(folder.path().join("lib/patterns.spectra"), library).unwrap();
        Project(folder)
    }

    fn new(spec: &str) -> Project {
        Project::encoded(spec.as_bytes(), LIBRARY.as_bytes())
    }

    /// The folder's path is left out of the output.
    fn run(&self, command: &str, more: &str, stdin: &str) -> Run {
        let folder = format!("{}/", self.0.path().display());
        let Run { status, stdout, stderr } =
            run(&format!("{command} {folder}gate.spectra {more}"), stdin);
        Run { status, stdout: stdout.replace(&folder, ""), stderr: stderr.replace(&folder, "") }
    }
}

#[test]
fn messages_have_the_names_and_the_notation_of_the_file() {
    expect![[r#"
        warning[open-output]: nothing decides `motor` after step 0
          --> gate.spectra:6:18
           |
         6 | sys {U, D, STOP} motor;
           |                  ^^^^^ in the example, it may be `U`, `D` or `STOP`
        ...
        12 | gar heavy: alw (load in {1-3}) & !moved -> next(motor) != D;
           |                 ------------- does not apply: `load` is `0`
           |
           = note: example:
                   step   0     1
                   motor  STOP  ?
           = help: if that is intended, write `// ltlskel: allow open motor`

        gate.spectra: 1 output open, 1 following others
    "#]]
    .assert_eq(&Project::new(GATE).run("check", "", "").stdout);
}

#[test]
fn a_comment_accepts_an_open_output() {
    let accepted = Project::new(&format!("{GATE}// ltlskel: allow open motor\n")).run(
        "check",
        "--deny warnings",
        "",
    );
    assert_eq!(
        (accepted.status, &*accepted.stdout),
        (0, "gate.spectra: 1 output following others, 1 allowed open\n")
    );
}

#[test]
fn a_saved_skeleton_verifies_and_a_conversion_keeps_the_answers() {
    let project = Project::new(GATE);
    for options in ["", "--format json", "--output motor"] {
        let saved = project.run("skeleton", options, "").stdout;
        assert!(saved.contains("motor") && !saved.contains("answered"), "{saved}");
        let own = if options.starts_with("--output") { options } else { "" };
        assert_eq!(project.run("verify", &format!("- {own}"), &saved).status, 0, "{saved}");
    }
    for format in ["ltl", "tlsf"] {
        let converted = project.run("convert", &format!("--format {format}"), "").stdout;
        let answers = run("check - --format json", &converted).json();
        assert_eq!(answers["realizable"], true);
        assert_eq!(answers["outputs"]["motor_b1"]["step"], 1);
    }
    for format in ["hoa", "aiger"] {
        let machine = project.run("synth", &format!("--format {format}"), "");
        assert_eq!(machine.status, 0, "{}", machine.stderr);
        assert!(machine.stdout.contains("motor_b0") && !machine.stdout.contains("answered"));
    }
}

#[test]
fn weights_leave_realizability_unknown() {
    let project = Project::new(&format!("{GATE}weight -1 moved;\nweight 2 car;\n"));
    let answers = project.run("check", "--format json", "").json();
    assert!(answers["realizable"].is_null());
    assert_eq!(answers["outputs"]["motor"]["step"], 1);
    let (asked, synthesised) =
        (project.run("check", "--only realizability", ""), project.run("synth", "", ""));
    assert_eq!((asked.status, synthesised.status, &*synthesised.stdout), (3, 3, ""));
    expect![[r#"
        warning[not-analysed]: weights are not analysed: outputs are judged without them, and the spec can be shown to be unrealizable, but not to be realizable
          --> gate.spectra:14:1
           |
        14 | weight -1 moved;
           | ^^^^^^
        15 | weight 2 car;
           | ------ here is another

        note[unanswered]: it is unknown whether the spec is realizable: the assumptions and guarantees can be kept, but a warning names a part of the spec that is not analysed
         --> gate.spectra:6:18
          |
        6 | sys {U, D, STOP} motor;
          |                  ^^^^^

        gate.spectra: unknown
    "#]].assert_eq(&asked.stdout);
}

#[test]
fn a_missing_import_is_one_error() {
    let missing = Project::new(&GATE.replace("lib/", "")).run("check", "", "");
    assert_eq!(missing.status, 1);
    expect![[r#"
        error[invalid-import]: cannot import `patterns.spectra`: there is no such file
         --> gate.spectra:1:8
          |
        1 | import "patterns.spectra"
          |        ^^^^^^^^^^^^^^^^^^

        gate.spectra: the spec has errors
    "#]]
    .assert_eq(&missing.stdout);
}

#[test]
fn a_file_and_its_import_read_the_same_in_each_encoding_and_line_ending() {
    let encodings: [fn(&str) -> Vec<u8>; 7] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| text.chars().map(|c| c as u8).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| format!("\u{feff}{text}").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        |text| text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
    ];
    let answers =
        |project: Project| project.run("check", "--format json --only outputs", "").stdout;
    let expected = answers(Project::new(GATE));
    assert!(expected.contains("open-output"));
    for (at, encode) in encodings.iter().enumerate() {
        for ending in ["\n", "\r\n", "\r"] {
            let spec = encode(&GATE.replace('\n', ending));
            let library = encodings[(at + 3) % encodings.len()](&LIBRARY.replace('\n', ending));
            assert_eq!(answers(Project::encoded(&spec, &library)), expected, "{at} {ending:?}");
        }
    }
}
