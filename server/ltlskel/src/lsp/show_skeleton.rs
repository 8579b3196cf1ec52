//! The command `ltlskel.showSkeleton`: opens the text form at a state.

use ltlskel_ide::{Lens, Place, StoryName, Target};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{
    CodeLens, Command, Location, MessageType, Position, Range, ShowDocumentParams, Url,
};

use super::document::Snapshot;
use super::session::Session;
use super::spelling;
use super::state::State;
use super::to_proto::request_failed;

pub(super) const COMMAND: &str = "ltlskel.showSkeleton";

#[derive(Serialize, Deserialize)]
struct Argument {
    uri: Url,
    #[serde(flatten)]
    target: Target,
}

/// The lenses of a document, each of which runs this command.
pub(super) fn lenses(snapshot: &Snapshot, uri: &Url, session: &Session) -> Vec<CodeLens> {
    let convert = |Lens { range, title, target }| {
        let arguments = vec![json!(Argument { uri: uri.clone(), target })];
        let command = Some(Command::new(title, COMMAND.into(), Some(arguments)));
        CodeLens { range: snapshot.text.range(range), command, data: None }
    };
    let has_stepper = session.options()["stepper"] == true;
    let is_of_use = |lens: &Lens| {
        has_stepper || !lens.target.story.as_ref().is_some_and(StoryName::is_of_clash)
    };
    ltlskel_ide::lenses(&snapshot.view()).into_iter().filter(is_of_use).map(convert).collect()
}

pub(super) async fn handle(state: &State, arguments: &[Value]) -> Result<Value> {
    let Argument { uri, target } = Argument::deserialize(arguments.first().unwrap_or(&Value::Null))
        .map_err(|error| {
            Error::invalid_params(format!("expected {{uri, output?, state?, machine?}}: {error}"))
        })?;
    let (snapshot, place) = locate(state, &uri, &target).await?;
    let shown = state.skeleton_files.lock().await.show(&uri, place.output, snapshot).await;
    let (path, form) =
        shown.map_err(|error| request_failed(format!("cannot write the skeleton: {error}")))?;
    let uri = Url::from_file_path(&path)
        .map_err(|()| request_failed("the temporary folder has no URI"))?;
    let (line, length) = match place.state {
        Some(id) => (form.state_lines[id.index()], format!("state s{}", id.0).len()),
        None => (0, 0),
    };
    let range =
        Range::new(Position::new(line as u32, 0), Position::new(line as u32, length as u32));
    let location = Location { uri, range };

    // tower-lsp panics if a cancelled handler was awaiting the client, so a task does that.
    let (client, able) =
        (state.client.clone(), state.session().supports("/window/showDocument/support"));
    let params = ShowDocumentParams {
        uri: location.uri.clone(),
        external: None,
        take_focus: Some(true),
        selection: Some(range),
    };
    tokio::spawn(async move {
        if !able || client.show_document(params).await != Ok(true) {
            let message = format!("The skeleton is in {}, at line {}.", path.display(), line + 1);
            client.show_message(MessageType::INFO, message).await;
        }
    });
    Ok(json!(location))
}

/// Waits until the analysis has got as far as `target`, or has ended.
async fn locate(state: &State, uri: &Url, target: &Target) -> Result<(Snapshot, Place)> {
    let mut published = state.published.subscribe();
    loop {
        let snapshot = state.snapshot(uri).ok_or_else(|| {
            Error::invalid_params(format!("{} is not open", spelling::of(uri.as_str())))
        })?;
        let twin = state.twin(uri);
        let found = match &twin {
            Some(twin) => target.locate_in_bits(&snapshot.view(), &twin.view()),
            None => target.locate(&snapshot.view()),
        };
        if let Some(place) = found.map_err(request_failed)? {
            return Ok((twin.unwrap_or(snapshot), place));
        }
        if state.is_stopped() || published.changed().await.is_err() {
            return Err(Error::request_cancelled());
        }
    }
}
