//! The report for a terminal. Without the source listing it fits one screen.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::path::Path;

use counterpoint_frontend::source::Sources;

use super::printable;
use super::report::{Allocated, Compiler, Hotspot, Line, Note, Report, Tier};

const WIDTH: usize = 100;
const DETAIL_INDENT: usize = 17;
const LOOP_ROWS: usize = 6;
const FUNCTION_ROWS: usize = 5;
/// The rows for remarks, which go to the loops and functions whose remarks are about the most time.
const REMARK_ROWS: usize = 12;
const REMARK_ROWS_EACH: usize = 6;
const COMPILATION_ROWS: usize = 3;
/// Less than this is not worth a row, or a remark.
const LEAST_SHARE: f64 = 0.005;
const LEAST_REMARKED_SHARE: f64 = 0.03;

/// With `sources`, the annotated source follows.
pub fn render(report: &Report, sources: Option<&Sources>) -> String {
    let mut text = if report.too_short { too_short(report) } else { heading(report) };
    if let Some(Allocated { allocations, allocated_bytes }) = report.allocated {
        _ = writeln!(
            text,
            "{} allocations, {} bytes. Counting slows the program: take times from a run without it.",
            grouped(allocations),
            grouped(allocated_bytes)
        );
    } else if report.too_short {
        return text;
    }
    let loops = choose(&report.loops, LOOP_ROWS, report);
    let functions = choose(&report.functions, FUNCTION_ROWS, report);
    let mut allowances = remark_allowances(loops.iter().chain(&functions).copied(), report).into_iter();
    for (title, counted, hotspots) in [("Loops", "iterations", loops), ("Functions", "calls", functions)] {
        if hotspots.is_empty() {
            continue;
        }
        let counts =
            if report.allocated.is_some() { format!("{counted:>14}{:>13}", "allocations") } else { String::new() };
        _ = writeln!(text, "\n{title}\n  total    self  tier  compiled at{counts}");
        for (hotspot, allowance) in hotspots.into_iter().zip(&mut allowances) {
            text += &row(hotspot, title == "Loops", report.too_short);
            let costs = if report.too_short { Vec::new() } else { cost_rows(hotspot) };
            let remarks = remark_rows(hotspot, report).into_iter().take(allowance);
            costs.into_iter().chain(remarks).for_each(|detail| text += &fitted(&detail));
        }
    }
    text += &compilations(&report.compiler);
    if let Some(sources) = sources {
        for lines in report.lines.chunk_by(|a, b| a.file_id == b.file_id) {
            text += &listing(report, lines, sources);
        }
    }
    text
}

pub fn too_short(report: &Report) -> String {
    let (program, time) = (printable(&report.program), duration(report.duration_ms));
    format!("{program} ran for {time}, which is too short to sample. Give it more to do, or count with --counts.\n")
}

fn heading(report: &Report) -> String {
    let split = &report.split;
    let parts = [
        ("compiled code", split.jit),
        ("interpreter", split.interp),
        ("built-ins", split.builtins),
        ("collector", split.collector),
        ("compiler", split.compiler),
    ];
    let parts = parts.map(|(name, share)| format!("{name} {:.1}%", share * 100.0)).join(", ");
    let ending = if report.interrupted { ", stopped by Ctrl-C" } else { "" };
    let (program, time, samples) =
        (printable(&report.program), duration(report.duration_ms), grouped(report.samples as u64));
    format!("Profile of {program}: {time}, {samples} samples{ending}\n{parts}\n")
}

/// What compiling cost in all, and the dearest compilations.
fn compilations(compiler: &Compiler) -> String {
    if compiler.compilations.is_empty() {
        return String::new();
    }
    let [cost, waited, longest] = [compiler.cost_ms, compiler.waited_ms, compiler.longest_wait_ms].map(duration);
    let mut text = format!("\nCompiling took {cost}. The program waited {waited}, and at most {longest} at once.\n");
    for made in compiler.compilations.iter().take(COMPILATION_ROWS) {
        let (cost, file) = (duration(made.cost_ms), file_name(&made.file));
        text += &fitted(&format!("{cost:>10}  {:<8}  {}  {file}:{}", made.kind, made.name, made.line));
    }
    text
}

