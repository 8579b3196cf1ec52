//! Reading the tree without allocating, as rowan's own cursors do for every node they visit.

use rowan::{GreenNodeData, GreenTokenData, NodeOrToken, TextRange, TextSize};

use super::Kind;

/// A node or token, and its place.
#[derive(Clone, Copy)]
pub struct View<'a> {
    green: NodeOrToken<&'a GreenNodeData, &'a GreenTokenData>,
    pub range: TextRange,
}

impl<'a> View<'a> {
    pub(crate) fn new(node: &'a GreenNodeData, start: TextSize) -> Self {
        View { green: NodeOrToken::Node(node), range: TextRange::at(start, node.text_len()) }
    }

    pub fn kind(self) -> Kind {
        match self.green {
            NodeOrToken::Node(node) => node.kind().into(),
            NodeOrToken::Token(token) => token.kind().into(),
        }
    }

    pub fn is_token(self) -> bool {
        self.green.as_token().is_some()
    }

    /// A token's text; empty for a node.
    pub fn text(self) -> &'a str {
        self.green.into_token().map_or("", GreenTokenData::text)
    }

    /// A measure of the work of looking once at a token, or at a node's own children.
    pub fn weight(self) -> usize {
        1 + self.text().len() / 16 + self.green.into_node().map_or(0, |it| it.children().len() / 4)
    }

    /// The children that are not trivia.
    pub fn children(self) -> impl Iterator<Item = View<'a>> {
        self.children_with_trivia().filter(|child| !child.kind().is_trivia())
    }

    pub(super) fn children_with_trivia(self) -> impl Iterator<Item = View<'a>> {
        let mut children = self.green.into_node().map(GreenNodeData::children);
        let mut start = self.range.start();
        std::iter::from_fn(move || {
            let green = children.as_mut()?.next()?;
            let range = TextRange::at(start, green.text_len());
            start = range.end();
            Some(View { green, range })
        })
    }

    /// This node and all below it but trivia, each before its children.
    pub fn descendants(self) -> impl Iterator<Item = View<'a>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let (node, first_child) = (pending.pop()?, pending.len());
            pending.extend(node.children());
            pending[first_child..].reverse();
            Some(node)
        })
    }

    pub fn child(self, kind: Kind) -> Option<View<'a>> {
        self.children().find(|it| it.kind() == kind)
    }
}
