//! The symbols of a TLSF text.
//!
//! A broken entry still holds the nodes that were finished before its error, so it is read in the
//! same way as a whole one.

use ltlskel_syntax::Dialect;
use ltlskel_syntax::ast::{sections, title};
use ltlskel_syntax::directive::directives;
use ltlskel_syntax::tree::{Kind, View};

use crate::scopes::Resolver;
use crate::symbols::{SymbolKind, Symbols};

pub(crate) fn symbols(top: &[View], text: &str) -> Symbols {
    let comments = directives(text, Dialect::Tlsf);
    let mut resolver = resolve_all(top, |section| section != "INFO");
    for directive in comments.iter().filter_map(|it| it.node().ok()) {
        if let Some(name) = directive.child(Kind::Label).and_then(|it| it.child(Kind::Name)) {
            let symbol =
                resolver.symbols.add(name.text(), SymbolKind::Label, Some(directive.range));
            resolver.symbols.mention(symbol, name.range, true);
        }
        resolver.resolve(directive, false);
    }
    resolver.symbols.sorted()
}

/// The names in parameters and definitions that nothing declares.
pub(super) fn undeclared_in_definitions<'a>(top: &[View<'a>]) -> Vec<View<'a>> {
    resolve_all(top, defines).unresolved
}

/// Declares all names, and resolves those in the sections that `is_wanted` accepts.
fn resolve_all<'a>(top: &[View<'a>], is_wanted: fn(&str) -> bool) -> Resolver<'a> {
    let sections = sections(top);
    let entries = |wanted: fn(&str) -> bool| {
        let sections = sections.iter().filter(move |&&it| wanted(title(it)));
        sections.flat_map(|&it| it.children().map(move |entry| (title(it), entry)))
    };
    let mut resolver = Resolver::for_tlsf();
    for (section, entry) in entries(defines) {
        resolver.define(entry, section == "PARAMETERS");
    }
    for (section, entry) in entries(|it| matches!(it, "INPUTS" | "OUTPUTS")) {
        let kind = if section == "INPUTS" { SymbolKind::Input } else { SymbolKind::Output };
        resolver.declare(entry, kind);
    }
    let stray = top.iter().map(|&it| ("", it));
    for (section, entry) in entries(is_wanted).chain(stray) {
        if entry.kind() != Kind::Section {
            resolver.resolve(entry, defines(section));
        }
    }
    resolver
}

pub(super) fn defines(section: &str) -> bool {
    matches!(section, "PARAMETERS" | "DEFINITIONS")
}

impl<'a> Resolver<'a> {
    fn define(&mut self, entry: View<'a>, is_parameter: bool) {
        let Some(&name) = self.names_until(entry, Kind::Equals).first() else { return };
        if entry.children().next().is_some_and(|it| it.kind() == Kind::Keyword) {
            self.add_global(name, SymbolKind::Enumeration, entry.range);
            for case in entry.children().filter(|it| it.kind() == Kind::Case) {
                let Some(value) = case.child(Kind::Name) else { continue };
                self.add_global(value, SymbolKind::EnumerationValue, case.range);
            }
        } else {
            let kind = if is_parameter { SymbolKind::Parameter } else { SymbolKind::Definition };
            self.add_global(name, kind, entry.range);
        }
    }

    /// Where a `;` is missing, one entry declares several signals.
    fn declare(&mut self, entry: View<'a>, kind: SymbolKind) {
        for name in self.names_until(entry, Kind::LeftBracket) {
            if self.kind_of(name) != Some(SymbolKind::Enumeration) {
                self.add_global(name, kind, entry.range);
            }
        }
    }
}
