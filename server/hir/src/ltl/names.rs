//! What the words of a formula stand for: a signal or a constant, perhaps with operators glued to it.

use ltlskel_model::{Node, Signal, UnaryOp, quote_name};
use ltlskel_syntax::ltl::is_prefix_letter;
use ltlskel_syntax::problem::{Problems, excerpt};
use ltlskel_syntax::tree::{Kind, View, newline, unquote};
use ltlskel_syntax::{Code, Problem, Syntax, TextEdit};
use rowan::{TextRange, TextSize};
use rustc_hash::FxHashSet;

use super::declarations::Others;
use crate::Options;
use crate::signals::{Direction, Signals};

pub(super) struct Names<'a> {
    text: &'a str,
    others: Others,
    pub(super) syntax: Syntax,
    /// The first statement, before which new declarations go.
    top: TextSize,
    /// Words such as `Fg` that were split although `g` is not declared.
    guessed: Vec<(View<'a>, Signal)>,
    /// The signals that are declared, or stand somewhere with no operator glued to them.
    certain: FxHashSet<Signal>,
}

/// The operators that the letters of a word such as `GF` stand for.
pub(super) fn prefix_operators(letters: &str) -> impl DoubleEndedIterator<Item = UnaryOp> {
    letters.chars().filter_map(|it| Kind::of_word(it.encode_utf8(&mut [0; 4]))?.unary_op())
}

/// Where the name in a word such as `GFa` may start, the longest name first.
pub(super) fn splits(word: &str) -> impl Iterator<Item = usize> {
    // Trying every split of an endless `XXX…` would take quadratic time.
    const TRIED: usize = 32;
    let letters = word.len() - word.trim_start_matches(is_prefix_letter).len();
    (0..=letters)
        .filter(move |&at| (at < TRIED || letters - at < TRIED) && word.is_char_boundary(at))
}

fn constant(word: &str, syntax: Syntax) -> Option<bool> {
    let is =
        |name: &str, kind| word.eq_ignore_ascii_case(name) || syntax.keyword(word) == Some(kind);
    is("true", Kind::True).then_some(true).or(is("false", Kind::False).then_some(false))
}

impl<'a> Names<'a> {
    pub(super) fn new(text: &'a str, statements: &[View], options: &Options) -> Self {
        let top = statements.first().map(|it| it.range.start()).unwrap_or_default();
        let (syntax, guessed, certain) =
            (options.syntax.unwrap_or_default(), Vec::new(), FxHashSet::default());
        Names { text, others: Others::Undeclared, syntax, top, guessed, certain }
    }

    /// Takes note that `signals` are all the declared ones.
    pub(super) fn end_declarations(&mut self, signals: &Signals, others: Others) {
        self.certain = signals.map.signals().map(|it| it.0).collect();
        self.others = others;
    }

    /// The operator letters that a word starts with, and the atom after them. Where the lists of
    /// signals are not whole, an unknown word becomes a signal if it `may_be_boolean`.
    pub(super) fn resolve(
        &mut self,
        word: View<'a>,
        signals: &mut Signals,
        may_be_boolean: bool,
    ) -> Option<(&'a str, Node)> {
        let text = word.text();
        let (glued, atom) = match self.declared_suffix(text, signals) {
            None if may_be_boolean => self.infer(word, signals)?,
            found => found?,
        };
        if let Node::Signal(signal) = atom {
            let start = word.range.start() + TextSize::of(&text[..glued]);
            signals.record_use(signal, TextRange::new(start, word.range.end()));
            if self.others != Others::Undeclared && glued == 0 {
                self.certain.insert(signal);
            }
        }
        Some((&text[..glued], atom))
    }

    /// The longest end of `word` that is a known atom and follows only operator letters.
    fn declared_suffix(&self, word: &str, signals: &Signals) -> Option<(usize, Node)> {
        splits(word).find_map(|at| {
            let rest = &word[at..];
            // Without a full list of signals, only what Spot would split is split.
            let is_guess = self.others != Others::Undeclared && at > spot_prefix(word);
            let signal = signals.get(&unquote(rest));
            let signal = signal.filter(|&it| !is_guess || self.is_listed(it)).map(Node::Signal);
            // `G1` is far more often a misspelt name than "always true", so digits are no constants.
            let constant = constant(rest, self.syntax).map(Node::Constant);
            Some((at, signal.or(constant)?))
        })
    }

