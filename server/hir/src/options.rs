//! What a reader must be told besides the text.

use ltlskel_model::Timing;
use ltlskel_syntax::problem::{Problems, excerpt};
use ltlskel_syntax::{Code, Problem, Syntax};
use rowan::TextRange;

use crate::Imports;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Options {
    /// The text of the `.part` file beside an `.ltl` file. It counts only where neither the file
    /// nor `ins` and `outs` declare signals.
    pub part: Option<String>,
    /// The files that a Spectra text imports.
    pub imports: Imports,
    /// Inputs. Where only one of `ins` and `outs` is given, all other signals are the other kind.
    pub ins: Option<Vec<String>>,
    pub outs: Option<Vec<String>>,
    /// Overrides the text's own timing.
    pub timing: Option<Timing>,
    /// Whose precedence and spellings an `.ltl` text has. With `None` they are Spot's, and a text
    /// that looks like another tool's gets a warning if that tool would read it differently.
    pub syntax: Option<Syntax>,
    /// Values for the parameters, in place of the text's own.
    pub params: Vec<(String, i64)>,
    /// Reads `A -> G` as the assumption `A` and the guarantee `G`.
    pub split_implication: bool,
    /// Reads TLSF as people want it shown: a bus's bit is written `r[0]`, and a bus of an
    /// enumeration is one signal. Machine-readable formats keep the bits, and so leave this off.
    pub tlsf_values: bool,
    /// Set where the options are meant for many files, as an editor's settings are.
    /// They then count only where a text has a use for them, and are no error elsewhere.
    pub lenient: bool,
}

impl Options {
    /// The value that is given for the parameter `name`.
    pub(crate) fn param(&self, name: &str) -> Option<i64> {
        self.params.iter().rfind(|it| it.0 == name).map(|it| it.1)
    }

    /// Reports the options that only `.ltl` has a use for, on a text in another `language`.
    pub(crate) fn refuse_ltl_options(&self, language: &str, problems: &mut Problems) {
        let mut complain = |is_given: bool, message: String| {
            if is_given && !self.lenient {
                problems.push(Problem::new(Code::InvalidOption, TextRange::default(), message));
            }
        };
        let has_signals = self.ins.is_some() || self.outs.is_some();
        complain(has_signals, format!("{language} declares its own inputs and outputs"));
        complain(self.syntax.is_some(), format!("{language} has its own syntax"));
    }

    /// Reports each given parameter that is not among the `known` ones of the text.
    pub(crate) fn check_params(&self, known: &[&str], problems: &mut Problems) {
        let is_unknown = |name: &str| !self.lenient && !known.contains(&name);
        for (name, _) in self.params.iter().filter(|it| is_unknown(&it.0)) {
            let has = match known.is_empty() {
                true => "none".to_owned(),
                false => format!("`{}`", excerpt(&known.join(", "))),
            };
            let message = format!("there is no parameter `{}`; the file has {has}", excerpt(name));
            problems.push(Problem::new(Code::InvalidOption, TextRange::default(), message));
        }
    }
}
