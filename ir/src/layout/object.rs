//! The fields of objects. An object is one pointer, to fields that are laid out as the entries of a record are. It has no
//! header: its class is known from its type, or from the tag of the union that holds it.
//!
//! The fields that several classes of a [family](counterpoint_frontend::types::Types::family) have come first, the most
//! widely shared before the others. They then tend to have one offset in all, as the fields of a base class would, and can
//! be reached through a union with no test of its tag:
//!
//! ```text
//! class Timer { due: int;  busy: bool;  next: Task?; }      next at 0 and 8, busy at 9, due at 16
//! class Idle { next: Task?;  busy: bool; }                  next at 0 and 8, busy at 9
//! ```

use std::cmp::Reverse;
use std::sync::Arc;

use counterpoint_frontend::name::Name;
use counterpoint_frontend::types::{ClassId, ClassMember, TypeId};
use rustc_hash::FxHashMap;

use super::{Aggregate, Field, Schema};
use crate::ssa::{Access, Region};

/// What has been worked out of classes. A class keeps the layout that it first gets, though its family may grow.
#[derive(Clone, Default)]
pub(super) struct Objects {
    layouts: FxHashMap<TypeId, Arc<Aggregate>>,
    regions: FxHashMap<(TypeId, Name), Region>,
    region_numbers: FxHashMap<(Owner, Name), u32>,
    /// By the head and the size of a family: how many of its classes have a field of each name.
    sharers: FxHashMap<(ClassId, usize), Arc<FxHashMap<Name, usize>>>,
}

/// Whose field of some name an alias region is.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Owner {
    Class(TypeId),
    Family(ClassId),
}

impl Schema {
    /// The fields of a class in the order written, private ones too. Any other type has none.
    pub fn object(&mut self, ty: TypeId) -> Arc<Aggregate> {
        let ty = self.types.with_mutability(ty, false);
        let Some(class) = self.types.as_class(ty).map(|class| class.id) else {
            return Arc::new(self.side_by_side(Vec::new()));
        };
        if let Some(object) = self.objects.layouts.get(&ty) {
            return object.clone();
        }
        let sharers = self.sharers(class);
        let mut entries = Vec::new();
        for ClassMember { name, .. } in self.types.class(class).members().to_vec() {
            let Some(field) = self.types.class_field(ty, name) else { continue };
            entries.push((Some(name), field.entry));
            let head = self.types.family(class).first().filter(|_| sharers.contains_key(&name));
            let (owner, next) =
                (head.map_or(Owner::Class(ty), |&head| Owner::Family(head)), self.objects.region_numbers.len());
            let number = *self.objects.region_numbers.entry((owner, name)).or_insert(next as u32);
            self.objects.regions.insert((ty, name), if field.readonly { Region::Fixed } else { Region::Field(number) });
        }
        let mut object = self.side_by_side(entries);
        if !sharers.is_empty() {
            place_shared_first(&mut object, &sharers);
        }
        self.objects.layouts.entry(ty).or_insert(Arc::new(object)).clone()
    }

    /// How each slot of a field is reached. A writable field is an alias region of its own, which it shares only with
    /// its namesakes in the family. A `readonly` one is written by nothing but the allocation, and so is fixed memory.
    pub fn field_accesses(&mut self, class: TypeId, field: &Field) -> Vec<Access> {
        let (object, class) = (self.object(class), self.types.with_mutability(class, false));
        let region =
            field.name.and_then(|name| self.objects.regions.get(&(class, name))).copied().unwrap_or(Region::Fixed);
        let slots = &object.image.slots[field.slots.clone()];
        slots.iter().map(|slot| Access { region, offset: slot.offset, storage: slot.storage }).collect()
    }

    /// The names of the fields that more than one class of the family has, each with how many.
    fn sharers(&mut self, class: ClassId) -> Arc<FxHashMap<Name, usize>> {
        let family = self.types.family(class);
        let Some(&head) = family.first() else { return Arc::default() };
        let count = || {
            let mut sharers = FxHashMap::default();
            for member in family.iter().flat_map(|&relative| self.types.class(relative).members()) {
                *sharers.entry(member.name).or_default() += usize::from(member.field().is_some());
            }
            sharers.retain(|_, count| *count > 1);
            Arc::new(sharers)
        };
        self.objects.sharers.entry((head, family.len())).or_insert_with(count).clone()
    }
}

/// Gives each slot the first free place that is aligned for it. Sizes are powers of two, so later slots fill the gaps
/// that earlier ones leave, and less than a word is lost in all.
fn place_shared_first(object: &mut Aggregate, sharers: &FxHashMap<Name, usize>) {
    let mut order = Vec::new();
    for field in &object.fields {
        let shared = field.name.and_then(|name| Some((sharers.get(&name)?, name)));
        let width = |slot: usize| object.image.slots[slot].storage.size();
        order.extend(field.slots.clone().map(|slot| (Reverse(shared), Reverse(width(slot)), slot)));
    }
    order.sort_unstable();
    // The offset and size of each gap, the smallest first. No two are of one size.
    let (mut gaps, mut size) = (Vec::<(u32, u32)>::new(), 0);
    let mut words = 0;
    for (_, Reverse(width), slot) in order {
        let (offset, mut room) = match gaps.iter().position(|&(_, room)| room >= width) {
            Some(gap) => gaps.remove(gap),
            None => {
                words += 1;
                (8 * (words - 1), 8)
            }
        };
        while room > width {
            room /= 2;
            gaps.push((offset + room, room));
        }
        gaps.sort_unstable_by_key(|&(_, room)| room);
        object.image.slots[slot].offset = offset;
        size = size.max(offset + width);
    }
    let shape = &mut object.image.shape;
    shape.stride = if shape.scanned { size.next_multiple_of(8) } else { size };
}
