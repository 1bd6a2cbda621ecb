//! Makes a failing source smaller by cutting along its lines, brackets and commas.
//!
//! It knows no grammar. A cut that breaks the program changes the symptom, and so is not kept.

use std::ops::Range;

use anyhow::Result;

/// A part of the source, and what to put in its place.
type Cut = (Range<usize>, Vec<u8>);

/// What a bracketed expression may be worth replacing with.
const SIMPLEST: [&str; 6] = ["0", "1", "true", "null", "0.0", "\"\""];

/// Every cut shortens the source, so this ends.
pub fn shrink(mut source: Vec<u8>, mut still_fails: impl FnMut(&[u8]) -> Result<bool>) -> Result<Vec<u8>> {
    loop {
        let before = source.len();
        for find_cuts in [line_cuts, bracket_cuts, item_cuts] {
            let (mut cuts, mut next) = (find_cuts(&source), 0);
            while let Some((range, replacement)) = cuts.get(next) {
                let candidate = [&source[..range.start], replacement, &source[range.end..]].concat();
                if candidate.len() < source.len() && still_fails(&candidate)? {
                    source = candidate;
                    cuts = find_cuts(&source);
                } else {
                    next += 1;
                }
            }
        }
        if source.len() == before {
            return Ok(source);
        }
    }
}

/// Matching brackets, both included, outermost first.
pub fn brackets(source: &[u8]) -> Vec<Range<usize>> {
    let (mut open, mut pairs) = (Vec::new(), Vec::new());
    for (at, byte) in source.iter().enumerate() {
        match byte {
            b'(' | b'[' | b'{' => open.push(at),
            b')' | b']' | b'}' => pairs.extend(open.pop().map(|start| start..at + 1)),
            _ => {}
        }
    }
    pairs.sort_by_key(|pair| pair.start);
    pairs
}

/// Removes halves, quarters and so on of the lines; a line with the block that it opens; or just that block's frame.
fn line_cuts(source: &[u8]) -> Vec<Cut> {
    let mut starts = vec![0];
    starts.extend((1..=source.len()).filter(|&at| source[at - 1] == b'\n' || at == source.len()));
    let line_of = |at: usize| starts.partition_point(|&start| start <= at) - 1;
    let lines = starts.len() - 1;
    let mut cuts = Vec::new();
    for size in std::iter::successors(Some(lines.div_ceil(2).max(1)), |&size| (size > 1).then_some(size / 2)) {
        // Later lines go first, since they use what earlier ones declare.
        let firsts = (0..lines).step_by(size).rev();
        cuts.extend(firsts.map(|first| (starts[first]..starts[lines.min(first + size)], Vec::new())));
    }
    for pair in brackets(source) {
        let (first, last) = (line_of(pair.start), line_of(pair.end - 1));
        if first < last {
            let whole = starts[first]..starts[last + 1];
            cuts.extend([(whole.clone(), Vec::new()), (whole, source[starts[first + 1]..starts[last]].to_vec())]);
        }
    }
    cuts
}

/// Replaces a call or a group with a literal, with one of its arguments, or with a call or group inside it.
fn bracket_cuts(source: &[u8]) -> Vec<Cut> {
    let with_callee = |pair: &Range<usize>| {
        let is_callee = |byte: &&u8| byte.is_ascii_alphanumeric() || b"_.?!".contains(byte);
        let head = &source[..pair.start];
        let type_arguments = head.ends_with(b">").then(|| head.windows(2).rposition(|two| two == b".<")).flatten();
        let head = &head[..type_arguments.unwrap_or(head.len())];
        head.len() - head.iter().rev().take_while(is_callee).count()..pair.end
    };
    let pairs = brackets(source);
    let mut cuts = Vec::new();
    for (index, pair) in pairs.iter().enumerate() {
        let inner = pairs[index + 1..].iter().take_while(|inner| inner.end < pair.end).take(8).map(with_callee);
        let parts = items(source, pair).into_iter().take(3).chain(inner).map(|part| source[part].trim_ascii().to_vec());
        cuts.extend(SIMPLEST.map(Vec::from).into_iter().chain(parts).map(|part| (with_callee(pair), part)));
    }
    cuts
}

/// Removes one item of a list, or its later half.
fn item_cuts(source: &[u8]) -> Vec<Cut> {
    let mut cuts = Vec::new();
    for pair in brackets(source) {
        let items = items(source, &pair);
        cuts.push(items[items.len() / 2].start - 1..pair.end - 1);
        cuts.extend(items.iter().skip(1).rev().map(|item| item.start - 1..item.end));
        cuts.push(items[0].start..(items[0].end + 1).min(pair.end - 1));
    }
    cuts.into_iter().map(|range| (range, Vec::new())).collect()
}

/// What lies between the commas directly inside a pair of brackets; never none.
fn items(source: &[u8], pair: &Range<usize>) -> Vec<Range<usize>> {
    let (mut depth, mut start, mut items) = (0, pair.start + 1, Vec::new());
    for (at, byte) in (start..).zip(&source[start..pair.end - 1]) {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth -= 1,
            b',' if depth == 0 => items.push(std::mem::replace(&mut start, at + 1)..at),
            _ => {}
        }
    }
    items.push(start..pair.end - 1);
    items
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_only_what_the_failure_needs() {
        let source =
            "let a = 1;\nif a then {\nlet b = 2;\nprint.([a, max.(shl.(a, 64), (b + 1)), 3]);\n};\nprint.(a);\n";
        let fails = |source: &[u8]| {
            let text = String::from_utf8_lossy(source);
            let is_balanced = text.matches(['(', '[', '{']).count() == text.matches([')', ']', '}']).count();
            Ok(is_balanced && text.contains("print.(") && text.contains("shl.(a, 64)"))
        };
        assert_eq!(shrink(source.into(), fails).unwrap(), b"print.(shl.(a, 64));\n");
    }
}
