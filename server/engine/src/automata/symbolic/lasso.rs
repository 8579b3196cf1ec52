//! An accepted lasso, read off the live states.
//!
//! From one state, shortest paths lead through each fairness set in turn, and then back. Where there is
//! no way back, the walk has sunk into a later strongly connected component, and tries again from there.
//!
//! Clarke, Grumberg, McMillan and Zhao, "Efficient Generation of Counterexamples and Witnesses in
//! Symbolic Model Checking", 1995.

use ltlskel_bdd::Bdd;
use ltlskel_model::{Letter, Trace};

use super::automaton::Automaton;
use super::relation::Image;

/// Some letters, with the single states before and after them.
struct Stretch {
    start: Bdd,
    letters: Vec<Letter>,
    end: Bdd,
}

impl Automaton {
    /// `None` where no word is accepted.
    pub(crate) fn lasso(&self) -> Option<Trace<Letter>> {
        let signals = [&self.alphabet.inputs[..], &self.alphabet.outputs].concat();
        let hidden = [&self.current[..], &signals].concat();
        let successors = Image::new(self.manager(), &self.clusters, &hidden, &[]);
        let (mut steps, mut here) = (Vec::new(), self.initial.clone());
        loop {
            let (mut cycle, mut anchor) = (Vec::new(), None);
            for goal in self.goals() {
                let Stretch { start, letters, end } = self.shortest(&here, &goal, &successors)?;
                anchor.get_or_insert(start);
                cycle.extend(letters);
                here = end;
            }
            let anchor = anchor?;
            if here == anchor {
                return Some(Trace { steps, cycle });
            }
            if let Some(back) = self.shortest(&here, &anchor.rename(&self.to_next), &successors) {
                cycle.extend(back.letters);
                return Some(Trace { steps, cycle });
            }
            steps.extend(cycle);
        }
    }

    /// A shortest path through live states from one of `from` that ends with a transition in `goal`.
    fn shortest(&self, from: &Bdd, goal: &Bdd, successors: &Image) -> Option<Stretch> {
        let sources = self.sources(&(goal & &self.live_next));
        let (mut rings, mut reached) = (vec![from.clone()], from.clone());
        while !rings.last()?.meets(&sources) {
            let next = &successors.of(rings.last()?).rename(&self.to_current) & &self.live;
            let frontier = &next - &reached;
            if frontier.is_false() {
                return None;
            }
            reached |= &frontier;
            rings.push(frontier);
        }
        let (mut wanted, mut letters) = (goal & &self.live_next, Vec::new());
        let (mut start, mut end) = (from.clone(), None);
        for ring in rings.iter().rev() {
            let mut transitions = self.step(&(ring & &wanted));
            let inputs = self.alphabet.least_inputs(&transitions);
            transitions &= &self.alphabet.input_cube(&inputs);
            let outputs = self.alphabet.least_outputs(&transitions);
            transitions &= &self.alphabet.output_cube(&outputs);
            let target = self.one_state(&self.targets(&transitions))?;
            let taken = &self.alphabet.input_cube(&inputs) & &self.alphabet.output_cube(&outputs);
            let taken = &(&taken & &target.rename(&self.to_next)) & &wanted;
            start = self.one_state(&(ring & &self.sources(&taken)))?;
            wanted = start.rename(&self.to_next);
            end.get_or_insert(target);
            letters.push(Letter { inputs, outputs });
        }
        letters.reverse();
        Some(Stretch { start, letters, end: end? })
    }

    fn one_state(&self, states: &Bdd) -> Option<Bdd> {
        let values = states.pick()?;
        Some(self.manager().cube(self.current.iter().map(|&var| (var, values[var.index()]))))
    }
}