    /// The first use of the signal called `name`, if no list of signals holds it.
    pub(super) fn inferred_use(&self, name: &str, signals: &Signals) -> Option<TextRange> {
        let signal = signals.get(name)?;
        let is_inferred = self.others == Others::Are(Direction::of(signal));
        signals.map.signal(signal).uses.first().copied().filter(|_| is_inferred)
    }

    fn is_listed(&self, signal: Signal) -> bool {
        matches!(self.others, Others::Are(other) if other != Direction::of(signal))
    }

    /// Declares a name that the given list leaves to the other kind.
    fn infer(&mut self, word: View<'a>, signals: &mut Signals) -> Option<(usize, Node)> {
        let direction = match self.others {
            Others::Undeclared => return None,
            Others::Are(direction) => direction,
            Others::Unknown => Direction::Output,
        };
        let (text, glued) = (word.text(), spot_prefix(word.text()));
        let is_operator = Kind::of_word(text).is_some() && !matches!(text, "Y" | "H" | "O" | "S");
        if glued == text.len() || is_operator {
            return None;
        }
        let signal = signals.add(&unquote(&text[glued..]), direction);
        if glued > 0 && !text[..glued].ends_with('Ⓧ') {
            self.guessed.push((word, signal));
        }
        Some((glued, Node::Signal(signal)))
    }

    /// Reports what can be known only once every formula has been read.
    pub(super) fn finish(self, signals: &mut Signals, problems: &mut Problems) {
        if self.others == Others::Unknown && signals.len() > 0 {
            problems.push(self.no_declarations(signals));
            *signals = Signals::default();
        } else if !problems.has_errors() {
            signals.warn_of_unused(self.text, problems);
            for &(word, signal) in self.guessed.iter().filter(|it| !self.certain.contains(&it.1)) {
                problems.push(Self::glued(word, &signals.map.signal(signal).name));
            }
        }
    }

    fn glued(word: View, name: &str) -> Problem {
        let text = word.text();
        let apart = format!("{} {name}", &text[..text.len() - name.len()]);
        let (shown, read) = (excerpt(text), excerpt(&apart));
        let message =
            format!("`{shown}` is read as `{read}`; if it is one signal, declare or quote it");
        let quoted = TextEdit::replace(word.range, format!("\"{text}\""));
        Problem::new(Code::GluedOperator, word.range, message)
            .fix(format!("Write `{read}`"), vec![TextEdit::replace(word.range, apart)])
            .fix(format!("Quote `{shown}`"), vec![quoted])
    }

    fn no_declarations(&self, signals: &Signals) -> Problem {
        let found = &signals.map.outputs;
        let names = found.iter().map(|it| it.name.as_str());
        let (inputs, outputs): (Vec<_>, Vec<_>) = names.partition(|it| sounds_like_input(it));
        let line = |keyword: &str, names: Vec<&str>| {
            let names: Vec<_> = names.into_iter().map(quote_name).collect();
            format!("{keyword} {}", names.join(", ")).trim_end().to_owned() + newline(self.text)
        };
        // Outputs come last where there are some, so that no formula follows an empty list.
        let lines = match outputs.is_empty() {
            true => line("outputs", outputs) + &line("inputs", inputs),
            false => line("inputs", inputs) + &line("outputs", outputs),
        };
        let message = "no signals are declared: add `inputs` and `outputs` lines, put a `.part` \
                       file beside this one, or pass `--ins` or `--outs`";
        Problem::new(Code::NoDeclarations, found[0].anchor(), message).fix(
            "Declare the signals (inputs are guessed from their names)",
            vec![TextEdit::insert(self.top, lines + newline(self.text))],
        )
    }
}

/// How many bytes Spot takes for operators: leading `F`, `G` and `X`, unless a digit follows.
fn spot_prefix(word: &str) -> usize {
    let name = word.trim_start_matches(['X', 'F', 'G', 'Ⓧ']);
    let letters = &word[..word.len() - name.len()];
    match name.starts_with(|c: char| c.is_ascii_digit()) {
        true => letters.char_indices().last().map_or(0, |(at, _)| at),
        false => letters.len(),
    }
}

fn sounds_like_input(name: &str) -> bool {
    let name = name.to_lowercase();
    let stem = name.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
    matches!(stem, "i" | "in" | "input" | "r" | "env" | "reset" | "cancel") || name.contains("req")
}
