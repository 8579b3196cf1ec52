//! Labels in the paper's notation, as Graphviz's HTML-like text: an overline for false, a raised
//! `?` for open, and `*` for any input.
//!
//! They are set in a fixed-width font, since Graphviz can measure that without having it.

use ltlskel_model::{ConditionId, ConditionToken, Label, StateId, Type, Value, ValueSet, Variable};

use super::picture::Node;
use crate::Machine;
use crate::values::short_set;
use crate::words::{clip, printable};

const MAX_NAME_WIDTH: usize = 40;
const MAX_CIRCLE: f64 = 114.0;
const EDGE_WIDTH: usize = 20;
const EDGE_LINES: usize = 3;
/// A state may always have this many lines, and more where few states share `ALL_LINES`.
const STATE_LINES: usize = 7;
const ALL_LINES: usize = 24;
/// The width at which a case such as `g if r` is broken.
const CASE_WIDTH: usize = 26;

/// A word or a line, with its width in characters.
#[derive(Default)]
struct Text {
    markup: String,
    width: usize,
}

impl Text {
    fn plain(text: &str) -> Text {
        let escaped = printable(text).replace('&', "&amp;").replace('<', "&lt;");
        // Graphviz would replace `\N` and the like, even here.
        let markup = escaped.replace('>', "&gt;").replace('\\', "\\\\");
        Text { markup, width: text.chars().count() }
    }

    /// An output with its label: `g`, `mode=idle`, or the name with a `?` and its values.
    fn signal(signal: &Variable, values: &ValueSet) -> Text {
        let Text { markup, width } = Text::plain(&clip(&signal.written(), MAX_NAME_WIDTH));
        let set = || clip(&short_set(&signal.ty, values), MAX_NAME_WIDTH);
        match (&signal.ty, values.only()) {
            (Type::Boolean, Some(Value::TRUE)) => Text { markup, width },
            (Type::Boolean, Some(_)) => Text { markup: format!("<O>{markup}</O>"), width },
            (_, Some(_)) => Text { markup, width }.then(Text::plain(&format!("={}", set()))),
            (ty, None) => {
                let open =
                    Text { markup: format!("<B>{markup}<SUP>?</SUP></B>"), width: width + 1 };
                if *ty == Type::Boolean {
                    open
                } else {
                    open.then(Text::plain(&format!(" {}", set())))
                }
            }
        }
    }

    fn then(mut self, more: Text) -> Text {
        self.markup += &more.markup;
        self.width += more.width;
        self
    }
}

/// The words on a state or an edge.
pub(super) struct Lines(Vec<Text>);

impl Lines {
    pub(super) fn of_edge(machine: &Machine, when: ConditionId) -> Lines {
        Lines::cut(wrap(condition(machine, when), EDGE_WIDTH), EDGE_LINES)
    }

    /// The state's name, its constant outputs, and a line for each case of the others.
    pub(super) fn of_state(machine: &Machine, node: &Node) -> Lines {
        let labels = || machine.outputs().zip(&machine.skeleton.state(node.id).labels);
        let constant =
            |(output, label): (&Variable, &Label)| Some(Text::signal(output, label.constant()?));
        let constants: Vec<_> = labels().filter_map(constant).collect();
        // About as wide as high.
        let area: usize = constants.iter().map(|word| word.width + 1).sum();
        let mut lines = vec![name_line(node)];
        lines.extend(wrap(constants, (4 * area).isqrt().max(8)));
        for (output, label) in labels().filter(|(_, label)| label.constant().is_none()) {
            for (values, when) in label.0.iter().take(ALL_LINES) {
                let mut words = vec![Text::signal(output, values), Text::plain("if")];
                words.extend(condition(machine, *when));
                lines.extend(Lines::cut(wrap(words, CASE_WIDTH), 2).0);
            }
        }
        Lines::cut(lines, STATE_LINES.max(ALL_LINES / machine.skeleton.states.len()))
    }

    fn cut(mut lines: Vec<Text>, most: usize) -> Lines {
        if lines.len() > most {
            lines.truncate(most);
            let last = lines.pop().unwrap_or_default();
            lines.push(last.then(Text::plain(" …")));
        }
        Lines(lines)
    }

    /// An edge's words, for an arrow that stops short of its target.
    pub(super) fn leading_to(mut self, target: StateId) -> Lines {
        if let Some(first) = self.0.first_mut() {
            *first = Text::plain(&format!("s{} on ", target.0)).then(std::mem::take(first));
        }
        self
    }

    fn width(&self) -> f64 {
        self.0.iter().map(|line| line.width).max().unwrap_or(0) as f64
    }

    /// In points, if an edge's words stood on one line.
    pub(super) fn edge_width(&self) -> f64 {
        7.8 * self.width() * self.0.len() as f64
    }

    /// A table's rows keep the overlines clear of the line above. Graphviz sets a row without any
    /// markup lower than the others, so each has some.
    pub(super) fn label(&self) -> String {
        let row = |line: &Text| format!("<TR><TD><I>{}</I></TD></TR>", line.markup);
        let rows: String = self.0.iter().map(row).collect();
        format!("<<TABLE BORDER=\"0\" CELLSPACING=\"0\" CELLPADDING=\"3\">{rows}</TABLE>>")
    }
}

/// The diameter in points of circles that hold the states' words; `None` if boxes suit them better.
pub(super) fn circle_diameter(machine: &Machine, nodes: &[Node]) -> Option<f64> {
    let around = |lines: Lines| (8.4 * lines.width()).hypot(19.0 * lines.0.len() as f64) + 4.0;
    let diameter =
        nodes.iter().map(|node| around(Lines::of_state(machine, node))).fold(0.0, f64::max);
    (diameter <= MAX_CIRCLE).then_some(diameter)
}

fn name_line(node: &Node) -> Text {
    let name = format!("s{}{}", node.id.0, if node.cut { "+" } else { "" });
    Text { width: name.len() * 3 / 4, markup: format!("<FONT POINT-SIZE=\"10\">{name}</FONT>") }
}

/// One word for each literal, with the parentheses around it and the operator after it.
fn condition(machine: &Machine, id: ConditionId) -> Vec<Text> {
    let mut words = vec![Text::plain("")];
    machine.skeleton.condition(id).for_each_token(&mut |token| {
        let piece = match token {
            ConditionToken::Constant(value) => Text::plain(if value { "*" } else { "false" }),
            ConditionToken::Literal(input, values) => match machine.spec.input(input) {
                input if input.ty == Type::Boolean => Text::signal(input, values),
                input => Text::plain(&clip(&input.show_is(values), 2 * MAX_NAME_WIDTH)),
            },
            ConditionToken::Operator(operator) => Text::plain(operator),
            ConditionToken::Open => Text::plain("("),
            ConditionToken::Close => Text::plain(")"),
        };
        let word = words.pop().expect("a word is always under way");
        words.push(word.then(piece));
        if matches!(token, ConditionToken::Operator(_)) {
            words.push(Text::plain(""));
        }
    });
    words
}

fn wrap(words: Vec<Text>, width: usize) -> Vec<Text> {
    let mut lines: Vec<Text> = Vec::new();
    for word in words {
        match lines.pop_if(|line| line.width + 1 + word.width <= width) {
            Some(line) => lines.push(line.then(Text::plain(" ")).then(word)),
            None => lines.push(word),
        }
    }
    lines
}
