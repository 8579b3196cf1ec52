//! A clash in one sentence, with a mark on each part of a statement that has a share in it.

use itertools::Itertools;
use ltlskel_model::{Clash, Demand, Fact, Rule, Spec};
use ltlskel_render::Diagnostic;
use ltlskel_render::words::{code, count, headline, list, name, whole_list};
use ltlskel_syntax::{TextRange, print_conjunction};

use super::statements::Core;

/// A clash that is about no signal, as that of `G false` is, says no more than the statement's name.
pub(super) fn is_informative(clash: &Clash) -> bool {
    !clash.signals.is_empty() || !clash.situation.is_empty()
}

/// The error without its notes, and whether its headline leaves nothing for a table to tell.
pub(super) fn diagnostic(core: &Core, clash: &Clash) -> (Diagnostic, bool) {
    let circumstances = circumstances(core.spec, clash);
    let message = headline(sentences(core, clash, circumstances.as_deref()));
    let is_at_start =
        clash.step == 0 && clash.history.iter().all(|it| clash.situation.contains(it));
    let is_all_in_headline = is_at_start && circumstances.is_some_and(|it| message.contains(&it));

    let (mut leading, mut following, mut background) = (Vec::new(), Vec::new(), Vec::new());
    for demand in &clash.demands {
        let rule = rule(core.spec, demand);
        let marks = match clash.has_needs() && demand.needs.is_empty() {
            false => &mut leading,
            true if rule.premises.is_empty() => &mut background,
            true => &mut following,
        };
        add_mark(marks, place(core, demand, &rule), label(core, clash, demand, &rule));
    }
    let remark = match (core.is_minimal, clash.is_forced) {
        (false, _) => core.remark(),
        (true, true) => "leads there",
        (true, false) => "leads there, or blocks a way out",
    };
    for &id in &core.written {
        if clash.demands.iter().all(|it| core.place(it.statement) != core.place(id)) {
            background.push((core.place(id), remark.into()));
        }
    }
    let (range, label) = leading.pop().expect("a clash has a demand");
    let related = [leading, following].concat();
    (
        Diagnostic { label: Some(label), related, background, ..core.error(range, message) },
        is_all_in_headline,
    )
}

fn rule(spec: &Spec, demand: &Demand) -> Rule {
    spec.formulas.rules(spec.statement(demand.statement).formula).swap_remove(demand.rule)
}

/// The effect of the rule. If the demand only keeps the trigger from holding, it is the statement.
fn place(core: &Core, demand: &Demand, rule: &Rule) -> TextRange {
    let affected = core.spec.formulas.signals(rule.effect);
    if demand.needs.iter().any(|need| !affected.contains(&need.signal)) {
        return core.place(demand.statement);
    }
    let found = core.view.map().place_of_effect(&core.spec.formulas, demand.statement, rule);
    found.map_or(core.place(demand.statement), |it| it.0)
}

/// One place may hold several demands: a rule at two steps, or two rules of one quantifier.
fn add_mark(marks: &mut Vec<(TextRange, String)>, place: TextRange, label: String) {
    match marks.iter_mut().find(|it| it.0 == place) {
        Some((_, words)) if words.contains(&label) => {}
        Some((_, words)) => *words += &format!("; {label}"),
        None => marks.push((place, label)),
    }
}

fn label(core: &Core, clash: &Clash, demand: &Demand, rule: &Rule) -> String {
    if demand.needs.is_empty() {
        let without_needs = clash.demands.iter().filter(|it| it.needs.is_empty()).count();
        return match (clash.demands.len() - without_needs, without_needs) {
            (0, 1) => format!("this fails at step {}", clash.step),
            (1, 1) if clash.guess.is_empty() => "rules that out".into(),
            (2, 1) if clash.guess.is_empty() => "rules out having both".into(),
            _ => "part of the clash".into(),
        };
    }
    let label =
        format!("this needs {} at step {}", conjunction(core.spec, &demand.needs), clash.step);
    let is_twice =
        clash.demands.iter().any(|it| it.statement == demand.statement && it.from != demand.from);
    match !rule.premises.is_empty() && (is_twice || demand.from + 1 < clash.step) {
        true => format!("triggered at step {}, {label}", demand.from),
        false => label,
    }
}

fn conjunction(spec: &Spec, facts: &[Fact]) -> String {
    let literals = facts.iter().map(|it| (it.signal, it.values.clone())).collect_vec();
    code(&print_conjunction(spec, &literals))
}

