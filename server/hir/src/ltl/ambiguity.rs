//! The one warning for a text that looks like another tool's, and that this tool reads differently.
//!
//! The spelling of the text suggests rivals to Spot's table. Each chain of binary operators is then
//! grouped by both tables, and it is disputed if the two groupings differ in meaning.

use std::collections::BTreeMap;

use ltlskel_model::{BinaryOp, FormulaId, Formulas, Node, OutputId, Signal};
use ltlskel_syntax::problem::excerpt;
use ltlskel_syntax::table::Binding;
use ltlskel_syntax::tlsf;
use ltlskel_syntax::tree::{Kind, View, tokens};
use ltlskel_syntax::{Code, Dialect, Parse, Problem, Syntax, TextEdit};
use rowan::TextRange;
use rustc_hash::FxHashMap;

use super::chain::{Chain, Group, chains, group};
use super::declarations::direction;
use super::names::Names;
use crate::signals::Signals;

/// How many further places the warning points to.
const MAX_RELATED: usize = 20;
/// Two groupings over more variables than this are taken to differ, without a truth table.
const MAX_VARIABLES: usize = 10;
/// How many characters of a reading are shown.
const MAX_SHOWN: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Rival {
    Spin,
    Strix,
    /// The formulas that syfco prints in UTF-8 have the precedence of TLSF.
    Syfco,
}

impl Rival {
    fn syntax(self) -> Option<Syntax> {
        match self {
            Rival::Spin => Some(Syntax::Spin),
            Rival::Strix => Some(Syntax::Strix),
            Rival::Syfco => None,
        }
    }

    fn binding(self, op: BinaryOp) -> Binding {
        self.syntax().map_or_else(|| tlsf::binding(op), |syntax| syntax.binding(op))
    }

    fn tool(self) -> &'static str {
        self.syntax().map_or("syfco", Syntax::tool)
    }
}

/// The tools that `text` may have been written for, the likeliest first.
fn rivals(text: &str, statements: &[View]) -> Vec<Rival> {
    let declares = statements.iter().any(|&it| direction(it).is_some());
    // Strix and Spin take bare formulas: no keywords, and no names of statements.
    let is_bare = statements
        .iter()
        .filter(|it| it.kind() != Kind::Semicolon)
        .all(|it| it.kind() == Kind::Guarantee && it.child(Kind::Label).is_none());
    let (mut fits_strix, mut fits_spin) = (is_bare, is_bare);
    let mut previous = Kind::End;
    for (kind, word) in tokens(text, Dialect::Ltl).filter(|it| !it.0.is_trivia()) {
        let starts_bound = std::mem::replace(&mut previous, kind) == Kind::LeftBracket;
        match word {
            "=" if starts_bound => {}
            "[]" | "<>" | "+" | "*" => return vec![Rival::Spin],
            "=" | "spec_unit" if !declares => return vec![Rival::Spin],
            "==>" => return vec![Rival::Strix],
            "▢" | "◉" | "▣" | "◈" => return vec![Rival::Syfco],
            "&" | "|" | "^" | "=>" | "<=>" | "xor" => fits_spin = false,
            "/\\" | "\\/" => fits_strix = false,
            "[" | "~" => (fits_strix, fits_spin) = (false, false),
            _ if kind != Kind::Quoted && !word.is_ascii() => {
                (fits_strix, fits_spin) = (false, false)
            }
            _ if kind == Kind::Name && word.starts_with(['F', 'G']) => fits_spin = false,
            _ => {}
        }
    }
    let fitting = [(fits_strix, Rival::Strix), (fits_spin, Rival::Spin)];
    fitting.into_iter().filter(|it| it.0).map(|it| it.1).collect()
}

pub(super) struct Disputes<'a> {
    text: &'a str,
    rivals: Vec<Rival>,
    /// Each chain that a rival reads differently, with the first such rival.
    found: Vec<(Chain<'a>, Rival)>,
    verdicts: FxHashMap<Vec<BinaryOp>, Option<Rival>>,
}

