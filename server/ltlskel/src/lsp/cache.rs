//! Recent answers by spec, so that an undo, or a second file with the same meaning, costs nothing.

use std::collections::VecDeque;
use std::sync::Arc;

use ltlskel_model::Spec;
use ltlskel_render::Answers;

const MAX_ENTRIES: usize = 64;
/// In bytes on the wire. In memory the same answers take some ten times as much.
const MAX_WEIGHT: usize = 1 << 20;
/// A formula's node and its entry in the arena's index, on that scale.
const NODE_WEIGHT: usize = 4;

/// The most recently used first.
#[derive(Default)]
pub(super) struct Cache(VecDeque<(Arc<Answers>, usize)>);

impl Cache {
    pub(super) fn get(&mut self, spec: &Spec) -> Option<Arc<Answers>> {
        let entry = self.0.remove(self.0.iter().position(|entry| *entry.0.spec == *spec)?)?;
        self.0.push_front(entry.clone());
        Some(entry.0)
    }

    /// The two newest entries stay whatever they weigh: one undo is always free.
    pub(super) fn insert(&mut self, answers: Arc<Answers>, wire_size: usize) {
        self.0.retain(|entry| entry.0.spec != answers.spec);
        let weight = wire_size + answers.spec.formulas.len() * NODE_WEIGHT;
        self.0.push_front((answers, weight));
        let mut total = 0;
        let fitting = self.0.iter().take_while(|entry| {
            total += entry.1;
            total <= MAX_WEIGHT
        });
        let keep = fitting.count().clamp(2, MAX_ENTRIES);
        self.0.truncate(keep);
    }
}

#[cfg(test)]
mod tests {
    use ltlskel_model::{Request, Variable};
    use ltlskel_render::Budget;

    use super::*;

    fn spec(number: usize) -> Spec {
        Spec { outputs: vec![Variable::boolean(format!("g{number}"))], ..Spec::default() }
    }

    fn fill(cache: &mut Cache, numbers: std::ops::Range<usize>, size: usize) {
        for number in numbers {
            let answers =
                Answers::new(Arc::new(spec(number)), Request::new(&[]), Budget::default());
            cache.insert(Arc::new(answers), size);
        }
    }

    #[test]
    fn the_least_recently_used_goes_first() {
        let mut cache = Cache::default();
        fill(&mut cache, 0..MAX_ENTRIES, 1);
        assert!(cache.get(&spec(0)).is_some());
        fill(&mut cache, MAX_ENTRIES..MAX_ENTRIES + 1, 1);
        assert_eq!(cache.0.len(), MAX_ENTRIES);
        assert!(cache.get(&spec(0)).is_some());
        assert!(cache.get(&spec(1)).is_none());
    }

    #[test]
    fn heavy_answers_leave_room_for_fewer() {
        let mut cache = Cache::default();
        fill(&mut cache, 0..20, MAX_WEIGHT / 5);
        assert_eq!(cache.0.len(), 5);
        fill(&mut cache, 20..30, MAX_WEIGHT * 5);
        assert_eq!(cache.0.len(), 2);
    }
}
