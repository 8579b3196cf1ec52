//! `ltlskel fmt`

use std::fs;

use crate::support::{root, run};

const UNTIDY: &str = "outputs  g\r\nG( g )  // é\r\n";
const TIDY: &str = "outputs g\r\nG(g) // é\r\n";
const BROKEN: &str = "outputs  g\nG( g  ";

#[test]
fn the_examples_are_formatted() {
    let files = fs::read_dir(root().join("examples")).unwrap().map(|it| it.unwrap().file_name());
    let files: Vec<_> = files.map(|it| format!("examples/{}", it.display())).collect();
    let specs = files.into_iter().filter(|it| it.ends_with(".ltl") || it.ends_with(".tlsf"));
    let checked = run(&format!("fmt --check {}", specs.collect::<Vec<_>>().join(" ")), "");
    assert_eq!((checked.status, &*checked.stdout), (0, ""), "{}", checked.stderr);
}

#[test]
fn standard_input_comes_back_formatted_or_whole() {
    let outcome = |arguments, text| {
        let run = run(arguments, text);
        (run.status, run.stdout)
    };
    assert_eq!(outcome("fmt -", UNTIDY), (0, TIDY.into()));
    assert_eq!(outcome("fmt -", "undeclared&x"), (0, "undeclared & x\n".into()));
    assert_eq!(outcome("fmt -", BROKEN), (1, BROKEN.into()));
    assert_eq!(outcome("fmt - --check", UNTIDY), (1, "-:1:8: not formatted\n".into()));
    assert_eq!(outcome("fmt - --check", TIDY), (0, String::new()));
}

#[test]
fn each_file_is_rewritten_in_its_encoding_unless_it_has_errors() {
    let utf16 = |text: &str| -> Vec<u8> {
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
    };
    let folder = tempfile::tempdir().unwrap();
    let [broken, missing, wide] = ["a.ltl", "b.ltl", "c.ltl"].map(|it| folder.path().join(it));
    fs::write(&broken, BROKEN).unwrap();
    fs::write(&wide, utf16(UNTIDY)).unwrap();
    assert_eq!(run(&format!("fmt --check {}", wide.display()), "").status, 1);
    assert_eq!(fs::read(&wide).unwrap(), utf16(UNTIDY));

    let all =
        run(&format!("fmt {} {} {}", broken.display(), missing.display(), wide.display()), "");
    assert_eq!(all.status, 2);
    for part in ["this `(` is never closed", "a.ltl is left as it is", "cannot read"] {
        assert!(all.stderr.contains(part), "{}", all.stderr);
    }
    assert_eq!(fs::read_to_string(&broken).unwrap(), BROKEN);
    assert_eq!(fs::read(&wide).unwrap(), utf16(TIDY));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[cfg(unix)]
#[test]
fn links_and_permissions_are_respected() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let [file, link] = ["file.ltl", "link.ltl"].map(|it| folder.path().join(it));
    fs::write(&file, UNTIDY).unwrap();
    symlink("file.ltl", &link).unwrap();
    let format_with = |mode| {
        fs::set_permissions(&file, fs::Permissions::from_mode(mode)).unwrap();
        let status = run(&format!("fmt {}", link.display()), "").status;
        assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, mode);
        (status, fs::read_to_string(&file).unwrap())
    };
    assert_eq!(format_with(0o444), (2, UNTIDY.into()));
    assert_eq!(format_with(0o664), (0, TIDY.into()));
    assert!(link.is_symlink());
}

#[test]
fn spectra_is_refused_and_left_whole() {
    let text = "spec  A\nenv  boolean a;";
    let refused = run("fmt -", text);
    assert_eq!((refused.status, &*refused.stdout), (2, text));
    assert_eq!(refused.stderr, "error: - is left as it is: there is no formatter for Spectra\n");
}
