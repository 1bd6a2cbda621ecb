//! Tests of all that reads source text without checking it: parser, messages and formatter.

use super::{Arena, ParseOptions, dump, parse};
use crate::diagnostic::{Diagnostic, render};
use crate::name::Names;
use crate::source::Sources;

mod formatting;
mod generate;
mod grammar;
mod limits;
mod messages;
mod recovery;

struct Outcome {
    tree: String,
    diagnostics: Vec<Diagnostic>,
    unfinished: bool,
    sources: Sources,
}

impl Outcome {
    fn of(text: &str) -> Self {
        Self::with(text, ParseOptions::default())
    }

    fn with(text: &str, options: ParseOptions) -> Self {
        let (arena, mut names, mut sources) = (Arena::new(), Names::new(), Sources::new());
        let file = sources.add("main.cp", text);
        let parsed = parse(&arena, &mut names, file, sources.text(file), options);
        let tree = dump(&parsed.root, &names).split_whitespace().collect::<Vec<_>>().join(" ");
        Self { tree, diagnostics: parsed.diagnostics, unfinished: parsed.unfinished, sources }
    }

    /// The line and code of each diagnostic.
    fn marks(&self) -> Vec<(u32, u16)> {
        self.diagnostics.iter().map(|each| (self.sources.position(each.span).line, each.code.number())).collect()
    }

    fn rendered(&self) -> String {
        self.diagnostics.iter().map(|each| render(each, &self.sources, false)).collect()
    }
}

fn formatted(text: &str) -> String {
    let mut sources = Sources::new();
    let file = sources.add("main.cp", text);
    crate::format::format(&sources, file).unwrap_or_else(|_| panic!("{}", Outcome::of(text).rendered()))
}
