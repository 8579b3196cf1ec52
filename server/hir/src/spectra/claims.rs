//! The claims in Spectra's comments. They are no constraints, so `next` nests in them.

use ltlskel_syntax::Code;
use ltlskel_syntax::directive::Directive;
use ltlskel_syntax::problem::{Outcome, excerpt, fail};
use ltlskel_syntax::tree::{Kind, View};
use rustc_hash::FxHashSet;

use super::reader::Reader;
use crate::claims::{self, Claims};

impl<'a> Reader<'a> {
    pub(super) fn claims(&mut self, comments: &'a [Directive]) -> Claims {
        let mut found = Claims::new();
        if claims::among(comments).next().is_none() {
            return found;
        }
        let checkpoint = self.eval.checkpoint();
        for comment in claims::among(comments) {
            self.attempt(comment.range, |reader| {
                let node = comment.node()?;
                let root = claims::body(node).unwrap_or(node);
                reader.refuse_left_out(root)?;
                let operand = reader.eval.evaluate(root)?;
                let formula = reader.eval.boolean(operand)?;
                found.push(reader.eval.claim(node, root, formula)?);
                Ok(())
            });
        }
        self.eval.restore(checkpoint);
        found
    }

    /// A monitor or a counter that no constraint reaches is not in the spec, so runs give it no value.
    fn refuse_left_out(&self, root: View<'a>) -> Outcome<()> {
        let language = &self.eval.language;
        let unreached = self.references.declarations().filter(|it| !it.1);
        let mut unreached: FxHashSet<_> = unreached.map(|it| it.0.range).collect();
        let mut pending = vec![root];
        while let Some(node) = pending.pop() {
            for name in language.namespaces.free_names(node) {
                let Some(declaration) = self.references.declaration(name, language) else {
                    continue;
                };
                if !unreached.remove(&declaration.range) {
                    continue;
                }
                if matches!(declaration.kind(), Kind::Monitor | Kind::Counter) {
                    let message = format!(
                        "a claim cannot read `{}`: no assumption or guarantee mentions it, so it is \
                         not part of the spec",
                        excerpt(name.text())
                    );
                    return fail(Code::Evaluation, name.range, message);
                }
                pending.push(declaration);
            }
        }
        Ok(())
    }
}