/// The whole situation, as in `` when `air`, after `start` ``. `None` where it takes more than two
/// steps, or is not all there. It is empty where the clash rests on nothing.
fn circumstances(spec: &Spec, clash: &Clash) -> Option<String> {
    let mut steps = clash.situation.chunk_by(|a, b| a.step == b.step).collect_vec();
    if clash.is_partial || steps.len() > 2 {
        return None;
    }
    steps.sort_by_key(|facts| facts[0].step != clash.step);
    let mut clauses = steps.into_iter().map(|facts| {
        let (values, step) = (conjunction(spec, facts), facts[0].step);
        match step as isize - clash.step as isize {
            0 => format!("when {values}"),
            -1 => format!("after {values}"),
            1 => format!("if {values} follows"),
            ..0 => format!("after {values} at step {step}"),
            _ => format!("if {values} follows at step {step}"),
        }
    });
    Some(clauses.join(", "))
}

/// Headlines, from the most telling to the shortest.
fn sentences(core: &Core, clash: &Clash, circumstances: Option<&str>) -> Vec<String> {
    let step = clash.step;
    let when = circumstances.filter(|it| !it.is_empty()).map(|it| format!(", {it}"));
    // What is left out must not make the needs sound unconditional.
    let vaguely = if clash.is_partial { ", in some situation" } else { "" };
    let statements = |has_needs: Option<bool>| {
        let demands = clash.demands.iter();
        let demands = demands.filter(|it| has_needs.is_none_or(|has| has != it.needs.is_empty()));
        demands.map(|it| it.statement).collect_vec()
    };
    let (all, with_needs, without_needs) =
        (statements(None), statements(Some(true)), statements(Some(false)));
    let names = list(clash.signals.iter().map(|&it| name(core.spec.variable(it))));
    let signals = [names, count(clash.signals.len(), "signal")];
    let [named, counted] = core.phrases(&all);
    let subjects = [(&named, &signals[0]), (&counted, &signals[0]), (&counted, &signals[1])];
    let mut sentences = Vec::new();

    if !clash.guess.is_empty() {
        if let (Some(when), 1, 0) = (&when, with_needs.len(), without_needs.len()) {
            let needs = needs(core, clash);
            sentences.push(format!(
                "{needs} at step {step}{when}, but the system cannot see that in time"
            ));
        }
        sentences.extend(subjects.map(|(who, what)| {
            let tie = who.with_verb("ties", "tie");
            format!("{tie} {what} at step {step} to inputs that the system cannot see yet")
        }));
        return sentences;
    }

    let mut add = |start: String, end: &str| {
        sentences.extend(when.iter().map(|when| format!("{start} at step {step}{when}{end}")));
        sentences.push(format!("{start} at step {step}{vaguely}{end}"));
    };
    if clash.signals.is_empty() {
        for who in [&named, &counted] {
            add(who.cannot_hold("fails"), ", whatever the outputs are");
        }
        return sentences;
    }
    // An invariant that rules out the needs of several statements is background, but a rule is not.
    let is_rule = |it: &Demand| it.needs.is_empty() && !rule(core.spec, it).premises.is_empty();
    let is_one_sided = core.view.as_written(&with_needs).len() == 1 && !without_needs.is_empty();
    if is_one_sided || (with_needs.len() > 1 && clash.demands.iter().any(is_rule)) {
        let [others, _] = core.phrases(&without_needs);
        add(needs(core, clash), &format!(", but {} that out", others.with_verb("rules", "rule")));
    }
    if with_needs.len() > 1 && !is_one_sided {
        add(needs(core, clash), "");
    }
    let values = if clash.signals.len() == 1 { "value" } else { "values" };
    for (who, what) in subjects {
        add(format!("{} no {values} for {what}", who.with_verb("leaves", "leave")), "");
    }
    sentences
}

/// `` `stops` needs `idle` and `fault` needs `alarm` ``
fn needs(core: &Core, clash: &Clash) -> String {
    let with_needs = clash.demands.iter().filter(|it| !it.needs.is_empty()).collect_vec();
    let by_statement =
        with_needs.chunk_by(|a, b| core.place(a.statement) == core.place(b.statement));
    let clause = |demands: &[&Demand]| {
        let both = if demands.len() == 2 { "both " } else { "" };
        let values = demands.iter().map(|it| conjunction(core.spec, &it.needs)).collect();
        format!("{} needs {both}{}", core.name(demands[0].statement), whole_list(values))
    };
    whole_list(by_statement.map(clause).collect())
}