impl<'a> Disputes<'a> {
    /// Once the user has chosen a table, it has no rivals. Nor has a text with types or definitions,
    /// which no other tool reads.
    pub(super) fn new(parse: &'a Parse, statements: &[View], chosen: Option<Syntax>) -> Self {
        let text = parse.text();
        let is_ours = parse.is_typed() || statements.iter().any(|it| it.kind() == Kind::Definition);
        let rivals =
            if chosen.is_none() && !is_ours { rivals(text, statements) } else { Vec::new() };
        Disputes { text, rivals, found: Vec::new(), verdicts: FxHashMap::default() }
    }

    /// Records the disputed chains of one formula, and tells whether it has any.
    pub(super) fn record(&mut self, root: View<'a>) -> bool {
        if self.rivals.is_empty() {
            return false;
        }
        let before = self.found.len();
        for chain in chains(root).into_iter().filter(|it| it.operators.len() > 1) {
            let verdict = self.verdicts.entry(chain.operators.clone()).or_insert_with(|| {
                let ours = our_groups(&chain);
                let differs = |&rival: &Rival| !are_equivalent(&ours, &their_groups(&chain, rival));
                self.rivals.iter().copied().find(differs)
            });
            self.found.extend(verdict.map(|rival| (chain, rival)));
        }
        self.found.len() > before
    }

    pub(super) fn warning(mut self, names: &Names, signals: &Signals) -> Option<Problem> {
        self.found.sort_by_key(|it| range(&it.0).start());
        let Some((chain, rival)) = self.found.first() else {
            return self.constant_as_signal(names, signals);
        };
        let readers = match rival {
            Rival::Spin => "Spin, ltl2ba and Acacia+ read".to_owned(),
            _ => format!("{} reads", rival.tool()),
        };
        let message = format!(
            "this is read as `{}`, as in Spot, but {readers} `{}`; {}add parentheses",
            self.show(chain, &our_groups(chain)),
            self.show(chain, &their_groups(chain, *rival)),
            rival.syntax().map(how_to_choose).unwrap_or_default()
        );
        let mut problem = Problem::new(Code::AmbiguousSyntax, range(chain), message);
        for (other, rival) in self.found.iter().skip(1).take(MAX_RELATED) {
            let note = format!("{} reads this differently too", rival.tool());
            problem = problem.related(range(other), note);
        }
        let title = |tool| format!("Add parentheses throughout the file, for {tool}'s reading");
        let theirs = self.parenthesize(|chain| their_groups(chain, *rival));
        Some(
            problem
                .fix(title("Spot"), self.parenthesize(our_groups))
                .fix(title(rival.tool()), theirs),
        )
    }

    /// With only one list of signals, Strix's `tt` and `ff` are taken for signals of the other.
    fn constant_as_signal(&self, names: &Names, signals: &Signals) -> Option<Problem> {
        if !self.rivals.contains(&Rival::Strix) {
            return None;
        }
        [("tt", true), ("ff", false)].into_iter().find_map(|(word, value)| {
            let range = names.inferred_use(word, signals).filter(|&it| &self.text[it] == word)?;
            let message = format!(
                "`{word}` is read as a signal, as in Spot, but Strix reads `{value}`; {}quote it",
                how_to_choose(Syntax::Strix)
            );
            Some(Problem::new(Code::AmbiguousSyntax, range, message))
        })
    }

    fn show(&self, chain: &Chain, groups: &[Group]) -> String {
        let mut shown = String::new();
        for (at, (opening, closing)) in parentheses(chain, groups).into_iter().enumerate() {
            if shown.chars().count() > MAX_SHOWN {
                return shown + "…";
            }
            shown += &"(".repeat(opening.min(MAX_SHOWN));
            shown += &excerpt(&self.text[chain.operands[at].range]);
            shown += &")".repeat(closing.min(MAX_SHOWN));
            if let Some(&sign) = chain.signs.get(at) {
                shown += &format!(" {} ", &self.text[sign]);
            }
        }
        shown
    }

