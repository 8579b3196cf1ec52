//! What each declaration mentions, found from the text alone.
//!
//! Spectra decides two things by what is written, and not by what it means. A monitor or a counter is
//! part of the spec only if some constraint reaches its name. And `alw p` depends on whether `next`
//! or a variable of the system stands in `p`, even where that part of `p` is constant.

use std::borrow::Cow;

use ltlskel_syntax::Problem;
use ltlskel_syntax::ast::sign;
use ltlskel_syntax::limits::MAX_PROBLEMS;
use ltlskel_syntax::problem::{closest, excerpt};
use ltlskel_syntax::tree::{Kind, View};
use rustc_hash::{FxHashMap, FxHashSet};

use super::expressions::Spectra;
use super::nodes::declared_name;
use crate::dependencies::{Dependencies, recursion};
use crate::eval::{Evaluator, Language};
use crate::signals::undeclared;

/// What an expression has, with its definitions written out. Spectra makes a variable of the system
/// for each past operator, so that counts as one, and a `next` below it does not count.
#[derive(Clone, Copy, Default)]
pub(super) struct Contents {
    pub(super) has_next: bool,
    pub(super) reads_system: bool,
}

impl Contents {
    fn add(&mut self, other: Contents, is_in_past: bool) {
        self.has_next |= other.has_next && !is_in_past;
        self.reads_system |= other.reads_system;
    }
}

struct Mentions<'a> {
    /// Each name that the node does not bind, and whether it stands below a past operator.
    names: Vec<(View<'a>, bool)>,
    /// The contents of the node, but for those that come from names.
    own: Contents,
}

impl<'a> Mentions<'a> {
    fn of(root: View<'a>, language: &Spectra<'a>) -> Self {
        let free: FxHashSet<_> =
            language.namespaces.free_names(root).iter().map(|it| it.range).collect();
        let declared = declared_name(root).map(|it| it.range);
        let (mut names, mut own) = (Vec::new(), Contents::default());
        let mut pending = vec![(root, false)];
        while let Some((node, is_in_past)) = pending.pop() {
            if node.kind() == Kind::Name
                && free.contains(&node.range)
                && declared != Some(node.range)
            {
                names.push((node, is_in_past));
            }
            let operator = matches!(node.kind(), Kind::Prefix | Kind::Binary).then(|| sign(node));
            let is_past = operator.is_some_and(is_past_operator);
            own.add(
                Contents { has_next: operator == Some(Kind::Next), reads_system: is_past },
                is_in_past,
            );
            pending.extend(node.children().map(|child| (child, is_in_past || is_past)));
        }
        Mentions { names, own }
    }
}

fn is_past_operator(kind: Kind) -> bool {
    use Kind::*;
    matches!(kind, Yesterday | Historically | Once | Since | Trigger)
}

/// Whether a mention of this declaration stands for its body.
fn is_written_out(node: View) -> bool {
    use Kind::*;
    matches!(node.kind(), Definition | TypeDefinition | RegexDefinition | Predicate | Pattern)
}

/// Whether this declaration counts even if nothing mentions it.
fn is_part_of_spec(node: View) -> bool {
    use Kind::*;
    matches!(
        node.kind(),
        Inputs | Outputs | Auxiliary | Assumption | Guarantee | Weight | Existential
    )
}

/// The declarations of all files, and what they mention.
pub(super) struct References<'a> {
    nodes: Vec<View<'a>>,
    by_key: FxHashMap<Cow<'a, str>, usize>,
    /// `None` for an imported declaration that nothing reaches.
    mentions: Vec<Option<Mentions<'a>>>,
    is_reached: Vec<bool>,
    is_reached_by_assumption: Vec<bool>,
    contents: Vec<Contents>,
}

