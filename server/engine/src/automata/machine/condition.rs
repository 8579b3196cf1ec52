//! Short formulas for BDDs over the inputs.
//!
//! A function gets a cover by prime implicants, and so does its negation; each is factored, and the
//! shorter wins. Every choice follows the order of declaration and never that of the BDD variables,
//! so one function always reads the same.
//!
//! A literal gives an input a set of values, as in multiple-valued logic minimisation. Codes that are
//! not canonical are in neither the function nor its negation, so no condition shows the encoding.

use itertools::Itertools;
use ltlskel_bdd::{Bdd, Var, budget};
use ltlskel_model::{
    Condition, ConditionId, Cube, InputId, Valuation, Value, ValueSet, least_valuation,
};
use rustc_hash::FxHashMap;

use crate::automata::symbolic::Alphabet;
use crate::automata::tables::Numbering;

/// From this many inputs on, a parity is written by halves, since its covers are exponential.
const LONG_PARITY: usize = 4;

/// A table of conditions, each once.
pub(crate) struct Conditions<'a> {
    alphabet: &'a Alphabet,
    input_of: FxHashMap<Var, InputId>,
    by_function: FxHashMap<(Bdd, Bdd), ConditionId>,
    table: Numbering<Condition>,
}

impl<'a> Conditions<'a> {
    pub(crate) fn new(alphabet: &'a Alphabet) -> Self {
        let fields = alphabet.input_fields.iter().zip((0..).map(InputId));
        let input_of = fields
            .flat_map(|(field, input)| field.vars.iter().map(move |&var| (var, input)))
            .collect();
        let (by_function, table) = Default::default();
        Conditions { alphabet, input_of, by_function, table }
    }

    pub(crate) fn into_table(self) -> Vec<Condition> {
        self.table.into_iter().collect()
    }

    /// The place of [`shorten`](Self::shorten)'s formula in the table.
    pub(crate) fn id(&mut self, on: &Bdd, off: &Bdd) -> ConditionId {
        let key = (on.clone(), off.clone());
        if let Some(&id) = self.by_function.get(&key) {
            return id;
        }
        let formula = self.shorten(on, off);
        let id = ConditionId::new(self.table.insert_full(formula).0);
        self.by_function.insert(key, id);
        id
    }

    /// The least inputs that satisfy `function`, comparing in the order of declaration.
    pub(crate) fn least(&self, function: &Bdd) -> Valuation {
        let cube = self
            .as_cube(function)
            .unwrap_or_else(|| self.least_over(function, &self.support(&[function])));
        least_valuation(&cube, self.alphabet.input_fields.len())
    }

    /// A formula that is true on `on` and false on `off`. Elsewhere it is whatever keeps it short.
    pub(crate) fn shorten(&self, on: &Bdd, off: &Bdd) -> Condition {
        let (mut on, mut off) = (self.alphabet.canonical(on), self.alphabet.canonical(off));
        if on.is_false() || off.is_false() {
            return Condition::Constant(!on.is_false());
        }
        if on != !&off {
            for input in self.support(&[&on, &off]).into_iter().rev() {
                let hidden = self.alphabet.input(input).var_set(&self.alphabet.manager);
                let (wider_on, wider_off) = (on.exists(&hidden), off.exists(&hidden));
                if !wider_on.meets(&wider_off) {
                    (on, off) = (wider_on, wider_off);
                }
            }
        } else if let Some(cube) = self.as_cube(&on) {
            return conjunction(cube);
        }
        let inputs = self.support(&[&on, &off]);
        self.by_parity(&on, &off, &inputs).unwrap_or_else(|| self.by_covers(&on, &off, &inputs))
    }

    fn support(&self, functions: &[&Bdd]) -> Vec<InputId> {
        let vars = functions.iter().flat_map(|function| function.support());
        vars.map(|var| self.input_of[&var]).sorted().dedup().collect()
    }

