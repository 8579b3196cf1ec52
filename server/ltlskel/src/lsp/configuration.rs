//! Gets the settings from the client, and asks to be told when they change.

use std::sync::Arc;

use serde_json::{Value, json};
use tower_lsp::lsp_types::{ConfigurationItem, MessageType, Registration};

use super::settings::{SECTION, Settings};
use super::state::State;

/// Asks the client to report changes of `.part` and `.spectra` files on disk, and of the settings.
/// If it declines the first, they show at the spec's next edit.
pub(super) fn register_watchers(state: &State) {
    let mut registrations = Vec::new();
    if state.session().supports("/workspace/didChangeWatchedFiles/dynamicRegistration") {
        let watchers = ["**/*.part", "**/*.spectra"].map(|it| json!({"globPattern": it}));
        registrations.push(Registration {
            id: "files".into(),
            method: "workspace/didChangeWatchedFiles".into(),
            register_options: Some(json!({"watchers": watchers})),
        });
    }
    if ["/workspace/configuration", "/workspace/didChangeConfiguration/dynamicRegistration"]
        .iter()
        .all(|path| state.session().supports(path))
    {
        registrations.push(Registration {
            id: "settings".into(),
            method: "workspace/didChangeConfiguration".into(),
            register_options: Some(json!({"section": SECTION})),
        });
    }
    if !registrations.is_empty() {
        let client = state.client.clone();
        tokio::spawn(async move { client.register_capability(registrations).await });
    }
}

pub(super) fn fetch(state: &Arc<State>) {
    if !state.session().supports("/workspace/configuration") {
        return;
    }
    let state = state.clone();
    tokio::spawn(async move {
        let item = ConfigurationItem { scope_uri: None, section: Some(SECTION.into()) };
        let sections = state.client.configuration(vec![item]).await.unwrap_or_default();
        if let Some(section) = sections.first().filter(|section| section.is_object()) {
            apply(&state, section);
        }
    });
}

/// Lays `json` over the initialization options, and complains of what cannot be used.
pub(super) fn apply(state: &State, json: &Value) {
    let mut settings = Settings::default();
    settings.read(state.session().options());
    complain(state, settings.read(json));
    state.configure(settings);
}

pub(super) fn complain(state: &State, complaints: Vec<String>) {
    for complaint in complaints {
        let client = state.client.clone();
        tokio::spawn(async move { client.show_message(MessageType::WARNING, complaint).await });
    }
}
