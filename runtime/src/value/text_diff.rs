//! A short diff of two texts, from their first difference on. It takes linear time, however long they are.

use std::fmt::Write;

use similar::{Algorithm, DiffTag, capture_diff_slices, group_diff_ops};

/// Finding the shortest diff is quadratic, so it looks at only this many lines of each text.
const COMPARED_LINES: usize = 500;
const CONTEXT_LINES: usize = 2;
/// The most that is shown of one run of changed lines.
const RUN_LINES: usize = 8;
/// The diff ends with the change that takes it past this many lines.
const SHOWN_LINES: usize = 30;
/// The most characters that are shown of one line, and how many of those come before its first difference.
const LINE_WIDTH: usize = 90;
const LEAD_WIDTH: usize = 30;

/// "from line 3, column 5 …", and then the lines that differ.
pub(super) fn text_diff(left: &str, right: &str) -> String {
    let common = &left[..common_prefix(left, right)];
    let line_start = common.rfind('\n').map_or(0, |end| end + 1);
    let (line, column) = (common.matches('\n').count() + 1, common[line_start..].chars().count() + 1);
    let place = match left.contains('\n') || right.contains('\n') {
        true => format!("line {line}, column {column}"),
        false => format!("character {column}"),
    };
    let mut out = format!("from {place} (- left, + right):");

    let start = common.rmatch_indices('\n').nth(CONTEXT_LINES).map_or(0, |(end, _)| end + 1);
    let [old, new] =
        [left, right].map(|text| text[start..].split_inclusive('\n').take(COMPARED_LINES).collect::<Vec<_>>());
    let mut changes = capture_diff_slices(Algorithm::Myers, &old, &new);
    let is_cut = old.len().max(new.len()) == COMPARED_LINES;
    // Where the texts were cut off, lines seem to have no partner. The first change is always real.
    if is_cut && changes.len() > 2 {
        changes.pop_if(|last| last.tag() != DiffTag::Equal);
    }
    let marks_open_end = left.ends_with('\n') != right.ends_with('\n');
    for (position, hunk) in group_diff_ops(changes, CONTEXT_LINES).iter().enumerate() {
        if position > 0 {
            out += "\n  …";
        }
        for (tag, removed, added) in hunk.iter().map(|change| change.as_tag_tuple()) {
            if tag == DiffTag::Equal {
                write_run(&mut out, ' ', &old[removed], &[], false);
            } else if out.lines().count() > SHOWN_LINES {
                return out + "\n  (more differences follow)";
            } else {
                let (removed, added) = (&old[removed], &new[added]);
                write_run(&mut out, '-', removed, added, marks_open_end);
                write_run(&mut out, '+', added, removed, marks_open_end);
            }
        }
    }
    if is_cut { out + &format!("\n  (only {COMPARED_LINES} lines from there were compared)") } else { out }
}

/// A long line is shown around where it parts from its partner.
fn write_run(out: &mut String, sign: char, lines: &[&str], partners: &[&str], marks_open_end: bool) {
    for (position, line) in lines.iter().take(RUN_LINES).enumerate() {
        let partner = partners.get(position).copied().unwrap_or_default();
        let is_long = [line, partner].iter().any(|text| text.chars().nth(LINE_WIDTH).is_some());
        let before = line[..common_prefix(line, partner)].char_indices().nth_back(LEAD_WIDTH);
        let start = before.filter(|_| is_long).map_or(0, |(start, _)| start);
        out.extend(['\n', sign, ' ']);
        write_line(out, line.strip_suffix('\n').unwrap_or(line), start);
        if marks_open_end && !line.ends_with('\n') {
            *out += " (no line end)";
        }
    }
    if lines.len() > RUN_LINES {
        _ = write!(out, "\n{sign} … and {} more", lines.len() - RUN_LINES);
    }
}

/// Writes a line from the byte `start`, with what would be invisible spelt out.
fn write_line(out: &mut String, line: &str, start: usize) {
    let trailing_spaces = line.trim_end_matches(' ').len();
    let mut characters = line[start..].char_indices();
    out.extend((start > 0).then_some('…'));
    for (offset, character) in characters.by_ref().take(LINE_WIDTH) {
        match character {
            ' ' if start + offset >= trailing_spaces => out.push('·'),
            ' ' => out.push(' '),
            _ if character.is_ascii_control() || is_hidden(character) => out.extend(character.escape_default()),
            _ => out.push(character),
        }
    }
    out.extend(characters.next().map(|_| '…'));
}

/// Whether a character beyond ASCII shows as nothing, as a space, or as part of the letter before it.
pub(super) fn is_hidden(character: char) -> bool {
    let is_listed = matches!(
        u32::from(character),
        0xAD | 0x300..=0x36F | 0x61C | 0x180E | 0x200B..=0x200F | 0x202A..=0x202E | 0x2060..=0x206F | 0x3164
            | 0xFE00..=0xFE0F | 0xFEFF | 0xE0000..=0xE0FFF
    );
    is_listed || !character.is_ascii() && (character.is_control() || character.is_whitespace())
}

/// In bytes, and of whole characters.
fn common_prefix(a: &str, b: &str) -> usize {
    a.floor_char_boundary(a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b).count())
}
