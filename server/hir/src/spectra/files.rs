//! A text and the files that it imports, as one space of positions.
//!
//! Each imported text is placed after the one before it, so a range tells which file it is in. Only
//! the first text can show a problem. One in another file is moved to where the author can see it.

use std::path::{Path, PathBuf};

use ltlskel_syntax::limits::MAX_PROBLEMS;
use ltlskel_syntax::problem::excerpt;
use ltlskel_syntax::tree::{Kind, View, newline};
use ltlskel_syntax::{Code, Dialect, MAX_BYTES, Parse, Problem, Syntax};
use rowan::{TextRange, TextSize};

use super::nodes::children_of;
use crate::imports::{Imports, target, written_path};

struct File {
    path: PathBuf,
    /// The path as its `import` has it.
    shown: String,
    parse: Parse,
    start: TextSize,
    /// The path in the `import` of the first text that leads here.
    import: TextRange,
    /// The files whose names it can see, the nearest first. That is itself, then its imports.
    scope: Vec<usize>,
}

/// The first file is the text that is being read.
pub(super) struct Files(Vec<File>);

impl Files {
    /// Also gives an error for each import that fails.
    pub(super) fn new(parse: &Parse, imports: &Imports) -> (Files, Vec<Problem>) {
        let (shown, start, import) = Default::default();
        let (path, parse) = (imports.path.clone(), parse.clone());
        let mut files = Files(vec![File { path, shown, parse, start, import, scope: vec![0] }]);
        let mut problems = Vec::new();
        files.follow_imports(&mut vec![0], imports, &mut problems);
        (files, problems)
    }

    /// Adds the imports of the last file of `chain`, in which each file imports the next. The limit
    /// on the number of imports bounds the recursion.
    fn follow_imports(
        &mut self,
        chain: &mut Vec<usize>,
        imports: &Imports,
        problems: &mut Vec<Problem>,
    ) {
        let importer = chain[chain.len() - 1];
        let nodes = self.top_level(importer).into_iter().filter(|it| it.kind() == Kind::Import);
        let quoted = nodes.flat_map(|it| children_of(it, Kind::Quoted));
        let wanted: Vec<_> = quoted.map(|it| (it.text().to_owned(), it.range)).collect();
        for (quoted, range) in wanted {
            let (path, shown) = (target(&self.0[importer].path, &quoted), written_path(&quoted));
            let known = self.0.iter().position(|it| it.path == path);
            let imported = match known {
                Some(file) if chain.contains(&file) => Err(self.cycle(chain, file, shown)),
                Some(file) => Ok(file),
                None => self.add(&path, shown, self.visible(range), imports).inspect(|&file| {
                    chain.push(file);
                    self.follow_imports(chain, imports, problems);
                    chain.pop();
                }),
            };
            match imported {
                Ok(file) => self.extend_scope(importer, file),
                Err(_) if problems.len() == MAX_PROBLEMS => return,
                Err(message) => problems
                    .push(self.moved(Problem::new(Code::InvalidImport, range, message), None)),
            }
        }
    }

    fn extend_scope(&mut self, importer: usize, imported: usize) {
        for file in self.0[imported].scope.clone() {
            if !self.0[importer].scope.contains(&file) {
                self.0[importer].scope.push(file);
            }
        }
    }

    fn cycle(&self, chain: &[usize], first: usize, shown: &str) -> String {
        let between = chain.iter().skip_while(|&&it| it != first).skip(1);
        let between: Vec<_> =
            between.map(|&it| format!("`{}`", excerpt(&self.0[it].shown))).collect();
        match between.is_empty() {
            true => format!("`{}` imports itself", excerpt(shown)),
            false => {
                format!("`{}` imports itself, by way of {}", excerpt(shown), between.join(" and "))
            }
        }
    }

    fn add(
        &mut self,
        path: &Path,
        shown: &str,
        import: TextRange,
        imports: &Imports,
    ) -> Result<usize, String> {
        let refusal = |cause: &str| format!("cannot import `{}`: {cause}", excerpt(shown));
        let text = match imports.texts.get(path) {
            Some(Ok(text)) => text,
            Some(Err(cause)) => return Err(refusal(cause)),
            None => return Err(refusal("this text is in no folder; save it first")),
        };
        let last = &self.0[self.0.len() - 1];
        let start = last.start + TextSize::of(last.parse.text()) + TextSize::new(1);
        if usize::from(start) + text.len() > MAX_BYTES {
            let limit = MAX_BYTES >> 20;
            return Err(refusal(&format!("the texts together are past the limit of {limit} MiB")));
        }
        let parse = Parse::new(text.to_string(), Dialect::Spectra, Syntax::default());
        if let Some(error) = parse.syntax_errors().iter().next() {
            let line = line_of(text, error.range.start());
            return Err(refusal(&format!("in its line {line}, {}", error.message)));
        }
        let (path, shown, scope) = (path.to_owned(), shown.to_owned(), vec![self.0.len()]);
        self.0.push(File { path, shown, parse, start, import, scope });
        Ok(self.0.len() - 1)
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn top_level(&self, file: usize) -> Vec<View<'_>> {
        self.0[file].parse.top_level_at(self.0[file].start)
    }

    pub(super) fn scope(&self, file: usize) -> &[usize] {
        &self.0[file].scope
    }

    pub(super) fn shown(&self, file: usize) -> &str {
        &self.0[file].shown
    }

    /// The path of the file that `range` is in, and the same range counted from that file's start.
    pub(super) fn place(&self, range: TextRange) -> (&Path, TextRange) {
        let file = &self.0[self.file_of(range)];
        (&file.path, range - file.start)
    }

    /// The range of all of a file's text.
    pub(super) fn extent(&self, file: usize) -> TextRange {
        TextRange::at(self.0[file].start, TextSize::of(self.0[file].parse.text()))
    }

    pub(super) fn file_of(&self, range: TextRange) -> usize {
        self.0.partition_point(|it| it.start <= range.start()) - 1
    }

    pub(super) fn is_imported(&self, range: TextRange) -> bool {
        self.file_of(range) > 0
    }

    pub(super) fn text(&self, range: TextRange) -> &str {
        let file = &self.0[self.file_of(range)];
        &file.parse.text()[range - file.start]
    }

    /// `range`, or if that is in another file, the `import` that leads there.
    pub(super) fn visible(&self, range: TextRange) -> TextRange {
        if self.is_imported(range) { self.0[self.file_of(range)].import } else { range }
    }

    /// `problem`, with all its places in the first text. One from another file goes to the
    /// `statement` that met it, or else to the `import`.
    pub(super) fn moved(&self, mut problem: Problem, statement: Option<TextRange>) -> Problem {
        problem.related.retain(|it| !self.is_imported(it.0));
        if !self.is_imported(problem.range) {
            return problem;
        }
        let file = &self.0[self.file_of(problem.range)];
        let line = line_of(file.parse.text(), problem.range.start() - file.start);
        let message = format!("in `{}`, line {line}: {}", excerpt(&file.shown), problem.message);
        Problem::new(problem.code, self.visible(statement.unwrap_or(problem.range)), message)
    }
}

fn line_of(text: &str, offset: TextSize) -> usize {
    1 + text[..offset.into()].matches(newline(text)).count()
}
