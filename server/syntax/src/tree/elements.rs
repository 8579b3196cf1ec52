//! The tree as one list, in which a place is found by bisection and depth costs nothing.

use rowan::{TextRange, TextSize};

use super::{Kind, View};

/// A node or a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Element {
    pub kind: Kind,
    pub range: TextRange,
    pub is_token: bool,
    parent: Option<u32>,
}

/// Each node comes before its children, so the starts never fall. The first is the `File`.
#[derive(Debug, PartialEq, Eq)]
pub struct Elements(Vec<Element>);

impl Elements {
    /// `pieces` are the nodes whose children together make up the `range` of the file.
    pub(crate) fn new<'a>(pieces: impl Iterator<Item = View<'a>>, range: TextRange) -> Elements {
        let mut list = vec![Element { kind: Kind::File, range, is_token: false, parent: None }];
        for piece in pieces {
            // The nodes around the next element, each with the children that are still to come.
            let mut open = vec![(0, piece.children_with_trivia())];
            while let Some((parent, children)) = open.last_mut() {
                let Some(child) = children.next() else {
                    open.pop();
                    continue;
                };
                let (kind, is_token, parent) = (child.kind(), child.is_token(), Some(*parent));
                open.push((list.len() as u32, child.children_with_trivia()));
                list.push(Element { kind, range: child.range, is_token, parent });
            }
        }
        Elements(list)
    }

    pub fn iter(&self) -> impl Iterator<Item = Element> {
        self.0.iter().copied()
    }

    pub fn parent(&self, element: Element) -> Option<Element> {
        element.parent.map(|at| self.0[at as usize])
    }

    /// `element`, and then the nodes around it.
    pub fn ancestors(&self, element: Element) -> impl Iterator<Item = Element> {
        std::iter::successors(Some(element), |&it| self.parent(it))
    }

    /// The tokens that start before `offset`, the nearest first.
    pub fn tokens_before(&self, offset: TextSize) -> impl Iterator<Item = Element> {
        self.0[..self.first_from(offset)].iter().rev().copied().filter(|it| it.is_token)
    }

    /// The tokens that start in `range` and are not trivia.
    pub fn tokens_in(&self, range: TextRange) -> impl Iterator<Item = Element> {
        let within = &self.0[self.first_from(range.start())..self.first_from(range.end())];
        within.iter().copied().filter(|it| it.is_token && !it.kind.is_trivia())
    }

    fn first_from(&self, offset: TextSize) -> usize {
        self.0.partition_point(|it| it.range.start() < offset)
    }
}
