//! Well-separation, against games that are solved state by state.
//!
//! The specs are made of clauses over two inputs and two outputs, so a state is the last letter.

use fastrand::Rng;
use ltlskel_engine::Tuning;
use ltlskel_model::{Breach, Letter, Question, Separation, Spec};
use ltlskel_syntax::Dialect;

use crate::gr1::spec_in;
use crate::support::evaluate::holds;
use crate::support::{asking, finished, run};

/// The bits of a letter, from the lowest.
const NAMES: [&str; 4] = ["a", "b", "p", "q"];
const LETTERS: std::ops::Range<usize> = 0..16;
/// The state before the first letter.
const START: usize = 16;

/// A value for each letter, and for the start.
type States = [bool; 17];

#[derive(Clone, Copy, PartialEq)]
enum Language {
    Spectra,
    Mealy,
    Moore,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Initial,
    Invariant,
    Transition,
    Justice,
}

struct Literal {
    bit: usize,
    value: bool,
    is_next: bool,
}

struct Clause {
    kind: Kind,
    literals: Vec<Literal>,
}

impl Clause {
    /// Only the first `own` signals are read at the step that is being entered.
    fn random(rng: &mut Rng, own: usize) -> Clause {
        use Kind::*;
        let kind = rng.choice([Initial, Invariant, Transition, Transition, Transition, Justice]);
        let (kind, mut literals) = (kind.unwrap(), Vec::new());
        for place in 0..rng.usize(1..=3) {
            let is_next = kind == Transition && place == 0 && rng.usize(..8) > 0;
            let is_entered = is_next || matches!(kind, Initial | Invariant);
            let bit = rng.usize(..if is_entered { own } else { NAMES.len() });
            literals.push(Literal { bit, value: rng.bool(), is_next });
        }
        Clause { kind, literals }
    }

    fn text(&self, language: Language) -> String {
        let is_spectra = language == Language::Spectra;
        let literal = |it: &Literal| {
            let next = if !it.is_next { "" } else { ["X", "next"][usize::from(is_spectra)] };
            format!("{next}({}{})", if it.value { "" } else { "!" }, NAMES[it.bit])
        };
        let keywords = if is_spectra { ["ini", "alw", "G", "GF"] } else { ["", "G", "G", "G F"] };
        let literals = Vec::from_iter(self.literals.iter().map(literal));
        format!("{} ({})", keywords[self.kind as usize], literals.join(" | "))
    }

    fn holds(&self, now: usize, next: usize) -> bool {
        let letter = |it: &Literal| if it.is_next { next } else { now };
        self.literals.iter().any(|it| (letter(it) >> it.bit & 1 == 1) == it.value)
    }
}

fn allows(clauses: &[&Clause], from: usize, to: usize) -> bool {
    clauses.iter().all(|clause| match clause.kind {
        Kind::Initial => from != START || clause.holds(to, to),
        Kind::Invariant => clause.holds(to, to),
        Kind::Transition => from == START || clause.holds(from, to),
        Kind::Justice => true,
    })
}

/// The sets that are to be visited infinitely often. The first has all letters.
fn goals(clauses: &[&Clause]) -> Vec<States> {
    let justice = clauses.iter().filter(|it| it.kind == Kind::Justice);
    let sets = justice.map(|clause| std::array::from_fn(|it| clause.holds(it, it)));
    [[true; 17]].into_iter().chain(sets).collect()
}

fn fixpoint(start: bool, step: impl Fn(&States, usize) -> bool) -> States {
    let mut states = [start; 17];
    loop {
        let next = std::array::from_fn(|state| step(&states, state));
        if next == states {
            return states;
        }
        states = next;
    }
}

/// The states from which some word keeps `clauses` for ever.
fn live_states(clauses: &[&Clause]) -> States {
    let mut live = [true; 17];
    loop {
        let before = live;
        for goal in goals(clauses) {
            live = fixpoint(false, |near, from| {
                let leads_on = |to: usize| live[to] && (goal[to] || near[to]);
                LETTERS.into_iter().any(|to| allows(clauses, from, to) && leads_on(to))
            });
        }
        if live == before {
            return live;
        }
    }
}

/// A move is open to a player of Spectra if it keeps their clauses. In LTL it must also lead to a live state.
fn open_moves(clauses: &[&Clause], language: Language) -> [[bool; 16]; 17] {
    let live = if language == Language::Spectra { [true; 17] } else { live_states(clauses) };
    std::array::from_fn(|from| std::array::from_fn(|to| allows(clauses, from, to) && live[to]))
}

