//! An implementation: the system's strategy, listed state by state and minimised.

use itertools::Itertools;
use ltlskel_bdd::Bdd;
use ltlskel_model::{Implementation, Marks, OutputId, Skeleton, State, Value};

use super::arena::Player;
use super::game::{CONTRACT, Game};
use super::strategy::{Choice, Memory, Strategy};
use super::zielonka::{Solution, Zielonka};
use crate::automata::machine::{Machine, Node, Possible, product};
use crate::automata::symbolic::partition;
use crate::automata::tables::{Numbering, Room};
use crate::schedule::Context;
use crate::schedule::methods::{FAIR_STRATEGY, SAFE_STATES};
use crate::schedule::portfolio::list_strategy;

/// An edge, with its share of the states and tables.
const BYTES_PER_EDGE: usize = 200;

impl Game {
    /// The minimal machine that plays the system's strategy: a fair one, if that is preferred and
    /// readily found. The system must win.
    pub(crate) fn machine(&self, prefers_fair: bool, context: Context) -> Machine {
        let fair = prefers_fair.then(|| context.run(&FAIR_STRATEGY, || self.fair_solution()));
        let solution = if let Some(Ok(Some(fair))) = fair { fair } else { &self.solution };
        let at_risk = &self.at_risk(context);
        let list =
            |bisimilar: Option<Bdd>| self.list(solution, at_risk, bisimilar.as_ref(), context);
        list_strategy(context, || list(None), || list(self.arena.bisimulation(context)))
    }

    fn list(
        &self,
        solution: &Solution,
        at_risk: &Bdd,
        bisimilar: Option<&Bdd>,
        context: Context,
    ) -> Machine {
        let (arena, manager, alphabet) = (&self.arena, self.arena.manager(), &self.arena.alphabet);
        let strategy = Strategy { arena, turns: &self.turns, player: Player::System, solution };
        let risky = arena.entering(at_risk);
        // Once nothing can go wrong, as after a broken assumption, one state does for the rest.
        let position =
            |state: Bdd, memory: Memory| at_risk.meets(&state).then_some((state, memory));
        let mut positions = Numbering::from_iter([position(arena.initial.clone(), Memory::new())]);
        let mut room = Room::new(context.memory_mib, BYTES_PER_EDGE);
        let outputs = (0..alphabet.output_fields.len()).map(OutputId::new);
        let labels = |letters: &Bdd| {
            outputs.clone().map(|it| Possible::of_letters(letters, it, alphabet)).collect()
        };
        let mut nodes = Vec::new();
        while let Some(here) = positions.get_index(nodes.len()).cloned() {
            let Some((state, memory)) = here else {
                let inputs = &alphabet.canonical_inputs;
                let least = alphabet.output_cube(&vec![Value(0); alphabet.output_fields.len()]);
                nodes.push(Node {
                    labels: labels(&(inputs & &least)),
                    edges: vec![(inputs.clone(), nodes.len())],
                });
                continue;
            };
            let mut options = strategy.step(&state, &memory);
            for option in &mut options {
                option.letters = alphabet.canonical(&option.letters);
            }
            let played = manager.any(options.iter().map(|it| it.letters.clone()));
            let mut edges = Vec::new();
            // Letters after which nothing can go wrong share one edge, or each would get a
            // successor.
            let settling = &played - &risky.restrict(&state);
            if !settling.is_false() {
                edges.push((settling.exists(&alphabet.output_set), positions.insert_full(None).0));
            }
            for Choice { letters, memory } in options {
                let letters = &letters - &settling;
                if letters.is_false() {
                    continue;
                }
                for (when, next) in self.successors(&state, &letters) {
                    let next = bisimilar.map(|it| arena.representative(it, &next)).unwrap_or(next);
                    room.take(1);
                    edges.push((when, positions.insert_full(position(next, memory.clone())).0));
                }
            }
            nodes.push(Node { labels: labels(&played), edges });
        }
        Machine::minimal(nodes)
    }

    /// The states from which some word breaks the contract; all states, where that takes long.
    fn at_risk(&self, context: Context) -> Bdd {
        let mut turns = self.arena.solitaire();
        turns.players = [Player::Environment; 2];
        let all = self.arena.manager().constant(true);
        let solution =
            context.run(&SAFE_STATES, || Zielonka::new(&self.arena, &turns, CONTRACT).solve(&all));
        solution.map_or(all, |solution| solution.won(Player::Environment).clone())
    }

    /// The inputs of `letters`, which has one letter for each, by the state that they lead to.
    fn successors(&self, state: &Bdd, letters: &Bdd) -> Vec<(Bdd, Bdd)> {
        let (arena, outputs) = (&self.arena, &self.arena.alphabet.output_set);
        let setting = |next: &Bdd| letters.and_exists(&next.restrict(state), outputs);
        let blocks = partition(letters.exists(outputs), arena.next.iter().map(setting));
        blocks.into_iter().map(|(when, values)| (when, arena.state(values))).collect()
    }

    pub(crate) fn unmarked(&self, machine: &Machine) -> Implementation {
        Implementation { machine: machine.export(&self.arena.alphabet, self.timing), marks: None }
    }

    /// `machine` side by side with the skeleton over implementations, which says what is forced.
    pub(crate) fn marked(
        &self,
        machine: &Machine,
        skeleton: &Skeleton,
        context: Context,
    ) -> Implementation {
        let (alphabet, count) = (&self.arena.alphabet, machine.outputs.len());
        let (mut skeleton, manager) = (Machine::import(skeleton, alphabet), &alphabet.manager);
        // Once the inputs leave the skeleton, they stay in a sink where nothing is forced.
        let sink = skeleton.nodes.len();
        let no_values =
            machine.nodes[0].labels.iter().map(|it| it.map(|_| manager.constant(false)));
        skeleton.nodes.push(Node { labels: no_values.collect(), edges: Vec::new() });
        for node in &mut skeleton.nodes {
            node.edges.push((!&node.domain(alphabet), sink));
        }
        let mut nodes = product(&[machine, &skeleton], alphabet, context);
        for node in &mut nodes {
            let allowed = node.labels.split_off(count);
            for (value, allowed) in node.labels.clone().iter().zip(&allowed) {
                let chosen = value.differing(allowed, manager);
                let forced = alphabet.canonical(&!&chosen);
                node.labels
                    .extend([chosen, forced].map(|inputs| value.opened_on(&inputs, manager)));
            }
        }
        let mut machine = Machine::minimal(nodes).export(alphabet, self.timing);
        machine.outputs.truncate(count);
        let marks = |state: &mut State| {
            let pairs = state.labels.split_off(count).into_iter().tuples();
            pairs.map(|(forced, chosen)| Marks { forced, chosen }).collect()
        };
        let marks = Some(machine.states.iter_mut().map(marks).collect());
        Implementation { machine, marks }
    }
}
