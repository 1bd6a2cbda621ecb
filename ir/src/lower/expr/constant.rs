//! Constant pooling: the constant entries of a long literal become data, from which the runtime builds the collection.
//!
//! ```text
//! {1 -> [x= 5], 2 -> [x= 7], …}     from_constants(type, constants0, count)
//!                                   constants0: 1, 5, 2, 7, …
//! ```
//!
//! What needs no conversion is written straight into the data. The rest is lowered as usual, but into a scratch function,
//! and its slots are read back from the instructions that define them. So a constant is converted exactly as any other
//! value is.

use counterpoint_frontend::hir::{ExprId, ExprKind, Literal, Part};
use counterpoint_frontend::types::{Collection, CollectionKind, Type, TypeId};
use cranelift_entity::EntityRef;
use smallvec::{SmallVec, smallvec};

use crate::builtin::Builtin;
use crate::layout::Field;
use crate::lower::Body;
use crate::lower::value::typed::Typed;
use crate::ssa::{Constant, ConstantsId, Op, Value, Values};

/// A scratch function is used for this many entries, so that it stays small.
const ENTRIES_PER_SCRATCH: usize = 128;
/// Fields are matched by a plain search, so wider records take the usual way.
const MAX_DIRECT_FIELDS: usize = 64;

/// The slots of constants, one after another.
pub type Data = Vec<Constant>;

