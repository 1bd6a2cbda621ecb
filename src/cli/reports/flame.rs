//! The flame graph: an SVG in which each frame stands on the one that it runs within.
//!
//! The picture is whole without its script, which adds zoom and search in a browser. The script is the same for every
//! program: names reach it only as the text of elements.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::report::Report;
use super::stacks::{FrameKind, StackEntry, Stacks};
use super::{printable, text};

const WIDTH: f64 = 1000.0;
const MARGIN: f64 = 12.0;
const HEADING: f64 = 62.0;
const ROW: f64 = 20.0;
/// The width of one character of a label.
const ADVANCE: f64 = 7.3;
/// A narrower bar is hidden until a zoom widens it.
const NARROWEST: f64 = 0.5;
/// A narrower bar is left out, so that the size of the file does not grow with the length of the run.
const NARROWEST_KEPT: f64 = 0.05;
const SCRIPT: &str = include_str!("flame.js");
const LEGEND: [(FrameKind, &str); 3] =
    [(FrameKind::Function, "function"), (FrameKind::Loop, "loop"), (FrameKind::Runtime, "runtime")];

/// A frame, drawn over a run of samples.
struct Bar {
    frame: usize,
    depth: usize,
    first: usize,
    samples: usize,
}

pub fn render(stacks: &Stacks, report: &Report) -> String {
    let scale = (WIDTH - 2.0 * MARGIN) / stacks.samples.len().max(1) as f64;
    let bars: Vec<_> = bars(stacks).into_iter().filter(|bar| bar.samples as f64 * scale >= NARROWEST_KEPT).collect();
    let height = HEADING + bars.iter().map(|bar| bar.depth + 1).max().unwrap_or(0) as f64 * ROW + MARGIN;
    let caveat = if report.too_short { ", too short to sample" } else { "" };
    let title =
        format!("{}: {}, {} samples{caveat}", report.program, text::duration(report.duration_ms), report.samples);

    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" viewBox=\"0 0 {WIDTH} {height}\" \
         font-family=\"monospace\" font-size=\"12\">\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n\
         <text x=\"{MARGIN}\" y=\"24\" font-size=\"15\">{}</text>\n",
        escaped(&title)
    );
    for (position, (kind, name)) in LEGEND.into_iter().enumerate() {
        let (x, fill) = (MARGIN + 100.0 * position as f64, colour(kind));
        _ = writeln!(
            svg,
            r#"<rect x="{x}" y="35" width="12" height="12" fill="{fill}"/><text x="{}" y="45">{name}</text>"#,
            x + 17.0
        );
    }
    for Bar { frame, depth, first, samples } in bars {
        let (frame, share) = (&stacks.frames[frame], 100.0 * samples as f64 / stacks.samples.len() as f64);
        let (x, y, width) =
            (MARGIN + first as f64 * scale, height - MARGIN - (depth + 1) as f64 * ROW, samples as f64 * scale);
        let (name, fill, label) = (escaped(&frame.name), colour(frame.kind), escaped(&label(frame, share, width)));
        let line = loop_line(frame).map(|line| format!(" data-line=\"{line}\"")).unwrap_or_default();
        let hidden = if width < NARROWEST { " display=\"none\"" } else { "" };
        _ = writeln!(
            svg,
            "<g data-depth=\"{depth}\" data-first=\"{first}\" data-samples=\"{samples}\"{line}{hidden}>\
             <title>{name}: {samples} samples, {share:.1}%</title>\
             <rect x=\"{x:.1}\" y=\"{y}\" width=\"{width:.1}\" height=\"{ROW}\" rx=\"2\" fill=\"{fill}\" stroke=\"white\"/>\
             <text x=\"{:.1}\" y=\"{}\">{label}</text></g>",
            x + 4.0,
            y + 14.0
        );
    }
    let (samples, settings) = (stacks.samples.len(), format!("{WIDTH}, {MARGIN}, {ADVANCE}, {NARROWEST}"));
    svg + &format!("<script><![CDATA[\n{SCRIPT}\nexplore({samples}, {settings});\n]]></script>\n</svg>\n")
}

/// Sorting the stacks brings together those that start alike; a bar ends where the next stack differs.
fn bars(stacks: &Stacks) -> Vec<Bar> {
    let mut counts = BTreeMap::<&[usize], usize>::new();
    stacks.samples.iter().for_each(|(_, frames)| *counts.entry(frames).or_default() += 1);
    let (mut bars, mut open, mut first) = (Vec::new(), Vec::<Bar>::new(), 0);
    for (frames, count) in counts {
        let shared = open.iter().zip(frames).take_while(|(bar, frame)| bar.frame == **frame).count();
        bars.extend(open.drain(shared..));
        open.extend((shared..frames.len()).map(|depth| Bar { frame: frames[depth], depth, first, samples: 0 }));
        open.iter_mut().for_each(|bar| bar.samples += count);
        first += count;
    }
    bars.append(&mut open);
    bars
}

fn loop_line(frame: &StackEntry) -> Option<u32> {
    frame.location.as_ref().filter(|_| frame.kind == FrameKind::Loop).map(|&(_, line, _)| line)
}

/// As much of the name and the share as fits. Loops differ only in their lines, so that is what a loop gives up last.
/// The script does the same after a zoom.
fn label(frame: &StackEntry, share: f64, width: f64) -> String {
    let (name, room) = (printable(&frame.name), ((width - 6.0) / ADVANCE) as usize);
    let mut labels = vec![format!("{name} {share:.0}%"), name.clone()];
    match loop_line(frame) {
        Some(line) => labels.extend([format!("loop :{line}"), format!(":{line}"), line.to_string()]),
        None if room >= 4 => labels.push(name.chars().take(room - 1).chain(['…']).collect()),
        None => {}
    }
    labels.into_iter().find(|label| label.chars().count() <= room).unwrap_or_default()
}

fn colour(kind: FrameKind) -> &'static str {
    match kind {
        FrameKind::Function => "#f5a462",
        FrameKind::Loop => "#fad872",
        FrameKind::Runtime => "#9cc7ec",
    }
}

fn escaped(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_narrow_loop_keeps_its_line_and_a_narrow_function_its_start() {
        let labels = |kind, name: &str| {
            let frame = StackEntry { kind, name: name.to_owned(), location: Some(("report.cp".to_owned(), 128, 1)) };
            [200.0, 100.0, 40.0, 30.0, 20.0].map(|width| label(&frame, 5.0, width))
        };
        assert_eq!(
            labels(FrameKind::Loop, "loop report.cp:128"),
            ["loop report.cp:128 5%", "loop :128", ":128", "128", ""]
        );
        assert_eq!(
            labels(FrameKind::Function, "summarise_rows"),
            ["summarise_rows 5%", "summarise_r…", "sum…", "", ""]
        );
    }
}
