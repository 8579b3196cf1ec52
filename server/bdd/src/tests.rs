use crate::budget::{self, Limit, Stop, Stopped, within};
use crate::{Bdd, Manager, Var};

/// `x0 = y0 & x1 = y1 & …` with all `x` first, which has 2ⁿ nodes.
fn equality(manager: &Manager, n: usize) -> Bdd {
    let vars: Vec<Bdd> = (0..2 * n).map(|_| manager.var(manager.add_var())).collect();
    manager.all((0..n).map(|i| vars[i].iff(&vars[n + i])))
}

fn table(f: &Bdd) -> u16 {
    (0..16).map(|row| u16::from(f.eval(|var| row >> var.index() & 1 == 1)) << row).sum()
}

#[test]
fn operations_agree_with_truth_tables() {
    let manager = Manager::new(64);
    let vars: Vec<Var> = (0..4).map(|_| manager.add_var()).collect();
    let row = |row: usize| manager.cube(vars.iter().map(|&var| (var, row >> var.index() & 1 == 1)));
    let from_table = |bits: u16| manager.any((0..16).filter(|i| bits >> i & 1 == 1).map(row));
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let (a, b) = (rng.u16(..) & rng.u16(..), rng.u16(..) & rng.u16(..));
        let (f, g) = (from_table(a), from_table(b));
        assert_eq!(
            [&f & &g, &f | &g, &f ^ &g, &f - &g].map(|h| table(&h)),
            [a & b, a | b, a ^ b, a & !b]
        );
        assert_eq!((f.meets(&g), f.is_within(&g)), (a & b != 0, a & !b == 0));
        assert_eq!(
            f.pick().map(|values| f.eval(|var| values[var.index()])),
            (a != 0).then_some(true)
        );
        let last = manager.var_set([vars[3]]);
        assert_eq!(table(&f.and_exists(&g, &last)), (a & b) | (a & b).swap_bytes());
        assert_eq!(table(&f.forall(&last)), a & a.swap_bytes());
    }
}

#[test]
fn a_step_limit_stops_an_operation_and_leaves_the_manager_usable() {
    let manager = Manager::new(1024);
    let before = budget::steps();
    assert!(within(Limit::Steps(100_000), || equality(&manager, 40)) == Err(Stopped::Steps));
    assert!(budget::steps() - before < 110_000);
    assert_eq!(equality(&manager, 3).support().len(), 6);
}

#[test]
fn running_out_of_memory_gives_up_and_the_nodes_are_reclaimed() {
    let manager = Manager::new(8);
    assert!(within(Limit::Memory, || equality(&manager, 40)) == Err(Stopped::Memory));
    assert!(within(Limit::Memory, || equality(&manager, 10)).is_ok());
}

#[test]
fn an_outer_limit_passes_through_inner_ones() {
    let (stop, mut went_on) = (Stop::default(), false);
    let outcome = within(Limit::Stop(stop.clone()), || {
        _ = within(Limit::Steps(u64::MAX), || {
            stop.raise();
            budget::check();
        });
        went_on = true;
    });
    assert!(outcome == Err(Stopped::Signal) && !went_on);
}

#[test]
fn work_that_starts_afresh_takes_the_same_steps_each_time() {
    let steps = |afresh: bool| {
        if afresh {
            crate::start_afresh();
        }
        let start = budget::steps();
        equality(&Manager::new(64), 8);
        budget::steps() - start
    };
    let first = steps(true);
    assert!(steps(false) < first);
    assert_eq!(steps(true), first);
}

#[test]
fn reordering_finds_the_order_in_which_an_equality_is_small() {
    let manager = Manager::reordering(1024, [1; 80]);
    let equal = within(Limit::Steps(100_000_000), || equality(&manager, 40)).unwrap();
    manager.reorder();
    assert!(equal.size() < 1000, "{}", equal.size());
    assert!(equal.eval(|var| var.index() % 40 == 7) && !equal.eval(|var| var.index() == 7));
}

#[test]
fn reordering_changes_no_function_and_keeps_blocks_together() {
    let (mut rng, mut reordered) = (fastrand::Rng::with_seed(2), 0);
    for _ in 0..40 {
        let manager = Manager::reordering(64, [1, 2, 1, 3, 1, 1]);
        // The last variable is in no block.
        let vars: Vec<Var> = (0..10).map(|_| manager.add_var()).collect();
        let rows = |f: &Bdd| Vec::from_iter((0..1024).map(|i| f.eval(|v| i >> v.index() & 1 == 1)));
        let seed = rng.u64(..);
        let functions = || {
            let mut rng = fastrand::Rng::with_seed(seed);
            let mut literal = || manager.literal(vars[rng.usize(..10)], rng.bool());
            let mut term = || &(&literal() ^ &literal()) & &literal();
            [(); 3].map(|()| manager.any([(); 4].map(|()| term())))
        };
        let renaming = manager.renaming([(vars[0], vars[8]), (vars[8], vars[0])]);
        let hidden = manager.var_set([vars[1], vars[7]]);
        let combined =
            |[f, g, h]: &[Bdd; 3]| rows(&f.and_exists(g, &hidden).iff(&h.rename(&renaming)));
        let old = functions();
        let (tables, combination) = (old.each_ref().map(rows), combined(&old));
        let size = || old.iter().map(Bdd::size).sum::<usize>();
        let size_before = size();
        manager.reorder();
        reordered += usize::from(size() < size_before);
        assert_eq!((old.each_ref().map(rows), combined(&old)), (tables, combination));
        assert!(functions() == old);
        let values = old[0].pick().unwrap();
        assert!(old[0].eval(|var| values[var.index()]));
        let order = manager.cube(vars.iter().map(|&var| (var, true))).support();
        assert!(order.windows(3).any(|it| *it == vars[4..7]) && order[9] == vars[9]);
    }
    assert!(reordered >= 30, "{reordered}");
}
