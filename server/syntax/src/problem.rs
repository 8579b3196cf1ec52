//! What is wrong with a text, as plain data.

use rowan::{TextRange, TextSize};
use serde::{Deserialize, Serialize};

use crate::limits::MAX_PROBLEMS;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// A text with such a [`Problem`] has no spec, unless it is an import that nothing needs.
    Error,
    Warning,
    Information,
    Hint,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Code {
    Syntax,
    UndeclaredSignal,
    DuplicateName,
    InputAndOutput,
    NoDeclarations,
    InvalidAllow,
    InvalidPart,
    InvalidOption,
    /// An imported file cannot be read, has errors, or imports itself.
    InvalidImport,
    InvalidSkeleton,
    /// A saved skeleton is about other signals, or another timing, than its spec.
    MismatchedSkeleton,
    /// An expression that has no value.
    Evaluation,
    TypeMismatch,
    Unsupported,
    Limit,
    UnusedInput,
    /// The text looks like another tool's, and that tool reads it differently.
    AmbiguousSyntax,
    /// `+` or `*` stands where arithmetic seems to be meant.
    NotArithmetic,
    /// syfco refuses this TLSF, or gives it another meaning.
    NonstandardTlsf,
    /// This breaks a rule of Spectra, and the message says how it is read all the same.
    NonstandardSpectra,
    /// Weights or existential guarantees, which leave realizability unknown.
    NotAnalysed,
    /// Spectra leaves this out of the spec, and so does the reader.
    NoEffect,
    TargetMismatch,
    /// The types alone decide a comparison.
    ConstantComparison,
    Precedence,
    GluedOperator,
}

