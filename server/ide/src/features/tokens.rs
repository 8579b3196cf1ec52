//! Semantic tokens: what each name stands for, and whether an output is open or fixed.

use ltlskel_hir::{Side, SymbolKind};
use ltlskel_model::OutputId;
use ltlskel_render::OutputStatus;
use ltlskel_syntax::TextRange;
use rustc_hash::FxHashMap;

use crate::View;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NameToken {
    /// Within one line.
    pub range: TextRange,
    pub kind: SymbolKind,
    pub declares: bool,
    /// For a bus, the greatest of its bits. It is `Unknown` for all that is no output.
    pub status: OutputStatus,
}

/// In the order of the text. A colour cannot be marked as stale, so only current answers count.
pub fn name_tokens(view: &View, side: Side) -> Vec<NameToken> {
    let (symbols, known) = (view.source.symbols(), statuses(view));
    let mut declared = vec![OutputStatus::Unknown; symbols.list.len()];
    for mention in symbols.mentions.iter().filter(|it| it.declares) {
        if let Some(&status) = known.get(&(mention.side, mention.range)) {
            declared[mention.symbol] = status;
        }
    }
    let tokens = symbols.on(side).map(|(mention, symbol)| NameToken {
        range: mention.range,
        kind: symbol.kind,
        declares: mention.declares,
        status: *known.get(&(side, mention.range)).unwrap_or(&declared[mention.symbol]),
    });
    tokens.collect()
}

/// For each place that mentions outputs. `g[0]` mentions one bit of its bus, and `g` all.
fn statuses(view: &View) -> FxHashMap<(Side, TextRange), OutputStatus> {
    let mut known = FxHashMap::default();
    let Some(answers) = view.current() else { return known };
    for (index, source) in view.map().outputs.iter().enumerate() {
        let status = answers.status_of(OutputId::new(index));
        let in_spec = source.uses.iter().chain(&source.declaration).map(|&it| (Side::Spec, it));
        for place in in_spec.chain(source.part_declaration.map(|it| (Side::Part, it))) {
            let all = known.entry(place).or_insert(status);
            *all = status.max(*all);
        }
    }
    known
}
