//! Boolean functions and the operations on them.

use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, Not, Sub};

use itertools::Itertools;
use oxidd_core::function::{BooleanFunction, Function as _, FunctionSubst};
use oxidd_core::util::{AllocResult, Substitution};
use oxidd_core::{HasApplyCache, Manager as _, VarNo};
use oxidd_rules_bdd::complement_edge::EdgeTag;
use rustc_hash::FxHashSet;

use crate::backend::Function;
use crate::budget;
use crate::recursion::{and_exists, is_false, meet, top};
use crate::reordering::review;

/// What a call costs in steps, before it visits any node.
const CALL: u64 = 4;

/// A variable. Lower ones are nearer the root, until the manager reorders them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub(crate) u32);

impl Var {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A Boolean function. Equal functions compare equal, in constant time, and clones are cheap.
///
/// The operators work on references: `&a & &b`, `&a | &b`, `&a ^ &b`, `!&a`, and `&a - &b` for
/// "a and not b".
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bdd(pub(crate) Function);

/// Variables to quantify.
#[derive(Clone)]
pub struct VarSet(pub(crate) Bdd);

/// Functions to put in the place of variables, all at once.
pub struct Renaming(pub(crate) Images);

pub(crate) struct Images {
    /// Its key in the cache. oxidd's own keys are counted across threads, which would let one
    /// thread's timing change the collisions, and so the steps, of another.
    pub(crate) id: u32,
    /// One for each variable.
    pub(crate) images: Vec<Function>,
}

impl<'a> Substitution for &'a Images {
    type Replacement = &'a Function;

    fn id(&self) -> u32 {
        self.id
    }

    fn pairs(&self) -> impl ExactSizeIterator<Item = (VarNo, &'a Function)> {
        self.images.iter().enumerate().map(|(var, image)| (var as VarNo, image))
    }
}

pub(crate) fn granted<T>(result: AllocResult<T>) -> T {
    result.unwrap_or_else(|_| budget::give_up())
}

impl Bdd {
    fn apply(&self, operation: impl FnOnce(&Function) -> AllocResult<Function>) -> Bdd {
        budget::spend(CALL);
        let (result, is_count_due) = self.0.with_manager_shared(|store, _| {
            let cache = store.apply_cache();
            cache.collect_if_due(store);
            let start = cache.lookups();
            let (result, now) = (operation(&self.0), cache.lookups());
            (result, cache.reordering().is_some_and(|it| it.lock().is_count_due(now, now - start)))
        });
        let result = Bdd(granted(result));
        if is_count_due {
            self.0.with_manager_exclusive(|store, _| review(store, false));
        }
        result
    }

    pub fn is_false(&self) -> bool {
        !self.0.satisfiable()
    }

    pub fn is_true(&self) -> bool {
        self.0.valid()
    }

    pub fn iff(&self, other: &Bdd) -> Bdd {
        self.apply(|f| f.equiv(&other.0))
    }

    /// The function "not `self`, or `other`".
    pub fn implies(&self, other: &Bdd) -> Bdd {
        self.apply(|f| f.imp(&other.0))
    }

    pub fn ite(&self, then: &Bdd, otherwise: &Bdd) -> Bdd {
        self.apply(|f| f.ite(&then.0, &otherwise.0))
    }

    /// Whether some valuation satisfies both. It makes no nodes, and stops at the first.
    pub fn meets(&self, other: &Bdd) -> bool {
        budget::spend(CALL);
        self.0.with_manager_shared(|store, edge| {
            meet(store, edge, other.0.as_edge(store), &mut FxHashSet::default())
        })
    }

    /// Whether every valuation that satisfies `self` satisfies `other`.
    pub fn is_within(&self, other: &Bdd) -> bool {
        !self.meets(&!other)
    }

    pub fn exists(&self, vars: &VarSet) -> Bdd {
        self.and_exists(self, vars)
    }

    pub fn forall(&self, vars: &VarSet) -> Bdd {
        !&(!self).exists(vars)
    }

    /// `(self & other).exists(vars)`, without building the conjunction.
    pub fn and_exists(&self, other: &Bdd, vars: &VarSet) -> Bdd {
        self.apply(|f| {
            f.with_manager_shared(|store, _| {
                let [f, g, vars] = [self, other, &vars.0].map(|operand| operand.0.as_edge(store));
                Ok(Function::from_edge(store, and_exists(store, f, g, vars)?))
            })
        })
    }

