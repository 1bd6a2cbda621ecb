//! The layout of classes: a member to a line, as a block has a statement to a line.

use super::layout::Piece;
use super::printer::Printer;
use crate::source::Span;
use crate::syntax::ast::*;

impl Printer<'_> {
    pub(super) fn class(&mut self, class: &ClassDecl<'_>) {
        self.keywords_before(class.name.span);
        self.generic_name(class.name, class.type_parameters);
        self.space();
        self.token("{");
        if class.members.is_empty() && !self.has_comments() {
            return self.token("}");
        }
        self.indented(|p| {
            p.push(Piece::HardLine);
            for member in class.members {
                p.member(member);
                if !p.at("}") || p.has_own_line_comments() {
                    p.paragraph();
                }
            }
            p.place_comments();
        });
        self.push(Piece::HardLine);
        self.token("}");
    }

    fn member(&mut self, member: &Member<'_>) {
        match member.kind {
            MemberKind::Constructor(constructor) => {
                self.keywords_before(constructor.keyword);
                self.keyword();
                self.list(constructor.parameters, |p, parameter| {
                    p.keywords_before(parameter.binding.span);
                    p.binding(&parameter.binding);
                });
                self.space();
                self.block(&constructor.body);
            }
            MemberKind::Field(field) => {
                self.keywords_before(field.name.span);
                self.leaf(field.name.span);
                self.lead(if field.optional { "?:" } else { ":" });
                self.ty(field.ty);
                field.value.inspect(|value| self.assigned(value));
                self.separator(Piece::Text(";"));
            }
            MemberKind::Method(_, method) => {
                self.keywords_before(method.name.span);
                self.generic_name(method.name, method.type_parameters);
                self.function(&method.function);
                if matches!(method.function.body, Body::Expr(_)) {
                    self.separator(Piece::Text(";"));
                }
            }
        }
    }

    fn keywords_before(&mut self, span: Span) {
        while self.is_before(span) {
            self.keyword();
        }
    }
}
