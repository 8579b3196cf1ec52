//! A [`Tableau`] as BDDs, with its *live* states: those where an accepting path starts.
//!
//! The Emerson-Lei fixpoint finds them (Emerson and Lei, "Efficient Model Checking in Fragments of
//! the Propositional Mu-Calculus", 1986). Every step taken here leads to a live state, so each
//! finite path is the start of an accepted word. That makes answers about liveness exact.

use std::cell::OnceCell;

use ltlskel_bdd::{Bdd, Manager, Renaming, Var, VarSet};
use ltlskel_model::{Letter, OutputId, Valuation, Value, ValueSet};
use rustc_hash::FxHashMap;

use super::alphabet::Alphabet;
use super::encoding::Encoding;
use super::order::{Layout, Order};
use super::relation::{Image, fixpoint};
use crate::automata::tableau::{Pin, SlotId, SlotKind, Tableau};
use crate::schedule::Context;

pub(crate) struct Automaton {
    pub(crate) alphabet: Alphabet,
    /// One for each slot.
    pub(crate) current: Vec<Var>,
    pub(crate) next: Vec<Var>,
    /// For each slot, whether it is an obligation.
    pub(crate) obligations: Vec<bool>,
    pub(crate) next_set: VarSet,
    pub(crate) to_current: Renaming,
    pub(crate) to_next: Renaming,
    /// For each output, current and next variable, a spare one beside it, for a second copy of the
    /// automaton that reads the same inputs.
    pub(crate) twins: FxHashMap<Var, Var>,
    /// The transition relation is their conjunction, over current, signal and next variables.
    pub(crate) clusters: Vec<Bdd>,
    /// Sets of transitions, each of which an accepting path meets infinitely often.
    pub(crate) fairness: Vec<Bdd>,
    /// The live initial states, over the current variables: false exactly if no word is accepted.
    pub(crate) initial: Bdd,
    /// Over the current variables.
    pub(crate) live: Bdd,
    /// The same over the next variables.
    pub(crate) live_next: Bdd,
    /// The pre-images of sets of next states, and of sets of transitions.
    backward: Image,
    through: Image,
    forward: OnceCell<Image>,
    moves: OnceCell<Bdd>,
}

impl Automaton {
    pub(crate) fn new(tableau: &Tableau, order: Order, context: Context) -> Automaton {
        Automaton::laid_out(tableau, Layout::Fixed(order), context)
    }

    pub(crate) fn laid_out(tableau: &Tableau, layout: Layout, context: Context) -> Automaton {
        let mut automaton = Automaton::unpruned(tableau, Encoding::new(tableau, layout, context));
        automaton.live = automaton.emerson_lei();
        automaton.live_next = automaton.live.rename(&automaton.to_next);
        automaton.initial &= &automaton.live;
        automaton
    }

    /// The automaton in which all states count as live, even those that lead nowhere.
    pub(crate) fn unpruned(tableau: &Tableau, encoding: Encoding) -> Automaton {
        let alphabet = encoding.alphabet(tableau);
        let Encoding { manager, vars, twins, clusters, fairness } = encoding;
        let slots = || (0..tableau.slots.len()).map(SlotId);
        let current: Vec<Var> = slots().map(|slot| vars[&Pin::Current(slot)]).collect();
        let next: Vec<Var> = slots().map(|slot| vars[&Pin::Next(slot)]).collect();
        let starts = tableau.slots.iter().zip(&current);
        let initial = starts.filter_map(|(slot, &var)| Some((var, slot.initial?)));
        let obligations = tableau.slots.iter().map(|slot| slot.kind == SlotKind::Obligation);

        let signals = [&alphabet.inputs[..], &alphabet.outputs].concat();
        Automaton {
            next_set: manager.var_set(next.iter().copied()),
            to_current: manager.renaming(next.iter().copied().zip(current.iter().copied())),
            to_next: manager.renaming(current.iter().copied().zip(next.iter().copied())),
            initial: manager.cube(initial),
            live: manager.constant(true),
            live_next: manager.constant(true),
            backward: Image::new(&manager, &clusters, &next, &signals),
            through: Image::new(&manager, &clusters, &[&next[..], &signals].concat(), &[]),
            forward: OnceCell::new(),
            moves: OnceCell::new(),
            obligations: obligations.collect(),
            alphabet,
            current,
            next,
            twins,
            clusters,
            fairness,
        }
    }

    pub(crate) fn manager(&self) -> &Manager {
        &self.alphabet.manager
    }