    /// The cofactor by a conjunction of literals.
    pub fn restrict(&self, cube: &Bdd) -> Bdd {
        self.apply(|f| f.restrict(&cube.0))
    }

    pub fn rename(&self, renaming: &Renaming) -> Bdd {
        self.apply(|f| f.substitute(&renaming.0))
    }

    /// The first variable, with the cofactors where it is false and true; `None` for a constant.
    pub fn branch(&self) -> Option<(Var, Bdd, Bdd)> {
        let var = self.0.with_manager_shared(|store, edge| {
            top(store, edge).map(|(level, ..)| store.level_to_var(level))
        })?;
        let (high, low) = self.0.cofactors()?;
        Some((Var(var), Bdd(low), Bdd(high)))
    }

    /// The least satisfying valuation of all variables, in their order; `None` for false.
    pub fn pick(&self) -> Option<Vec<bool>> {
        self.0.with_manager_shared(|store, _| {
            let mut edge = self.0.as_edge(store);
            let mut values = vec![false; store.num_vars() as usize];
            while let Some((level, low, high)) = top(store, edge) {
                let value = is_false(store, low);
                values[store.level_to_var(level) as usize] = value;
                edge = if value { high } else { low };
            }
            (!is_false(store, edge)).then_some(values)
        })
    }

    /// The value under a valuation of the variables.
    pub fn eval(&self, value: impl Fn(Var) -> bool) -> bool {
        self.0.with_manager_shared(|store, _| {
            let mut edge = self.0.as_edge(store);
            while let Some((level, low, high)) = top(store, edge) {
                edge = if value(Var(store.level_to_var(level))) { high } else { low };
            }
            !is_false(store, edge)
        })
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        self.node_levels().len()
    }

    /// The variables that the function depends on, in their order.
    pub fn support(&self) -> Vec<Var> {
        let levels = self.node_levels().into_iter().sorted_unstable().dedup();
        self.0
            .with_manager_shared(|store, _| levels.map(|it| Var(store.level_to_var(it))).collect())
    }

    /// The place in the order of the last variable that it depends on; `None` for a constant.
    pub fn last_level(&self) -> Option<u32> {
        self.node_levels().into_iter().max()
    }

    /// The level of each node.
    fn node_levels(&self) -> Vec<u32> {
        self.0.with_manager_shared(|store, edge| {
            let (mut stack, mut seen, mut levels) = (vec![edge], FxHashSet::default(), Vec::new());
            while let Some(edge) = stack.pop() {
                if let Some((level, low, high)) = top(store, edge)
                    && seen.insert(edge.with_tag(EdgeTag::None))
                {
                    levels.push(level);
                    stack.extend([low, high]);
                }
            }
            budget::spend(levels.len() as u64);
            levels
        })
    }
}

impl Not for &Bdd {
    type Output = Bdd;
    fn not(self) -> Bdd {
        Bdd(granted(self.0.not()))
    }
}

impl BitAnd for &Bdd {
    type Output = Bdd;
    fn bitand(self, other: &Bdd) -> Bdd {
        self.apply(|f| f.and(&other.0))
    }
}

impl BitOr for &Bdd {
    type Output = Bdd;
    fn bitor(self, other: &Bdd) -> Bdd {
        self.apply(|f| f.or(&other.0))
    }
}

impl BitXor for &Bdd {
    type Output = Bdd;
    fn bitxor(self, other: &Bdd) -> Bdd {
        self.apply(|f| f.xor(&other.0))
    }
}

impl Sub for &Bdd {
    type Output = Bdd;
    fn sub(self, other: &Bdd) -> Bdd {
        other.apply(|g| g.imp_strict(&self.0))
    }
}

impl BitAndAssign<&Bdd> for Bdd {
    fn bitand_assign(&mut self, other: &Bdd) {
        *self = &*self & other;
    }
}

impl BitOrAssign<&Bdd> for Bdd {
    fn bitor_assign(&mut self, other: &Bdd) {
        *self = &*self | other;
    }
}
