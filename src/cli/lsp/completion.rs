//! Completion: entries and methods after a dot, else names and keywords.

use counterpoint_frontend::check::{Completion, CompletionKind};
use counterpoint_frontend::syntax::{KEYWORDS, is_plain_word};
use lsp_types::{CompletionItem, CompletionItemKind};

use super::analysis::Analysis;
use super::client::Client;
use super::requests::Subject;

pub fn completions(subject: &Subject<'_>) -> Vec<CompletionItem> {
    let Subject { client, analysis, offset, .. } = *subject;
    let item = |completion: &Completion| item(completion, client);
    let before_word =
        analysis.text()[..offset as usize].trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
    if before_word.ends_with('.') {
        return entries(subject).unwrap_or_default().iter().map(item).collect();
    }
    let keyword = |&word: &&str| CompletionItem {
        label: word.into(),
        kind: Some(CompletionItemKind::Keyword),
        ..CompletionItem::default()
    };
    let names = analysis.index().names(analysis.file, offset, &analysis.types, &analysis.names);
    names.iter().map(item).chain(KEYWORDS.iter().map(keyword)).collect()
}

/// The entries and methods after a dot. The statement being typed seldom parses, so if the analysis knows nothing of it,
/// the likely ways to finish it are checked one after another.
fn entries(&Subject { documents, document, analysis, offset, .. }: &Subject<'_>) -> Option<Vec<Completion>> {
    let ask = |analysis: &Analysis| analysis.index().entries(analysis.file, offset, &analysis.types, &analysis.names);
    ask(analysis).or_else(|| {
        let (before, after) = analysis.text().split_at(offset as usize);
        let closers = closers(before.rsplit('\n').next().unwrap_or(before));
        let finished = [";", " then {};", " do {};", " to 0 do {};", " {};"].map(|end| format!("{closers}{end}"));
        let mut endings = ["", ","].into_iter().chain(finished.iter().map(String::as_str));
        endings.find_map(|ending| {
            let after = if ending.ends_with(';') { after.trim_start_matches([')', ']', ';']) } else { after };
            // The front end drops one byte order mark, which must not be one that the offset counts.
            ask(&Analysis::new(&document.path, &format!("\u{FEFF}{before}_{ending}{after}"), documents))
        })
    })
}

/// The text that closes the parentheses and square brackets that are open at the end of `line`.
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

fn item(completion: &Completion, client: Client) -> CompletionItem {
    let kind = match completion.kind {
        CompletionKind::Module => CompletionItemKind::Module,
        CompletionKind::Class => CompletionItemKind::Class,
        CompletionKind::Method => CompletionItemKind::Method,
        CompletionKind::Function => CompletionItemKind::Function,
        CompletionKind::Entry => CompletionItemKind::Field,
        CompletionKind::Variable => CompletionItemKind::Variable,
        CompletionKind::Type if client.struct_completions => CompletionItemKind::Struct,
        CompletionKind::Type => CompletionItemKind::Class,
    };
    let name = &completion.name;
    let needs_backticks = !is_plain_word(name) && name.parse::<u64>().is_err();
    CompletionItem {
        label: name.clone(),
        kind: Some(kind),
        detail: Some(completion.detail.clone()),
        insert_text: needs_backticks.then(|| format!("`{name}`")),
        ..CompletionItem::default()
    }
}
