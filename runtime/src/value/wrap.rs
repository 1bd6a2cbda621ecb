//! Lays the text of a value and its type out over lines, for a terminal. The text may have been cut off anywhere.
//!
//! Brackets that do not fit their line get a line for each entry, or full lines if the entries are plain values.

const WIDTH: usize = 80;
const INDENT: &str = "  ";
/// What is nested more deeply stays on one line, which bounds both the recursion and the indentation.
const MAX_DEPTH: usize = 16;

pub(crate) fn wrap(value: &str, ty: &str) -> String {
    let mut out = String::new();
    write(&mut out, value, 0);
    out += if fits(&out, ty, ": ".len()) { ": " } else { "\n: " };
    write(&mut out, ty, 0);
    out
}

/// Whether the last line of `out` has room for `text` and `more` characters.
fn fits(out: &str, text: &str, more: usize) -> bool {
    let line = out.chars().rev().take_while(|&character| character != '\n');
    line.chain(text.chars()).nth(WIDTH - more).is_none()
}

fn write(out: &mut String, mut text: &str, depth: usize) {
    while depth < MAX_DEPTH
        && !fits(out, text, depth.min(1))
        && let Some(group) = Group::first_in(text)
    {
        *out += &text[..group.start];
        if group.entries.is_empty() || fits(out, &text[group.start..group.end], 1) {
            *out += &text[group.start..group.end];
        } else {
            out.push_str(&text[group.start..=group.start]);
            write_entries(out, &group.entries, depth + 1);
            if let Some(closer) = group.closer {
                out.extend([",\n", &INDENT.repeat(depth), closer]);
            }
        }
        text = &text[group.end..];
    }
    *out += text;
}

fn write_entries(out: &mut String, entries: &[&str], depth: usize) {
    let is_plain = |entry: &&str| unquoted(entry).all(|(_, byte)| !b"[{(=:>".contains(&byte));
    let fills_lines = entries.iter().all(is_plain);
    for (position, entry) in entries.iter().enumerate() {
        out.extend((position > 0).then_some(','));
        if fills_lines && position > 0 && fits(out, entry, " ,".len()) {
            out.push(' ');
        } else {
            out.extend(["\n", &INDENT.repeat(depth)]);
        }
        write(out, entry, depth);
    }
}

/// A pair of brackets, and what is between them.
struct Group<'a> {
    start: usize,
    end: usize,
    entries: Vec<&'a str>,
    /// `None` if the text ends first.
    closer: Option<&'a str>,
}

impl<'a> Group<'a> {
    fn first_in(text: &'a str) -> Option<Self> {
        let (mut open, mut entries) = (Vec::new(), Vec::new());
        let (mut start, mut entry_start) = (None, 0);
        for (at, byte) in unquoted(text) {
            let follows = |signs: &[char]| text[..at].ends_with(signs);
            // Angle brackets hold type arguments, as in `Map.<K, V>`, but `>` also ends an arrow.
            if b"[{(".contains(&byte) || byte == b'<' && follows(&['.']) {
                open.push(byte);
                if start.is_none() {
                    (start, entry_start) = (Some(at), at + 1);
                }
            } else if b"]})".contains(&byte) || byte == b'>' && open.last() == Some(&b'<') && !follows(&['-', '=']) {
                open.pop();
                if let Some(start) = start.filter(|_| open.is_empty()) {
                    entries.extend(Some(text[entry_start..at].trim_start()).filter(|entry| !entry.is_empty()));
                    return Some(Self { start, end: at + 1, entries, closer: Some(&text[at..=at]) });
                }
            } else if byte == b',' && open.len() == 1 {
                entries.push(text[entry_start..at].trim_start());
                entry_start = at + 1;
            }
        }
        entries.push(text[entry_start..].trim_start());
        Some(Self { start: start?, end: text.len(), entries, closer: None })
    }
}

/// The bytes that are outside strings and quoted names, with their offsets.
fn unquoted(text: &str) -> impl Iterator<Item = (usize, u8)> {
    let (mut quote, mut is_escaped) = (None, false);
    text.bytes().enumerate().filter(move |&(_, byte)| {
        let was_outside = quote.is_none();
        match (quote, byte) {
            _ if std::mem::take(&mut is_escaped) => {}
            (None, b'"' | b'`') => quote = Some(byte),
            (Some(b'"'), b'\\') => is_escaped = true,
            _ if quote == Some(byte) => quote = None,
            _ => {}
        }
        was_outside
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_fits_stays_on_its_line() {
        assert_eq!(wrap("[a= [1, 2]]", "[a: int[]]"), "[a= [1, 2]]: [a: int[]]");
    }

    #[test]
    fn only_brackets_that_do_not_fit_are_opened_and_strings_are_left_whole() {
        let long = format!(r#""\", [{}""#, "é".repeat(60));
        let value = format!("[id= 1, tags= {{1, 2}}, inner= P.(`a, b`= {long}, b= [])]");
        let expected =
            format!("[\n  id= 1,\n  tags= {{1, 2}},\n  inner= P.(\n    `a, b`= {long},\n    b= [],\n  ),\n]: T");
        assert_eq!(wrap(&value, "T"), expected);
    }

    #[test]
    fn plain_values_fill_their_lines() {
        let row = ["1000000"; 8].join(", ");
        assert_eq!(wrap(&format!("[{row}, {row}]"), "int[]"), format!("[\n  {row},\n  {row},\n]: int[]"));
    }

    #[test]
    fn text_that_is_cut_off_anywhere_loses_nothing() {
        let value = r#"[a= {"ü, ]" -> Box.(x= [1, 2])}, "#.repeat(30);
        let without_layout = |text: &str| text.replace([' ', '\n', ','], "");
        for (end, _) in value.char_indices() {
            let ty = r"Pair.<\(int) => str, {int -> str}>";
            assert_eq!(without_layout(&wrap(&value[..end], ty)), without_layout(&format!("{}: {ty}", &value[..end])));
        }
    }
}
