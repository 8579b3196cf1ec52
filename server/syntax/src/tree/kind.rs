//! The kinds of tokens and nodes.

use ltlskel_model::{BinaryOp, UnaryOp};

macro_rules! kinds {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        /// All spellings of an operator have one kind.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Kind {
            $($(#[$doc])* $name,)*
        }

        const KINDS: &[Kind] = &[$(Kind::$name,)*];
    };
}

kinds! {
    Blank,
    Comment,
    /// A character that has no meaning, or a comment or quotation that does not end.
    Unknown,
    /// Follows the last token, and is in no tree.
    End,
    Name,
    Quoted,
    Number,
    Keyword,
    True,
    False,
    LeftParen,
    RightParen,
    LeftBracket,
    RightBracket,
    LeftBrace,
    RightBrace,
    Comma,
    Colon,
    Semicolon,
    Dots,
    Equals,
    Dollar,
    Not,
    Next,
    Finally,
    Globally,
    Yesterday,
    Historically,
    Once,
    /// `Z`, which is `Y` but true at step 0.
    WeakYesterday,
    /// The bar of `c̅`, which negates what it follows.
    Overline,
    /// Several prefix operators in one word, such as `GF`.
    Prefixes,
    And,
    Or,
    Xor,
    Implies,
    Iff,
    Until,
    WeakUntil,
    Release,
    StrongRelease,
    Since,
    Trigger,
    /// The `'` of `x'`.
    Prime,
    Plus,
    Minus,
    Times,
    Divide,
    Modulo,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    In,
    // These tokens are TLSF's alone.
    Union,
    Intersection,
    Difference,
    Size,
    SizeOf,
    Min,
    Max,
    Bar,
    /// `~`
    Matches,
    // These tokens are Spectra's alone.
    /// `:=`
    Assign,
    Dot,
    Question,
    /// `~`, the complement of a regular expression.
    Complement,
    /// `|=>`
    Obliges,
    /// `not in`
    NotIn,
    /// `.all`, `.any`, `.sum`, `.prod`, `.min` or `.max`
    Aggregate,

    File,
    /// Tokens that the parser skipped.
    Error,
    Inputs,
    Outputs,
    Timing,
    Assumption,
    Guarantee,
    Allow,
    /// `assert` or `possible`, perhaps a `Label`, and a formula.
    Claim,
    /// `[spec_unit name]`
    Unit,
    GroupOrder,
    /// `name:`
    Label,
    Parenthesized,
    /// An operator, perhaps a `Bound`, and the operand.
    Prefix,
    /// `[3]` or `[1..3]`
    Bound,
    Binary,
    /// `x'` or `x̅`
    Postfix,
    /// `lo..hi`
    Range,
    /// `forall` or `exists`, its `Binder`s, and the body.
    Quantifier,
    /// `i, j in 0..3`
    Binder,
    /// `param N = 4`
    Parameter,
    /// `type Mode = {idle, busy}`
    TypeDefinition,
    /// `define …`, or a TLSF parameter, constant or function.
    Definition,
    Enumeration,
    /// The body of a definition. In TLSF, also `guard : value`, or `NAME: bits` in an enumeration.
    Case,
    /// A signal with its size or type. In `.ltl`, one that has neither is only a name.
    Declaration,
    Call,
    Index,
    Set,
    // These nodes are TLSF's alone.
    /// `NAME { … }`
    Section,
    /// An entry of `INFO`.
    Field,
    Bits,
    /// A formula in a section.
    Entry,
    /// `|set|`
    Cardinality,
    // These nodes are Spectra's alone. It also has `Entry`, for a constraint with its keyword.
    Import,
    /// `spec Name`
    Module,
    /// An `aux` variable, or a `var` of a pattern.
    Auxiliary,
    /// `boolean`, `Int(0..3)`, an `Enumeration` or a name, and then a `Bound` for each dimension.
    Type,
    Predicate,
    Pattern,
    Monitor,
    Counter,
    Weight,
    /// A guarantee with `GE` or `GEF`.
    Existential,
    /// `regtest …`
    RegexTest,
    /// `regexp name := …`
    RegexDefinition,
    /// A row of regular expressions, with `&`, `|` or nothing between them.
    Regex,
    /// `[formula]`, which matches one step.
    Step,
    /// A regular expression, and `*`, `+`, `?` or a `Bound`.
    Repetition,
    /// `trig Regex |=> Regex`
    TriggerRule,
}

impl From<Kind> for rowan::SyntaxKind {
    fn from(kind: Kind) -> Self {
        rowan::SyntaxKind(kind as u16)
    }
}

impl From<rowan::SyntaxKind> for Kind {
    fn from(raw: rowan::SyntaxKind) -> Self {
        KINDS[usize::from(raw.0)]
    }
}

impl Kind {
    pub fn is_trivia(self) -> bool {
        matches!(self, Kind::Blank | Kind::Comment)
    }

    /// The operator that a word stands for where it is not a name.
    pub fn of_word(word: &str) -> Option<Kind> {
        Some(match word {
            "X" | "Ⓧ" => Kind::Next,
            "F" => Kind::Finally,
            "G" => Kind::Globally,
            "Y" => Kind::Yesterday,
            "H" => Kind::Historically,
            "O" => Kind::Once,
            "U" => Kind::Until,
            "W" => Kind::WeakUntil,
            "R" | "V" => Kind::Release,
            "M" => Kind::StrongRelease,
            "S" => Kind::Since,
            "xor" => Kind::Xor,
            _ => return None,
        })
    }

    pub fn unary_op(self) -> Option<UnaryOp> {
        Some(match self {
            Kind::Not => UnaryOp::Not,
            Kind::Next => UnaryOp::Next,
            Kind::Finally => UnaryOp::Finally,
            Kind::Globally => UnaryOp::Globally,
            Kind::Yesterday => UnaryOp::Yesterday,
            Kind::Historically => UnaryOp::Historically,
            Kind::Once => UnaryOp::Once,
            _ => return None,
        })
    }

    /// Whether it is one of `= == != < <= > >= in`.
    pub fn is_comparison(self) -> bool {
        use Kind::*;
        matches!(self, Equals | Equal | Unequal | Less | AtMost | Greater | AtLeast | In)
    }

    pub fn is_arithmetic(self) -> bool {
        matches!(self, Kind::Plus | Kind::Minus | Kind::Times | Kind::Divide | Kind::Modulo)
    }

    /// The operator whose precedence this one has.
    pub fn binds_like(self) -> Option<BinaryOp> {
        if self == Kind::Trigger { Some(BinaryOp::Since) } else { self.binary_op() }
    }

    pub fn binary_op(self) -> Option<BinaryOp> {
        Some(match self {
            Kind::And => BinaryOp::And,
            Kind::Or => BinaryOp::Or,
            Kind::Xor => BinaryOp::Xor,
            Kind::Implies => BinaryOp::Implies,
            Kind::Iff => BinaryOp::Iff,
            Kind::Until => BinaryOp::Until,
            Kind::WeakUntil => BinaryOp::WeakUntil,
            Kind::Release => BinaryOp::Release,
            Kind::StrongRelease => BinaryOp::StrongRelease,
            Kind::Since => BinaryOp::Since,
            _ => return None,
        })
    }
}
