//! Completion: entries and methods after a dot, else names and keywords.

use counterpoint_frontend::check::{Completion, CompletionKind};
use counterpoint_frontend::syntax::{KEYWORDS, is_plain_word};
use serde_json::{Value, json};

use super::analysis::Analysis;
use super::requests::Subject;

pub fn completions(subject: &Subject<'_>) -> Value {
    const KEYWORD: u8 = 14;
    let Subject { document, analysis, offset, .. } = *subject;
    let before_word =
        document.text[..offset as usize].trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
    if before_word.ends_with('.') {
        return entries(subject).unwrap_or_default().iter().map(item).collect();
    }
    let names = analysis.index().names(analysis.file, offset, &analysis.types, &analysis.names);
    names.iter().map(item).chain(KEYWORDS.iter().map(|word| json!({ "label": word, "kind": KEYWORD }))).collect()
}

/// The statement being typed is seldom whole, so if it tells nothing, the likely ways to finish it are tried.
fn entries(&Subject { documents, document, analysis, offset }: &Subject<'_>) -> Option<Vec<Completion>> {
    let ask = |analysis: &Analysis| analysis.index().entries(analysis.file, offset, &analysis.types, &analysis.names);
    ask(analysis).or_else(|| {
        let (before, after) = document.text.split_at(offset as usize);
        let closers = closers(before.rsplit('\n').next().unwrap_or(before));
        let finished = [";", " then {};", " do {};", " to 0 do {};", " {};"].map(|end| format!("{closers}{end}"));
        let mut endings = ["", ","].into_iter().chain(finished.iter().map(String::as_str));
        endings.find_map(|ending| {
            let after = if ending.ends_with(';') { after.trim_start_matches([')', ']', ';']) } else { after };
            ask(&Analysis::new(&document.path, &format!("{before}_{ending}{after}"), documents))
        })
    })
}

/// What closes the parentheses and square brackets that are open at the end of `line`.
fn closers(line: &str) -> String {
    let mut open = Vec::new();
    for character in line.chars() {
        match character {
            '(' => open.push(')'),
            '[' => open.push(']'),
            ')' | ']' => drop(open.pop()),
            _ => {}
        }
    }
    open.iter().rev().collect()
}

fn item(completion: &Completion) -> Value {
    let kind = match completion.kind {
        CompletionKind::Method => 2,
        CompletionKind::Function => 3,
        CompletionKind::Entry => 5,
        CompletionKind::Variable => 6,
        CompletionKind::Type => 22,
    };
    let name = &completion.name;
    let mut item = json!({ "label": name, "kind": kind, "detail": completion.detail });
    if !is_plain_word(name) && name.parse::<u64>().is_err() {
        item["insertText"] = format!("`{name}`").into();
    }
    item
}
