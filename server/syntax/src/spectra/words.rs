//! Spectra's keywords, in all their spellings.

use crate::tree::Kind;

/// When a constraint must hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modality {
    /// `ini`, or no keyword.
    Initial,
    /// `G`: at each transition, of which the present step is the one being left.
    Transition,
    /// `alw`
    Always,
    /// `GF`
    Justice,
}

pub fn modality(word: &str) -> Option<Modality> {
    Some(match word {
        "ini" | "initially" => Modality::Initial,
        "G" | "trans" => Modality::Transition,
        "alw" | "always" => Modality::Always,
        "GF" | "alwEv" | "alwaysEventually" => Modality::Justice,
        _ => return None,
    })
}

/// The words that start a declaration, each with the node that it makes.
pub const DECLARATIONS: [(&str, Kind); 26] = [
    ("import", Kind::Import),
    ("spec", Kind::Module),
    ("module", Kind::Module),
    ("env", Kind::Inputs),
    ("envvar", Kind::Inputs),
    ("input", Kind::Inputs),
    ("in", Kind::Inputs),
    ("sys", Kind::Outputs),
    ("sysvar", Kind::Outputs),
    ("output", Kind::Outputs),
    ("out", Kind::Outputs),
    ("aux", Kind::Auxiliary),
    ("auxvar", Kind::Auxiliary),
    ("type", Kind::TypeDefinition),
    ("define", Kind::Definition),
    ("predicate", Kind::Predicate),
    ("pattern", Kind::Pattern),
    ("monitor", Kind::Monitor),
    ("counter", Kind::Counter),
    ("weight", Kind::Weight),
    ("regexp", Kind::RegexDefinition),
    ("regtest", Kind::RegexTest),
    ("asm", Kind::Assumption),
    ("assumption", Kind::Assumption),
    ("gar", Kind::Guarantee),
    ("guarantee", Kind::Guarantee),
];

pub fn declaration(word: &str) -> Option<Kind> {
    DECLARATIONS.iter().find(|it| it.0 == word).map(|it| it.1)
}

pub fn starts_declaration(word: &str) -> bool {
    declaration(word).is_some()
}

/// The functions of a whole array, without their dot.
pub const AGGREGATES: [&str; 6] = ["all", "any", "sum", "prod", "min", "max"];

pub(super) fn prefix_operator(word: &str) -> Option<Kind> {
    Some(match word {
        "next" => Kind::Next,
        "Y" | "PREV" => Kind::Yesterday,
        "H" | "HISTORICALLY" => Kind::Historically,
        "O" | "ONCE" => Kind::Once,
        _ => return None,
    })
}

pub(super) fn infix_operator(word: &str) -> Option<Kind> {
    Some(match word {
        "S" | "SINCE" => Kind::Since,
        "T" | "TRIGGERED" => Kind::Trigger,
        "mod" => Kind::Modulo,
        "and" => Kind::And,
        "or" => Kind::Or,
        "xor" => Kind::Xor,
        "iff" => Kind::Iff,
        "implies" => Kind::Implies,
        _ => return None,
    })
}

pub(super) fn constant(word: &str) -> Option<Kind> {
    match word {
        "true" | "TRUE" => Some(Kind::True),
        "false" | "FALSE" => Some(Kind::False),
        _ => None,
    }
}

/// Whether today's Spectra would not take `word` for a name.
pub fn is_reserved(word: &str) -> bool {
    const OTHERS: [&str; 11] =
        ["boolean", "Int", "var", "forall", "exists", "not", "trig", "GE", "GEF", "keep", "modulo"];
    OTHERS.contains(&word)
        || modality(word).is_some()
        || declaration(word).or(prefix_operator(word)).or(infix_operator(word)).is_some()
        || constant(word).is_some()
}