/// Picks the hotspots to show, hottest first. It favours self time, so that callers and outer loops do not crowd out the
/// code that does the work.
fn choose<'a>(hotspots: &'a [Hotspot], rows: usize, report: &Report) -> Vec<&'a Hotspot> {
    let worthy = |&at: &usize| report.allocated.is_some() || hotspots[at].share >= LEAST_SHARE;
    let mut chosen: Vec<_> = (0..hotspots.len()).filter(worthy).collect();
    let weight = |at: usize| hotspots[at].self_share.max(hotspots[at].remarked_share).max(hotspots[at].share / 10.0);
    chosen.sort_by(|&a, &b| weight(b).total_cmp(&weight(a)));
    chosen.truncate(rows);
    chosen.sort_unstable();
    chosen.into_iter().map(|at| &hotspots[at]).collect()
}

/// How many rows of remarks each hotspot gets.
fn remark_allowances<'a>(hotspots: impl Iterator<Item = &'a Hotspot>, report: &Report) -> Vec<usize> {
    let mut ranked: Vec<_> = hotspots.enumerate().collect();
    ranked.sort_by(|(_, a), (_, b)| b.remarked_share.total_cmp(&a.remarked_share));
    let (mut allowances, mut left) = (vec![0; ranked.len()], if report.too_short { 0 } else { REMARK_ROWS });
    for (at, hotspot) in ranked.into_iter().filter(|(_, hotspot)| hotspot.remarked_share >= LEAST_REMARKED_SHARE) {
        allowances[at] = remark_rows(hotspot, report).len().min(REMARK_ROWS_EACH).min(left);
        left -= allowances[at];
    }
    allowances
}

fn row(hotspot: &Hotspot, is_loop: bool, too_short: bool) -> String {
    let shares =
        [hotspot.share, hotspot.self_share].map(|share| if too_short { format!("{:>7}", "-") } else { percent(share) });
    let tier = if hotspot.tier == Tier::Jit { "jit" } else { "interp" };
    let compiled = hotspot.compiled_at_ms.map_or("-".to_owned(), duration);
    let counts = hotspot.iterations.or(hotspot.calls).zip(hotspot.allocated);
    let counts = counts.map(|(count, made)| format!("{:>14}{:>13}", grouped(count), grouped(made.allocations)));
    let place = format!("{}:{}", file_name(&hotspot.file), hotspot.line);
    let what = if is_loop { format!("{place}  {}", hotspot.source) } else { format!("{}  {place}", hotspot.name) };
    fitted(&format!("{}  {tier:<6}{compiled:>11}{}  {what}", shares.join(" "), counts.unwrap_or_default()))
}

/// The built-ins and collection that a hotspot's self time went to. These rows are always shown, unlike remarks.
fn cost_rows(hotspot: &Hotspot) -> Vec<String> {
    let costs = hotspot.costs.iter().filter(|cost| cost.share >= 2.0 * LEAST_SHARE).take(4);
    packed("self includes", ",", costs.map(|cost| format!("{} {:.1}%", cost.name, cost.share * 100.0)))
}

/// The optimiser's remarks. The lines on which it left a cost come first, hottest first.
fn remark_rows(hotspot: &Hotspot, report: &Report) -> Vec<String> {
    let mut rows = Vec::new();
    let heat = |note: &Note| {
        let line = report.lines.iter().find(|line| (line.line, &line.file) == (note.line, &note.file));
        line.map_or(0.0, |line| line.share)
    };
    let lines = hotspot.remarks.chunk_by(|a, b| (&a.file, a.line) == (&b.file, b.line));
    let mut lines: Vec<_> = lines.map(|notes| ((notes[0].remains, heat(&notes[0])), notes)).collect();
    lines.sort_by(|(a, _), (b, _)| b.0.cmp(&a.0).then(b.1.total_cmp(&a.1)));
    for (_, notes) in lines {
        let Note { file, line, .. } = &notes[0];
        let place =
            if *file == hotspot.file { format!("line {line}:") } else { format!("{}:{line}:", file_name(file)) };
        rows.extend(packed(&place, ";", notes.iter().map(|note| note.message.clone())));
    }
    rows
}