    /// `function` as a cube, if it is one and reads inputs of one bit only.
    fn as_cube(&self, function: &Bdd) -> Option<Cube> {
        let (mut rest, mut cube) = (function.clone(), Vec::new());
        while let Some((var, low, high)) = rest.branch() {
            let value = low.is_false();
            let input = self.input_of[&var];
            if (!value && !high.is_false()) || self.alphabet.input(input).vars.len() > 1 {
                return None;
            }
            cube.push((input, value.into()));
            rest = if value { high } else { low };
        }
        cube.sort_unstable();
        Some(cube)
    }

    /// On the small functions of a skeleton this takes fewer steps than [`Alphabet::least_inputs`].
    fn least_over(&self, function: &Bdd, inputs: &[InputId]) -> Cube {
        let (mut rest, mut cube) = (function.clone(), Cube::new());
        for &input in inputs {
            let (field, manager) = (self.alphabet.input(input), &self.alphabet.manager);
            let bits = field.vars.iter().map(|&var| {
                let low = rest.restrict(&manager.literal(var, false));
                let bit = low.is_false();
                rest = if bit { rest.restrict(&manager.literal(var, true)) } else { low };
                bit
            });
            cube.push((input, field.single(Value::decode(bits, field.last))));
        }
        cube
    }

    /// Writes the function as `p xor rest`, if it flips with each input of a long parity `p`.
    fn by_parity(&self, on: &Bdd, off: &Bdd, inputs: &[InputId]) -> Option<Condition> {
        if inputs.len() < LONG_PARITY || *on != !off {
            return None;
        }
        let flips = |&input: &InputId| {
            let is = |value: bool| self.alphabet.input_is(input, &value.into());
            self.alphabet.input(input).vars.len() == 1
                && on.restrict(&is(true)) == off.restrict(&is(false))
        };
        let flipping: Cube =
            inputs.iter().copied().filter(flips).map(|input| (input, false.into())).collect();
        if flipping.len() < LONG_PARITY {
            return None;
        }
        let rest = on.restrict(&self.alphabet.conjunction(&flipping));
        Some(xor(parity(&flipping), self.shorten(&rest, &!&rest)))
    }

    /// Builds the covers of `on` and `off` together, since either may be exponential where the
    /// other is short. Once one is complete, the other may grow to about twice its size.
    fn by_covers(&self, on: &Bdd, off: &Bdd, inputs: &[InputId]) -> Condition {
        let sides = [on, off];
        let mut covers: [Vec<Cube>; 2] = Default::default();
        let mut left = [on.clone(), off.clone()];
        let (mut round, mut limit) = (0, usize::MAX);
        while round < limit && !left.iter().all(Bdd::is_false) {
            for side in 0..2 {
                if left[side].is_false() {
                    limit = limit.min(2 * round + 8);
                } else {
                    let cube = self.prime(self.least_over(&left[side], inputs), sides[1 - side]);
                    let cube = self.trim(cube, sides[side]);
                    left[side] = &left[side] - &self.alphabet.conjunction(&cube);
                    covers[side].push(cube);
                }
            }
            round += 1;
        }
        let complete = covers.into_iter().enumerate().filter(|(side, _)| left[*side].is_false());
        let formulas = complete.map(|(side, cover)| {
            let formula = factor(self.irredundant(cover, sides[side]));
            if side == 0 { formula } else { formula.negated() }
        });
        formulas.min_by_key(Condition::size).expect("one cover is complete")
    }

    /// Widens or drops the literals of `cube`, the last first, while it stays clear of `off`.
    fn prime(&self, cube: Cube, off: &Bdd) -> Cube {
        let (alphabet, manager) = (self.alphabet, &self.alphabet.manager);
        let mut prefixes = vec![manager.constant(true)];
        for (input, values) in &cube {
            prefixes.push(&prefixes[prefixes.len() - 1] & &alphabet.input_is(*input, values));
        }
        prefixes.pop();
        let (mut off, mut kept) = (off.clone(), Vec::new());
        for (before, (input, mut values)) in prefixes.iter().zip(cube).rev() {
            if !off.meets(before) {
                continue;
            }
            let field = alphabet.input(input);
            if field.vars.len() == 1 {
                off = off.restrict(&field.is_in(manager, &values));
            } else {
                values = field.values(manager, &off.restrict(before)).complement();
                off = off.and_exists(&field.is_in(manager, &values), &field.var_set(manager));
            }
            kept.push((input, values));
        }
        kept.reverse();
        kept
    }

