//! The comparison of two texts, from the question for the engine to the report.

use std::borrow::Cow;
use std::sync::Arc;

use ltlskel_hir::Options;
use ltlskel_model::{Inquiry, Request, Side, Signal, Spec, Type, Versions};
use ltlskel_render::diff::{Edition, Report};
use ltlskel_render::{Answers, values};
use ltlskel_syntax::Dialect;
use serde_json::{Value, json};

use crate::Source;

pub struct Comparison<'a> {
    /// Both have a spec. The old one comes first.
    sources: [Cow<'a, Source>; 2],
    pub joint: Arc<Spec>,
    versions: Versions,
}

impl<'a> Comparison<'a> {
    /// It fails with a version that has errors.
    pub fn new(old: &'a Source, new: &'a Source) -> Result<Self, Side> {
        let sources = [old, new].map(comparable);
        let [old, new] = Side::BOTH.map(|side| sources[side.index()].spec().ok_or(side));
        let (joint, versions) = Versions::join(old?, new?);
        Ok(Comparison { sources, joint: Arc::new(joint), versions })
    }

    /// See [`Inquiry::Diff`] for `is_exhaustive`.
    pub fn request(&self, is_exhaustive: bool) -> Request {
        Request::of_inquiry(Inquiry::Diff {
            versions: Box::new(self.versions.clone()),
            is_exhaustive,
        })
    }

    pub fn report<'r>(&'r self, titles: [&'r str; 2], answers: &'r Answers) -> Report<'r> {
        let editions = [0, 1].map(|side| {
            let source = &self.sources[side];
            let spec = source.spec().expect("a comparison is of texts without errors");
            Edition { title: titles[side], text: source.text(), map: &source.reading().map, spec }
        });
        Report { editions, versions: &self.versions, answers, diff: &answers.analysis.diff }
    }

    /// A run that only the new version has, as the `steps` of a query for the stepper.
    pub fn new_run(&self, answers: &Answers) -> Option<Value> {
        let difference = answers.analysis.diff.runs.of(Side::New).differences().first()?;
        let (word, declared) = (&difference.word, &self.versions.of(Side::New).declarations);
        let length = word.iter().count().max(difference.rejections[0].step.map_or(0, |it| it + 1));
        let step = |step: usize| {
            let named = |signal: Signal| {
                let variable = self.joint.variable(signal);
                json!([variable.name, values::to_json(&variable.ty, word.at(step).value(signal))])
            };
            let own = self.joint.signals().filter(|it| declared.contains_key(it));
            let (inputs, outputs): (Vec<_>, Vec<_>) = own.partition(|it| declared[it].is_input);
            let [inputs, wishes] =
                [inputs, outputs].map(|it| Value::from_iter(it.into_iter().map(named)));
            json!({"inputs": inputs, "wishes": wishes})
        };
        Some((0..length).map(step).collect())
    }
}

/// An empty text says nothing, in any language. A TLSF bus is compared by its bits, even where they have
/// names for their values, since the bits are its interface.
fn comparable(source: &Source) -> Cow<'_, Source> {
    if source.text().trim().is_empty() {
        return Cow::Owned(Source::new(String::new(), Dialect::Ltl, Options::default()));
    }
    let has_values = source.reading().map.signals().any(|(_, signal)| signal.ty != Type::Boolean);
    if source.dialect() != Dialect::Tlsf || !has_values {
        return Cow::Borrowed(source);
    }
    let options = Options { tlsf_values: false, ..source.options().clone() };
    Cow::Owned(Source::new(source.text().to_owned(), Dialect::Tlsf, options))
}
