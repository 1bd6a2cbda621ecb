//! The shorthand `$name`, in which one word is both a key and a name. To change only one, it must be written out.
//!
//! ```text
//! [$x]            [x= x]
//! (var $x)        (x= var x)
//! ```

use crate::diagnostic::Edit;
use crate::source::Span;
use crate::syntax::Node;
use crate::syntax::ast::{ExprKind, Ident, PatternKind};

#[derive(Clone, Copy)]
pub struct Shorthand {
    pub word: Span,
    /// Where the entry starts, which is at any `var`.
    start: u32,
    dollar: u32,
}

impl Shorthand {
    /// Those directly in a node of `text`. A parameter `$name` is not counted, since its label and name are one thing.
    pub(super) fn all_in(node: Node, text: &str) -> Vec<Self> {
        let of = |key: Option<Ident>, value: Span, start: Option<u32>| {
            let word = key?.span;
            let dollar = (word == value).then(|| text[..word.start as usize].rfind('$'))?? as u32;
            Some(Self { word, start: start.unwrap_or(dollar), dollar })
        };
        match node {
            Node::Expr(expr) if let ExprKind::Record(items) = expr.kind => {
                items.iter().filter_map(|item| of(item.key, item.value.span, None)).collect()
            }
            Node::Expr(expr) if let ExprKind::Call { arguments, .. } = expr.kind => {
                arguments.iter().filter_map(|argument| of(argument.label, argument.value.span, None)).collect()
            }
            Node::Binding(binding) if let PatternKind::Record(entries) = binding.pattern.kind => {
                entries.iter().filter_map(|entry| of(entry.key, entry.pattern.span, Some(entry.span.start))).collect()
            }
            Node::Stmt(_) | Node::Expr(_) | Node::Type(_) | Node::Binding(_) => Vec::new(),
        }
    }

    /// Writes it out with this key and this value, in the `text` of its file.
    pub fn expand(self, text: &str, key: &str, value: &str) -> Edit {
        let modifier = &text[self.start as usize..self.dollar as usize];
        Edit { span: Span { start: self.start, ..self.word }, text: format!("{key}= {modifier}{value}") }
    }
}