impl<'a> References<'a> {
    /// Also gives the errors about names that are not declared, and about recursion.
    pub(super) fn new(
        nodes: Vec<View<'a>>,
        eval: &Evaluator<'a, Spectra<'a>>,
    ) -> (Self, Vec<Problem>) {
        let mut by_key = FxHashMap::default();
        for (at, &node) in nodes.iter().enumerate().rev() {
            by_key.extend(declared_name(node).map(|name| (eval.language.key(name), at)));
        }
        let own = |&node: &View<'a>| {
            (!eval.language.files.is_imported(node.range))
                .then(|| Mentions::of(node, &eval.language))
        };
        let mut references = References {
            by_key,
            mentions: nodes.iter().map(own).collect(),
            is_reached: Vec::new(),
            is_reached_by_assumption: Vec::new(),
            contents: vec![Contents::default(); nodes.len()],
            nodes,
        };
        references.is_reached = references.reach(is_part_of_spec, &eval.language);
        references.is_reached_by_assumption =
            references.reach(|node| node.kind() == Kind::Assumption, &eval.language);
        let mut problems = references.find_contents(&eval.language);
        problems.extend(references.undeclared_names(eval));
        (references, problems)
    }

    fn find(&self, name: View<'a>, language: &Spectra<'a>) -> Option<usize> {
        self.by_key.get(&language.key(name)).copied()
    }

    /// The declaration that `name` stands for, unless a variable in scope hides it.
    pub(super) fn declaration(&self, name: View<'a>, language: &Spectra<'a>) -> Option<View<'a>> {
        self.find(name, language).map(|at| self.nodes[at])
    }

    /// Each declaration, and whether the variables and constraints of the first file reach it.
    pub(super) fn declarations(&self) -> impl Iterator<Item = (View<'a>, bool)> {
        self.nodes.iter().copied().zip(self.is_reached.iter().copied())
    }

    fn mentioned_by(&self, at: usize, language: &Spectra<'a>) -> Vec<usize> {
        let names = self.mentions[at].iter().flat_map(|it| &it.names);
        names.filter_map(|&(name, _)| self.find(name, language)).collect()
    }

    /// Whether an assumption mentions what `node` declares, even by way of other declarations.
    pub(super) fn is_reached_by_assumption(&self, node: View<'a>, language: &Spectra<'a>) -> bool {
        let at = declared_name(node).and_then(|name| self.find(name, language));
        at.is_some_and(|at| self.is_reached_by_assumption[at])
    }

    /// For each declaration, whether mentions lead to it from one that `is_root` accepts.
    fn reach(&mut self, is_root: fn(View) -> bool, language: &Spectra<'a>) -> Vec<bool> {
        let mut is_reached = vec![false; self.nodes.len()];
        let mut pending =
            Vec::from_iter((0..self.nodes.len()).filter(|&at| is_root(self.nodes[at])));
        while let Some(at) = pending.pop() {
            if !std::mem::replace(&mut is_reached[at], true) {
                self.mentions[at].get_or_insert_with(|| Mentions::of(self.nodes[at], language));
                pending.extend(self.mentioned_by(at, language));
            }
        }
        is_reached
    }

    /// Gives an error for each cycle of definitions, whose contents stay unknown.
    fn find_contents(&mut self, language: &Spectra<'a>) -> Vec<Problem> {
        let written_out = |at| {
            let mut used = self.mentioned_by(at, language);
            used.retain(|&it| is_written_out(self.nodes[it]));
            used
        };
        let uses: Vec<_> = (0..self.nodes.len()).map(written_out).collect();
        for (contents, node) in self.contents.iter_mut().zip(&self.nodes) {
            contents.reads_system = !is_written_out(*node) && node.kind() != Kind::Inputs;
        }
        let Dependencies { order, cycles } = Dependencies::new(&uses);
        for at in order.into_iter().filter(|&at| is_written_out(self.nodes[at])) {
            if let Some(mentions) = &self.mentions[at] {
                self.contents[at] = self.combined(mentions, &[], language);
            }
        }
        let names =
            |cycle: Vec<usize>| cycle.into_iter().filter_map(|at| declared_name(self.nodes[at]));
        cycles.into_iter().map(|cycle| recursion(&Vec::from_iter(names(cycle)))).collect()
    }

    /// The contents of an expression in which these `variables` are in scope.
    pub(super) fn contents(
        &self,
        root: View<'a>,
        variables: &[(&str, Contents)],
        language: &Spectra<'a>,
    ) -> Contents {
        self.combined(&Mentions::of(root, language), variables, language)
    }

    fn combined(
        &self,
        mentions: &Mentions<'a>,
        variables: &[(&str, Contents)],
        language: &Spectra<'a>,
    ) -> Contents {
        let mut contents = mentions.own;
        for &(name, is_in_past) in &mentions.names {
            let local = variables.iter().rfind(|it| it.0 == name.text()).map(|it| it.1);
            let named = local.or_else(|| Some(self.contents[self.find(name, language)?]));
            contents.add(named.unwrap_or_default(), is_in_past);
        }
        contents
    }

    fn undeclared_names(&self, eval: &Evaluator<'a, Spectra<'a>>) -> Vec<Problem> {
        let names = self.mentions.iter().flatten().flat_map(|it| it.names.iter().rev());
        let unknown = names.map(|it| it.0).filter(|&name| !eval.knows(name));
        let problem = |name: View<'a>| {
            if let Some(file) = eval.language.imported_variables.get(name.text()) {
                let message = format!(
                    "`{}` is a variable of `{}`, and an import brings no variables; declare it here",
                    excerpt(name.text()),
                    excerpt(eval.language.files.shown(*file)),
                );
                return Problem { message, ..undeclared("", name.range, None) };
            }
            let declared = eval.globals.keys().map(|it| &**it).filter(|it| !it.contains('@'));
            undeclared(name.text(), name.range, closest(name.text(), declared))
        };
        unknown.take(MAX_PROBLEMS).map(problem).collect()
    }
}