    /// Takes values out of `cube` that cover nothing of `on`, where that makes a literal simpler.
    /// So with `load = 0` ruled out by an assumption, `load in {0, 6, 7}` becomes `load > 5`.
    fn trim(&self, mut cube: Cube, on: &Bdd) -> Cube {
        if cube.iter().all(|(_, values)| !values.is_open()) {
            return cube;
        }
        let covered = on & &self.alphabet.conjunction(&cube);
        for (input, values) in cube.iter_mut().filter(|(_, values)| values.is_open()) {
            let field = self.alphabet.input(*input);
            let needed = field.values(&self.alphabet.manager, &covered);
            let is_needed = |&(low, high): &(Value, Value)| {
                let first_to_reach = needed.intervals().partition_point(|it| it.1 < low);
                needed.intervals().get(first_to_reach).is_some_and(|it| it.0 <= high)
            };
            let trimmed =
                ValueSet::new(values.intervals().iter().copied().filter(is_needed), field.last);
            *values = if needed.is_open() { trimmed } else { needed };
        }
        cube
    }

    /// Drops each cube that the others make needless for covering `on`, the first first.
    fn irredundant(&self, cover: Vec<Cube>, on: &Bdd) -> Vec<Cube> {
        let functions: Vec<Bdd> =
            cover.iter().map(|cube| self.alphabet.conjunction(cube)).collect();
        let mut later = vec![self.alphabet.manager.constant(false)];
        for function in functions.iter().rev() {
            later.push(&later[later.len() - 1] | function);
        }
        let (mut left, mut kept) = (on.clone(), Vec::new());
        for (index, cube) in cover.into_iter().enumerate() {
            if !left.is_within(&later[functions.len() - 1 - index]) {
                left = &left - &functions[index];
                kept.push(cube);
            }
        }
        kept
    }
}

fn conjunction(cube: Cube) -> Condition {
    Condition::all(cube.into_iter().map(|(input, value)| Condition::Is(input, value)))
}

/// The disjunction of `cubes`, with the most frequent literal taken out again and again.
fn factor(mut cubes: Vec<Cube>) -> Condition {
    let mut alternatives = Vec::new();
    loop {
        budget::spend(cubes.len() as u64);
        let counts = cubes.iter().flatten().counts().into_iter();
        let most = counts.max_by_key(|&(literal, count)| (count, std::cmp::Reverse(literal)));
        let most = most.map(|(literal, count)| (literal.clone(), count));
        let Some((common, 2..)) = most else { break };
        let mut with: Vec<Cube> = cubes.extract_if(.., |cube| cube.contains(&common)).collect();
        for cube in &mut with {
            cube.retain(|literal| *literal != common);
        }
        alternatives
            .push(in_order(Condition::all([Condition::Is(common.0, common.1), factor(with)])));
    }
    alternatives.extend(cubes.into_iter().map(conjunction));
    in_order(Condition::any(alternatives))
}

/// Sorts the operands by the inputs that they start with, true before false, and else rising.
fn in_order(mut condition: Condition) -> Condition {
    fn first(condition: &Condition) -> Option<(InputId, bool, Option<Value>)> {
        match condition {
            Condition::Constant(_) => None,
            Condition::Is(input, values) => Some((*input, *values == false.into(), values.least())),
            Condition::All(parts) | Condition::Any(parts) => first(&parts[0]),
        }
    }
    if let Condition::All(parts) | Condition::Any(parts) = &mut condition {
        parts.sort_by_key(first);
    }
    condition
}

fn xor(a: Condition, b: Condition) -> Condition {
    Condition::any([Condition::all([a.clone(), b.negated()]), Condition::all([a.negated(), b])])
}

/// True where an odd number of the cube's inputs are.
fn parity(cube: &[(InputId, ValueSet)]) -> Condition {
    match cube {
        [(input, _)] => Condition::Is(*input, true.into()),
        _ => xor(parity(&cube[..cube.len() / 2]), parity(&cube[cube.len() / 2..])),
    }
}
