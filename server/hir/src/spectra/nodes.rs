//! Accessors for the nodes of Spectra's declarations.
//!
//! A broken declaration is an `Error` node. It still starts with its keyword and holds the nodes that
//! were finished before the error, so it is read in much the same way as a whole one.

use ltlskel_syntax::ast::{expressions, title};
use ltlskel_syntax::spectra::words::{self, Modality};
use ltlskel_syntax::tree::{Kind, View};

pub(super) fn children_of(node: View<'_>, kind: Kind) -> impl Iterator<Item = View<'_>> {
    node.children().filter(move |it| it.kind() == kind)
}

/// The name that a declaration declares. The name of a constraint is only a label.
pub(super) fn declared_name(node: View<'_>) -> Option<View<'_>> {
    use Kind::*;
    match node.kind() {
        Inputs | Outputs | Auxiliary | Monitor | Counter => node.child(Declaration)?.child(Name),
        Definition | TypeDefinition | RegexDefinition | Predicate | Pattern => node.child(Name),
        _ => None,
    }
}

/// The kind of a declaration, or the kind that a broken one was meant to have.
pub(super) fn meant_kind(node: View) -> Kind {
    if node.kind() != Kind::Error {
        return node.kind();
    }
    let starts_with_name = node.children().next().is_some_and(|it| it.kind() == Kind::Name);
    if starts_with_name && node.child(Kind::Assign).is_some() {
        return Kind::Definition;
    }
    words::declaration(title(node)).unwrap_or(Kind::Error)
}

pub(super) fn declares_signal(kind: Kind) -> bool {
    use Kind::*;
    matches!(kind, Inputs | Outputs | Auxiliary | Monitor | Counter)
}

/// The name that a declaration declares, even if it is broken.
pub(super) fn meant_name(node: View<'_>) -> Option<View<'_>> {
    if node.kind() != Kind::Error {
        return declared_name(node);
    }
    let mut rest = node.children().skip_while(|it| it.kind() == Kind::Keyword);
    let name = match (meant_kind(node), rest.next()?) {
        (kind, first) if !declares_signal(kind) => first,
        (_, first) if first.kind() == Kind::Declaration => first.child(Kind::Name)?,
        (_, first) if first.kind() == Kind::Type => rest.next()?,
        (Kind::Counter, first) => first,
        _ => return None,
    };
    (name.kind() == Kind::Name).then_some(name)
}

pub(super) fn label(node: View<'_>) -> Option<View<'_>> {
    node.child(Kind::Label)?.child(Kind::Name)
}

/// The `Declaration`s of the parameters of a predicate, a pattern or a constraint.
pub(super) fn parameters(node: View<'_>) -> impl Iterator<Item = View<'_>> {
    let has_some = !declares_signal(meant_kind(node));
    children_of(node, Kind::Declaration).filter(move |_| has_some)
}

pub(super) fn parameter_names(node: View<'_>) -> impl Iterator<Item = View<'_>> {
    parameters(node).filter_map(|it| it.child(Kind::Name))
}

/// All names that only `node` can see: its parameters, and a pattern's variables with their values.
pub(super) fn local_names(node: View<'_>) -> impl Iterator<Item = View<'_>> {
    let variables = children_of(node, Kind::Auxiliary);
    let own = variables.flat_map(|variable| {
        let values = enumerations(variable).flat_map(|it| children_of(it, Kind::Name));
        declared_name(variable).into_iter().chain(values)
    });
    parameter_names(node).chain(own)
}

pub(super) fn enumerations(node: View<'_>) -> impl Iterator<Item = View<'_>> {
    node.descendants().filter(|it| it.kind() == Kind::Enumeration)
}

/// The enumerations of a declaration whose values the whole file can see.
pub(super) fn global_enumerations(node: View<'_>) -> impl Iterator<Item = View<'_>> {
    (meant_kind(node) != Kind::Pattern).then(|| enumerations(node)).into_iter().flatten()
}

pub(super) fn modality(entry: View) -> Modality {
    words::modality(title(entry)).unwrap_or(Modality::Initial)
}

/// The first expression in `node`, which the grammar guarantees.
pub(super) fn body(node: View<'_>) -> View<'_> {
    expressions(node).next().unwrap_or(node)
}
