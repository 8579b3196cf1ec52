//! The table of declared signals, shared by the readers of all languages.

use ltlskel_model::{InputId, OutputId, Phrase, Signal};
use ltlskel_syntax::problem::{Problems, excerpt};
use ltlskel_syntax::{Code, Problem, TextEdit};
use rowan::TextRange;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{SignalSource, SourceMap};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Input,
    Output,
}

impl Direction {
    pub(crate) fn of(signal: Signal) -> Direction {
        match signal {
            Signal::Input(_) => Direction::Input,
            Signal::Output(_) => Direction::Output,
        }
    }

    pub(crate) fn noun(self) -> &'static str {
        match self {
            Direction::Input => "input",
            Direction::Output => "output",
        }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Signals {
    by_name: FxHashMap<String, Signal>,
    pub(crate) map: SourceMap,
    /// The author's words for formulas over these signals.
    pub(crate) phrases: Vec<Phrase>,
}

impl Signals {
    pub(crate) fn get(&self, name: &str) -> Option<Signal> {
        self.by_name.get(name).copied()
    }

    pub(crate) fn len(&self) -> usize {
        self.by_name.len()
    }

    /// Adds a signal whose name is new.
    pub(crate) fn add(&mut self, name: &str, direction: Direction) -> Signal {
        let map = &mut self.map;
        let (signal, list) = match direction {
            Direction::Input => (Signal::Input(InputId::new(map.inputs.len())), &mut map.inputs),
            Direction::Output => {
                (Signal::Output(OutputId::new(map.outputs.len())), &mut map.outputs)
            }
        };
        list.push(SignalSource { name: name.to_owned(), ..SignalSource::default() });
        self.by_name.insert(name.to_owned(), signal);
        signal
    }

    /// Adds a signal that the text declares at `range`.
    pub(crate) fn declare(
        &mut self,
        name: &str,
        direction: Direction,
        range: TextRange,
    ) -> Result<Signal, Problem> {
        let Some(earlier) = self.get(name) else {
            let signal = self.add(name, direction);
            self.map.signal_mut(signal).declaration = Some(range);
            return Ok(signal);
        };
        let (name, first) = (excerpt(name), Direction::of(earlier));
        let problem = if first == direction {
            Problem::new(Code::DuplicateName, range, format!("`{name}` is declared twice"))
        } else {
            let message = format!("`{name}` is declared as both an input and an output");
            Problem::new(Code::InputAndOutput, range, message)
        };
        let note = format!("first declared here, as an {}", first.noun());
        Err(problem.related(self.map.signal(earlier).anchor(), note))
    }

    pub(crate) fn record_use(&mut self, signal: Signal, range: TextRange) {
        self.map.signal_mut(signal).uses.push(range);
    }

    /// Warns of inputs that nothing mentions. A bus counts as used if any of its bits is.
    pub(crate) fn warn_of_unused(&self, text: &str, problems: &mut Problems) {
        let (used, unused): (Vec<_>, Vec<_>) =
            self.map.inputs.iter().partition(|it| !it.uses.is_empty());
        let mut settled: FxHashSet<_> = used.iter().filter_map(|it| it.declaration).collect();
        for input in unused {
            let message = match input.declaration {
                Some(range) if !settled.insert(range) => continue,
                Some(range) => format!("input `{}` is never used", excerpt(&text[range])),
                None if input.part_declaration.is_some() => {
                    format!("input `{}` of the `.part` file is never used", excerpt(&input.name))
                }
                None => format!("input `{}` is never used", excerpt(&input.name)),
            };
            problems.push(Problem::new(Code::UnusedInput, input.anchor(), message));
        }
    }
}

/// The error for a name that stands for nothing. `near` is a declared name that looks like it.
pub(crate) fn undeclared(name: &str, range: TextRange, near: Option<&str>) -> Problem {
    let message = format!("`{}` is not declared", excerpt(name));
    let mut problem = Problem::new(Code::UndeclaredSignal, range, message);
    let Some(near) = near else { return problem };
    problem.message += &format!("; did you mean `{near}`?");
    problem.fix(format!("Change to `{near}`"), vec![TextEdit::replace(range, near)])
}
