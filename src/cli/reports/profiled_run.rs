//! What a profiler has recorded of one run, and the pieces of source that its addresses stand for.

use std::time::Duration;

use counterpoint_frontend::source::{FileId, Sources, Span};
use counterpoint_ir::ssa::{FuncId, LoopId, Module, OriginData};
use counterpoint_jit::Engine;
use counterpoint_runtime::vm::Recording;

/// Source text is cut off after this many characters.
const LONGEST_SOURCE: usize = 200;

/// All that is known of a run.
pub struct ProfiledRun<'a, 'io> {
    pub program: &'a str,
    pub sources: &'a Sources,
    pub engine: &'a Engine<'io>,
    pub recording: &'a Recording,
    pub duration: Duration,
    pub interrupted: bool,
    pub counted: bool,
}

/// A piece of source that time is credited to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Subject {
    Loop(Span),
    Function(Span),
    Line(FileId, u32),
}

impl ProfiledRun<'_, '_> {
    pub fn module(&self) -> &Module {
        self.engine.program().0
    }

    pub fn function(&self, id: FuncId) -> Subject {
        Subject::Function(self.module().functions[id].span)
    }

    pub fn source_loop(&self, id: LoopId) -> Subject {
        Subject::Loop(self.module().loops[id].span)
    }

    /// The loops around a place in its function, innermost first.
    pub fn loops_around(&self, origin: OriginData) -> impl Iterator<Item = LoopId> {
        std::iter::successors(origin.within, |&id| self.module().loops[id].parent)
    }

    pub fn line_of(&self, span: Span) -> u32 {
        self.sources.file(span.file).line_of(span.start)
    }

    fn line(&self, span: Span) -> Subject {
        Subject::Line(span.file, self.line_of(span))
    }

    /// The line, function and loop that a place is directly in.
    pub fn owners(&self, origin: OriginData) -> impl Iterator<Item = Subject> {
        [self.line(origin.span), self.function(origin.function)]
            .into_iter()
            .chain(origin.within.map(|id| self.source_loop(id)))
    }

    /// What the remarks on a stack of places, innermost first, are listed under: the nearest loop, or else the function.
    pub fn remarked(&self, places: impl Iterator<Item = OriginData>) -> Option<Subject> {
        let places: Vec<_> = places.collect();
        let nearest_loop = places.iter().find_map(|origin| origin.within).map(|id| self.source_loop(id));
        nearest_loop.or_else(|| places.last().map(|origin| self.function(origin.function)))
    }

    /// For a loop that a method call made, the text of that call. In a chain such as `xs.map.(f).filter.(g)` every loop
    /// starts on the same line, so the line would not tell them apart.
    pub fn loop_call(&self, subject: Subject) -> Option<String> {
        let Subject::Loop(span) = subject else { return None };
        let call = self.sources.snippet(span).strip_suffix(')')?;
        // A `do` loop may end in a call too.
        if call.split(|character: char| character.is_whitespace() || character == '{').next() == Some("do") {
            return None;
        }
        let mut depth = 1;
        let arguments = call.rfind(|character| {
            depth += i32::from(character == ')') - i32::from(character == '(');
            depth == 0
        })?;
        let method = call[..arguments].strip_suffix('.')?.rfind('.')?;
        let words: Vec<_> = self.sources.snippet(span)[method..].split_whitespace().collect();
        Some(words.join(" ").chars().take(LONGEST_SOURCE).collect())
    }

    pub fn source(&self, file: FileId, line: u32) -> String {
        self.sources.file(file).line(line).trim().chars().take(LONGEST_SOURCE).collect()
    }
}