    /// The fairness sets, or where there are none, the set of all transitions.
    pub(crate) fn goals(&self) -> Vec<Bdd> {
        if self.fairness.is_empty() {
            vec![self.manager().constant(true)]
        } else {
            self.fairness.clone()
        }
    }

    pub(crate) fn twins_of(&self, vars: &[Var]) -> Vec<Var> {
        vars.iter().map(|var| self.twins[var]).collect()
    }

    /// From the variables of the first copy to those of the second.
    pub(crate) fn to_twin(&self) -> Renaming {
        self.manager().renaming(self.twins.iter().map(|(&var, &twin)| (var, twin)))
    }

    /// Renames `from` to `to` in both copies.
    pub(crate) fn rename_both(&self, from: &[Var], to: &[Var]) -> Renaming {
        let both = |vars: &[Var]| [vars, &self.twins_of(vars)].concat();
        self.manager().renaming(both(from).into_iter().zip(both(to)))
    }

    /// The pre-image that hides the next state and the outputs, and leaves the inputs.
    fn preimage_by_input(&self) -> Image {
        let hidden = [&self.next[..], &self.alphabet.outputs].concat();
        Image::new(self.manager(), &self.clusters, &hidden, &[])
    }

    /// Each valuation of the inputs with the states, over the next variables, that accept it
    /// repeated for ever. It is [`Self::emerson_lei`] with the inputs left unquantified, where it
    /// takes fewer steps to remove dead ends just once a round.
    pub(crate) fn steady_states(&self) -> Bdd {
        let preimage = self.preimage_by_input();
        let steady = fixpoint(self.live.clone(), |states| {
            let mut fair = states & &preimage.of(&states.rename(&self.to_next));
            for fairness in &self.fairness {
                fair = self.reaching(&fair, fairness, &preimage, &preimage);
            }
            fair
        });
        steady.rename(&self.to_next)
    }

    /// The live states with a transition in `transitions`, a set over the signal and next variables.
    pub(crate) fn sources(&self, transitions: &Bdd) -> Bdd {
        &self.through.of(transitions) & &self.live
    }

    /// The transitions from `states` into live states, over the signal and next variables.
    pub(crate) fn step(&self, states: &Bdd) -> Bdd {
        let forward = self
            .forward
            .get_or_init(|| Image::new(self.manager(), &self.clusters, &self.current, &[]));
        &forward.of(states) & &self.live_next
    }

    /// For each output, the values that it has on some path from an initial state.
    pub(crate) fn reached_values(&self) -> Vec<ValueSet> {
        let (manager, alphabet) = (self.manager(), &self.alphabet);
        let (mut reached, mut frontier) = (self.initial.clone(), self.initial.clone());
        let mut outputs = manager.constant(false);
        while !frontier.is_false() {
            let transitions = self.step(&frontier).exists(&alphabet.input_set);
            outputs |= &transitions.exists(&self.next_set);
            frontier =
                &transitions.exists(&alphabet.output_set).rename(&self.to_current) - &reached;
            reached |= &frontier;
        }
        alphabet.output_values(&outputs)
    }

    /// Each state with the letters that lead from it to a live state.
    pub(crate) fn moves(&self) -> &Bdd {
        self.moves.get_or_init(|| {
            Image::new(self.manager(), &self.clusters, &self.next, &[]).of(&self.live_next)
        })
    }

    /// Whether the outputs can be chosen, step by step, so that any inputs give an accepted word.
    ///
    /// This is a generalised Büchi game. The player also has to pick the successor state, guesses
    /// about later inputs included, so `false` proves nothing.
    pub(crate) fn has_strategy(&self) -> bool {
        self.winning_states(&self.initial).is_some()
    }

    /// The states from which the player wins that game; `None` as soon as none of `vital` is left.
    pub(crate) fn winning_states(&self, vital: &Bdd) -> Option<Bdd> {
        let manager = self.manager();
        let answer = self.preimage_by_input();
        let force = |transitions: &Bdd| {
            let unanswered = self.alphabet.canonical(&!&answer.of(transitions));
            !&unanswered.exists(&self.alphabet.input_set)
        };
        let goals = self.goals();
        let mut winning = self.live.clone();
        while vital.meets(&winning) {
            let before = winning.clone();
            for goal in &goals {
                let done = goal & &winning.rename(&self.to_next);
                winning = fixpoint(manager.constant(false), |reach| {
                    &winning & &force(&(&done | &reach.rename(&self.to_next)))
                });
            }
            if winning == before {
                return Some(winning);
            }
        }
        None
    }

