//! A diagnostic as text for a terminal: title, source excerpts, notes and hint.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

use super::{Diagnostic, Severity};
use crate::source::{SourceFile, Sources, Span};

/// How much of a very long line is kept after the start of a mark, in bytes.
const CONTEXT: usize = 60;
/// Marks further apart than this, in bytes, get an excerpt each.
const NEARBY: usize = 2000;
const LONG_LINE: usize = 240;

/// Renders `diagnostic`, with ANSI colours if asked. The text ends in a line end.
pub fn render(diagnostic: &Diagnostic, sources: &Sources, colour: bool) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let code = diagnostic.code;
    let title = level.primary_title(&diagnostic.message).id(format!("{} {}", code.name(), code.number()));
    let mut group = Group::with_title(title);

    let primary = Mark { span: diagnostic.span, kind: AnnotationKind::Primary, label: diagnostic.label.as_deref() };
    let secondary = diagnostic.secondary.iter().map(|label| Mark {
        span: label.span,
        kind: AnnotationKind::Context,
        label: Some(&label.message),
    });
    let mut marks: Vec<Mark> = std::iter::once(primary).chain(secondary).collect();
    while let Some(&first) = marks.first() {
        let file = sources.file(first.span.file);
        let shown;
        (shown, marks) =
            marks.iter().partition(|mark| mark.span == first.span || share_excerpt(file, first.span, mark.span));
        group = excerpt(group, file, &shown);
    }

    let notes = diagnostic.notes.iter().map(|note| Level::NOTE.message(printable(note)));
    let hint = diagnostic.hint.iter().map(|hint| Level::HELP.with_name("hint").message(printable(hint)));
    let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&[group.elements(notes).elements(hint)]) + "\n"
}

#[derive(Clone, Copy)]
struct Mark<'d> {
    span: Span,
    kind: AnnotationKind,
    label: Option<&'d str>,
}

impl<'d> Mark<'d> {
    /// This mark in an excerpt that shows the bytes `window` of `text`.
    fn annotation(self, text: &str, window: &Range<usize>) -> Annotation<'d> {
        let within =
            |offset: u32| text.floor_char_boundary((offset as usize).clamp(window.start, window.end)) - window.start;
        self.kind.span(within(self.span.start)..within(self.span.end)).label(self.label)
    }
}

/// The bytes of the whole lines that `span` touches.
fn lines_of(file: &SourceFile, span: Span) -> Range<usize> {
    let last = file.line_of(span.end);
    file.line_start(file.line_of(span.start)) as usize..file.line_start(last) as usize + file.line(last).len()
}

fn is_compact(file: &SourceFile, lines: Range<usize>) -> bool {
    lines.len() <= NEARBY && file.text()[lines].lines().all(|line| line.len() <= LONG_LINE)
}

fn share_excerpt(file: &SourceFile, a: Span, b: Span) -> bool {
    a.file == b.file && is_compact(file, lines_of(file, a.to(b)))
}

/// Adds one excerpt that shows `marks`, of which the first gives the place.
fn excerpt<'d>(group: Group<'d>, file: &'d SourceFile, marks: &[Mark<'d>]) -> Group<'d> {
    let text = file.text();
    let all = marks.iter().fold(marks[0].span, |all, mark| all.to(mark.span));
    let mut window = lines_of(file, all);
    if !is_compact(file, window.clone()) {
        // Only the start of the mark is shown. The renderer trims what lies far to its left.
        let line_end = lines_of(file, Span { end: all.start, ..all }).end;
        window.end = text.floor_char_boundary((all.start as usize + CONTEXT).min(line_end));
    }
    let snippet = Snippet::source(&text[window.clone()]).path(file.path()).line_start(file.line_of(all.start) as usize);
    group.element(snippet.annotations(marks.iter().map(|mark| mark.annotation(text, &window))))
}

/// Text from a program must not reach the terminal as control codes.
fn printable(text: &str) -> String {
    text.replace(|character: char| character.is_control() && character != '\n', "\u{FFFD}")
}
