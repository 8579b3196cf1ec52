//! The sizes past which a text is refused. `docs/reference/formats.md` lists them for users.

/// The largest text, in bytes.
pub const MAX_BYTES: usize = 16 << 20;

/// How deep brackets may nest, how many operators may nest between two brackets, and how far a
/// bounded operator may count.
pub const MAX_DEPTH: usize = 20_000;

/// How many operators the bounded forms of one text may expand to, and how many statements its
/// units and implications.
pub const MAX_EXPANSION: usize = 1_000_000;

/// How many problems of each severity are reported.
pub const MAX_PROBLEMS: usize = 100;

/// How many steps the definitions, quantifiers, sets and arithmetic of a text may take to expand.
pub const MAX_STEPS: usize = 5_000_000;

/// How many signals the arrays and buses of a text may bring it to.
pub const MAX_SIGNALS: usize = 100_000;

/// How many values an enumeration may have.
pub const MAX_ENUMERATION: usize = 4096;

/// How many files a Spectra text may import, those of its imports included.
pub const MAX_IMPORTS: usize = 64;

/// How deep regular expressions may nest, also by way of their names.
pub const MAX_REGEX_DEPTH: usize = 64;

/// How many states the automaton of a trigger may have.
pub const MAX_TRIGGER_STATES: usize = 4096;

/// How many signals a `.part` file may declare.
pub const MAX_PART_SIGNALS: usize = 1_000_000;

/// After this many syntax errors the parser gives up, and the rest of the text is one token. It is
/// well above `MAX_PROBLEMS`, so that no error is lost that would have been reported.
pub const MAX_SYNTAX_ERRORS: usize = 1000;

/// How many of the tokens that are skipped after one error go into the tree one by one. The others
/// become a single token.
pub const MAX_SKIPPED_IN_TREE: usize = 500;

/// The parser also gives up if it finds no place to go on within this many tokens after an error.
pub const MAX_SKIPPED: usize = 8000;
