//! The usual causes of JSON that cannot be read. They are hints, since programs can read the messages and rely on them.

/// For a `null` where an entry may be left out.
pub const NULL_FOR_ABSENT: &str = "The entry is optional, so it may be missing, but it may not be `null`. Pass \
    `null_as_absent= true` to `parse_json`, or let its type allow `null`, as `str?` does.";

/// The same, where `null_as_absent` cannot be passed.
pub const NULL_IN_A_VALUE: &str =
    "The entry is optional, so it may be missing, but it may not be `null`. Let its type allow `null`, as `str?` does.";

/// Why text that goes wrong at this offset is probably not JSON.
pub fn for_malformed(json: &str, offset: usize) -> Option<&'static str> {
    let (before, rest) = json.split_at(json.floor_char_boundary(offset));
    // The parser stops inside a word that began as a value would.
    let word = &json[before.trim_end_matches(|character: char| character.is_ascii_alphabetic()).len()..];
    let starts = |text: &str, starts: &[&str]| starts.iter().any(|start| text.starts_with(start));
    let previous = before.trim_end().chars().next_back();
    Some(match (previous, rest.chars().next()) {
        _ if json.trim().is_empty() => "The text is empty: it may come from an empty file or a blank line.",
        (_, Some('\0'..' ')) if is_in_string(before) => {
            "A line end or a tab in a string must be written as `\\n` or `\\t`, unless a closing quote is missing."
        }
        (Some('\\'), Some(_)) => "A backslash in a string must be doubled.",
        (_, None) => "The text is cut short, or a closing bracket or quote is missing.",
        _ if is_in_string(before) => return None,
        _ if rest.starts_with("```") || json.contains("\n```") => {
            "The JSON is in a Markdown code fence. Pass only what is between the lines of backticks."
        }
        _ if starts(rest, &["//", "/*", "#"]) => "JSON has no comments. Remove the comment.",
        (Some(','), Some(']' | '}')) => "JSON allows no trailing comma. Remove the comma before the bracket.",
        (Some(']' | '}'), Some(',')) if rest.trim_end() == "," => "JSON allows no trailing comma. Remove it.",
        _ if starts(word.trim_start_matches(['-', '+']), &["NaN", "nan", "Infinity", "inf"]) => {
            "JSON has no `NaN` or `Infinity`. Have the writer put `null` there."
        }
        _ if starts(word, &["True", "False", "None", "undefined", "NULL", "TRUE", "FALSE"]) => {
            "JSON spells its constants `true`, `false` and `null`."
        }
        (_, Some('\'' | '“' | '”' | '‘' | '’')) => "Strings and keys in JSON take straight double quotes.",
        (_, Some('\u{FEFF}')) => "A byte order mark is in the middle of the text, as when files are joined.",
        (_, Some('\u{A0}' | '\u{200B}' | '\u{202F}')) => {
            "That is a no-break or zero-width space, which JSON does not allow."
        }
        (None, Some('<')) => "The text looks like HTML or XML.",
        (Some(']' | '}'), Some('[' | '{')) => {
            "One value follows another with no comma. For JSON Lines, give `parse_json` one line at a time."
        }
        (Some('{' | ','), Some('a'..='z' | 'A'..='Z' | '_')) => "Strings and keys in JSON need double quotes.",
        _ => return None,
    })
}

/// Whether sound JSON that has come this far is inside a string.
fn is_in_string(before: &str) -> bool {
    let (mut is_inside, mut bytes) = (false, before.bytes());
    while let Some(byte) = bytes.next() {
        match byte {
            b'"' => is_inside = !is_inside,
            b'\\' => _ = bytes.next(),
            _ => {}
        }
    }
    is_inside
}
