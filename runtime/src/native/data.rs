//! Rust values that a native can give as a list, a tuple or a record.
//!
//! They are written straight into the layout of the result type. That type guides the writing, so what does not fit it is
//! an internal error, and never a value outside its type.

use counterpoint_frontend::types::CollectionKind;

use super::Str;
use super::marshal::misfit;
use crate::object::List;
use crate::value::{Field, Kind, Value, ValueLocation};
use crate::{Outcome, Runtime};

/// What [`Context::make`](super::Context::make) can build: a scalar, an `Option`, a tuple, a [`Record`] or a [`ListOf`].
pub trait Data {
    fn write(self, target: Target) -> Outcome<()>;
}

/// The atom of this name.
pub struct Atom<'a>(pub &'a str);

/// A record, as its keys and a tuple of their values: `Record(["start", "end"], (0, 4))`.
pub struct Record<const N: usize, T>(pub [&'static str; N], pub T);

/// A fresh list of the items of an iterator.
pub struct ListOf<I>(pub I);

/// Where a value is to go. The place holds zeros, and is reachable from a root.
pub struct Target<'a, 'io> {
    pub(super) runtime: &'a mut Runtime<'io>,
    pub(super) location: ValueLocation,
}

impl<'io> Target<'_, 'io> {
    fn scalar(self, value: Value) -> Outcome<()> {
        if !self.runtime.test(value, self.location.descriptor.ty)? {
            return Err(misfit());
        }
        self.runtime.write(self.location, value)
    }

    fn at(&mut self, location: ValueLocation) -> Target<'_, 'io> {
        Target { runtime: self.runtime, location }
    }

    /// Goes into the first member of a union that `is_wanted`, if the place holds a union.
    fn select(&mut self, is_wanted: impl Fn(&Kind) -> bool) -> Outcome<&'static Kind> {
        if let Kind::Union(union) = self.runtime.kind(self.location.descriptor) {
            let (case, mark) = union.cases().find(|(case, _)| is_wanted(self.runtime.kind(case))).ok_or_else(misfit)?;
            mark.into_iter().for_each(|mark| self.location.store(&self.runtime.heap, union.selector, mark as u64));
            self.location = self.location.part(case);
        }
        Ok(self.runtime.kind(self.location.descriptor))
    }

    /// Goes into a tuple or record of this many fields, boxing it if it needs that.
    fn fields(&mut self, count: usize) -> Outcome<&'static [Field]> {
        if let &Kind::Boxed(place, contents) = self.select(|kind| matches!(kind, Kind::Flat(_) | Kind::Boxed(..)))? {
            let boxed = ValueLocation::allocate(&mut self.runtime.heap, contents)?;
            self.location.store(&self.runtime.heap, place, boxed.base());
            self.location = boxed;
        }
        Some(self.runtime.fields(self.location.descriptor)).filter(|fields| fields.len() == count).ok_or_else(misfit)
    }

    /// The field with this key, or else the one at this position.
    fn field(&mut self, fields: &[Field], key: Option<&str>, position: usize) -> Outcome<Target<'_, 'io>> {
        let names = &self.runtime.schema.names;
        let has_key = |field: &&Field| field.name.map(|name| names.text(name)) == key;
        let field = if key.is_some() { fields.iter().find(has_key) } else { fields.get(position).filter(has_key) };
        let location = self.location.part(field.ok_or_else(misfit)?.descriptor);
        Ok(self.at(location))
    }
}

impl Data for bool {
    fn write(self, target: Target) -> Outcome<()> {
        target.scalar(Value::Bool(self))
    }
}

impl Data for i64 {
    fn write(self, target: Target) -> Outcome<()> {
        target.scalar(Value::Int(self))
    }
}

impl Data for f64 {
    fn write(self, target: Target) -> Outcome<()> {
        target.scalar(Value::Float(self))
    }
}

impl Data for Str<'_> {
    fn write(self, target: Target) -> Outcome<()> {
        target.scalar(Value::Text(self.0))
    }
}

impl Data for &str {
    fn write(self, target: Target) -> Outcome<()> {
        let text = target.runtime.text(self)?;
        target.scalar(Value::Text(text))
    }
}

impl Data for String {
    fn write(self, target: Target) -> Outcome<()> {
        self.as_str().write(target)
    }
}

impl Data for Atom<'_> {
    fn write(self, target: Target) -> Outcome<()> {
        let name = target.runtime.schema.names.intern(self.0);
        target.scalar(Value::Atom(name))
    }
}

impl<T: Data> Data for Option<T> {
    fn write(self, target: Target) -> Outcome<()> {
        match self {
            Some(value) => value.write(target),
            None => target.scalar(Value::Null),
        }
    }
}

impl<I: IntoIterator<Item: Data>> Data for ListOf<I> {
    fn write(self, mut target: Target) -> Outcome<()> {
        let is_list = |kind: &Kind| matches!(kind, Kind::Collection(_, parts) if parts.kind == CollectionKind::List);
        let Some(Kind::Collection(place, parts)) = Some(target.select(is_list)?).filter(|kind| is_list(kind)) else {
            return Err(misfit());
        };
        let mut items = self.0.into_iter();
        let list = List::new(&mut target.runtime.heap, parts.value.shape, items.size_hint().0)?;
        target.location.store(&target.runtime.heap, *place, list.address());
        items.try_for_each(|item| {
            // SAFETY: the item is new, holds zeros, and is of the list's type.
            let location = unsafe { ValueLocation::at(parts.value, list.push(&mut target.runtime.heap)?) };
            item.write(target.at(location))
        })
    }
}

macro_rules! aggregates {
    ($($count:literal: $($item:ident $position:tt),*;)*) => {$(
        impl<$($item: Data),*> Data for ($($item,)*) {
            fn write(self, mut target: Target) -> Outcome<()> {
                let fields = target.fields($count)?;
                $(self.$position.write(target.field(fields, None, $position)?)?;)*
                Ok(())
            }
        }

        impl<$($item: Data),*> Data for Record<$count, ($($item,)*)> {
            fn write(self, mut target: Target) -> Outcome<()> {
                let (Self(keys, values), fields) = (self, target.fields($count)?);
                $(
                    if keys[..$position].contains(&keys[$position]) {
                        return Err(misfit());
                    }
                    values.$position.write(target.field(fields, Some(keys[$position]), $position)?)?;
                )*
                Ok(())
            }
        }
    )*};
}

aggregates! {
    1: A 0;
    2: A 0, B 1;
    3: A 0, B 1, C 2;
    4: A 0, B 1, C 2, D 3;
    5: A 0, B 1, C 2, D 3, E 4;
    6: A 0, B 1, C 2, D 3, E 4, F 5;
    7: A 0, B 1, C 2, D 3, E 4, F 5, G 6;
    8: A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7;
}