    /// The live states, over the current variables, that `inputs` lead to from `states`.
    fn successors(&self, states: &Bdd, inputs: &[Value]) -> Bdd {
        self.targets(&self.step(&(states & &self.alphabet.input_cube(inputs))))
    }

    /// The states, over the current variables, that `transitions` lead to.
    pub(crate) fn targets(&self, transitions: &Bdd) -> Bdd {
        let targets =
            transitions.exists(&self.alphabet.input_set).exists(&self.alphabet.output_set);
        targets.rename(&self.to_current)
    }

    /// The least inputs for the first `length` steps of an accepted word; `None` where there is none.
    pub(crate) fn least_history(&self, length: usize) -> Option<Vec<Valuation>> {
        if self.initial.is_false() {
            return None;
        }
        let (mut states, mut history) = (self.initial.clone(), Vec::new());
        for _ in 0..length {
            let inputs = self.alphabet.least_inputs(&self.step(&states));
            states = self.successors(&states, &inputs);
            history.push(inputs);
        }
        Some(history)
    }

    /// The least starts of two accepted words that have the inputs of `history` and then some of
    /// `last_inputs`, where `output` is less in the first than in the second. There must be such words.
    pub(crate) fn least_runs(
        &self,
        history: &[Valuation],
        last_inputs: &Bdd,
        output: OutputId,
    ) -> [Vec<Letter>; 2] {
        let (manager, field) = (self.manager(), self.alphabet.output(output));
        let mut reached = vec![self.initial.clone()];
        for (step, inputs) in history.iter().enumerate() {
            reached.push(self.successors(&reached[step], inputs));
        }
        let greatest = match field.vars.len() {
            1 => Some(field.last),
            _ => field.greatest(manager, &self.step(&(&reached[history.len()] & last_inputs))),
        };
        let lesser = field.below(manager, greatest.expect("the output has two values"));
        let first = self.least_run(history, &reached, last_inputs & &lesser);
        let taken = field.at_most(manager, first[history.len()].outputs[output.index()]);
        [first, self.least_run(history, &reached, last_inputs - &taken)]
    }

    /// The least run on `history` and one more letter, of `wanted`. `reached` has the states before
    /// each step.
    fn least_run(&self, history: &[Valuation], reached: &[Bdd], mut wanted: Bdd) -> Vec<Letter> {
        let (alphabet, mut run) = (&self.alphabet, Vec::new());
        for (step, states) in reached.iter().enumerate().rev() {
            let mut transitions = self.step(&(states & &wanted));
            let inputs = alphabet.least_inputs(&transitions);
            transitions &= &alphabet.input_cube(&inputs);
            let outputs = alphabet.least_outputs(&transitions);
            transitions &= &alphabet.output_cube(&outputs);
            run.push(Letter { inputs, outputs });
            if step > 0 {
                let sources = self.through.of(&(&transitions & states));
                wanted = &sources.rename(&self.to_next) & &alphabet.input_cube(&history[step - 1]);
            }
        }
        run.reverse();
        run
    }

    /// The largest set in which every state can reach a transition of each fairness set without
    /// leaving it.
    fn emerson_lei(&self) -> Bdd {
        let predecessors = |states: &Bdd| self.backward.of(&states.rename(&self.to_next));
        let without_dead_ends = |states| fixpoint(states, |kept| kept & &predecessors(kept));
        let mut fair = without_dead_ends(self.manager().constant(true));
        let mut unchanged = 0;
        for fairness in self.fairness.iter().cycle() {
            if unchanged == self.fairness.len() {
                break;
            }
            let reach = self.reaching(&fair, fairness, &self.backward, &self.through);
            if reach == fair {
                unchanged += 1;
            } else {
                (fair, unchanged) = (without_dead_ends(reach), 0);
            }
        }
        fair
    }

    /// The states of `within` that can take a transition of `goal` without leaving it, by these
    /// pre-images of next states and of transitions.
    fn reaching(&self, within: &Bdd, goal: &Bdd, backward: &Image, through: &Image) -> Bdd {
        let sources = within & &through.of(&(&within.rename(&self.to_next) & goal));
        fixpoint(sources, |reach| {
            if reach == within {
                return within.clone();
            }
            reach | &(within & &backward.of(&reach.rename(&self.to_next)))
        })
    }
}
