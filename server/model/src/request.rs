//! What a caller asks of the engine, and when it has all that it waits for.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::{Analysis, Inquiry, OutputId, Question, Skeleton, Status, Synthesis};

/// Whether an answer that does not come is missed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Need {
    Required,
    /// It only adds to what is shown.
    Optional,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Ask {
    question: Question,
    need: Need,
    /// A fault that one of these ends with stands in for the answer.
    unless: Vec<Question>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct WantedSkeletons {
    /// The own skeletons of these outputs.
    pub own: Vec<OutputId>,
    /// Whether those of `own` that prove fixed can be left out.
    pub only_open: bool,
    /// The skeleton with all outputs.
    pub whole: bool,
    /// An excerpt for each open output whose own skeleton is not found.
    pub excerpts: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Request {
    asks: Vec<Ask>,
    pub skeletons: WantedSkeletons,
    /// The skeleton to verify. It may be malformed, but each index in it is in range.
    pub candidate: Option<Arc<Skeleton>>,
    /// The outputs whose strict skeleton is in question, if that is all that matters. These are
    /// learned, and [`Question::Future`] is done once the first of them to depend on it is known.
    pub strict_outputs: Option<Vec<OutputId>>,
    pub synthesis: Synthesis,
    /// With one of these, nothing else is asked.
    pub inquiry: Option<Inquiry>,
}

impl Request {
    /// A request that requires these answers.
    pub fn new(questions: &[Question]) -> Self {
        let mut request = Request {
            asks: Vec::new(),
            skeletons: WantedSkeletons::default(),
            candidate: None,
            strict_outputs: None,
            synthesis: Synthesis::Plain,
            inquiry: None,
        };
        request.ask(&[Question::Satisfiability], Need::Optional, &[]);
        request.ask(questions, Need::Required, &[]);
        request
    }

    pub fn of_inquiry(inquiry: Inquiry) -> Self {
        let question = match inquiry {
            Inquiry::Walk { .. } | Inquiry::Scenario(_) => Question::Walk,
            Inquiry::Diff { .. } => Question::Diff,
            Inquiry::Modes(_) => Question::Modes,
            Inquiry::Contest(_) => Question::Contest,
        };
        let asks = vec![Ask { question, need: Need::Required, unless: Vec::new() }];
        Request { asks, inquiry: Some(inquiry), ..Request::new(&[]) }
    }

    /// Adds `questions`. They are not waited for once one of `unless` has ended with a fault.
    pub fn ask(&mut self, questions: &[Question], need: Need, unless: &[Question]) {
        for &question in questions {
            self.asks.push(Ask { question, need, unless: unless.to_vec() });
        }
    }

    pub fn questions(&self) -> impl Iterator<Item = Question> {
        self.asks.iter().map(|ask| ask.question)
    }

    pub fn asks(&self, question: Question) -> bool {
        self.questions().any(|asked| asked == question)
    }

    pub fn requires(&self, question: Question) -> bool {
        self.asks.iter().any(|ask| ask.question == question && ask.need == Need::Required)
    }

    /// The questions whose end the caller still waits for. With none, all that it shows is final.
    pub fn awaited(&self, analysis: &Analysis) -> impl Iterator<Item = Question> {
        let is_pending = |question| *analysis.status(question) == Status::Pending;
        let strict_outputs = self.strict_outputs.as_deref().unwrap_or_default();
        let stands_in = move |&other: &Question| {
            !is_pending(other) && analysis.has_fault(other, strict_outputs)
        };
        let asks = self.asks.iter().filter(move |ask| !ask.unless.iter().any(stands_in));
        asks.map(|ask| ask.question).filter(move |&question| is_pending(question))
    }

    /// The required questions that have no answer.
    pub fn unanswered(&self, analysis: &Analysis) -> impl Iterator<Item = Question> {
        self.questions().filter(|&it| self.requires(it) && !analysis.is_answered(it))
    }
}
