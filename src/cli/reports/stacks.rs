//! Samples as stacks of named frames, for the formats that other tools read. A loop is a frame, as a call is.

use std::collections::{BTreeMap, HashMap};
use std::time::Duration;

use counterpoint_frontend::source::Span;
use counterpoint_runtime::vm::Sample;

use super::printable;
use super::profiled_run::{ProfiledRun, Subject};
use super::summary::activity_name;
use super::text::file_name;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FrameKind {
    Function,
    Loop,
    /// A built-in, the collector or the compiler.
    Runtime,
}

/// A function, loop or part of the runtime, as it appears in the sampled stacks.
pub struct StackEntry {
    pub kind: FrameKind,
    /// Unique among the frames of a profile.
    pub name: String,
    /// The file, line and column.
    pub location: Option<(String, u32, u32)>,
}

#[derive(Default)]
pub struct Stacks {
    pub frames: Vec<StackEntry>,
    /// When each sample was taken, and its frames from the outermost in.
    pub samples: Vec<(Duration, Vec<usize>)>,
    by_name: HashMap<String, usize>,
    by_subject: BTreeMap<Subject, usize>,
}

impl Stacks {
    pub fn of(run: &ProfiledRun<'_, '_>) -> Self {
        let mut stacks = Self::default();
        for sample in &run.recording.samples {
            let frames = stacks.frames_of(run, sample);
            stacks.samples.push((sample.at, frames));
        }
        stacks
    }

    fn frames_of(&mut self, run: &ProfiledRun<'_, '_>, sample: &Sample) -> Vec<usize> {
        let module = run.module();
        let activity = activity_name(sample.activity).or_else(|| sample.stack.is_empty().then(|| "runtime".to_owned()));
        let mut frames: Vec<_> = activity.map(|name| self.runtime_frame(&name)).into_iter().collect();
        for place in &sample.stack {
            for id in run.loops_around(place.origin) {
                frames.push(self.source_frame(run, FrameKind::Loop, "loop", module.loops[id].span));
            }
            let function = &module.functions[place.origin.function];
            frames.push(self.source_frame(run, FrameKind::Function, &function.name, function.span));
        }
        frames.extend(sample.truncated.then(|| self.runtime_frame("outer calls")));
        frames.reverse();
        frames
    }

    fn runtime_frame(&mut self, name: &str) -> usize {
        let name = format!("[{name}]");
        self.by_name
            .get(&name)
            .copied()
            .unwrap_or_else(|| self.add(StackEntry { kind: FrameKind::Runtime, name, location: None }))
    }

    /// The frame of a function or loop, under the shortest name that no other frame has.
    fn source_frame(&mut self, run: &ProfiledRun<'_, '_>, kind: FrameKind, name: &str, span: Span) -> usize {
        let subject = if kind == FrameKind::Loop { Subject::Loop(span) } else { Subject::Function(span) };
        if let Some(&known) = self.by_subject.get(&subject) {
            return known;
        }
        let (path, position) = (run.sources.path(span.file), run.sources.position(span));
        let (line, column) = (position.line, position.column);
        let short = [name.to_owned(), format!("{name} {}:{line}", file_name(path))];
        let unused =
            short.into_iter().skip((kind == FrameKind::Loop).into()).find(|name| !self.by_name.contains_key(name));
        let name = unused.unwrap_or_else(|| format!("{name} {path}:{line}:{column}"));
        let frame = self.add(StackEntry { kind, name, location: Some((path.to_owned(), line, column)) });
        self.by_subject.insert(subject, frame);
        frame
    }

    fn add(&mut self, frame: StackEntry) -> usize {
        self.by_name.insert(frame.name.clone(), self.frames.len());
        self.frames.push(frame);
        self.frames.len() - 1
    }

    /// One line for each stack: its frames with semicolons between them, a space, and its number of samples.
    pub fn folded(&self) -> String {
        let names: Vec<_> = self.frames.iter().map(StackEntry::folded_name).collect();
        let mut counts = BTreeMap::<String, usize>::new();
        for (_, frames) in &self.samples {
            *counts
                .entry(frames.iter().map(|&frame| names[frame].as_str()).collect::<Vec<_>>().join(";"))
                .or_default() += 1;
        }
        counts.into_iter().map(|(stack, count)| format!("{stack} {count}\n")).collect()
    }
}

impl StackEntry {
    /// The format has no escapes. A semicolon would end the frame, and a number after a space be taken for a count.
    fn folded_name(&self) -> String {
        let name = printable(&self.name).replace(';', "\u{ff1b}");
        match name.rsplit_once(' ') {
            Some((start, end)) if end.parse::<f64>().is_ok() => format!("{start}\u{a0}{end}"),
            _ => name,
        }
    }
}
