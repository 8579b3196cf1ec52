//! Spectra through the protocol, and above all the files that it imports.

use std::fs;
use std::path::PathBuf;

use serde_json::{Value, json};
use tempfile::TempDir;
use tower_lsp::lsp_types::Url;

use crate::support::client::{Client, column, range};

const SPEC: &str =
    "import \"lib/a b.spectra\"\nenv boolean r;\nsys boolean g;\ngar alw tied(r, g);\n";
const LOOSE: &str = "predicate tied(boolean a, boolean b): a -> b;\n";
const TIGHT: &str = "/* é */ predicate tied(boolean a, boolean b): a <-> b;\n";

/// A server with `SPEC` open, and `LOOSE` as its library on disk.
struct Project {
    client: Client,
    spec: String,
    library: String,
    library_path: PathBuf,
    _folder: TempDir,
}

impl Project {
    fn new() -> Project {
        let folder = tempfile::tempdir().unwrap();
        let library_path = folder.path().join("lib/a b.spectra");
        fs::create_dir(folder.path().join("lib")).unwrap();
        fs::write(&library_path, LOOSE).unwrap();
        let spec = Url::from_file_path(folder.path().join("main.spectra")).unwrap().to_string();
        let library = Url::from_file_path(&library_path).unwrap().to_string();
        let mut client = Client::start();
        client.open(&spec, SPEC);
        assert_eq!(column(&client.settle(&spec), "/code"), ["open-output"]);
        Project { client, spec, library, library_path, _folder: folder }
    }

    /// Waits for the spec to get diagnostics with exactly these codes, other than stale ones.
    #[track_caller]
    fn has(&mut self, codes: &[&str]) -> Vec<Value> {
        self.client.backlog.clear();
        loop {
            let mut found = self.client.settle(&self.spec);
            found.retain(|it| !it["message"].as_str().unwrap().contains("(stale)"));
            if column(&found, "/code") == codes {
                return found;
            }
        }
    }

    /// `None` removes the library.
    fn change_on_disk(&mut self, text: Option<&str>) {
        match text {
            Some(text) => fs::write(&self.library_path, text).unwrap(),
            None => fs::remove_file(&self.library_path).unwrap(),
        }
        let changes = json!({"changes": [{"uri": self.library, "type": 2}]});
        self.client.notify("workspace/didChangeWatchedFiles", changes);
    }
}

fn at(uri: &str, line: usize, character: usize) -> Value {
    let position = json!({"line": line, "character": character});
    json!({"textDocument": {"uri": uri}, "position": position, "context": {"includeDeclaration": true}})
}

#[test]
fn an_import_is_followed_on_disk() {
    let mut project = Project::new();
    project.change_on_disk(Some(TIGHT));
    project.has(&[]);
    project.change_on_disk(None);
    let error = project.has(&["invalid-import"]).remove(0);
    assert_eq!(error["message"], "cannot import `lib/a b.spectra`: there is no such file");
    assert_eq!(error["range"], range((0, 7), (0, 24)));
    project.change_on_disk(Some(LOOSE));
    project.has(&["open-output"]);
}

#[test]
fn an_open_import_counts_as_the_editor_has_it_until_it_is_closed() {
    let mut project = Project::new();
    let library = project.library.replace("%20", " ");
    project.client.open(&library, TIGHT);
    project.has(&[]);
    project.client.insert(&library, (0, 0), "import \"../main.spectra\"\n");
    let error = project.has(&["invalid-import"]).remove(0);
    assert!(error["message"].as_str().unwrap().contains("imports itself"), "{error}");
    assert_eq!(error["range"], range((0, 7), (0, 24)));
    project.client.close(&library);
    project.has(&["open-output"]);
}

#[test]
fn an_edit_of_the_import_line_and_imports_of_imports_count() {
    let mut project = Project::new();
    let (spec, library) = (project.spec.clone(), project.library.clone());
    let outer = project.library_path.with_file_name("outer.spectra");
    fs::write(outer, "import 'a b.spectra'").unwrap();
    project.client.change(&spec, json!([{"range": range((0, 12), (0, 15)), "text": "oute"}]));
    project.has(&["invalid-import"]);
    project.client.insert(&spec, (0, 16), "r");
    project.has(&["open-output"]);
    let watched = project.client.request("ltlskel/imports", json!({"uri": spec}));
    assert_eq!(watched, json!([library, library.replace("a%20b", "outer")]));
    project.change_on_disk(Some(TIGHT));
    project.has(&[]);
}

#[test]
fn definition_and_references_lead_into_the_import() {
    let Project { mut client, spec, library, _folder, .. } = Project::new();
    let on_disk = json!({"uri": library, "range": range((0, 10), (0, 14))});
    assert_eq!(client.request("textDocument/definition", at(&spec, 3, 9)), on_disk);
    let own = json!({"uri": spec, "range": range((3, 8), (3, 12))});
    assert_eq!(client.request("textDocument/references", at(&spec, 3, 9)), json!([own, on_disk]));
    let start = json!({"uri": library, "range": range((0, 0), (0, 0))});
    assert_eq!(client.request("textDocument/definition", at(&spec, 0, 12)), start);

    let respelt = library.replace("%20", " ");
    client.open(&respelt, TIGHT);
    let in_editor = json!({"uri": respelt, "range": range((0, 18), (0, 22))});
    assert_eq!(client.request("textDocument/definition", at(&spec, 3, 9)), in_editor);
}

#[test]
fn a_copy_imports_only_copies_of_its_own_revision() {
    let mut project = Project::new();
    let copy = |uri: &str, revision: &str| {
        let file = uri.strip_prefix("file://").unwrap();
        format!("git:{file}?%7B%22path%22%3A%22{file}%22%2C%22ref%22%3A%22{revision}%22%7D")
    };
    let (real, library) = (project.spec.clone(), project.library.clone());
    project.spec = copy(&real, "old");
    project.client.open(&copy(&library, "older"), TIGHT);
    project.client.open(&project.spec, SPEC);
    project.has(&["invalid-import"]);
    project.client.open(&copy(&library, "old"), TIGHT);
    project.has(&[]);
    assert_eq!(project.client.request("ltlskel/imports", json!({"uri": project.spec})), json!([]));
    assert!(project.client.hover(&real, (3, 9)).contains("a -> b"));
}

#[test]
fn an_untitled_text_is_spectra_by_its_language_and_is_not_formatted() {
    let (mut client, uri) = (Client::start(), "untitled:Untitled-1");
    let text = format!("sys  boolean x;\n{SPEC}");
    let document = json!({"uri": uri, "languageId": "spectra", "version": 1, "text": text});
    client.notify("textDocument/didOpen", json!({"textDocument": document}));
    let published = client.expect("textDocument/publishDiagnostics");
    assert_eq!(
        column(published["diagnostics"].as_array().unwrap(), "/message"),
        ["cannot import `lib/a b.spectra`: this text is in no folder; save it first"]
    );
    let options = json!({"tabSize": 2, "insertSpaces": true});
    let params = json!({"textDocument": {"uri": uri}, "options": options});
    assert_eq!(client.request("textDocument/formatting", params), Value::Null);
}