struct Game {
    language: Language,
    assumed: [[bool; 16]; 17],
    lawful: [[bool; 16]; 17],
    goals: Vec<States>,
}

impl Game {
    fn new(language: Language, assumptions: &[&Clause], guarantees: &[&Clause]) -> Game {
        let [assumed, lawful] = [assumptions, guarantees].map(|it| open_moves(it, language));
        Game { language, assumed, lawful, goals: goals(assumptions) }
    }

    /// The letters with the same inputs as `letter`, or under `moore`, the same outputs.
    fn alternatives(&self, letter: usize) -> impl Iterator<Item = usize> + use<> {
        let mask = if self.language == Language::Moore { 0b1100 } else { 0b0011 };
        LETTERS.filter(move |it| it & mask == letter & mask)
    }

    /// Whether the system can force a move into `target`, or one that breaks the assumptions.
    fn forces(&self, from: usize, target: &States) -> bool {
        let (assumed, lawful) = (&self.assumed[from], &self.lawful[from]);
        let some = |letter, test: &dyn Fn(usize) -> bool| self.alternatives(letter).any(test);
        match self.language {
            Language::Moore => LETTERS.into_iter().any(|it| {
                lawful[it] && !some(it, &|to| assumed[to] && !(lawful[to] && target[to]))
            }),
            _ => LETTERS.into_iter().all(|it| {
                !assumed[it] || some(it, &|to| lawful[to] && (!assumed[to] || target[to]))
            }),
        }
    }

    /// The GR(1) fixpoint for a system whose own justice is false.
    fn won(&self) -> States {
        let mut won = [false; 17];
        loop {
            let before = won;
            for goal in &self.goals {
                won = fixpoint(true, |kept, state| {
                    let stays = !goal[state] && self.forces(state, kept);
                    won[state] || self.forces(state, &won) || stays
                });
            }
            if won == before {
                return won;
            }
        }
    }

    /// Whether the system, and not the environment, breaks the assumptions by this move.
    fn is_foul(&self, from: usize, to: usize) -> bool {
        let had_a_way = self.alternatives(to).any(|it| self.assumed[from][it]);
        let is_moore = self.language == Language::Moore;
        self.lawful[from][to] && !self.assumed[from][to] && had_a_way != is_moore
    }

    fn is_well_separated(&self) -> bool {
        let reached = fixpoint(false, |reached, to| {
            let leads = |from: usize| self.assumed[from][to] && self.lawful[from][to];
            to == START || (0..=START).any(|from| reached[from] && leads(from))
        });
        let won = self.won();
        let has_foul = |from| LETTERS.into_iter().any(|to| self.is_foul(from, to));
        self.assumed[START].contains(&true)
            && !(0..=START).any(|it| reached[it] && ((won[it] && it != START) || has_foul(it)))
    }

    /// Whether the assumptions cannot be kept after the finite play `states`.
    fn is_broken_after(&self, states: &[usize]) -> bool {
        match (self.language, states) {
            (Language::Spectra, [.., last]) | (_, [last]) => !self.assumed[*last].contains(&true),
            (Language::Mealy, [.., from, to]) => !self.assumed[*from][*to],
            (_, [.., from, to]) => !self.alternatives(*to).any(|it| self.assumed[*from][it]),
            (_, []) => unreachable!("a play has its start"),
        }
    }
}

fn text(language: Language, assumptions: &[&Clause], guarantees: &[&Clause]) -> String {
    let (head, [assume, guarantee], end) = match language {
        Language::Spectra => (
            "spec S\nenv boolean a; env boolean b; sys boolean p; sys boolean q;",
            ["asm", "gar"],
            ";",
        ),
        Language::Mealy => ("inputs a, b; outputs p, q", ["assume", ""], ""),
        Language::Moore => ("inputs a, b; outputs p, q; timing moore", ["assume", ""], ""),
    };
    let lines = assumptions.iter().map(|it| (assume, it));
    let lines = lines.chain(guarantees.iter().map(|it| (guarantee, it)));
    let lines = lines.map(|(keyword, it)| format!("{keyword} {}{end}\n", it.text(language)));
    format!("{head}\n{}", String::from_iter(lines))
}

fn parse(text: &str) -> Spec {
    spec_in(if text.starts_with("spec") { Dialect::Spectra } else { Dialect::Ltl }, text)
}

