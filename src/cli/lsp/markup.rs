//! Puts code and docs into the Markdown or the plain text that an editor shows.

use lsp_types::{Documentation, MarkupContent, MarkupKind};

/// Code, and under it a doc, which may be empty.
pub fn code_and_doc(code: &str, doc: &str, in_markdown: bool) -> MarkupContent {
    let (kind, code, doc) = match in_markdown {
        true => (MarkupKind::Markdown, code_block(code), inert(doc)),
        false => (MarkupKind::PlainText, code.to_owned(), doc.to_owned()),
    };
    MarkupContent { kind, value: if doc.is_empty() { code } else { format!("{code}\n\n{doc}") } }
}

pub fn documentation(doc: &str, in_markdown: bool) -> Option<Documentation> {
    (!doc.is_empty()).then(|| match in_markdown {
        true => Documentation::MarkupContent(MarkupContent { kind: MarkupKind::Markdown, value: inert(doc) }),
        false => Documentation::String(doc.to_owned()),
    })
}

/// The fence is longer than any run of backticks in the code, so that a string in a type cannot end the block.
fn code_block(code: &str) -> String {
    let longest_run = code.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}counterpoint\n{code}\n{fence}")
}

/// A doc in which HTML, links and images are mere text. Code keeps its `<` and `[`, as in `` `List.<int>` ``.
fn inert(doc: &str) -> String {
    let (mut text, mut fence) = (String::new(), None);
    for line in doc.split_inclusive('\n') {
        let ticks = backticks(line);
        match fence {
            Some(opening) => fence = fence.filter(|_| ticks < opening || !line[ticks..].trim().is_empty()),
            None if ticks >= 3 && !line[ticks..].contains('`') => fence = Some(ticks),
            None => {
                push_prose(&mut text, line);
                continue;
            }
        }
        text += line;
    }
    text
}

fn push_prose(text: &mut String, mut line: &str) {
    while let Some(at) = line.find(['`', '<', '[', '\\']) {
        *text += &line[..at];
        let rest = &line[at..];
        let span = code_span(rest);
        *text += if span.is_some() { "" } else { "\\" };
        *text += span.unwrap_or(&rest[..1]);
        line = &rest[span.map_or(1, str::len)..];
    }
    *text += line;
}

/// The code span that `text` starts with, which ends at the next run of just as many backticks.
fn code_span(text: &str) -> Option<&str> {
    let opening = Some(backticks(text)).filter(|&count| count > 0)?;
    let mut end = opening;
    loop {
        end += text[end..].find('`')?;
        let run = backticks(&text[end..]);
        end += run;
        if run == opening {
            return Some(&text[..end]);
        }
    }
}

fn backticks(text: &str) -> usize {
    text.len() - text.trim_start_matches('`').len()
}

#[cfg(test)]
mod tests {
    use super::inert;

    #[test]
    fn only_what_is_outside_code_is_escaped() {
        assert_eq!(inert("<b> ![a](b) `xs.[0] <` *c*"), r"\<b> !\[a](b) `xs.[0] <` *c*");
        assert_eq!(inert("`` ` <i>\n```\n<kept>\n```\n\\<"), "\\`` ` \\<i>\n```\n<kept>\n```\n\\\\\\<");
    }
}
