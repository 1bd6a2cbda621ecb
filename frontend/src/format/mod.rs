//! The formatter. It changes white space and optional `,` and `;`, and nothing else.
//!
//! The printer walks the tree while a cursor walks the text in step, copying each token and picking up the comments
//! between them. It emits pieces, which `layout` then breaks into lines.

use crate::diagnostic::Diagnostic;
use crate::name::Names;
use crate::source::{FileId, Sources};
use crate::syntax::{Arena, ParseOptions, dump, parse};

mod classes;
mod expressions;
mod layout;
mod lists;
mod printer;
mod statements;
mod types;

/// The text of `file` in the one style, or the errors that keep it from being parsed.
pub fn format(sources: &Sources, file: FileId) -> Result<String, Vec<Diagnostic>> {
    let (arena, text) = (Arena::new(), sources.text(file));
    let parsed = parse(&arena, &mut Names::new(), file, text, ParseOptions::default());
    if parsed.has_errors() {
        return Err(parsed.diagnostics);
    }
    let suspect_comments: Vec<u32> = parsed.diagnostics.iter().map(|warning| warning.span.start).collect();
    let mut printer = printer::Printer::new(text, &suspect_comments);
    printer.statements(parsed.root.statements);
    Ok(layout::lay_out(&printer.finish()))
}

/// Whether both texts parse, and to the same tree but for positions.
pub fn same_tree(a: &str, b: &str) -> bool {
    let tree = |text| {
        let (arena, mut names) = (Arena::new(), Names::new());
        let parsed = parse(&arena, &mut names, FileId::default(), text, ParseOptions::default());
        (!parsed.has_errors()).then(|| dump(&parsed.root, &names))
    };
    tree(a).is_some_and(|first| Some(first) == tree(b))
}
