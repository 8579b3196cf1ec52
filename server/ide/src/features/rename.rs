//! Renaming.
//!
//! A new name can change how other words are read: it may be caught by a variable, start a
//! statement as a keyword, or turn `Fa` from `F a` into a signal. Rather than list such cases, the
//! renamed text is read again, and every name in it must stand for what it stood for before.

use ltlskel_hir::{Mention, Options, Side, Symbol, SymbolKind, fits_part};
use ltlskel_model::Spec;
use ltlskel_render::Lines;
use ltlskel_render::words::{clip, code};
use ltlskel_syntax::{
    Code, Dialect, Kind, Problem, Severity, TextEdit, TextSize, meant_name, spellings,
};

use crate::Source;
use crate::features::declaration::noun;

/// Each list is in the order of its text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Renaming {
    pub spec: Vec<TextEdit>,
    pub part: Vec<TextEdit>,
}

fn shown(name: &str) -> String {
    code(&clip(name, 60))
}

/// The name at `offset` and what it stands for, or why it cannot be renamed.
pub fn prepare_rename(
    source: &Source,
    side: Side,
    offset: TextSize,
) -> Result<(Mention, &Symbol), String> {
    let symbols = source.symbols();
    let mention = symbols.at(side, offset).ok_or(match side {
        Side::Spec => "there is no declared name here",
        Side::Part => "there is no name here that the spec takes from this file",
    })?;
    let (symbol, options) = (&symbols.list[mention.symbol], source.options());
    if let Some(import) = symbol.import() {
        let (name, file) = (shown(&symbol.name), shown(&import.shown));
        return Err(format!("{name} is declared in {file}, which other specs may import too"));
    }
    if let Some(file) = symbol.declaration.as_ref().and_then(|it| it.used_in.as_ref()) {
        let (name, file) = (shown(&symbol.name), shown(file));
        return Err(format!("{name} is used in {file}, which a rename cannot change"));
    }
    let is_declared = symbols.mentions_of(mention.symbol).any(|it| it.declares);
    let lists = |names: &Option<Vec<String>>| {
        !is_declared && names.iter().flatten().any(|it| meant_name(it) == symbol.name)
    };
    let setting = match symbol.kind {
        SymbolKind::Input if lists(&options.ins) => "ins",
        SymbolKind::Output if lists(&options.outs) => "outs",
        SymbolKind::Parameter if options.params.iter().any(|it| it.0 == symbol.name) => "params",
        _ => return Ok((mention, symbol)),
    };
    Err(format!(
        "{} is named in the setting `{setting}`, which a rename cannot change",
        shown(&symbol.name)
    ))
}

pub fn rename(
    source: &Source,
    side: Side,
    offset: TextSize,
    typed: &str,
) -> Result<Renaming, String> {
    let (mention, symbol) = prepare_rename(source, side, offset)?;
    let name = meant_name(typed);
    if name == symbol.name {
        return Ok(Renaming::default());
    }
    check_name(source, mention.symbol, &name)?;
    check_readable(source, &symbol.name)?;
    let language = if source.dialect() == Dialect::Spectra { "Spectra" } else { "TLSF" };
    let mut refusal = format!("{} cannot be a name in {language}", shown(&name));
    for spelling in spellings(&name, source.dialect(), source.document.syntax()) {
        let renaming = edits(source, mention.symbol, &name, &spelling);
        match check_meaning(source, mention.symbol, &name, &renaming) {
            Ok(()) => return Ok(renaming),
            Err(harm) => refusal = format!("the name {} would {harm}", shown(&name)),
        }
    }
    Err(refusal)
}

fn check_name(source: &Source, symbol: usize, name: &str) -> Result<(), String> {
    let symbols = source.symbols();
    if name.is_empty() || name.contains(char::is_control) {
        return Err("a name must be one line of text".into());
    }
    if symbols.mentions_of(symbol).any(|it| it.side == Side::Part) && !fits_part(name) {
        return Err(format!("a `.part` file cannot hold the name {}", shown(name)));
    }
    let own = &symbols.list[symbol];
    let is_rival = |other: &&Symbol| match (own.scope, other.scope) {
        (None, None) => {
            (own.kind == SymbolKind::Label) == (other.kind == SymbolKind::Label)
                && own.namespace() == other.namespace()
        }
        (Some(a), Some(b)) => a.end() == b.end(),
        _ => false,
    };
    match symbols.list.iter().filter(is_rival).find(|it| it.name == name) {
        Some(rival) => {
            let place = rival.import().map(|it| format!(", in {}", shown(&it.shown)));
            let place = place.unwrap_or_default();
            Err(format!("the {} {} exists already{place}", noun(rival), shown(name)))
        }
        None => Ok(()),
    }
}

