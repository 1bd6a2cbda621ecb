//! Lists whose items are flat: scalars, or small tuples and records of them. Their type is looked at once, and not once for
//! each item.

use std::slice;

use counterpoint_frontend::types::{CollectionKind, TypeId};
use counterpoint_ir::abi;
use counterpoint_ir::layout::Unit;
use smallvec::SmallVec;

use super::{Descriptor, Kind, SlotOffset, Store, Value};
use crate::object::{List, Text};
use crate::{Outcome, simd};

/// A slot of the items of one list, and the slot of the other's that it is compared with.
#[derive(Clone, Copy)]
struct SlotPair {
    left: SlotOffset,
    right: SlotOffset,
    holds: Contents,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Contents {
    Bits,
    Float,
    Text,
}

type SlotPairs = SmallVec<[SlotPair; 4]>;

/// The items of a list as `T`s.
///
/// # Safety
/// The items must be made of valid `T`s, with no padding, and the list must stay alive and unchanged for `'a`.
#[inline]
pub(crate) unsafe fn items_as<'a, T>(list: List) -> &'a [T] {
    match (list.item(list.count()) - list.item(0)) as usize / size_of::<T>() {
        0 => &[],
        // SAFETY: as the caller promises.
        count => unsafe { slice::from_raw_parts(list.item(0) as *const T, count) },
    }
}

impl Store<'_> {
    /// `==`, if both values are lists with one type of number, atom or `bool`, and neither is a view. On a short list, the
    /// general way takes far longer to start than to compare.
    ///
    /// # Safety
    /// Each pair must be a type and a payload of it.
    #[inline(always)]
    pub(crate) unsafe fn equal_scalar_lists(&mut self, a: [u64; 2], b: [u64; 2]) -> Option<bool> {
        let mut list = |[ty, payload]: [u64; 2]| {
            let descriptor = self.descriptor(TypeId::from_u32(ty as u32));
            let Kind::Collection(_, parts) = self.kind(descriptor) else { return None };
            let is_plain = parts.kind == CollectionKind::List && payload & abi::VIEW_BIT as u64 == 0;
            // SAFETY: the payload of such a type is a list of those items.
            is_plain.then(|| (unsafe { List::at(payload, parts.value.shape) }, parts.value))
        };
        let ((left, item), (right, other_item)) = (list(a)?, list(b)?);
        (item.ty == other_item.ty).then_some(())?;
        // SAFETY: each item is one slot, which holds what its kind says.
        unsafe {
            match self.kind(item) {
                _ if left.count() != right.count() => Some(false),
                Kind::Int(_) | Kind::Bool(_) | Kind::Atom(_) => Some(items_as::<u8>(left) == items_as::<u8>(right)),
                Kind::Float(_) => Some(simd::equal::<f64>(items_as(left), items_as(right))),
                _ => None,
            }
        }
    }

    /// `==`, if both values are lists of flat items. A view is copied and the copy pinned, for the caller to unpin.
    pub(super) fn equal_flat_lists(&mut self, a: Value, b: Value) -> Outcome<Option<bool>> {
        let (Value::Collection(a), Value::Collection(b)) = (a, b) else { return Ok(None) };
        if a.parts.kind != CollectionKind::List || b.parts.kind != CollectionKind::List {
            return Ok(None);
        } else if a.count() != b.count() {
            return Ok(Some(false));
        }
        let mut pairs = SlotPairs::new();
        if !self.pair_slots(a.parts.value, b.parts.value, &mut pairs) {
            return Ok(None);
        }
        let (left, right) = (self.without_view(a)?.list(), self.without_view(b)?.list());
        let strides = [a, b].map(|list| list.parts.value.shape.stride);
        let size: u32 = pairs.iter().filter_map(|pair| Some(pair.left.storage()?.size())).sum();
        let is_all = |contents| {
            strides == [size; 2] && pairs.iter().all(|pair| pair.holds == contents && pair.left == pair.right)
        };
        // SAFETY: the pairs say what the slots of both lists hold, and `is_all` that there is nothing between them.
        Ok(Some(unsafe {
            if is_all(Contents::Bits) {
                items_as::<u8>(left) == items_as::<u8>(right)
            } else if is_all(Contents::Float) {
                simd::equal::<f64>(items_as(left), items_as(right))
            } else {
                (0..left.count()).all(|at| pairs.iter().all(|pair| pair.is_equal(left.item(at), right.item(at))))
            }
        }))
    }

    /// Adds the slots that decide `==` between values of these types. Gives false if it takes more than those.
    fn pair_slots(&mut self, a: &'static Descriptor, b: &'static Descriptor, pairs: &mut SlotPairs) -> bool {
        let (left, right, holds) = match (self.kind(a), self.kind(b)) {
            (&Kind::Int(left), &Kind::Int(right))
            | (&Kind::Bool(left), &Kind::Bool(right))
            | (&Kind::Atom(left), &Kind::Atom(right)) => (left, right, Contents::Bits),
            (&Kind::Float(left), &Kind::Float(right)) => (left, right, Contents::Float),
            (&Kind::Text(left), &Kind::Text(right)) => (left, right, Contents::Text),
            (Kind::Flat(left), Kind::Flat(right)) if left.len() == right.len() && !a.offsets.is_empty() => {
                let mut fields = left.iter().zip(right);
                return fields.all(|(a, b)| a.name == b.name && self.pair_slots(a.descriptor, b.descriptor, pairs));
            }
            (Kind::Unit(_), _) => return a.ty == b.ty,
            (Kind::Union(union), _) if a.ty == b.ty => {
                let slots = a.offsets.iter().zip(&b.offsets);
                pairs.extend(slots.map(|(&left, &right)| SlotPair { left, right, holds: Contents::Bits }));
                return union.cases().all(|(case, _)| is_equal_by_bits(self.kind(case)));
            }
            _ => return false,
        };
        pairs.push(SlotPair { left, right, holds });
        true
    }
}

/// Whether a member of a union is `==` only to the same bits. A float is not, since `1.0 == 1`.
fn is_equal_by_bits(member: &Kind) -> bool {
    matches!(member, Kind::Int(_) | Kind::Bool(_) | Kind::Atom(_))
        || matches!(member, Kind::Unit(unit) if !matches!(unit, Unit::Float(_)))
}

impl SlotPair {
    /// # Safety
    /// The addresses must be those of live items that have these slots.
    #[inline(always)]
    unsafe fn is_equal(self, left: u64, right: u64) -> bool {
        // SAFETY: as the caller promises.
        unsafe {
            let (a, b) = (self.left.load(left), self.right.load(right));
            match self.holds {
                Contents::Bits => a == b,
                Contents::Float => f64::from_bits(a) == f64::from_bits(b),
                Contents::Text => Text::at(a).equals(Text::at(b)),
            }
        }
    }
}
