//! The server's copy of a document equals the editor's.

use serde_json::{Value, json};

use super::editor::{Editor, each, range};

const LF: u16 = b'\n' as u16;
const CR: u16 = b'\r' as u16;

fn utf16(text: &str) -> Vec<u16> {
    text.encode_utf16().collect()
}

/// The line and column of each place that a cursor can be at, with its index.
fn cursors(text: &[u16]) -> Vec<(Value, usize)> {
    let (mut cursors, mut line, mut character) = (Vec::new(), 0, 0);
    for index in 0..=text.len() {
        if text[..index].ends_with(&[CR]) && text[index..].starts_with(&[LF]) {
            continue;
        }
        cursors.push((json!({ "line": line, "character": character }), index));
        (line, character) =
            if matches!(text.get(index), Some(&(CR | LF))) { (line + 1, 0) } else { (line, character + 1) };
    }
    cursors
}

impl Editor {
    /// Sends changes whose text may hold lone surrogates.
    fn edit_units(&mut self, changes: &[(Value, Vec<u16>)]) {
        let change = |(range, text): &(Value, Vec<u16>)| {
            let text: String = text.iter().map(|unit| format!("\\u{unit:04x}")).collect();
            format!(r#"{{"range": {range}, "text": "{text}"}}"#)
        };
        let (document, changes) =
            (json!({ "uri": self.uri("main.cp") }), changes.iter().map(change).collect::<Vec<_>>().join(","));
        let params = format!(r#"{{"textDocument": {document}, "contentChanges": [{changes}]}}"#);
        self.send(format!(r#"{{"method": "textDocument/didChange", "params": {params}}}"#).as_bytes());
    }

    /// Applies the server's formatting to the editor's copy.
    fn formatted(&mut self, text: &[u16]) -> Vec<u16> {
        let (cursors, mut text) = (cursors(text), text.to_vec());
        let index =
            |position: &Value| cursors.iter().find(|(cursor, _)| cursor == position).expect("it is in the text").1;
        for edit in self.ask("formatting", 0, 0).as_array().unwrap().iter().rev() {
            text.splice(
                index(&edit["range"]["start"])..index(&edit["range"]["end"]),
                utf16(edit["newText"].as_str().unwrap()),
            );
        }
        text
    }
}

/// Formatting keeps a string as it is, so it shows what the server believes the string to hold.
#[test]
fn random_edits_leave_both_copies_equal() {
    const UNITS: [u16; 10] = [b'a' as u16, b' ' as u16, LF, CR, 0xE9, 0xFEFF, 0xFFFD, 0x2028, 0xD83D, 0xDE00];
    for seed in 0..8 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (head, tail) = (if seed % 2 == 0 { "let  s='" } else { "\u{FEFF}let  s='" }, "' ;");
        let (mut editor, mut text) = (Editor::with(&format!("{head}{tail}")), utf16(&format!("{head}{tail}")));
        let inside = |text: &[u16]| utf16(head).len()..text.len() - tail.len();
        for _ in 0..100 {
            let mut changes = Vec::new();
            for _ in 0..random.usize(1..4) {
                let mut cursors = cursors(&text);
                cursors.retain(|&(_, index)| (inside(&text).start..=inside(&text).end).contains(&index));
                let first = random.usize(..cursors.len());
                let (start, end) = (&cursors[first], &cursors[(first + random.usize(..4)).min(cursors.len() - 1)]);
                let inserted: Vec<_> = (0..random.usize(..5)).map(|_| UNITS[random.usize(..UNITS.len())]).collect();
                text.splice(start.1..end.1, inserted.clone());
                changes.push((json!({ "start": start.0, "end": end.0 }), inserted));
            }
            editor.edit_units(&changes);

            // Line ends may be changed, and nothing else.
            let with_lf = |text: &[u16]| -> Vec<u16> {
                let units = cursors(text).into_iter().filter_map(|(_, index)| text.get(index).copied());
                units.map(|unit| if unit == CR { LF } else { unit }).collect()
            };
            let expected = [&utf16("let s = '")[..], &text[inside(&text)], &utf16("';\n")].concat();
            assert_eq!(with_lf(&editor.formatted(&text)), with_lf(&expected), "seed {seed}");
        }
    }
}

#[test]
fn a_byte_order_mark_takes_a_column() {
    let mut editor = Editor::with("\u{FEFF}from './lib.cp' import n; nowhere; n.");
    editor.open("lib.cp", "\u{FEFF}public let n = [key= 1];");
    assert_eq!(editor.ask("definition", 0, 24)["range"], range(0, 12, 13));
    assert!(each(&editor.ask("completion", 0, 38), "label").contains(&json!("key")));
    editor.edit("main.cp", json!({ "range": range(0, 35, 38), "text": "" }));
    assert_eq!(each(&editor.diagnostics("main.cp"), "range"), [range(0, 27, 34)]);
}

#[test]
fn a_document_is_not_formatted_after_a_change_was_lost() {
    let mut editor = Editor::with("1 ;");
    editor.edit("main.cp", json!({ "range": { "start": "nowhere" }, "text": "2;" }));
    assert_eq!(
        editor.request("textDocument/formatting", json!({ "textDocument": { "uri": editor.uri("main.cp") } })),
        Err(-32803)
    );
    editor.edit("main.cp", json!({ "text": "3 ;" }));
    assert_eq!(editor.formatted(&utf16("3 ;")), utf16("3;\n"));
}
