//! Spectra's keywords and operators in today's spelling, with their help.

use crate::features::completion::words::Word;

pub(super) const DECLARATIONS: &[Word] = &[
    ("env", "declare an input", "`env boolean request;`: a variable that the environment sets."),
    ("sys", "declare an output", "`sys Int(0..3) floor;`: a variable that the system sets."),
    (
        "asm",
        "an assumption",
        "`asm name: alwEv ready;`: what the environment promises. The name is optional.",
    ),
    (
        "gar",
        "a guarantee",
        "`gar name: alw a -> b;`: what the system promises. The name is optional.",
    ),
    ("define", "name an expression", "`define heavy := load > 5;`"),
    ("type", "name a type", "`type Mode = {IDLE, BUSY};`, or `type Floor = Int(0..3);`."),
    ("predicate", "an expression with parameters", "`predicate rises(boolean a): !a & next(a);`"),
    (
        "pattern",
        "constraints with parameters",
        "`pattern name(a, b) { … }`: an `asm` or a `gar` can then be `name(x, y)`.",
    ),
    (
        "monitor",
        "a variable with its rules",
        "`monitor boolean seen { ini !seen; alw next(seen) <-> seen | a; }`",
    ),
    (
        "counter",
        "a number with its rules",
        "`counter cars(0..9) { cars = 0; inc: enters; overflow: keep; }`",
    ),
    (
        "aux",
        "declare an auxiliary variable",
        "`aux boolean waiting;`: the system sets it, for its own use.",
    ),
    ("regexp", "name a regular expression", "`regexp twice := [a][a];`"),
    (
        "import",
        "use another file",
        "`import \"patterns.spectra\"`: brings its definitions, but no variables or constraints.",
    ),
    ("spec", "name the spec", "`spec Lift`"),
];

pub(super) const MODALITIES: &[Word] = &[
    ("ini", "at step 0", "`ini a`: `a` holds at step 0. So does a constraint without a keyword."),
    ("alw", "always", "`alw a`: `a` holds at every step. It may use `next`."),
    ("alwEv", "infinitely often", "`alwEv a`: `a` holds at infinitely many steps."),
    (
        "G",
        "at each transition",
        "`G a`: `a` holds at every step. Unlike with `alw`, a breach counts only once the step is left.",
    ),
    ("GF", "infinitely often", "`GF a` is the older spelling of `alwEv a`."),
];

pub(super) const TRIGGER: &[Word] = &[(
    "trig",
    "a trigger",
    "`trig [true]*[a] |=> [!b]*[b]`: a match of the first regular expression is followed by one of the second.",
)];

pub(super) const VAR: &[Word] = &[(
    "var",
    "declare a variable",
    "`var boolean waiting;`: each use of the pattern gets its own.",
)];

pub(super) const COUNTER_RULES: &[Word] = &[
    ("inc:", "count up", "`inc: a;`: after a step with `a`, the counter is one more."),
    ("dec:", "count down", "`dec: a;`: after a step with `a`, the counter is one less."),
    (
        "reset:",
        "start again",
        "`reset: a;`: after a step with `a`, the counter has its least value.",
    ),
    ("overflow:", "past the greatest value", "What `inc` does at the greatest value."),
    ("underflow:", "past the least value", "What `dec` does at the least value."),
];

pub(super) const OVERFLOWS: &[Word] = &[
    ("keep", "stay", "The counter keeps its value."),
    ("modulo", "wrap around", "The counter goes on from the other end of its range."),
    ("false", "the default", "The system must not let it happen."),
];

pub(super) const TYPES: &[Word] = &[
    ("boolean", "true or false", "`boolean[4]` is an array of them."),
    ("Int", "a range", "`Int(0..3)`: the numbers from 0 to 3."),
];

pub(super) const AGGREGATES: &[Word] = &[
    ("all", "every element", "`a.all`: every element of the Boolean array `a` is true."),
    ("any", "some element", "`a.any`: at least one element of the Boolean array `a` is true."),
    ("sum", "the sum", "`a.sum`: the sum of the elements of the array `a`."),
    ("prod", "the product", "`a.prod`: the product of the elements of the array `a`."),
    ("min", "the least element", "`a.min`: the least element of the array `a`."),
    ("max", "the greatest element", "`a.max`: the greatest element of the array `a`."),
];

pub(super) const PREFIX: &[Word] = &[
    ("next", "at the next step", "`next(a)`: the value of `a` at the next step. It does not nest."),
    (
        "PREV",
        "at the previous step",
        "`PREV(a)`, or `Y(a)`: `a` held at the previous step. It is false at step 0.",
    ),
    ("ONCE", "now or earlier", "`ONCE(a)`, or `O(a)`: `a` holds now or held at some earlier step."),
    (
        "HISTORICALLY",
        "so far",
        "`HISTORICALLY(a)`, or `H(a)`: `a` holds now and held at every earlier step.",
    ),
    (
        "forall",
        "for every value",
        "`forall i in Int(0..3). a[i]`: holds for every `i` of the type.",
    ),
    ("exists", "for some value", "`exists i in Int(0..3). a[i]`: holds for some `i` of the type."),
    ("true", "constant", "Holds at every step."),
    ("false", "constant", "Holds at no step."),
];

pub(super) const INFIX: &[Word] = &[
    ("&", "and", "`a & b`, or `a and b`: both hold."),
    ("|", "or", "`a | b`, or `a or b`: at least one holds."),
    ("->", "implies", "`a -> b`, or `a implies b`: if `a` holds, so does `b`."),
    (
        "<->",
        "if and only if",
        "`a <-> b`, or `a iff b`: both hold, or neither. It binds more tightly than `->`.",
    ),
    ("xor", "exclusive or", "`a xor b`: exactly one holds."),
    ("=", "equals", "`mode = IDLE`: both sides have the same value."),
    ("!=", "differs from", "`mode != IDLE`: the two sides have different values."),
    (
        "in",
        "is one of",
        "`(mode in {IDLE, BUSY})`. It binds more loosely than all other operators.",
    ),
    ("mod", "remainder", "`n mod 3`, or `n % 3`. It binds more loosely than `+` and `-`."),
    (
        "SINCE",
        "since",
        "`a SINCE b`, or `a S b`: `b` holds now or held earlier, and `a` at every step after that.",
    ),
    (
        "TRIGGERED",
        "weak since",
        "`a TRIGGERED b`, or `a T b`: `a SINCE b`, or else `a` has always held.",
    ),
];
