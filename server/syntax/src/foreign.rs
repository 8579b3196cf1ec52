//! Recognises the formats that ltlskel does not read, so that one error can name them.

use rowan::{TextRange, TextSize};

use crate::tree::{Kind, tokens};
use crate::{Code, Dialect, Problem};

/// How many tokens are looked at. Each format shows itself in its first declarations.
const HORIZON: usize = 20_000;

const GR1_SECTIONS: [&str; 8] =
    ["ENV", "SYS", "ENVINIT", "SYSINIT", "ENVTRANS", "SYSTRANS", "ENVGOAL", "SYSGOAL"];
const SLUGS_SECTIONS: [&str; 8] = [
    "INPUT",
    "OUTPUT",
    "ENV_INIT",
    "SYS_INIT",
    "ENV_TRANS",
    "SYS_TRANS",
    "ENV_LIVENESS",
    "SYS_LIVENESS",
];
const SPECTRA: &str = "a Spectra specification";
const GR1: &str = "a GR(1) specification in the `.spc` format of gr1c";

/// The format in which a line starts with these three tokens.
fn format_of(line: [(Kind, &str); 3]) -> Option<&'static str> {
    let [(_, first), (second_kind, second), (third_kind, third)] = line;
    let are_names = second_kind == Kind::Name && third_kind == Kind::Name;
    Some(match (first, second, third) {
        (section, ":", _) if GR1_SECTIONS.contains(&section) => GR1,
        ("[", section, "]") if SLUGS_SECTIONS.contains(&section) => {
            "a GR(1) specification in the format of slugs"
        }
        ("MODULE", ..) if second_kind == Kind::Name => "a NuSMV model",
        ("LTLSPEC" | "CTLSPEC" | "INVARSPEC", ..) => "a NuSMV model",
        ("VAR" | "IVAR", _, ":") => "a NuSMV model",
        ("env" | "sys", ..) if are_names => SPECTRA,
        ("proctype", _, "(") | ("active", "proctype", _) | ("ltl", _, "{") => "a Promela model",
        ("ltl" | "never", "{", _) => "a Promela model",
        ("HOA", ":", "v1") => "an automaton in the HOA format",
        _ => return None,
    })
}

/// The format that `text` is in, and the token that shows it. A text that declares its signals as
/// `.ltl` or TLSF does is in none.
fn detect(text: &str) -> Option<(&'static str, TextRange)> {
    let (mut words, mut line_starts) = (Vec::new(), Vec::new());
    let (mut offset, mut starts_line) = (TextSize::default(), true);
    for (kind, word) in tokens(text, Dialect::Ltl).take(HORIZON) {
        let range = TextRange::at(offset, TextSize::of(word));
        offset = range.end();
        if kind.is_trivia() {
            starts_line |= word.contains(['\n', '\r']);
            continue;
        }
        if std::mem::take(&mut starts_line) {
            line_starts.push((words.len(), range));
        }
        words.push((kind, word));
    }
    let mut found = None;
    for (at, range) in line_starts {
        let line = [0, 1, 2].map(|ahead| *words.get(at + ahead).unwrap_or(&(Kind::End, "")));
        if matches!(line[0].1, "inputs" | "outputs" | "INFO" | "MAIN") {
            return None;
        }
        found = found.or(format_of(line).map(|format| (format, range)));
    }
    found
}

/// The one error for a text that has errors because it is in another format.
pub fn refusal(text: &str) -> Option<Problem> {
    let (format, range) = detect(text)?;
    let message = match format {
        SPECTRA => format!("this is {format}; give the file the extension `.spectra`"),
        _ => format!(
            "this is {format}, which ltlskel does not read; it reads `.ltl`, TLSF and Spectra"
        ),
    };
    Some(Problem::new(Code::Unsupported, range, message))
}

/// The warning for a GR(1) file that happens to be valid `.ltl`, where its sections are the names
/// of statements.
pub fn warning(text: &str) -> Option<Problem> {
    let (format, range) = detect(text).filter(|it| it.0 == GR1)?;
    let message = format!(
        "this looks like {format}, which ltlskel does not read: `{}:` is taken for the name of a \
         guarantee",
        &text[range]
    );
    Some(Problem::new(Code::AmbiguousSyntax, range, message))
}
