//! The layout of types.

use super::layout::Piece;
use super::printer::Printer;
use crate::syntax::ast::*;

impl Printer<'_> {
    pub(super) fn ty(&mut self, ty: &Type<'_>) {
        match ty.kind {
            TypeKind::Primitive(_) | TypeKind::Literal(_) | TypeKind::Error => self.leaf(ty.span),
            TypeKind::Named { name, arguments } => {
                self.leaf(name.span);
                if !arguments.is_empty() {
                    self.type_arguments(arguments);
                }
            }
            TypeKind::Qualified { module, name, arguments } => {
                self.leaf(module.span);
                self.token(".");
                self.leaf(name.span);
                self.type_arguments(arguments);
            }
            TypeKind::Range { closed, .. } => {
                self.integer();
                self.spaced(if closed { "..." } else { ".." });
                self.integer();
            }
            TypeKind::Group(inner) => self.hugged_list(&[*inner], Self::ty),
            TypeKind::Tuple(entries) => {
                let lone_comma = entries.iter().all(|entry| !entry.optional);
                self.group(|p| p.ungrouped_list(entries, Piece::Line, lone_comma, Self::type_entry));
            }
            TypeKind::Record(entries) => self.list(entries, Self::type_entry),
            TypeKind::Repeat { item, count } => {
                self.ty(item);
                self.hugged_list(&[count], |p, _| p.integer());
            }
            TypeKind::Nullable(inner) => {
                self.ty(inner);
                self.token("?");
            }
            TypeKind::List(item) | TypeKind::Set(item) => {
                self.ty(item);
                self.hugged_list(&[], Self::ty);
            }
            TypeKind::Dict(value) => self.hugged_list(&[*value], |p, value| {
                p.token(":");
                p.ty(value);
            }),
            TypeKind::Map { key, value } => self.hugged_list(&[*key], |p, key| {
                p.ty(key);
                p.spaced("->");
                p.ty(value);
            }),
            TypeKind::Mut(inner) => {
                self.keyword();
                self.ty(inner);
            }
            TypeKind::Union(members) => self.joined("|", members),
            TypeKind::Intersection(members) => self.joined("&", members),
            TypeKind::Function { parameters, result } => {
                self.token("\\");
                self.list(parameters, Self::type_entry);
                self.spaced("=>");
                self.ty(result);
            }
            TypeKind::Access { base, accessor } => {
                self.ty(base);
                // The dot would become part of a number, or of `?.`.
                if matches!(
                    base.kind,
                    TypeKind::Literal(Literal::Int(_) | Literal::Float(_))
                        | TypeKind::Range { .. }
                        | TypeKind::Nullable(_)
                ) {
                    self.space();
                }
                self.token(".");
                self.leaf(accessor.span());
            }
        }
    }

    pub(super) fn type_arguments(&mut self, arguments: &[Type<'_>]) {
        self.token(".");
        self.hugged_list(arguments, Self::ty);
    }

    fn joined(&mut self, operator: &str, members: &[Type<'_>]) {
        self.group(|p| {
            p.indented(|p| {
                for (index, member) in members.iter().enumerate() {
                    if index > 0 {
                        p.push(Piece::Line);
                        p.lead(operator);
                    }
                    p.ty(member);
                }
            });
        });
    }

    fn type_entry(&mut self, entry: &TypeEntry<'_>) {
        entry.key.inspect(|key| self.leaf(key.span));
        if entry.optional {
            self.lead("?:");
        } else if entry.key.is_some() {
            self.lead(":");
        }
        self.ty(&entry.ty);
    }
}