    /// The edits after which every table groups each disputed chain as `groups` does.
    fn parenthesize(&self, groups: impl Fn(&Chain) -> Vec<Group>) -> Vec<TextEdit> {
        let mut insertions = BTreeMap::<_, String>::new();
        for (chain, _) in &self.found {
            let counts = parentheses(chain, &groups(chain));
            for (operand, (opening, closing)) in chain.operands.iter().zip(counts) {
                *insertions.entry(operand.range.start()).or_default() += &"(".repeat(opening);
                *insertions.entry(operand.range.end()).or_default() += &")".repeat(closing);
            }
        }
        let needed = insertions.into_iter().filter(|it| !it.1.is_empty());
        needed.map(|(at, text)| TextEdit::insert(at, text)).collect()
    }
}

fn how_to_choose(rival: Syntax) -> String {
    format!(
        "choose with `--syntax spot` or `--syntax {}` (in an editor, the setting `syntax`), or ",
        rival.name()
    )
}

fn range(chain: &Chain) -> TextRange {
    chain.operands[0].range.cover(chain.operands[chain.operators.len()].range)
}

fn our_groups(chain: &Chain) -> Vec<Group> {
    group(&chain.operators, |op| Syntax::Spot.binding(op))
}

fn their_groups(chain: &Chain, rival: Rival) -> Vec<Group> {
    group(&chain.operators, |op| rival.binding(op))
}

/// For each operand, how many parentheses open before it and close after it. A run of `&`, or of
/// `|`, needs none within it.
fn parentheses(chain: &Chain, groups: &[Group]) -> Vec<(usize, usize)> {
    let mut counts = vec![(0, 0); chain.operands.len()];
    // The groups whose parent has not been reached yet.
    let mut orphans = Vec::<Group>::new();
    for &parent in groups {
        while let Some(child) = orphans.pop_if(|it| it.first >= parent.first) {
            if child.op != parent.op || !matches!(child.op, BinaryOp::And | BinaryOp::Or) {
                counts[child.first].0 += 1;
                counts[child.last].1 += 1;
            }
        }
        orphans.push(parent);
    }
    counts
}

/// Whether two groupings agree in a truth table, whose variables are the operands and the temporal
/// groups. So `a -> b | c` is not disputed, although Spin groups it from the left.
fn are_equivalent(ours: &[Group], theirs: &[Group]) -> bool {
    if ours == theirs {
        return true;
    }
    let mut formulas = Formulas::default();
    let roots = [ours, theirs].map(|groups| build(&mut formulas, groups));
    let nodes: Vec<_> = (0..formulas.len()).map(|at| formulas.node(FormulaId::new(at))).collect();
    let connect = |op, a: bool, b: bool| match op {
        BinaryOp::And => Some(a && b),
        BinaryOp::Or => Some(a || b),
        BinaryOp::Xor => Some(a != b),
        BinaryOp::Implies => Some(!a || b),
        BinaryOp::Iff => Some(a == b),
        _ => None,
    };
    let is_connective =
        |node| matches!(node, Node::Binary(op, ..) if connect(op, true, true).is_some());
    let variables = nodes.iter().filter(|&&node| !is_connective(node)).count();
    if variables > MAX_VARIABLES {
        return false;
    }
    (0..1_u32 << variables).all(|mut row| {
        let mut values = Vec::<bool>::with_capacity(nodes.len());
        for &node in &nodes {
            let connected = match node {
                Node::Binary(op, a, b) => connect(op, values[a.index()], values[b.index()]),
                _ => None,
            };
            values.push(connected.unwrap_or(row & 1 == 1));
            row >>= u32::from(connected.is_none());
        }
        values[roots[0].index()] == values[roots[1].index()]
    })
}

/// The formula of a grouping, with one signal for each operand.
fn build(formulas: &mut Formulas, groups: &[Group]) -> FormulaId {
    let operand = |at| formulas.signal(Signal::Output(OutputId::new(at)));
    // For each operand, the largest formula so far that starts with it.
    let mut starting: Vec<_> = (0..=groups.len()).map(operand).collect();
    for group in groups {
        starting[group.first] =
            formulas.binary(group.op, starting[group.first], starting[group.middle]);
    }
    starting[0]
}