fn state(letter: &Letter) -> usize {
    letter.inputs.iter().chain(&letter.outputs).rev().fold(0, |bits, it| 2 * bits + it.0 as usize)
}

/// The play is one of the game, it breaks the assumptions that are named, and none of those can be left out.
fn check_breach(spec: &Spec, breach: &Breach, whole: &Game, game_on: impl Fn(&[usize]) -> Game) {
    let trace = &breach.play.as_ref().unwrap().trace;
    let letters = trace.iter().chain(trace.cycle.first()).map(state);
    let states = Vec::from_iter([START].into_iter().chain(letters));
    for (step, pair) in states.windows(2).enumerate() {
        let is_last = trace.is_finite() && step + 2 == states.len();
        match is_last && whole.language != Language::Spectra {
            true => assert!(whole.is_foul(pair[0], pair[1])),
            false => assert!(whole.assumed[pair[0]][pair[1]] && whole.lawful[pair[0]][pair[1]]),
        }
    }
    let breaks = |ids: &[usize]| match trace.cycle.first() {
        None => game_on(ids).is_broken_after(&states),
        Some(letter) => game_on(ids).won()[state(letter)],
    };
    let named = Vec::from_iter(breach.assumptions.iter().map(|it| it.index()));
    assert!(breach.minimal && breaks(&named));
    if !trace.is_finite() {
        let mut formulas = breach.assumptions.iter().map(|&id| spec.statement(id).formula);
        assert!(formulas.any(|it| !holds(&spec.formulas, it, trace)));
    }
    // In LTL the set is minimal where the trap is entered, which a lasso does not show.
    if trace.is_finite() || whole.language == Language::Spectra {
        for place in 0..named.len() {
            assert!(!breaks(&[&named[..place], &named[place + 1..]].concat()));
        }
    }
}

/// How many specs were well-separated without their guarantees, only with them, broken by a finite
/// play, and broken by a lasso.
fn compare(language: Language, seeds: std::ops::Range<u64>) -> [usize; 4] {
    let mut outcomes = [0; 4];
    for seed in seeds {
        let rng = &mut Rng::with_seed(seed);
        let own = if language == Language::Spectra || rng.bool() { 2 } else { 4 };
        let clauses = [own, 4]
            .map(|own| Vec::from_iter((0..rng.usize(1..=4)).map(|_| Clause::random(rng, own))));
        let [assumptions, guarantees] = [0, 1].map(|it| Vec::from_iter(&clauses[it]));
        let text = text(language, &assumptions, &guarantees);
        println!("seed {seed}\n{text}");
        let (spec, whole) = (parse(&text), Game::new(language, &assumptions, &guarantees));
        let (analysis, _, log) = run(&asking(&spec, &[Question::WellSeparation]), Tuning::ALL);
        assert_eq!(analysis.is_well_separated(), Some(whole.is_well_separated()));
        outcomes[match analysis.separation.unwrap() {
            Separation::WellSeparated => finished(&log, "search for a breach") as usize,
            Separation::Breakable(breach) => {
                check_breach(&spec, &breach, &whole, |ids| {
                    let some = Vec::from_iter(ids.iter().map(|&it| assumptions[it]));
                    Game::new(language, &some, &guarantees)
                });
                if breach.play.unwrap().trace.is_finite() { 2 } else { 3 }
            }
        }] += 1;
    }
    outcomes
}

#[test]
fn spectra_specs_agree_with_the_explicit_game() {
    let outcomes = compare(Language::Spectra, 0..400);
    assert!(outcomes.iter().all(|&count| count >= 10), "{outcomes:?}");
}

#[test]
fn ltl_specs_agree_with_the_explicit_game() {
    for language in [Language::Mealy, Language::Moore] {
        let outcomes = compare(language, 0..200);
        assert!(outcomes.iter().all(|&count| count >= 5), "{outcomes:?}");
    }
}

#[test]
fn only_spectra_counts_a_dead_end_that_the_environment_enters_by_itself() {
    let is_well_separated = |text: &str| {
        let job = asking(&parse(text), &[Question::WellSeparation]);
        run(&job, Tuning::ALL).0.is_well_separated().unwrap()
    };
    assert!(!is_well_separated("spec S\nenv boolean a; sys boolean p; asm G !a; gar GF p;"));
    assert!(is_well_separated("spec S\nenv boolean a; sys boolean p; asm alw !a; gar GF p;"));
    assert!(is_well_separated("inputs a; outputs p; assume G !a; G F p"));
}
