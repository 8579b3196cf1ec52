//! Assumptions that make an unrealizable spec realizable.
//!
//! The search is guided by counterstrategies, as in Alur, Moarref and Topcu, "Counter-Strategy Guided
//! Refinement of GR(1) Temporal Logic Specifications", 2013, and in JVTS-Repair of Maoz, Ringert and
//! Shalom, "Symbolic Repairs for GR(1) Specifications", 2019. A repair must rule out each strategy
//! by which the environment has won so far. The simplest `candidates` that do so are tried, and a
//! lost game gives further strategies. Plays only guide the search: what is reported has passed the
//! exact checks of the `referee`.

mod candidates;
mod cover;
mod evidence;
mod referee;
mod search;
mod weakness;
mod words;

use ltlskel_model::{Event, Spec};

use self::search::Search;
use crate::schedule::Context;
use crate::schedule::methods::MISSING_ASSUMPTIONS;

/// Reports ever longer lists of repairs of `spec`, which must be unrealizable.
pub(crate) fn answer(spec: &Spec, context: Context) {
    // A won game would not show that such a spec is realizable.
    if spec.has_further_demands {
        return;
    }
    // Its BDDs live beside those of both cores, and of a game that one of them has set aside.
    let context = context.for_third_store().for_third_store();
    context.attempt(&MISSING_ASSUMPTIONS, || {
        Search::new(spec, context).run(&mut |repairs| {
            let ordered = weakness::weakest_first(spec, repairs, context);
            context.answer(Event::MissingAssumptions(ordered));
        });
    });
}
