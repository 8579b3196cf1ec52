//! Each feature on small specs, with the real engine. `$0` marks the cursor.

mod assumptions;
mod clashes;
mod completion;
mod diagnostics;
mod export;
mod graph;
mod hover;
mod lens;
mod missing_assumptions;
mod names;
mod near_misses;
#[path = "../../../engine/tests/engine/support/random.rs"]
#[allow(dead_code)]
mod random;
mod realizability;
mod refine;
mod rename;
mod robustness;
mod situations;
mod slips;
mod spectra_completion;
mod spectra_fixes;
mod spectra_names;
mod stepper;
mod strictness;
mod structure;
mod typed_names;
mod values;
mod verdicts;

use std::path::Path;
use std::sync::Mutex;
use std::time::Duration;

use ltlskel_engine::{Job, Report};
use ltlskel_hir::{Imports, Options, Side};
use ltlskel_ide::{Source, View, editor_request};
use ltlskel_model::{Analysis, Cause, Question, Spec, Status};
use ltlskel_render::{Answers, Budget};
use ltlskel_syntax::{Dialect, TextEdit, TextRange, TextSize};

const ARBITER: &str =
    "inputs r1\noutputs g1, g2\nmutex: G(!g1 | !g2)\nstart: !g1 & !g2\nserve: G(r1 -> X g1)\n";

/// What a Spectra text gets from `import "lib.spectra"`.
const LIBRARY: &str = "spec Library
/** Each `p` is answered by a `q`. */
pattern answers(p, q) { var boolean w; !w; alw next(w) <-> (w | p) & !q; alwEv !w; }
predicate rises(boolean p): !p & next(p);
type Colour = {RED, GREEN};
env boolean foreign;
";

/// What it gets from `import "open.spectra"`, which leaves a name to its importer.
const OPEN_LIBRARY: &str = "spec Open predicate ready(): power;";

/// A text and the cursor. One in Spectra starts with `import` or `spec`.
/// One in `.ltl` may have `--- part` and a `.part` text after it.
fn source_at(input: &str) -> (Source, Side, TextSize) {
    let (spec, part) =
        input.split_once("--- part\n").map_or((input, None), |it| (it.0, Some(it.1)));
    let (side, offset) = match part.and_then(|it| it.find("$0")) {
        Some(offset) => (Side::Part, offset),
        None => (Side::Spec, spec.find("$0").unwrap_or_default()),
    };
    let text = spec.replace("$0", "");
    let dialect = match text.split_whitespace().next() {
        Some("import" | "spec") => Dialect::Spectra,
        _ if spec.contains("MAIN") => Dialect::Tlsf,
        _ => Dialect::Ltl,
    };
    let imports = Imports::load(Path::new("/specs/main.spectra"), &text, |path| {
        match path.file_name().and_then(|it| it.to_str()) {
            Some("lib.spectra") => Ok(LIBRARY.to_owned()),
            Some("open.spectra") => Ok(OPEN_LIBRARY.to_owned()),
            _ => Err("it is missing".to_owned()),
        }
    });
    let part = part.map(|it| it.replace("$0", ""));
    let options = Options { part, imports, ..Options::default() };
    (Source::new(text, dialect, options), side, TextSize::new(offset as u32))
}

/// Both texts of `source`, each after the edits that `edits` gives for it.
fn edited(source: &Source, edits: impl Fn(Side, &str) -> Vec<(TextRange, String)>) -> String {
    let apply = |side, text: &str| {
        let edits = edits(side, text).into_iter().map(|(range, text)| TextEdit { range, text });
        TextEdit::apply(&edits.collect::<Vec<_>>(), text)
    };
    let part =
        source.options().part.as_ref().map(|it| format!("--- part\n{}", apply(Side::Part, it)));
    apply(Side::Spec, source.text()) + &part.unwrap_or_default()
}

/// With more time than any test needs.
fn answered(blank: Answers) -> Answers {
    let job = Job {
        spec: Spec::clone(&blank.spec),
        request: blank.request.clone(),
        time: Duration::from_secs(1000),
        memory_mib: 2048,
        memo: Default::default(),
    };
    let answers = Mutex::new(Answers { status: Status::Done, ..blank });
    ltlskel_engine::analyse(&job, ltlskel_engine::Tuning::ALL, &|report| {
        if let Report::Answer(event) = report {
            answers.lock().unwrap().analysis.apply(event);
        }
    });
    answers.into_inner().unwrap()
}

struct Fixture {
    source: Source,
    answers: Answers,
}

impl Fixture {
    fn new(text: &str) -> Self {
        Self::of(source_at(text).0)
    }

    fn of(source: Source) -> Self {
        let spec = source.spec().unwrap_or_else(|| panic!("{:?}", source.reading().problems));
        let blank = Answers::new(spec.clone(), editor_request(spec), Budget::default());
        Fixture { answers: answered(blank), source }
    }

    /// As if the time had run out for these questions. Their answers are the caller's to remove.
    fn give_up(&mut self, questions: &[Question]) {
        for &question in questions {
            self.answers.analysis.answered.remove(&question);
            self.answers.analysis.ended.insert(question, Status::GivenUp(Cause::Time));
        }
    }

    /// As if only the verdicts had fitted the budget.
    fn without_skeletons(mut self) -> Self {
        self.give_up(&[Question::Skeletons]);
        self.answers.analysis.skeleton = None;
        self.answers.analysis.own_skeletons.fill(None);
        self.answers.analysis.advice = Analysis::new(self.answers.spec.outputs.len()).advice;
        self
    }

    /// As if realizability were not decided yet.
    fn before_realizability(mut self) -> Self {
        self.give_up(&[
            Question::Realizability,
            Question::Choices,
            Question::ImplementationSkeletons,
            Question::Unreached,
        ]);
        let analysis = &mut self.answers.analysis;
        analysis.unreached = None;
        (analysis.realizability, analysis.over_implementations, analysis.implementation) =
            Default::default();
        self
    }

    fn view(&self) -> View<'_> {
        View::new(&self.source, Some(&self.answers), None)
    }
}