impl Body<'_> {
    /// A scalar as a value of its whole kind.
    pub fn constant(&mut self, literal: Literal, ty: TypeId) -> Typed {
        let op = match literal {
            Literal::Null => return Typed::NULL,
            Literal::Bool(truth) => Op::Word(truth.into()),
            Literal::Int(word) => Op::Word(word),
            Literal::Float(float) => Op::Float(float.to_bits()),
            Literal::Str(text) => Op::Text(text),
            Literal::Atom(name) => Op::Word(name.index() as i64),
        };
        Typed::scalar(ty, self.b.constant(op))
    }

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
            ExprKind::Literal | ExprKind::Constant(_) => Some(1),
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

    /// Adds the data for an item, or for a key and then its value.
    pub fn write_part(&mut self, part: Part, collection: Collection, data: &mut Data) -> Option<()> {
        match part {
            Part::Item(item) if collection.kind == CollectionKind::List => {
                self.write_entry(item, collection.value, data)
            }
            Part::Item(item) if self.program.exprs[item].ty == collection.key => {
                self.write_entry(item, collection.key, data)
            }
            Part::Named(key, value) => {
                data.extend(slot_of(Literal::Atom(key)));
                self.write_entry(value, collection.value, data)
            }
            Part::Pair(key, value) => {
                self.write_entry(key, collection.key, data)?;
                self.write_entry(value, collection.value, data)
            }
            Part::Item(_) | Part::Splice(_) => {
                let slots = self.entry_slots(part, collection);
                self.write_slots(&slots, data)
            }
        }
    }

    fn write_entry(&mut self, id: ExprId, target: TypeId, data: &mut Data) -> Option<()> {
        let expr = &self.program.exprs[id];
        match &expr.kind {
            &ExprKind::Constant(literal) if expr.ty == target => data.extend(slot_of(literal)),
            ExprKind::Build(parts)
                if expr.ty == target
                    && let &Type::Collection(collection) = self.kind(target)
                    && !parts.iter().any(|part| matches!(part, Part::Splice(_))) =>
            {
                let entries =
                    self.pool(parts.len(), |this, position, data| this.write_part(parts[position], collection, data))?;
                data.push(Constant::Collection { ty: target, entries, count: parts.len().try_into().ok()? });
            }
            _ if let Some(entries) = self.entries_for(id, target)
                && !self.is_boxed(target) =>
            {
                for (field, entry) in self.schema.aggregate(target).fields.iter().zip(entries) {
                    match entry {
                        Some(entry) if !field.optional() => self.write_entry(entry, field.ty, data)?,
                        _ => {
                            let slots = self.field_slots(field, entry);
                            self.write_slots(&slots, data)?;
                        }
                    }
                }
            }
            _ => {
                let slots = self.entry_as(id, target).slots;
                self.write_slots(&slots, data)?;
            }
        }
        Some(())
    }

    /// Adds the data for slots of the scratch function; `None` if any of them has to be computed.
    pub fn write_slots(&self, slots: &[Value], data: &mut Data) -> Option<()> {
        slots.iter().try_for_each(|&slot| self.b.read_back(slot, data))
    }

    fn field_slots(&mut self, field: &Field, entry: Option<ExprId>) -> Values {
        let entry = entry.map_or(Typed::VOID, |entry| self.entry_as(entry, field.ty));
        self.convert(entry, field.stored).slots
    }

    /// As `expr_as`. Each constant tuple or record has a type of its own, which is not laid out if that can be helped.
    pub fn entry_as(&mut self, id: ExprId, target: TypeId) -> Typed {
        let Some(entries) = self.b.is_scratch().then(|| self.entries_for(id, target)).flatten() else {
            return self.expr_as(id, target);
        };
        let mut slots = Values::new();
        for (field, entry) in self.schema.aggregate(target).fields.iter().zip(entries) {
            slots.extend(self.field_slots(field, entry));
        }
        self.assemble(target, slots)
    }

    /// The expression for each field of a tuple or record type, if a literal can be built as that type in one step: it
    /// drops nothing, and does not convert its entries to some other type first.
    fn entries_for(&mut self, id: ExprId, target: TypeId) -> Option<SmallVec<[Option<ExprId>; 8]>> {
        let exprs = &self.program.exprs;
        let ExprKind::Build(parts) = &exprs[id].kind else { return None };
        let fields = &self.schema.aggregate(target).fields;
        (!fields.is_empty() && fields.len() <= MAX_DIRECT_FIELDS).then_some(())?;
        let mut entries: SmallVec<_> = smallvec![None; fields.len()];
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

    /// A collection of `count` entries, as data. `write` adds an item, or a key and then its value, and may use no value
    /// from outside. `None` if any of them has to be computed, in which case no code has been added.
    pub fn pooled_collection(
        &mut self,
        ty: TypeId,
        count: usize,
        write: impl FnMut(&mut Self, usize, &mut Data) -> Option<()>,
    ) -> Option<Typed> {
        let entries = self.pool(count, write)?;
        Some(self.collection_from(ty, entries, count))
    }

    pub fn pool(
        &mut self,
        count: usize,
        mut write: impl FnMut(&mut Self, usize, &mut Data) -> Option<()>,
    ) -> Option<ConstantsId> {
        let mut data = Data::with_capacity(count);
        for first in (0..count).step_by(ENTRIES_PER_SCRATCH) {
            let mut positions = first..count.min(first + ENTRIES_PER_SCRATCH);
            let mut write_all = |this: &mut Self| positions.try_for_each(|position| write(this, position, &mut data));
            // A short collection within another shares its scratch function.
            if count <= ENTRIES_PER_SCRATCH && self.b.is_scratch() {
                write_all(self)
            } else {
                self.in_scratch(write_all)
            }?;
        }
        Some(self.module.constants.push(data.into()))
    }

    /// `None` also if the code that was built would do anything but make values.
    fn in_scratch(&mut self, build: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        let scratch = self.b.scratch();
        let outer = std::mem::replace(&mut self.b, scratch);
        let built = build(self);
        let scratch = std::mem::replace(&mut self.b, outer);
        built.filter(|()| scratch.has_no_effects())
    }

    pub fn collection_from(&mut self, ty: TypeId, entries: ConstantsId, count: usize) -> Typed {
        let arguments = [self.type_word(ty), self.b.word(entries.index() as i64), self.b.word(count as i64)];
        self.builtin_as(ty, Builtin::FromConstants, &arguments)
    }
}

/// The slot of a scalar as a value of its whole kind. `null` has none.
fn slot_of(literal: Literal) -> Option<Constant> {
    Some(match literal {
        Literal::Null => return None,
        Literal::Bool(truth) => Constant::Bits(truth.into()),
        Literal::Int(word) => Constant::Bits(word.cast_unsigned()),
        Literal::Float(float) => Constant::Bits(float.to_bits()),
        Literal::Str(text) => Constant::Text(text),
        Literal::Atom(name) => Constant::Bits(name.index() as u64),
    })
}
