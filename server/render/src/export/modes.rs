//! The summary of an output by its values, in Graphviz's form. Direction and colours are left to the viewer.
//!
//! The mode at place 2 is the node `m2`. Each choice has a `?` node of its own. Transitions that lead from
//! every mode to one place in the same situation are drawn once, from a node "any".

use ltlskel_model::{Case, Formula, Formulas, Modes, Spec, Transition, Type, UnaryOp};
use ltlskel_syntax::print_apart;

use super::dot::label;
use super::picture::wrap;
use crate::words::{clip, printable};

const MAX_NAME_WIDTH: usize = 40;
const MAX_CASE_WIDTH: usize = 140;

pub struct ModesPicture<'a> {
    pub spec: &'a Spec,
    pub summary: &'a Modes,
}

impl ModesPicture<'_> {
    pub fn dot(&self) -> String {
        let mut lines = vec![
            "graph [bgcolor=transparent, pad=0.1, nodesep=0.3, ranksep=0.25]".to_owned(),
            "node [shape=box, style=rounded, height=0.4, fontname=Courier, fontsize=15]".into(),
            "edge [fontname=Courier, fontsize=13, arrowsize=0.75]".into(),
            "start [id=start, shape=point, width=0.1]".into(),
        ];
        for mode in 0..self.summary.modes.len() {
            lines.push(format!("m{mode} [id=m{mode}, label={}]", label(&[self.name(mode)])));
        }
        for (at, transition) in self.summary.transitions.iter().enumerate() {
            if self.drawn_as(at) != at {
                continue;
            }
            let from = match transition.from {
                _ if self.is_from_any(transition) => {
                    let any = if transition.to.len() == 1 { "any other" } else { "any" };
                    lines.push(format!(
                        "a{at} [id=a{at}, class=any, shape=plaintext, width=0, height=0, label=\"{any}\"]"
                    ));
                    format!("a{at}")
                }
                Some(mode) => format!("m{mode}"),
                None => "start".into(),
            };
            let (to, class) = match transition.to[..] {
                [mode] => (format!("m{mode}"), ""),
                _ => {
                    lines.push(format!("q{at} [id=q{at}, class=open, width=0.4, label=\"?\"]"));
                    (format!("q{at}"), ", class=open")
                }
            };
            // Graphviz would let the words touch the line.
            let words =
                label(&Vec::from_iter(self.words(transition).iter().map(|it| format!(" {it} "))));
            lines.push(format!("{from} -> {to} [id=t{at}, label={words}{class}]"));
        }
        format!("digraph modes {{\n  {}\n}}\n", lines.join("\n  "))
    }

    /// The place of the transition whose edge, `t` with that number, stands for the one at `at`.
    pub fn drawn_as(&self, at: usize) -> usize {
        let (all, own) = (&self.summary.transitions, &self.summary.transitions[at]);
        let first_alike = all.iter().position(|other| self.are_alike(own, other));
        first_alike.filter(|_| self.is_from_any(own)).unwrap_or(at)
    }

    fn are_alike(&self, a: &Transition, b: &Transition) -> bool {
        let have_one_target = a.to == b.to || (a.to.len() > 1 && b.to.len() > 1);
        let are_exact = [a, b].iter().all(|it| it.from.is_some() && it.is_exact);
        have_one_target && are_exact && conditions(a).eq(conditions(b))
    }

    /// Whether there are several transitions like this one: one from each mode that it does not lead to.
    fn is_from_any(&self, transition: &Transition) -> bool {
        let sources = self.summary.modes.len() - usize::from(transition.to.len() == 1);
        let alike = self.summary.transitions.iter().filter(|it| self.are_alike(transition, it));
        sources > 1 && alike.count() == sources
    }

    fn name(&self, mode: usize) -> String {
        let (output, value) = self.summary.modes[mode];
        let output = self.spec.output(output);
        let name = match &output.ty {
            Type::Boolean => format!("{}{}", if value.0 == 0 { "!" } else { "" }, output.spoken()),
            Type::Enumeration(_) => output.ty.name_of(value),
            Type::Range { .. } => format!("{} = {}", output.spoken(), output.ty.name_of(value)),
        };
        printable(&clip(&name, MAX_NAME_WIDTH))
    }

    /// The lines of an edge's label.
    fn words(&self, transition: &Transition) -> Vec<String> {
        if transition.cases.is_empty() {
            return vec!["sometimes".into()];
        }
        let lines = transition.cases.iter().enumerate().flat_map(|(place, case)| {
            let lead = match place {
                0 if transition.is_exact => "",
                0 => "e.g. ",
                _ => "or ",
            };
            wrap(&format!("{lead}{}", self.condition(case, transition.from.is_none())))
        });
        lines.collect()
    }

    /// The case as a rule's premise would have it: from the step that the edge leaves.
    fn condition(&self, case: &Case, is_initial: bool) -> String {
        if case.is_unconditional() {
            return if is_initial { "" } else { "always" }.into();
        }
        let mut formulas = Formulas::default();
        let before = (!case.before.is_true()).then(|| case.before.copy_to(&mut formulas));
        let mut parts = Vec::from_iter(before);
        if !case.now.is_true() {
            let now = case.now.copy_to(&mut formulas);
            parts.push(if is_initial { now } else { formulas.unary(UnaryOp::Next, now) });
        }
        let root = formulas.all(parts);
        clip(&print_apart(self.spec, &Formula::new(&formulas, root)), MAX_CASE_WIDTH)
    }
}

fn conditions(transition: &Transition) -> impl Iterator<Item = (&Formula, &Formula)> {
    transition.cases.iter().map(|case| (&case.before, &case.now))
}
