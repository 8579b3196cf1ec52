//! The command `ltlskel.diff`: compares a document with its saved file, or with a given text.

use std::sync::Arc;

use ltlskel_ide::{Comparison, Source};
use ltlskel_model::Side;
use ltlskel_render::Answers;
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::Url;

use super::inquirer::Inquirer;
use super::resource::path_on_disk;
use super::state::State;
use super::to_proto::{file_name, request_failed};
use crate::files;

pub(super) const COMMAND: &str = "ltlskel.diff";

#[derive(Deserialize)]
struct Argument {
    uri: Url,
    /// The old version; by default, the saved file.
    text: Option<String>,
    /// What the report calls it.
    title: Option<String>,
}

pub(super) async fn handle(state: &State, arguments: &[Value]) -> Result<Value> {
    let Argument { uri, text, title } =
        Argument::deserialize(arguments.first().unwrap_or(&Value::Null)).map_err(|error| {
            Error::invalid_params(format!("expected {{uri, text?, title?}}: {error}"))
        })?;
    let name = file_name(&uri);
    let new =
        state.snapshot(&uri).ok_or_else(|| request_failed(format!("{name} is not open.")))?.source;
    let title = title.unwrap_or_else(|| if text.is_some() { "old" } else { "saved" }.into());
    let text = match text {
        Some(text) => text,
        None => saved_text(&uri)
            .map_err(|why| request_failed(format!("{name} has no saved file: {why}.")))?,
    };
    let options = state.options(&uri, new.dialect(), &text);
    let old = Source::new(text, new.dialect(), options);
    let titles = [format!("{name} ({title})"), format!("{name} (in the editor)")];
    let comparison = Comparison::new(&old, &new).map_err(|side: Side| {
        request_failed(format!("{} has errors, and so cannot be compared.", titles[side.index()]))
    })?;
    let blank =
        Answers::new(comparison.joint.clone(), comparison.request(false), state.settings().budget);
    let answers = finish(blank).await?;
    let report = comparison.report([&titles[0], &titles[1]], &answers);
    Ok(json!({"text": report.text(), "diff": report.json(), "steps": comparison.new_run(&answers)}))
}

fn saved_text(uri: &Url) -> std::result::Result<String, String> {
    files::read_import(&path_on_disk(uri).ok_or("it is not on disk")?)
}

/// The worker goes with the inquirer, so a request that is cancelled ends it within a moment.
async fn finish(blank: Answers) -> Result<Answers> {
    let inquirer = Arc::new(Inquirer::default());
    loop {
        let (inquirer, blank) = (inquirer.clone(), blank.clone());
        let asked = tokio::task::spawn_blocking(move || inquirer.ask(blank));
        let answers = asked.await.map_err(|_| Error::internal_error())?;
        if !answers.is_running() {
            return Ok(answers);
        }
    }
}