/// Items after a heading, in as few rows as they fit.
fn packed(heading: &str, separator: &str, items: impl Iterator<Item = String>) -> Vec<String> {
    let mut rows = Vec::<String>::new();
    for item in items {
        match rows.last_mut() {
            None => rows.push(format!("{:DETAIL_INDENT$}{heading} {item}", "")),
            Some(row) if row.len() + item.len() + 2 <= WIDTH => _ = write!(row, "{separator} {item}"),
            Some(_) => rows.push(format!("{:1$}{item}", "", DETAIL_INDENT + heading.len() + 1)),
        }
    }
    rows
}

/// The lines of one file that took time, with their neighbours and all remarks on them.
fn listing(report: &Report, lines: &[Line], sources: &Sources) -> String {
    let file = sources.file(lines[0].file_id);
    let hot = report.loops.iter().chain(&report.functions).filter(|hotspot| hotspot.remarked_share >= LEAST_SHARE);
    let mut notes = BTreeMap::<u32, Vec<&str>>::new();
    for note in hot.flat_map(|hotspot| &hotspot.remarks).filter(|note| note.file == file.path()) {
        let messages = notes.entry(note.line).or_default();
        messages.extend((!messages.contains(&note.message.as_str())).then_some(note.message.as_str()));
    }
    let last = file.line_of(file.text().trim_end().len() as u32);
    let noted = lines
        .iter()
        .filter(|line| line.share >= LEAST_SHARE || line.allocated.is_some_and(|made| made.allocations > 0));
    let noted = noted.map(|line| line.line).chain(notes.keys().copied());
    let shown: BTreeSet<_> = noted.flat_map(|line| line.saturating_sub(2).max(1)..=(line + 2).min(last)).collect();
    if shown.is_empty() {
        return String::new();
    }

    let columns = if report.allocated.is_some() { "  total    self  allocations" } else { "  total    self" };
    let (mut text, width) = (format!("\n{}\n{columns}\n", printable(file.path())), columns.len());
    let mut previous = None;
    for number in shown {
        if previous.replace(number).is_some_and(|previous| previous + 1 < number) {
            _ = writeln!(text, "{:width$}    ...", "");
        }
        let figures = lines.binary_search_by_key(&number, |line| line.line).ok().map(|at| {
            let Line { share, self_share, allocated, .. } = lines[at];
            let made =
                allocated.filter(|made| made.allocations > 0).map(|made| format!("{:>13}", grouped(made.allocations)));
            format!("{} {}{}", percent(share), percent(self_share), made.unwrap_or_default())
        });
        let source = file.line(number);
        text += &fitted(&format!("{:width$} {number:>5} | {source}", figures.unwrap_or_default()));
        let indent = &source[..source.len() - source.trim_start().len()];
        for message in notes.get(&number).into_iter().flatten() {
            text += &fitted(&format!("{:width$} {:>5} | {indent}^ {message}", "", ""));
        }
    }
    text
}

fn fitted(line: &str) -> String {
    let mut line = printable(line.trim_end());
    if let Some((end, _)) = line.char_indices().nth(WIDTH - 3).filter(|_| line.chars().count() > WIDTH) {
        line.replace_range(end.., "...");
    }
    line + "\n"
}

fn percent(share: f64) -> String {
    format!("{:>6.1}%", share * 100.0)
}

pub fn duration(milliseconds: f64) -> String {
    if milliseconds < 1000.0 { format!("{milliseconds:.1} ms") } else { format!("{:.2} s", milliseconds / 1000.0) }
}

pub fn file_name(path: &str) -> &str {
    Path::new(path).file_name().and_then(|name| name.to_str()).unwrap_or(path)
}

/// With commas between thousands.
fn grouped(number: u64) -> String {
    if number < 1000 { number.to_string() } else { format!("{},{:03}", grouped(number / 1000), number % 1000) }
}
