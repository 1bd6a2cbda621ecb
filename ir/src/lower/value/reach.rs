//! Foresees the conversions that the runtime makes by itself: of values that carry their type, and of items read through
//! views.
//!
//! The runtime cannot make code, so the function adapters that it might need are requested here, and the collections
//! that it might make views of are recorded.

use counterpoint_frontend::source::Span;
use counterpoint_frontend::types::{CollectionKind, Type, TypeId};
use rustc_hash::FxHashSet;

use crate::layout::Schema;
use crate::lower::worklist::{Helper, Job};
use crate::lower::{Body, Lowering};
use crate::ssa::Module;

/// The types that the runtime may convert from, and to, with all their parts.
#[derive(Default)]
pub struct DynamicTypes {
    sources: Reach,
    targets: Reach,
}

#[derive(Default)]
struct Reach {
    seen: FxHashSet<TypeId>,
    functions: Vec<TypeId>,
}

impl Reach {
    /// Adds a type and its parts, and gives those that are new.
    fn add(&mut self, schema: &Schema, ty: TypeId) -> Vec<TypeId> {
        let (mut pending, mut added) = (vec![ty], Vec::new());
        while let Some(ty) = pending.pop() {
            if !self.seen.insert(ty) {
                continue;
            }
            added.push(ty);
            match schema.types.get(ty) {
                Type::Union(members) => pending.extend(members),
                Type::Tuple(items) => pending.extend(items.iter().map(|item| item.ty)),
                Type::Record(entries) => pending.extend(entries.iter().map(|(_, entry)| entry.ty)),
                Type::Collection(collection) => pending.extend([collection.key, collection.value]),
                Type::Function(_) => self.functions.push(ty),
                _ => {}
            }
        }
        added
    }
}

impl Lowering {
    pub fn request_adapters(&mut self, schema: &mut Schema, module: &mut Module, span: Span) {
        for from in self.dynamic.sources.functions.clone() {
            for to in self.dynamic.targets.functions.clone() {
                if schema.types.is_subtype(from, to) && !schema.same_representation(from, to) {
                    let adapter = self.worklist.request(module, Job::Helper(Helper::Adapter { from, to }), span);
                    module.adapters.insert((from, to), adapter);
                }
            }
        }
    }
}

impl Body<'_> {
    pub fn note_view(&mut self, from: TypeId, to: TypeId) {
        self.note_source(from);
        self.note_target(to);
        // A key is converted back to be looked up.
        if let (&Type::Collection(from), &Type::Collection(to)) = (self.kind(from), self.kind(to)) {
            self.note_source(to.key);
            self.note_target(from.key);
        }
    }

    pub fn note_source(&mut self, ty: TypeId) {
        self.shared.dynamic.sources.add(self.schema, ty);
    }

    pub fn note_target(&mut self, ty: TypeId) {
        for part in self.shared.dynamic.targets.add(self.schema, ty) {
            if let &Type::Collection(collection) = self.kind(part)
                && !collection.mutable
            {
                let is_list = collection.kind == CollectionKind::List;
                let list = is_list.then(|| self.schema.element_layout(collection.value).image.shape);
                self.module.view_targets.insert(list);
            }
        }
    }
}