/// A quotation or comment that is never closed may hide uses, which would be left behind.
fn check_readable(source: &Source, name: &str) -> Result<(), String> {
    let (text, elements) = (source.text(), source.document.elements());
    let hidden =
        elements.iter().find(|it| it.kind == Kind::Unknown && text[it.range].contains(name));
    hidden.map_or(Ok(()), |token| {
        let line = Lines::new(text).of(token.range.start()) + 1;
        Err(format!("the error on line {line} may hide uses of {}; mend it first", shown(name)))
    })
}

fn edits(source: &Source, symbol: usize, name: &str, spelling: &str) -> Renaming {
    let mut renaming = Renaming::default();
    for Mention { side, range, .. } in source.symbols().mentions_of(symbol) {
        if side == Side::Part {
            renaming.part.push(TextEdit { range, text: name.into() });
            continue;
        }
        // Left glued to its operators, as in `GFa`, the new name might split in another place.
        let before = &source.text()[..range.start().into()];
        let is_glued = source.dialect() == Dialect::Ltl && before.ends_with(char::is_alphanumeric);
        let space = if is_glued { " " } else { "" };
        renaming.spec.push(TextEdit { range, text: format!("{space}{spelling}") });
    }
    renaming
}

/// The error finishes the sentence "the name would …".
fn check_meaning(
    old: &Source,
    symbol: usize,
    name: &str,
    renaming: &Renaming,
) -> Result<(), String> {
    let part = old.options().part.as_ref().map(|text| TextEdit::apply(&renaming.part, text));
    let options = Options { part, ..old.options().clone() };
    let new = Source::new(TextEdit::apply(&renaming.spec, old.text()), old.dialect(), options);
    let mut edits = renaming.spec.iter();
    let (mut added, mut removed) = (TextSize::default(), TextSize::default());
    for (mention, was) in old.symbols().on(Side::Spec) {
        let is_renamed = mention.symbol == symbol;
        if is_renamed && let Some(edit) = edits.next() {
            (added, removed) = (TextSize::of(&edit.text) + added, edit.range.len() + removed);
        }
        let last_byte = mention.range.end() + added - removed - TextSize::new(1);
        let is_same = new.symbols().at(Side::Spec, last_byte).is_some_and(|it| {
            let is = &new.symbols().list[it.symbol];
            let wanted = if is_renamed { name } else { &was.name };
            it.symbol == mention.symbol && is.kind == was.kind && is.name == wanted
        });
        if !is_same {
            let line = Lines::new(old.text()).of(mention.range.start()) + 1;
            return Err(format!("change what {} means on line {line}", shown(&was.name)));
        }
    }
    // The name may take over words that stood for nothing, but no constant such as `True`.
    let is_incomplete = old.reading().problems.iter().any(|it| it.code == Code::UndeclaredSignal);
    if !is_incomplete && new.symbols().mentions.len() != old.symbols().mentions.len() {
        return Err("take over a word that now means something else".into());
    }
    if let Some(error) = new_error(old, &new) {
        return Err(format!("cause an error: {}", error.message));
    }
    // The symbols do not tell what the names in imported files stand for, but the spec does.
    if old.dialect() == Dialect::Spectra
        && let (Some(before), Some(after)) = (old.spec(), new.spec())
        && !has_same_formulas(before, after)
    {
        return Err("change what the spec means".into());
    }
    Ok(())
}

/// Formulas refer to signals and values by position, so no name has a part in this.
fn has_same_formulas(a: &Spec, b: &Spec) -> bool {
    (&a.formulas, &a.statements, &a.scopes, &a.allows, &a.claims)
        == (&b.formulas, &b.statements, &b.scopes, &b.allows, &b.claims)
}

fn new_error<'a>(old: &Source, new: &'a Source) -> Option<&'a Problem> {
    let errors = |source: &Source, code| {
        source.reading().problems.iter().filter(|it| it.code == code).count()
    };
    let mut found = new.reading().problems.iter().filter(|it| it.severity == Severity::Error);
    found.find(|it| errors(new, it.code) > errors(old, it.code))
}
