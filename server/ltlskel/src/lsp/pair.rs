//! A spec and its `.part` file, for requests that may come from either and lead to the other.

use std::fs::File;

use ltlskel_hir::{Mention, Side};
use ltlskel_syntax::{Dialect, TextSize};
use tower_lsp::lsp_types::{
    Location, OptionalVersionedTextDocumentIdentifier as Identifier, TextDocumentPositionParams,
    Url,
};

use super::document::Snapshot;
use super::parts;
use super::resource::{self, Resource};
use super::state::State;
use super::text::Text;
use crate::files;

pub(super) struct Pair {
    pub(super) snapshot: Snapshot,
    /// The file that the request is about.
    pub(super) side: Side,
    /// A file that is not open has no version.
    spec: Identifier,
    part: Identifier,
    part_text: Text,
}

impl Pair {
    pub(super) fn of(state: &State, uri: &Url) -> Option<Pair> {
        let (side, spec_uri) = match parts::is_part(uri) {
            true => (Side::Part, spec_beside(state, uri)),
            false => (Side::Spec, uri.clone()),
        };
        // An edit must fit the `.part` file as it is now, and not every client reports changes.
        state.reread(|spec, _| *spec == spec_uri);
        let (snapshot, version) = match state.snapshot(&spec_uri) {
            Some(open) => (open.clone(), Some(open.version)),
            None if side == Side::Part => (from_disk(state, &spec_uri)?, None),
            None => return None,
        };
        let part = match state.open_part_beside(&spec_uri) {
            Some((uri, version)) => Identifier::new(uri, version),
            None if side == Side::Part => Identifier { uri: uri.clone(), version: None },
            None => Identifier { uri: resource::neighbour(uri, "part"), version: None },
        };
        // The spec reads another spelling of this file, whose text may differ.
        if side == Side::Part && part.uri != *uri {
            return None;
        }
        let part_text = state.text(snapshot.source.options().part.as_deref().unwrap_or(""));
        let spec = Identifier { uri: spec_uri, version };
        Some(Pair { snapshot, side, spec, part, part_text })
    }

    /// The pair of the file that `at` lies in, and the offset there.
    pub(super) fn at(state: &State, at: &TextDocumentPositionParams) -> Option<(Pair, TextSize)> {
        let pair = Pair::of(state, &at.text_document.uri)?;
        let offset = pair.text().offset(at.position);
        Some((pair, offset))
    }

    pub(super) fn file(&self, side: Side) -> (&Identifier, &Text) {
        match side {
            Side::Spec => (&self.spec, &self.snapshot.text),
            Side::Part => (&self.part, &self.part_text),
        }
    }

    /// The text of the file that the request is about.
    pub(super) fn text(&self) -> &Text {
        self.file(self.side).1
    }

    pub(super) fn location(&self, mention: Mention) -> Location {
        let (document, text) = self.file(mention.side);
        Location::new(document.uri.clone(), text.range(mention.range))
    }
}

/// The `.ltl` file of the same name, as the client spells it if it is open.
fn spec_beside(state: &State, part: &Url) -> Url {
    let alike = resource::neighbour(part, "ltl");
    let open = state.collect(|uri, document| {
        let is_ltl = document.snapshot().source.dialect() == Dialect::Ltl;
        (is_ltl && parts::is_beside(part, uri)).then(|| uri.clone())
    });
    let rank = |uri: &Url| (*uri == alike, Resource::of(uri).has_extension("ltl"));
    open.into_iter().max_by_key(rank).unwrap_or(alike)
}

fn from_disk(state: &State, uri: &Url) -> Option<Snapshot> {
    let path = resource::path_on_disk(uri).filter(|path| path.is_file())?;
    let text = File::open(path).and_then(files::read_text).ok()?;
    Some(state.read(uri, 0, text, "").snapshot().clone())
}
