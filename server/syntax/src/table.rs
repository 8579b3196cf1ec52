//! The operator tables of the tools whose formulas an `.ltl` text may hold.
//!
//! They follow `parsetl.yy` of Spot, `tl_parse.c` and `tl_lex.c` of Spin, and `LTLParser.g4` and
//! `LTLLexer.g4` of Owl. A table also places the operators that its tool lacks, beside their
//! nearest relatives. Prefix operators bind tightest in all of them.

use ltlskel_model::BinaryOp;

use crate::print::{groups_right, precedence};
use crate::tree::Kind;

/// Whose precedence, associativity and spellings the formulas of an `.ltl` text have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Syntax {
    #[default]
    Spot,
    /// Also that of ltl2ba, and of Acacia+, which hands its formulas to ltl2ba.
    Spin,
    /// That of Owl, the library that Strix parses with.
    Strix,
}

/// How a binary operator holds its operands.
#[derive(Clone, Copy)]
pub struct Binding {
    /// From 1; higher binds tighter.
    pub power: u8,
    pub groups_right: bool,
}

impl Binding {
    /// An earlier operator with at least this power gets the operand between the two.
    pub fn closes_from(self) -> u8 {
        self.power + u8::from(self.groups_right)
    }
}

impl Syntax {
    pub const ALL: [Syntax; 3] = [Syntax::Spot, Syntax::Spin, Syntax::Strix];

    /// The value of the flag and of the setting.
    pub fn name(self) -> &'static str {
        match self {
            Syntax::Spot => "spot",
            Syntax::Spin => "spin",
            Syntax::Strix => "strix",
        }
    }

    pub fn from_name(name: &str) -> Option<Syntax> {
        Syntax::ALL.into_iter().find(|it| it.name() == name)
    }

    pub fn tool(self) -> &'static str {
        match self {
            Syntax::Spot => "Spot",
            Syntax::Spin => "Spin",
            Syntax::Strix => "Strix",
        }
    }

    pub fn binding(self, op: BinaryOp) -> Binding {
        use BinaryOp::*;
        let (power, groups_right) = match (self, op) {
            (Syntax::Spot, _) => (precedence(op), groups_right(op)),
            (Syntax::Spin, And | Or | Xor | Implies | Iff) => (1, false),
            (Syntax::Spin, _) => (2, false),
            (Syntax::Strix, Or) => (1, false),
            (Syntax::Strix, And) => (2, false),
            (Syntax::Strix, _) => (3, true),
        };
        Binding { power, groups_right }
    }

    /// The operator or constant that `word` is in this table, and a name in the others.
    pub fn keyword(self, word: &str) -> Option<Kind> {
        Some(match (self, word) {
            (Syntax::Spin, "not") | (Syntax::Strix, "NOT") => Kind::Not,
            (Syntax::Spin, "next") => Kind::Next,
            (Syntax::Spin, "eventually") => Kind::Finally,
            (Syntax::Spin, "always") => Kind::Globally,
            (Syntax::Spin, "until" | "stronguntil") => Kind::Until,
            (Syntax::Spin, "weakuntil") => Kind::WeakUntil,
            (Syntax::Spin, "implies") | (Syntax::Strix, "IMP") => Kind::Implies,
            (Syntax::Spin, "equivalent") | (Syntax::Strix, "BIIMP") => Kind::Iff,
            (Syntax::Strix, "AND") => Kind::And,
            (Syntax::Strix, "OR") => Kind::Or,
            (Syntax::Strix, "XOR") => Kind::Xor,
            (Syntax::Strix, "tt") => Kind::True,
            (Syntax::Strix, "ff") => Kind::False,
            _ => return None,
        })
    }

    /// The table in which `word` is a keyword, if there is one.
    pub fn with_keyword(word: &str) -> Option<Syntax> {
        Syntax::ALL.into_iter().find(|it| it.keyword(word).is_some())
    }

    /// Words to end the message of an error at `word`, if another table would have read it.
    pub fn advice_on(self, word: &str) -> Option<String> {
        let other = Syntax::with_keyword(word).filter(|&it| it != self)?;
        Some(format!(
            "; `{word}` is {}'s spelling, which `--syntax {}` or the setting `syntax` reads",
            other.tool(),
            other.name()
        ))
    }
}
