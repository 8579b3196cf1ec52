//! The labels of the view's picture, as Graphviz's HTML-like text.
//!
//! A spec of the paper's size gets the paper's notation: an overline for false, a raised `?` for open,
//! and `*` for any input. In a larger one, a state lists only what tells it apart, and an edge has the
//! notation and the definitions of the spec.
//!
//! They are set in a fixed-width font, since Graphviz can measure that without having it.

use ltlskel_model::{ConditionId, ConditionToken, Spec, StateId, Type, Value, ValueSet, Variable};

use super::picture::Node;
use crate::Machine;
use crate::values::short_set;
use crate::words::{clip, printable};

/// The most inputs, and the most outputs, of a spec of the paper's size.
const FEW_SIGNALS: usize = 4;
/// A state of a larger spec says how its values depend on the inputs only while it has fewer lines.
const FEW_LINES: usize = 3;
const MAX_NAME_WIDTH: usize = 40;
const MAX_CIRCLE: f64 = 114.0;
const EDGE_WIDTH: usize = 20;
const EDGE_LINES: usize = 3;
/// A state may always have this many lines, and more where few states share `ALL_LINES`.
const STATE_LINES: usize = 7;
const ALL_LINES: usize = 24;
/// The width at which a case such as `g if r` is broken.
const CASE_WIDTH: usize = 26;

/// Whether `spec` has only a few Booleans, and no definitions.
pub fn has_papers_size(spec: &Spec) -> bool {
    let is_few = |signals: &[Variable]| {
        signals.len() <= FEW_SIGNALS && signals.iter().all(|it| it.ty == Type::Boolean)
    };
    is_few(&spec.inputs) && is_few(&spec.outputs) && spec.phrases.is_empty()
}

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

    /// A Boolean with an overline if it is false.
    fn literal(signal: &Variable, values: &ValueSet) -> Text {
        let Text { markup, width } = Text::plain(&clip(&signal.written(), MAX_NAME_WIDTH));
        let is_true = values.contains(Value::TRUE);
        Text { markup: if is_true { markup } else { format!("<O>{markup}</O>") }, width }
    }

    /// An output with its label: `g`, `mode = idle`, or the name with a `?` and its values.
    fn output(spec: &Spec, output: &Variable, values: &ValueSet) -> Text {
        let name = Text::plain(&clip(&output.spoken(), MAX_NAME_WIDTH));
        let set = || Text::plain(&clip(&short_set(&output.ty, values), MAX_NAME_WIDTH));
        match (&output.ty, values.only()) {
            (_, Some(_)) if has_papers_size(spec) => Text::literal(output, values),
            (Type::Boolean, Some(Value::TRUE)) => name,
            (Type::Boolean, Some(_)) => Text::plain("!").then(name),
            (_, Some(_)) => name.then(Text::plain(" = ")).then(set()),
            (_, None) => {
                let markup = format!("<B>{}<SUP>?</SUP></B>", name.markup);
                let open = Text { markup, width: name.width + 1 };
                if values.is_all() { open } else { open.then(Text::plain(" ")).then(set()) }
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
        Lines::cut(wrap(condition(machine, when), " ", EDGE_WIDTH), EDGE_LINES)
    }

    /// The state's name, its constant outputs, and a line for each case of the others.
    pub(super) fn of_state(machine: &Machine, node: &Node) -> Lines {
        let (spec, is_paper) = (machine.spec, has_papers_size(machine.spec));
        let mut shown = shown_labels(machine, node);
        let word = |(output, values, _): Shown| Text::output(spec, output, values);
        let constants = Vec::from_iter(shown.extract_if(.., |it| it.2.is_none()).map(word));
        // About as wide as high.
        let area: usize = constants.iter().map(|word| word.width + 1).sum();
        let mut lines = vec![name_line(node)];
        let separator = if is_paper { " " } else { ", " };
        lines.extend(wrap(constants, separator, (4 * area).isqrt().max(8)));
        for (output, values, when) in shown.into_iter().take(ALL_LINES) {
            if is_paper || values.is_open() || lines.len() < FEW_LINES {
                let mut words = vec![Text::output(spec, output, values), Text::plain("if")];
                words.extend(when.into_iter().flat_map(|when| condition(machine, when)));
                lines.extend(Lines::cut(wrap(words, " ", CASE_WIDTH), 2).0);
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

/// An output with some values, and the inputs on which it has them unless that is all.
type Shown<'a> = (&'a Variable, &'a ValueSet, Option<ConditionId>);

/// The cases of the labels of `node`. Beyond the paper's size, these are the `?`s and then the values
/// that tell it apart, but for false ones.
fn shown_labels<'a>(machine: &Machine<'a>, node: &Node) -> Vec<Shown<'a>> {
    let (skeleton, mut shown) = (machine.skeleton, Vec::new());
    let is_whole = has_papers_size(machine.spec) || skeleton.outputs.len() == 1;
    for (at, (output, label)) in machine.outputs().zip(&skeleton.state(node.id).labels).enumerate()
    {
        let differs =
            skeleton.states.len() == 1 || skeleton.states.iter().any(|it| it.labels[at] != *label);
        for (values, when) in &label.0 {
            let is_false = output.ty == Type::Boolean && !values.contains(Value::TRUE);
            if is_whole || values.is_open() || (differs && !is_false) {
                shown.push((output, values, label.constant().is_none().then_some(*when)));
            }
        }
    }
    if !is_whole {
        shown.sort_by_key(|(output, values, _)| (!values.is_open(), output.ty == Type::Boolean));
    }
    shown
}

fn name_line(node: &Node) -> Text {
    let name = format!("s{}{}", node.id.0, if node.cut { "+" } else { "" });
    Text { width: name.len() * 3 / 4, markup: format!("<FONT POINT-SIZE=\"10\">{name}</FONT>") }
}

/// One word for each literal, with the parentheses around it and the operator after it.
fn condition(machine: &Machine, id: ConditionId) -> Vec<Text> {
    if !has_papers_size(machine.spec) {
        let text = clip(&machine.say(id), ALL_LINES * CASE_WIDTH);
        let words = text.split_inclusive(['&', '|']).map(|word| clip(word.trim(), MAX_NAME_WIDTH));
        return words.map(|word| Text::plain(if word == "true" { "*" } else { &word })).collect();
    }
    let mut words = vec![Text::plain("")];
    machine.skeleton.condition(id).for_each_token(&mut |token| {
        let piece = match token {
            ConditionToken::Constant(value) => Text::plain(if value { "*" } else { "false" }),
            ConditionToken::Literal(input, values) => {
                Text::literal(machine.spec.input(input), values)
            }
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

fn wrap(words: Vec<Text>, separator: &str, width: usize) -> Vec<Text> {
    let mut lines: Vec<Text> = Vec::new();
    for word in words {
        match lines.pop_if(|line| line.width + separator.len() + word.width <= width) {
            Some(line) => lines.push(line.then(Text::plain(separator)).then(word)),
            None => lines.push(word),
        }
    }
    lines
}
