//! The text form of docs/reference/skeleton-formats.md, line by line.

use ltlskel_model::{Condition, ConditionId, Edge, Label, StateId, Type, ValueSet, Variable};
use ltlskel_syntax::Kind;
use ltlskel_syntax::problem::excerpt;
use rowan::TextRange;
use rustc_hash::FxHashMap;

use super::builder::{Builder, Checked, Items, Named, invalid, unknown};
use super::values;
use super::words::Words;

pub(super) fn read(text: &str, builder: &mut Builder) -> Checked<()> {
    let lines = || {
        let all = text.split(['\n', '\r']).map(|line| Words::of_line(text, line));
        all.filter(|line| line.peek(0).0 != Kind::End)
    };
    let mut body = lines().peekable();
    header(std::iter::from_fn(|| body.next_if(|line| !starts_state(line))), builder)?;
    let ids = state_ids(lines().filter(starts_state))?;
    while let Some(mut line) = body.next() {
        let (name, mut items) = (state_name(&mut line)?, Items::default());
        while let Some(mut line) = body.next_if(|line| !starts_state(line)) {
            item(&mut line, builder, &ids, &mut items)?;
        }
        builder.add_state(name, items)?;
    }
    Ok(())
}

fn is_label(line: &Words) -> bool {
    matches!(line.peek(1).0, Kind::Equals | Kind::LeftBracket)
}

fn starts_state(line: &Words) -> bool {
    line.peek(0).1 == "state" && !is_label(line)
}

fn header<'a>(mut lines: impl Iterator<Item = Words<'a>>, builder: &Builder) -> Checked<()> {
    let mut first = lines.next().unwrap_or_else(|| Words::of_string("", TextRange::default()));
    if !first.eat_word("skeleton") {
        return Err(first.expected("`skeleton 1` on the first line, or JSON"));
    }
    let (version, range) = first.name("the version, 1 or 2")?;
    builder.check_version(&version, range)?;
    first.end("the end of the line")?;
    let mut lists = [(Vec::new(), first.extent), (Vec::new(), first.extent)];
    for mut line in lines {
        if line.eat_word("timing") {
            builder.check_timing(&line.name("`mealy` or `moore`")?)?;
            line.end("the end of the line")?;
        } else if let Some(kind) = ["inputs", "outputs"].iter().position(|it| line.eat_word(it)) {
            lists[kind].1 = line.extent;
            lists[kind].0.extend(separated(&mut line, |line| declaration(line, builder))?);
        } else if line.eat_word("partial") {
            return Err(invalid(line.extent, "this is only a part of a skeleton"));
        } else {
            return Err(line.expected("`timing`, `inputs`, `outputs` or `state`"));
        }
    }
    builder.check_inputs(&lists[0].0, lists[0].1)?;
    builder.check_outputs(&lists[1].0, lists[1].1)
}

/// A signal, and perhaps its type.
fn declaration(line: &mut Words, builder: &Builder) -> Checked<Named> {
    let (name, range) = line.signal("a signal")?;
    if line.eat(Kind::Colon) {
        builder.check_type(&name, &values::written_type(line)?, range)?;
    }
    Ok((name, range))
}

/// Items with commas between them, up to the end of the line.
fn separated<T>(
    line: &mut Words,
    mut item: impl FnMut(&mut Words) -> Checked<T>,
) -> Checked<Vec<T>> {
    let mut items = vec![item(line)?];
    while line.eat(Kind::Comma) {
        items.push(item(line)?);
    }
    line.end("`,` or the end of the line").map(|()| items)
}

fn state_name(line: &mut Words) -> Checked<Named> {
    line.skip();
    let name = line.name("the name of the state")?;
    line.end("the end of the line").map(|()| name)
}

type StateIds = FxHashMap<String, StateId>;

fn state_ids<'a>(lines: impl Iterator<Item = Words<'a>>) -> Checked<StateIds> {
    let mut ids = StateIds::default();
    for (index, mut line) in lines.enumerate() {
        let (name, range) = state_name(&mut line)?;
        if ids.insert(name.clone(), StateId::new(index)).is_some() {
            return Err(invalid(range, format!("two states are called `{}`", excerpt(&name))));
        }
    }
    Ok(ids)
}

fn item(line: &mut Words, builder: &mut Builder, ids: &StateIds, items: &mut Items) -> Checked<()> {
    if is_label(line) {
        let output = line.signal("an output")?;
        let variable = builder.output(&output)?;
        if !line.eat(Kind::Equals) {
            return Err(line.expected("`=`"));
        }
        let cases = separated(line, |line| Ok((case(line, variable)?, when(line, builder)?)))?;
        items.labels.push((output, Label(cases), line.extent));
    } else if line.eat_word("goto") {
        let (name, range) = line.name("the name of a state")?;
        let &to = ids.get(&name).ok_or_else(|| {
            let mut known = Vec::from_iter(ids.keys().map(String::as_str));
            known.sort_unstable();
            invalid(range, unknown(&name, &known, "a state"))
        })?;
        let has_condition = line.peek(0).1 == "when";
        items.edges.push((Edge { when: when(line, builder)?, to }, line.extent));
        let more = if has_condition { "`&`, `|`" } else { "`when`" };
        line.end(&format!("{more} or the end of the line"))?;
    } else {
        return Err(line.expected("a label such as `g = ?`, `goto` or `state`"));
    }
    Ok(())
}

/// The values of one case of a label. A lone `?` stands for all values.
fn case(line: &mut Words, variable: &Variable) -> Checked<ValueSet> {
    let ty = &variable.ty;
    if line.eat_word("?") {
        let has_set = matches!(line.peek(0).0, Kind::LeftBrace | Kind::Number | Kind::Minus);
        return if has_set { values::set(line, variable) } else { Ok(ty.all()) };
    }
    if *ty != Type::Boolean {
        return Ok(ty.single(values::value(line, variable)?));
    }
    let found = [("1", true), ("0", false)].into_iter().find(|(word, _)| line.eat_word(word));
    found.map(|(_, value)| value.into()).ok_or_else(|| line.expected("`1`, `0` or `?`"))
}

fn when(line: &mut Words, builder: &mut Builder) -> Checked<ConditionId> {
    match line.eat_word("when") {
        true => builder.condition(line),
        false => Ok(builder.intern(Condition::Constant(true))),
    }
}
