//! The unit of reparsing.

use rowan::{GreenNode, TextSize};

use super::{Kind, View};
use crate::Problem;

/// A statement with the blanks and comments before it.
#[derive(Clone)]
pub(crate) struct Piece {
    pub(crate) green: GreenNode,
    /// How far past its start the parser may have looked.
    pub(crate) reach: TextSize,
    /// With ranges that count from the piece's start.
    pub(crate) problems: Vec<Problem>,
    /// Whether it declares a parameter, a type, or a signal with a type or size.
    pub(crate) declares_types: bool,
}

impl Piece {
    pub(crate) fn len(&self) -> TextSize {
        self.green.text_len()
    }

    pub(crate) fn view(&self, start: TextSize) -> View<'_> {
        View::new(&self.green, start)
    }

    pub(crate) fn has_problems(&self) -> bool {
        !self.problems.is_empty()
    }
}

impl Drop for Piece {
    /// Rowan frees a tree by recursion. Holding on to a node's children while letting go of the
    /// node keeps each of those recursions one level deep.
    fn drop(&mut self) {
        const SHALLOW: TextSize = TextSize::new(128);
        if self.len() <= SHALLOW {
            return;
        }
        let empty = GreenNode::new(Kind::File.into(), []);
        let mut held = vec![std::mem::replace(&mut self.green, empty)];
        while let Some(node) = held.pop() {
            let children = node.children().filter_map(|it| it.into_node());
            held.extend(children.filter(|it| it.text_len() > SHALLOW).map(ToOwned::to_owned));
        }
    }
}
