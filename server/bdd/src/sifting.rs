//! Sifting: each block of variables in turn is moved through the order, and left where the diagram
//! was smallest.
//!
//! It works on a bare copy of the diagram, where swapping two levels is far cheaper than in oxidd,
//! and which can be abandoned at any time. Only the moves that it settles on are made on the original.
//!
//! Rudell, "Dynamic Variable Ordering for Ordered Binary Decision Diagrams", 1993. Drechsler,
//! Günther and Somenzi, "Using Lower Bounds During Dynamic BDD Minimization", 2001.

use std::cmp::Reverse;

use crate::budget;
use crate::diagram::Diagram;
use crate::sifting_schedule::Block;

/// A block moves no further in a direction once the diagram has grown by one part in so many.
const GROWTH_PARTS: usize = 5;

/// The block at the place `from` is taken out of the order, and put back at the place `to`.
pub(crate) struct Move {
    pub(crate) from: usize,
    pub(crate) to: usize,
}

/// The moves that make `diagram`, whose order is that of `blocks`, smaller. The largest blocks go
/// first, and no further one starts once the diagram has done `allowance` steps of work.
pub(crate) fn sift(diagram: &mut Diagram, blocks: &[Block], allowance: u64) -> Vec<Move> {
    let mut sifter = Sifter { diagram, blocks: blocks.to_vec() };
    let mut waiting = blocks.to_vec();
    waiting.retain(|block| sifter.nodes_of(block) > 0);
    waiting.sort_by_cached_key(|block| Reverse(sifter.nodes_of(block)));
    let mut moves = Vec::new();
    for block in waiting {
        if sifter.diagram.work() > allowance {
            break;
        }
        let from = sifter.blocks.iter().position(|it| *it == block).expect("no block is lost");
        let to = sifter.settle(from);
        if to != from {
            moves.push(Move { from, to });
        }
    }
    moves
}

struct Sifter<'a> {
    diagram: &'a mut Diagram,
    blocks: Vec<Block>,
}

/// A place for the block that is being moved, and the size of the diagram with the block there.
#[derive(Clone, Copy)]
struct Candidate {
    place: usize,
    size: usize,
}

impl Sifter<'_> {
    fn nodes_of(&self, block: &Block) -> usize {
        block.clone().map(|var| self.diagram.nodes_of(var)).sum()
    }

    /// Moves the block at `start` to its best place, and returns that.
    fn settle(&mut self, start: usize) -> usize {
        let last = self.blocks.len() - 1;
        let ends = if start < last - start { [0, last] } else { [last, 0] };
        let (mut place, mut best) = (start, Candidate { place: start, size: self.diagram.size() });
        for end in ends {
            self.shift(place, start);
            place = self.explore(start, end, &mut best);
        }
        self.shift(place, best.place);
        best.place
    }

    /// Moves the block at `place` towards `end` while that may improve `best`, and says how far.
    fn explore(&mut self, mut place: usize, end: usize, best: &mut Candidate) -> usize {
        // Only the nodes of the block, and of those ahead that interact with it, can still go.
        let block = self.blocks[place].clone();
        let ahead = if end > place { place + 1..end + 1 } else { end..place };
        let mut removable: usize = ahead.map(|other| self.nodes_at_stake(&block, other)).sum();
        while place != end {
            let size = self.diagram.size();
            let lower_bound = size - removable - self.nodes_of(&block);
            if lower_bound >= best.size || size > best.size + best.size / GROWTH_PARTS {
                break;
            }
            let next = if end > place { place + 1 } else { place - 1 };
            removable -= self.nodes_at_stake(&block, next);
            self.shift(place, next);
            place = next;
            if self.diagram.size() < best.size {
                *best = Candidate { place, size: self.diagram.size() };
            }
        }
        place
    }

    /// The nodes of the block at `place` that can change when `moving` passes it.
    fn nodes_at_stake(&self, moving: &Block, place: usize) -> usize {
        let interacts = |&var: &u32| moving.clone().any(|own| self.diagram.interact(own, var));
        self.blocks[place].clone().filter(interacts).map(|var| self.diagram.nodes_of(var)).sum()
    }

    fn shift(&mut self, from: usize, to: usize) {
        for upper in (from..to).chain((to..from).rev()) {
            budget::check();
            for rising in self.blocks[upper + 1].clone() {
                for sinking in self.blocks[upper].clone().rev() {
                    self.diagram.swap(sinking, rising);
                }
            }
            self.blocks.swap(upper, upper + 1);
        }
    }
}
