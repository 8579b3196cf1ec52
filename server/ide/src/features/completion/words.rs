//! The keywords and operators, with their help.

/// The text, a few words on it, and an explanation in Markdown.
pub(super) type Word = (&'static str, &'static str, &'static str);

pub(super) const FUTURE_PREFIX: &[Word] = &[
    (
        "G",
        "always",
        "`G a`: `a` holds now and at every later step.\n\n`G[1:3] a`: at each of the steps 1 to 3 from now.",
    ),
    (
        "F",
        "eventually",
        "`F a`: `a` holds now or at some later step.\n\n`F[1:3] a`: at one of the steps 1 to 3 from now.",
    ),
    ("X", "next", "`X a`: `a` holds at the next step.\n\n`X[3] a`: three steps from now."),
];

/// What may start an operand and does not look at the future.
pub(super) const PREFIX: &[Word] = &[
    ("!", "not", "`!a`: `a` does not hold."),
    (
        "Y",
        "yesterday",
        "`Y a`: `a` held at the previous step. It is false at step 0.\n\n`Y[2] a`: two steps ago.",
    ),
    (
        "O",
        "once",
        "`O a`: `a` holds now or held at some earlier step.\n\n`O[1:3] a`: at one of the steps 1 to 3 ago.",
    ),
    (
        "H",
        "historically",
        "`H a`: `a` holds now and held at every earlier step.\n\n`H[1:3] a`: at each of the steps 1 to 3 ago.",
    ),
    ("true", "constant", "Holds at every step."),
    ("false", "constant", "Holds at no step."),
];

pub(super) const LTL_PREFIX: &[Word] =
    &[("Z", "weak yesterday", "`Z a`: `a` held at the previous step, or this is step 0.")];

pub(super) const QUANTIFIERS: &[Word] = &[
    (
        "forall",
        "for every value",
        "`forall i in 0..3: a[i]`: holds for every `i` of a range or type.",
    ),
    (
        "exists",
        "for some value",
        "`exists i in 0..3: a[i]`: holds for some `i` of a range or type.",
    ),
    (
        "count",
        "how many are true",
        "`count(a, b, c)`: how many of these Booleans are true. It takes arrays too.",
    ),
];

pub(super) const COMPARISONS: &[Word] = &[
    ("=", "equals", "`mode = idle`: both sides have the same value."),
    ("!=", "differs from", "`mode != idle`: the two sides have different values."),
    ("in", "is one of", "`mode in {idle, halted}`, or `load in 1..3`."),
];

pub(super) const IN: &[Word] = &[("in", "", "A range, a type or a list of values follows.")];

pub(super) const BOOL: &[Word] =
    &[("bool", "true or false", "The type of a signal that names no other.")];

pub(super) const FUTURE_INFIX: &[Word] = &[
    ("U", "until", "`a U b`: `b` holds now or later, and `a` at every step before that."),
    (
        "W",
        "weak until",
        "`a W b`: `a` holds at every step before the first `b`, or for ever if `b` never comes.",
    ),
    (
        "R",
        "release",
        "`a R b`: `b` holds up to and including the first `a`, or for ever if `a` never comes.",
    ),
];

pub(super) const LTL_FUTURE_INFIX: &[Word] = &[(
    "M",
    "strong release",
    "`a M b`: `b` holds up to and including the first `a`, which must come.",
)];

pub(super) const INFIX: &[Word] = &[
    ("->", "implies", "`a -> b`: if `a` holds, so does `b`."),
    ("<->", "if and only if", "`a <-> b`: both hold, or neither."),
    ("S", "since", "`a S b`: `b` holds now or held earlier, and `a` at every step after that."),
    ("T", "trigger", "`a T b`: `b` has held from the last `a` on, or always if there was none."),
];

pub(super) const LTL_INFIX: &[Word] = &[
    ("&", "and", "`a & b`: both hold."),
    ("|", "or", "`a | b`: at least one holds."),
    ("xor", "exclusive or", "`a xor b`: exactly one holds."),
];

/// In `.ltl` only.
pub(super) const OTHER_SPELLINGS: &[(&str, &str)] = &[
    ("G", "`[]` or `□`"),
    ("F", "`<>` or `◇`"),
    ("X", "`○`"),
    ("!", "`~` or `¬`"),
    ("R", "`V`"),
    ("->", "`=>` or `→`"),
    ("<->", "`<=>` or `↔`"),
    ("&", "`&&`, `*`, `/\\` or `∧`"),
    ("|", "`||`, `+`, `\\/` or `∨`"),
    ("xor", "`^` or `⊕`"),
];

pub(super) const STATEMENTS: &[Word] = &[
    ("inputs", "declare inputs", "`inputs a, b`: signals that the environment sets."),
    ("outputs", "declare outputs", "`outputs x, y`: signals that the system sets."),
    (
        "assume",
        "an assumption",
        "`assume name: formula`: what the environment promises. The name is optional.",
    ),
    (
        "guarantee",
        "a guarantee",
        "`guarantee name: formula`: what the system promises. The keyword and the name are optional.",
    ),
    (
        "assert",
        "every run satisfies it",
        "`assert name: formula`: checks that every run satisfies the formula. It is no part of the spec.",
    ),
    (
        "possible",
        "some run satisfies it",
        "`possible name: formula`: checks that some run satisfies the formula. It is no part of the spec.",
    ),
    (
        "allow open",
        "accept an open output",
        "`allow open x when condition`: `x` is open on purpose. The condition is optional.",
    ),
    (
        "param",
        "a constant",
        "`param N = 4`: a number that `--param` and the setting `params` can override.",
    ),
    ("type", "name a type", "`type Mode = {idle, busy}`, or `type Floor = 0..N-1`."),
    (
        "define",
        "name a formula or term",
        "`define heavy = load > 5`, or `define answers(a, b) = G(a -> F b)`.",
    ),
    ("timing", "mealy or moore", "Whether the outputs of a step may depend on that step's inputs."),
];

const MEALY: &str = "The outputs of a step may depend on that step's inputs.";
const MOORE: &str = "The outputs of a step depend on earlier inputs only.";

pub(super) const TIMINGS: &[Word] = &[("mealy", "the default", MEALY), ("moore", "", MOORE)];

pub(super) const ALLOWED: &[Word] = &[
    ("open", "", "`allow open x`: `x` is open on purpose."),
    (
        "constant",
        "",
        "`allow constant x`: a value of `x`, or a trigger that reads it, never occurs.",
    ),
    ("initial", "", "`allow initial x`: a rule about `x` is meant for step 0 alone."),
];

pub(super) const WHEN: &[Word] =
    &[("when", "only at some steps", "The condition speaks of inputs, now and in the past.")];

pub(super) const TLSF_PREFIX: &[Word] = &[
    ("FORALL", "big and", "`FORALL[0 <= i < n] a[i]`, or `&&[…]`: holds for every `i`."),
    ("EXISTS", "big or", "`EXISTS[0 <= i < n] a[i]`, or `||[…]`: holds for some `i`."),
    ("SUM", "big sum", "`SUM[i IN set] e`, or `+[…]`: the sum of `e` over the set."),
    ("PROD", "big product", "`PROD[i IN set] e`, or `*[…]`: the product of `e` over the set."),
    ("SIZEOF", "width of a bus", "`SIZEOF bus`: how many bits it has."),
    ("SIZE", "size of a set", "`SIZE set`, or `|set|`: how many members it has."),
    ("MIN", "least member", "`MIN set`: the least of a set of numbers."),
    ("MAX", "greatest member", "`MAX set`: the greatest of a set of numbers."),
    ("otherwise", "last case", "`otherwise : e`: the case of a definition where no other applies."),
];

pub(super) const TLSF_INFIX: &[Word] = &[
    ("&&", "and", "`a && b`: both hold."),
    ("||", "or", "`a || b`: at least one holds."),
    ("IN", "member of", "`i IN set`: `i` is a member of the set."),
    ("CUP", "union", "`s CUP t`: the members of either set."),
    ("CAP", "intersection", "`s CAP t`: the members of both sets."),
    ("SETMINUS", "difference", "`s SETMINUS t`: the members of `s` that are not in `t`."),
];

pub(super) const TOP: &[Word] = &[
    ("INFO", "section", "The title, the description and the semantics."),
    ("GLOBAL", "section", "Parameters and definitions."),
    ("MAIN", "section", "The signals, assumptions and guarantees."),
];

pub(super) const GLOBAL: &[Word] = &[
    ("PARAMETERS", "section", "Numbers that can be set from outside, such as `n = 2;`."),
    ("DEFINITIONS", "section", "Constants, functions and enumerations."),
];

pub(super) const MAIN: &[Word] = &[
    ("INPUTS", "section", "Signals that the environment sets."),
    ("OUTPUTS", "section", "Signals that the system sets."),
    ("INITIALLY", "section", "What the environment promises of step 0."),
    ("PRESET", "section", "What the system promises of step 0."),
    ("REQUIRE", "section", "What the environment promises of every step."),
    ("ASSERT", "section", "What the system promises of every step."),
    ("ASSUME", "section", "What else the environment promises."),
    ("GUARANTEE", "section", "What else the system promises."),
];

pub(super) const FIELDS: &[Word] = &[
    ("TITLE", "field", "A text in quotes."),
    ("DESCRIPTION", "field", "A text in quotes."),
    (
        "SEMANTICS",
        "field",
        "How the formulas are meant: `Mealy` or `Moore`, perhaps with `Strict`.",
    ),
    ("TARGET", "field", "The kind of machine to build: `Mealy` or `Moore`."),
    ("TAGS", "field", "Words to file the spec under."),
];

pub(super) const SEMANTICS: &[Word] = &[
    ("Mealy", "", MEALY),
    ("Moore", "", MOORE),
    ("Strict", "", "`ASSERT` must hold for as long as `REQUIRE` has held."),
];

pub(super) const ENUM: &[Word] =
    &[("enum", "enumeration", "`enum mode = IDLE: 00 BUSY: 01, 1*;` names the values of a bus.")];
