//! The text of a repair: in the author's phrases and habits, and named like its sibling.

use ltlskel_model::{
    Action, Formula, OutputId, Phrase, Remedy, Repair, Signal, StatementId, Steps, Type,
    is_plain_name,
};
use ltlskel_syntax::{Dialect, Parens};

use super::kinds::{is_invariant, spectra_statements};
use super::writer::Writer;

impl Writer<'_> {
    /// The ways to write `repair`, the best first. The last ones rely on the least.
    pub(super) fn repair_spellings(
        &self,
        repair: &Repair,
        sibling: Option<StatementId>,
        fewest: Parens,
    ) -> Vec<String> {
        let label =
            sibling.and_then(|sibling| self.label(&repair.remedy, sibling)).unwrap_or_default();
        let mut spellings = Vec::new();
        for is_idiomatic in [true, false] {
            let print = |formula: &Formula, parens| {
                let mut phrases = self.effects(formula, &repair.remedy, is_idiomatic);
                phrases.extend(self.spec.phrases_in(formula));
                self.print_with(formula, parens, &phrases)
            };
            let (label, statement) = (if is_idiomatic { &*label } else { "" }, &repair.statement);
            match self.document.dialect() {
                Dialect::Ltl => {
                    let [plain, clear] = [fewest, Parens::Clear].map(|it| print(statement, it));
                    spellings.extend([format!("{label}{plain}"), format!("{label}{clear}")]);
                    spellings.extend((!is_idiomatic).then(|| format!("guarantee ({clear})")));
                }
                Dialect::Tlsf => spellings.push(print(statement, Parens::Clear)),
                Dialect::Spectra => {
                    let parts = spectra_statements(statement);
                    let label = if parts.len() == 1 { label } else { "" };
                    let line = |part: &Formula| {
                        let keyword =
                            if is_invariant(&part.formulas, part.root) { "" } else { "ini " };
                        format!("gar {label}{keyword}{};", print(part, Parens::Clear))
                    };
                    spellings.push(Vec::from_iter(parts.iter().map(line)).join(" "));
                }
            }
        }
        spellings.dedup();
        spellings
    }

    /// The words for what the outputs of `remedy` do at the next step, where `formula` says that.
    ///
    /// A circuit has no other words. A value can also be set as `X(mode = idle)`.
    fn effects(&self, formula: &Formula, remedy: &Remedy, is_idiomatic: bool) -> Vec<Phrase> {
        let Remedy::Actions { actions, .. } = remedy else { return Vec::new() };
        let (mut formulas, mut phrases) = (formula.formulas.clone(), Vec::new());
        for &(output, action) in actions {
            let (name, ty) = (self.name(Signal::Output(output)), &self.spec.output(output).ty);
            let next = match self.document.dialect() {
                _ if *ty == Type::Boolean => continue,
                Dialect::Ltl => format!("{name}'"),
                Dialect::Spectra => format!("next({name})"),
                Dialect::Tlsf => continue,
            };
            let value = match action {
                Action::Set(value) if is_idiomatic && self.document.text().contains(&next) => {
                    ty.show(value)
                }
                Action::Set(_) => continue,
                Action::Keep => name,
                Action::Increment => format!("{name} + 1"),
                Action::Decrement => format!("{name} - 1"),
            };
            let formula = action.next(&mut formulas, output, ty);
            phrases.push(Phrase {
                formula,
                text: format!("{next} = {value}"),
                is_comparison: true,
            });
        }
        phrases
    }

    /// A new name with its colon, if `sibling` has a name. The formula starts where the sibling's does.
    fn label(&self, remedy: &Remedy, sibling: StatementId) -> Option<String> {
        let (map, text) = (&self.reading.map, self.document.text());
        let sibling = map.statement(sibling);
        let wanted = self.name_for(remedy).filter(|name| is_plain_name(name))?;
        let numbered = (2..).map(|number| format!("{wanted}_{number}"));
        let name =
            [wanted.clone()].into_iter().chain(numbered).find(|name| !text.contains(name))?;
        let head = text.get(sibling.range.start().into()..sibling.formula.start().into())?;
        let head = &head[head.rfind(sibling.name.as_ref()?)?..];
        let is_padded = head.ends_with("  ") && !head.contains(['\n', '\r']);
        let width = if is_padded { head.chars().count() - 1 } else { 0 };
        Some(format!("{:width$} ", format!("{name}:")))
    }

    /// Such as `to_yellow`, `keep_level` or `init_mode`.
    fn name_for(&self, remedy: &Remedy) -> Option<String> {
        let word =
            |output: OutputId| self.spec.output(output).name.replace('[', "_").replace(']', "");
        let (cases, actions, is_stay) = match remedy {
            Remedy::Definition(output, _) => return Some(format!("set_{}", word(*output))),
            Remedy::Exclusion(_) => return Some("exclusive".into()),
            Remedy::Actions { cases, actions, is_stay } => (cases, actions, *is_stay),
        };
        let &(output, action) = actions.first()?;
        let (name, ty) = (word(output), &self.spec.output(output).ty);
        Some(match (action, ty) {
            _ if cases.iter().all(|case| case.steps == Steps::First) => format!("init_{name}"),
            (Action::Set(value), Type::Enumeration(_)) => {
                format!(
                    "{}_{}",
                    if is_stay { "stay" } else { "to" },
                    ty.name_of(value).to_lowercase()
                )
            }
            (Action::Increment, _) => format!("raise_{name}"),
            (Action::Decrement, _) => format!("lower_{name}"),
            (Action::Set(value), _) if !is_stay && value.0 == 0 => format!("clear_{name}"),
            (Action::Set(_), _) if !is_stay => format!("set_{name}"),
            (Action::Set(_) | Action::Keep, _) => format!("keep_{name}"),
        })
    }
}
