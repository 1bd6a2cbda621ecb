//! Templates and output.
//!
//! ```text
//! """{{ n }} left"""      concat(type of n, n, type of " left", " left")
//! ```

use counterpoint_frontend::hir::{ExprId, ExprKind};
use counterpoint_frontend::types::{Type, TypeId, Units};

use crate::builtin::{Builtin, MAX_ARGUMENTS};
use crate::lower::Body;
use crate::lower::value::typed::{Subject, Typed};
use crate::ssa::Value;

impl Body<'_> {
    pub fn template(&mut self, parts: &[ExprId]) -> Typed {
        let parts = self.text_parts(parts);
        Typed::text(self.b.builtin(Builtin::Concat, &parts))
    }

    /// A template is written out part by part, and never becomes a string.
    pub(super) fn output(&mut self, builtin: Builtin, arguments: &[ExprId]) -> Typed {
        let parts = match arguments {
            &[argument] if let ExprKind::Template(parts) = &self.program.exprs[argument].kind => parts,
            _ => arguments,
        };
        let parts = self.text_parts(parts);
        self.b.builtin(builtin, &parts);
        Typed::VOID
    }

    pub(super) fn show(&mut self, value: ExprId, description: ExprId) -> Typed {
        let shown = self.outcome(value);
        let ([ty, payload], description) = (self.dynamic(&shown), self.scalar(description, TypeId::STR));
        self.b.builtin(Builtin::Show, &[ty, payload, description]);
        Typed::VOID
    }

    /// Evaluates parts to the arguments of one built-in.
    fn text_parts(&mut self, parts: &[ExprId]) -> Vec<Value> {
        let inert = |&part: &ExprId| matches!(self.program.exprs[part].kind, ExprKind::Literal | ExprKind::Variable(_));
        let last_with_effects = parts.iter().rposition(|part| !inert(part)).unwrap_or(0);
        let mut arguments = Vec::new();
        for (position, &part) in parts.iter().enumerate() {
            let part = self.operand(part);
            arguments.extend(self.text_part(&part));
            // A collection shows as it was when it was evaluated, whatever later parts do to it.
            let may_change = position < last_with_effects && !part.members.iter().all(|&member| self.is_scalar(member));
            if may_change || arguments.len() + 2 > MAX_ARGUMENTS {
                arguments = vec![self.type_word(TypeId::STR), self.b.builtin(Builtin::Concat, &arguments)];
            }
        }
        arguments
    }

    /// Strings are the quickest parts, so one of a few atoms goes as its text. Other atoms could be countless.
    fn text_part(&mut self, part: &Subject) -> [Value; 2] {
        let [ty, payload] = self.dynamic(part);
        match part.members[..] {
            [member] if matches!(self.kind(member), Type::Atom(Units::Only(_))) => {
                [self.type_word(TypeId::STR), self.b.builtin(Builtin::TextOfAtom, &[payload])]
            }
            _ => [ty, payload],
        }
    }
}
