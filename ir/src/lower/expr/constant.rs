//! Constant pooling: the constant entries of a long literal become data, from which the runtime builds the collection.
//!
//! ```text
//! {1 -> [x= 5], 2 -> [x= 7], …}     from_constants(type, constants0, count)
//!                                   constants0: 1, 5, 2, 7, …
//! ```
//!
//! Each entry is lowered as usual, but into a scratch function, and its slots are read back from the instructions that
//! define them. So a constant is converted exactly as any other value is.

use counterpoint_frontend::hir::{ExprId, ExprKind, Part};
use counterpoint_frontend::types::{Type, TypeId};
use cranelift_entity::EntityRef;

use crate::builtin::Builtin;
use crate::lower::Body;
use crate::lower::value::typed::Typed;
use crate::ssa::{ConstantsId, Values};

/// A scratch function is used for this many entries, so that it stays small.
const ENTRIES_PER_SCRATCH: usize = 128;
/// Fields are matched by a plain search, so wider records take the usual way.
const MAX_DIRECT_FIELDS: usize = 64;

impl Body<'_> {
    /// How many expressions a part is made of; `None` if it needs anything from the running program.
    pub fn constant_size(&mut self, part: Part) -> Option<usize> {
        match part {
            Part::Item(value) | Part::Named(_, value) => self.constant_expr_size(value),
            Part::Pair(key, value) => Some(self.constant_expr_size(key)? + self.constant_expr_size(value)?),
            Part::Splice(_) => None,
        }
    }

    fn constant_expr_size(&mut self, id: ExprId) -> Option<usize> {
        let expr = &self.program.exprs[id];
        match &expr.kind {
            ExprKind::Literal => Some(1),
            &ExprKind::Variable(variable) => {
                let ty = self.variable_type(variable);
                self.schema.types.is_unit(ty).then_some(1)
            }
            &(ExprKind::Convert(inner) | ExprKind::Adapt(inner) | ExprKind::Unary(_, inner)) => {
                self.constant_expr_size(inner)
            }
            ExprKind::Chain(first, links) if self.schema.types.is_unit(expr.ty) => {
                links.iter().map(|link| link.operand).chain([*first]).map(|id| self.constant_expr_size(id)).sum()
            }
            ExprKind::Build(parts) => parts.iter().try_fold(1, |size, &part| {
                Some(
                    size + if let Part::Splice(id) = part {
                        self.constant_expr_size(id)
                    } else {
                        self.constant_size(part)
                    }?,
                )
            }),
            _ => None,
        }
    }

    /// As `expr_as`. Each constant tuple or record has a type of its own, which is not laid out if that can be helped.
    pub fn entry_as(&mut self, id: ExprId, target: TypeId) -> Typed {
        let Some(entries) = self.b.is_scratch().then(|| self.entries_for(id, target)).flatten() else {
            return self.expr_as(id, target);
        };
        let mut slots = Values::new();
        for (field, entry) in self.schema.aggregate(target).fields.iter().zip(entries) {
            let entry = entry.map_or(Typed::VOID, |entry| self.entry_as(entry, field.ty));
            slots.extend(self.convert(entry, field.stored).slots);
        }
        self.assemble(target, slots)
    }

    /// The expression for each field of a tuple or record type, if a literal can be built as that type in one step: it
    /// drops nothing, and does not convert its entries to some other type first.
    fn entries_for(&mut self, id: ExprId, target: TypeId) -> Option<Vec<Option<ExprId>>> {
        let (exprs, fields) = (&self.program.exprs, &self.schema.aggregate(target).fields);
        let ExprKind::Build(parts) = &exprs[id].kind else { return None };
        (!fields.is_empty() && fields.len() <= MAX_DIRECT_FIELDS).then_some(())?;
        let mut entries = vec![None; fields.len()];
        for (position, &part) in parts.iter().enumerate() {
            let (position, entry, own) = match (part, self.kind(exprs[id].ty)) {
                (Part::Item(item), Type::Tuple(own)) => (position, item, own.get(position)?.ty),
                (Part::Named(name, value), Type::Record(own)) => {
                    let own = own.iter().find(|entry| entry.0 == name)?.1.ty;
                    (fields.iter().position(|field| field.name == Some(name))?, value, own)
                }
                _ => return None,
            };
            (own == exprs[entry].ty || own == fields.get(position)?.ty).then_some(())?;
            *entries.get_mut(position)? = Some(entry);
        }
        Some(entries)
    }

    /// A collection of `count` entries, as data. `entry` gives the slots of an item, or of a key and then its value, and
    /// may use no value from outside. `None` if any of them has to be computed, in which case no code has been added.
    pub fn pooled_collection(
        &mut self,
        ty: TypeId,
        count: usize,
        entry: impl FnMut(&mut Self, usize) -> Values,
    ) -> Option<Typed> {
        let entries = self.pool(count, entry)?;
        Some(self.collection_from(ty, entries, count))
    }

    pub fn pool(&mut self, count: usize, mut entry: impl FnMut(&mut Self, usize) -> Values) -> Option<ConstantsId> {
        let mut data = Vec::new();
        for first in (0..count).step_by(ENTRIES_PER_SCRATCH) {
            let scratch = self.b.scratch();
            let outer = std::mem::replace(&mut self.b, scratch);
            let is_constant = (first..count.min(first + ENTRIES_PER_SCRATCH))
                .all(|position| entry(self, position).iter().all(|&slot| self.b.read_back(slot, &mut data).is_some()));
            let scratch = std::mem::replace(&mut self.b, outer);
            (is_constant && scratch.has_no_effects()).then_some(())?;
        }
        Some(self.module.constants.push(data.into()))
    }

    pub fn collection_from(&mut self, ty: TypeId, entries: ConstantsId, count: usize) -> Typed {
        let arguments = [self.type_word(ty), self.b.word(entries.index() as i64), self.b.word(count as i64)];
        self.builtin_as(ty, Builtin::FromConstants, &arguments)
    }
}
