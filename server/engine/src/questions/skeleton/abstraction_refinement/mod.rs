//! A skeleton by counterexample-guided abstraction refinement (CEGAR), for specs with many subsets
//! and few minimal states.
//!
//! The abstraction tells subsets apart only by which of a few *predicates* they meet. A predicate is the
//! set of states from which some input word leads to some label, so subsets that it separates do
//! differ.
//!
//! More states allow more values, so the check needs only two bounds on the subsets that reach each
//! node. If both have the node's labels, all between do. A wrong label gives a new predicate.
//!
//! All of it can be stopped at any BDD operation and resumed: a node's turn is simply taken again.
//!
//! Clarke, Grumberg, Jha, Lu and Veith, "Counterexample-Guided Abstraction Refinement", 2000.

mod abstraction;
mod lower_bound;
mod upper_bound;

use ltlskel_bdd::Bdd;
use ltlskel_model::OutputId;

use crate::automata::machine::{Machine, Subsets};
use abstraction::Abstraction;
use lower_bound::{Antichains, Intersection};
use upper_bound::Union;

pub(crate) struct AbstractionRefinement {
    /// Over the next variables, as subsets are.
    predicates: Vec<Bdd>,
    abstraction: Abstraction,
    stage: Stage,
}

/// The abstraction is built, checked from above, and then from below: cheaply, and else exactly.
enum Stage {
    Building,
    Union(Union),
    Intersection(Intersection),
    Antichains(Antichains),
}

impl AbstractionRefinement {
    pub(crate) fn new(outputs: Vec<OutputId>) -> Self {
        let abstraction = Abstraction::new(outputs);
        AbstractionRefinement { predicates: Vec::new(), abstraction, stage: Stage::Building }
    }

    pub(crate) fn outputs(&self) -> &[OutputId] {
        &self.abstraction.outputs
    }

    /// The skeleton has at least this many states.
    pub(crate) fn states(&self) -> usize {
        self.abstraction.samples.len()
    }

    pub(crate) fn resume(&mut self, subsets: &mut Subsets) -> Machine {
        loop {
            let abstraction = &mut self.abstraction;
            self.stage = match &mut self.stage {
                Stage::Building => {
                    abstraction.build(subsets, &self.predicates);
                    Stage::Union(Union::new(subsets, abstraction))
                }
                Stage::Union(union) => match union.resume(subsets, abstraction) {
                    Some(predicate) => self.refine(predicate),
                    None => Stage::Intersection(Intersection::new(abstraction)),
                },
                Stage::Intersection(intersection) => {
                    if intersection.resume(subsets, abstraction) {
                        break;
                    }
                    Stage::Antichains(Antichains::new(abstraction))
                }
                Stage::Antichains(antichains) => match antichains.resume(subsets, abstraction) {
                    Some(predicate) => self.refine(predicate),
                    None => break,
                },
            };
        }
        Machine { outputs: self.outputs().to_vec(), nodes: self.abstraction.nodes.clone() }
    }

    fn refine(&mut self, predicate: Bdd) -> Stage {
        self.predicates.push(predicate);
        self.abstraction = Abstraction::new(self.outputs().to_vec());
        Stage::Building
    }
}