impl Code {
    /// The code as users see it.
    pub fn name(self) -> &'static str {
        match self {
            Code::Syntax => "syntax",
            Code::UndeclaredSignal => "undeclared-signal",
            Code::DuplicateName => "duplicate-name",
            Code::InputAndOutput => "input-and-output",
            Code::NoDeclarations => "no-declarations",
            Code::InvalidAllow => "invalid-allow",
            Code::InvalidPart => "invalid-part",
            Code::InvalidOption => "invalid-option",
            Code::InvalidImport => "invalid-import",
            Code::InvalidSkeleton => "invalid-skeleton",
            Code::MismatchedSkeleton => "mismatched-skeleton",
            Code::Evaluation => "evaluation",
            Code::TypeMismatch => "type-mismatch",
            Code::ConstantComparison => "constant-comparison",
            Code::Unsupported => "unsupported",
            Code::Limit => "limit",
            Code::UnusedInput => "unused-input",
            Code::AmbiguousSyntax => "ambiguous-syntax",
            Code::NotArithmetic => "not-arithmetic",
            Code::NonstandardTlsf => "nonstandard-tlsf",
            Code::NonstandardSpectra => "nonstandard-spectra",
            Code::NotAnalysed => "not-analysed",
            Code::NoEffect => "no-effect",
            Code::TargetMismatch => "target-mismatch",
            Code::Precedence => "precedence",
            Code::GluedOperator => "glued-operator",
        }
    }

    /// Whether it warns that the spec may not be the one that its author meant.
    pub fn doubts_meaning(self) -> bool {
        use Code::*;
        matches!(
            self,
            InvalidImport
                | AmbiguousSyntax
                | NotArithmetic
                | NonstandardTlsf
                | NonstandardSpectra
                | NotAnalysed
                | TargetMismatch
        )
    }

    fn severity(self) -> Severity {
        match self {
            Code::UnusedInput | Code::ConstantComparison => Severity::Warning,
            Code::InvalidImport => Severity::Error,
            _ if self.doubts_meaning() => Severity::Warning,
            Code::Precedence | Code::GluedOperator | Code::NoEffect => Severity::Hint,
            _ => Severity::Error,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub code: Code,
    pub severity: Severity,
    pub range: TextRange,
    /// Plain text, with the user's words between backticks.
    pub message: String,
    /// Other places in the same text that have a part in it.
    pub related: Vec<(TextRange, String)>,
    pub fixes: Vec<Fix>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    /// In rising order and disjoint; all ranges refer to the text before the fix.
    pub edits: Vec<TextEdit>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextEdit {
    pub range: TextRange,
    pub text: String,
}

impl TextEdit {
    /// `text` after `edits`, which are in its order and do not overlap.
    pub fn apply(edits: &[TextEdit], text: &str) -> String {
        let (mut result, mut copied) = (String::with_capacity(text.len()), 0);
        for edit in edits {
            result.extend([&text[copied..edit.range.start().into()], &edit.text]);
            copied = edit.range.end().into();
        }
        result + &text[copied..]
    }

    pub fn replace(range: TextRange, text: impl Into<String>) -> TextEdit {
        TextEdit { range, text: text.into() }
    }

    pub fn insert(at: TextSize, text: impl Into<String>) -> TextEdit {
        TextEdit::replace(TextRange::empty(at), text)
    }
}

impl Problem {
    pub fn new(code: Code, range: TextRange, message: impl Into<String>) -> Problem {
        let (related, fixes) = (Vec::new(), Vec::new());
        Problem { code, severity: code.severity(), range, message: message.into(), related, fixes }
    }

    pub fn related(mut self, range: TextRange, message: impl Into<String>) -> Problem {
        self.related.push((range, message.into()));
        self
    }

    pub fn fix(mut self, title: impl Into<String>, edits: Vec<TextEdit>) -> Problem {
        self.fixes.push(Fix { title: title.into(), edits });
        self
    }

    /// The same problem, with each of its ranges passed through `place`.
    pub fn moved(mut self, place: impl Fn(TextRange) -> TextRange) -> Problem {
        let related = self.related.iter_mut().map(|(range, _)| range);
        let edits = self.fixes.iter_mut().flat_map(|it| &mut it.edits).map(|it| &mut it.range);
        for range in related.chain(edits).chain([&mut self.range]) {
            *range = place(*range);
        }
        self
    }
}

/// Collects problems up to a number for each severity, so that a huge broken text stays cheap.
#[derive(Default)]
pub struct Problems {
    list: Vec<Problem>,
    counts: [usize; 4],
}

impl Problems {
    /// Whether a problem with this code would be kept, and so is worth the work of wording it.
    pub fn wants(&self, code: Code) -> bool {
        self.counts[code.severity() as usize] < MAX_PROBLEMS
    }

    pub fn push(&mut self, problem: Problem) {
        if self.wants(problem.code) {
            self.counts[problem.severity as usize] += 1;
            self.list.push(problem);
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Problem> {
        self.list.iter()
    }

    pub fn has_errors(&self) -> bool {
        self.counts[Severity::Error as usize] > 0
    }

    pub fn into_sorted(mut self) -> Vec<Problem> {
        self.list.sort_by_key(|it| it.range.start());
        self.list
    }
}

/// The user's `text` on one line, cut to a length that suits a message.
pub fn excerpt(text: &str) -> String {
    const LENGTH: usize = 60;
    let words = text.split_whitespace().flat_map(|word| [' '].into_iter().chain(word.chars()));
    let mut chars = words.skip(1).map(|c| if c.is_control() { '\u{fffd}' } else { c });
    let mut short: String = chars.by_ref().take(LENGTH).collect();
    short.extend(chars.next().map(|_| '…'));
    short
}

/// The candidate that `name` is most likely a slip for.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // Comparing takes quadratic time, and a hundred problems may each ask for it.
    const LONGEST: usize = 64;
    const MOST: usize = 2000;
    if name.len() > LONGEST {
        return None;
    }
    let (lowercase, slips) = (name.to_lowercase(), (name.len() + 1) / 3);
    let near = candidates.into_iter().filter(|it| it.len().abs_diff(lowercase.len()) <= slips);
    let rated =
        near.take(MOST).map(|it| (strsim::osa_distance(&lowercase, &it.to_lowercase()), it));
    // Case only breaks ties, as between the type `Mode` and the signal `mode`.
    let close = rated.filter(|&(distance, _)| distance <= slips);
    close.min_by_key(|&(distance, it)| (distance, strsim::osa_distance(name, it))).map(|it| it.1)
}

pub type Outcome<T> = Result<T, Box<Problem>>;

pub fn fail<T>(code: Code, range: TextRange, message: impl Into<String>) -> Outcome<T> {
    Err(Box::new(Problem::new(code, range, message)))
}
