//! How Rust's own types cross.

use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, Hash};

use counterpoint_runtime::border::{Crossed, Refusal, Shape, Source, Target, Written};

use super::{FromScript, ToScript};

/// Implements one direction, with the bounds in brackets. Unless these are inlined, passing the target or the source
/// costs more than the rest.
macro_rules! crosses {
    ([$($bounds:tt)*] $ty:ty: $shape:expr, write |$value:pat_param, $target:ident| $write:expr) => {
        impl<$($bounds)*> ToScript for $ty {
            fn shape() -> Shape {
                $shape
            }

            #[inline(always)]
            fn write<'t>(&self, $target: Target<'t>) -> Crossed<Written<'t>> {
                let $value = self;
                $write
            }
        }
    };
    ([$($bounds:tt)*] $ty:ty: $shape:expr, read |$source:ident| $read:expr) => {
        impl<$($bounds)*> FromScript for $ty {
            fn shape() -> Shape {
                $shape
            }

            #[inline(always)]
            fn read($source: Source<'_>) -> Crossed<Self> {
                $read
            }
        }
    };
}

crosses!([] bool: Shape::Bool, write |&truth, target| target.bool(truth));
crosses!([] bool: Shape::Bool, read |source| Ok(source.bits()? != 0));
crosses!([] f64: Shape::Float, write |&number, target| target.float(number));
crosses!([] f64: Shape::Float, read |source| source.bits().map(f64::from_bits));
crosses!([] f32: Shape::Float, write |&number, target| target.float(number.into()));
crosses!([] f32: Shape::Float, read |source| f64::read(source).map(|number| number as f32));
crosses!([] str: Shape::Text, write |text, target| target.text(text));
crosses!([] String: Shape::Text, write |text, target| target.text(text));
crosses!([] String: Shape::Text, read |source| source.text().map(str::to_owned));
crosses!([T: ToScript + ?Sized] &T: T::shape(), write |value, target| T::write(value, target));
crosses!([T: ToScript + ?Sized] Box<T>: T::shape(), write |value, target| T::write(value, target));
crosses!([T: FromScript] Box<T>: T::shape(), read |source| T::read(source).map(Box::new));

/// The values that an integer type has in common with `int`.
const fn bounds(least: i128, greatest: i128) -> (i64, i64) {
    (least as i64, if greatest > i64::MAX as i128 { i64::MAX } else { greatest as i64 })
}

macro_rules! integers {
    ($($ty:ty)*) => {$(
        const _: () = {
            const BOUNDS: (i64, i64) = bounds(<$ty>::MIN as i128, <$ty>::MAX as i128);
            crosses!([] $ty: Shape::Int(BOUNDS.0, BOUNDS.1), write |&number, target| target.int(number as i128));
            crosses!([] $ty: Shape::Int(BOUNDS.0, BOUNDS.1), read |source| {
                let number = source.bits()?.cast_signed();
                let fits = (BOUNDS.0..=BOUNDS.1).contains(&number);
                if fits { Ok(number as $ty) } else { Err(Refusal::outside(number, BOUNDS.0, BOUNDS.1)) }
            });
        };
    )*};
}

integers!(i8 i16 i32 i64 isize u8 u16 u32 u64 usize);

crosses!([T: ToScript] Option<T>: Shape::Option(T::shape().into()), write |option, target| match option {
    None => ().write(target.variant(0)?),
    Some(value) => value.write(target.variant(1)?),
});
crosses!([T: FromScript] Option<T>: Shape::Option(T::shape().into()), read |source| match source.variant()? {
    (0, _) => Ok(None),
    (_, value) => T::read(value).map(Some),
});

macro_rules! tuple {
    () => {
        crosses!([] (): Shape::Unit, write |(), target| target.fields()?.finish());
        crosses!([] (): Shape::Unit, read |_source| Ok(()));
    };
    ($($ty:ident $item:ident $position:literal)+) => {
        crosses!([$($ty: ToScript),+] ($($ty,)+): Shape::Tuple(vec![$($ty::shape()),+]), write |($($item,)+), target| {
            target.fields()?$(.put(#[inline(always)] |target| $item.write(target))?)+.finish()
        });
        crosses!([$($ty: FromScript),+] ($($ty,)+): Shape::Tuple(vec![$($ty::shape()),+]), read |source| {
            let mut fields = source.fields()?;
            Ok(($(fields.take($ty::read)?,)+))
        });
    };
}

for_each_tuple!(tuple);

crosses!([T: ToScript, const N: usize] [T; N]: Shape::Array(T::shape().into(), N), write |items, target| {
    items.iter().try_fold(target.fields()?, |fields, item| fields.put(|target| item.write(target)))?.finish()
});
crosses!([T: FromScript, const N: usize] [T; N]: Shape::Array(T::shape().into(), N), read |source| {
    let (mut fields, mut items) = (source.fields()?, [const { None }; N]);
    for item in &mut items {
        *item = Some(fields.take(T::read)?);
    }
    Ok(items.map(|item| item.expect("every item was read")))
});

crosses!([T: ToScript] [T]: Shape::List(T::shape().into()), write |items, target| {
    Ok(items.iter().try_fold(target.list(items.len())?, |list, item| list.put(|target| item.write(target)))?.finish())
});
crosses!([T: ToScript] Vec<T>: Shape::List(T::shape().into()), write |items, target| items.as_slice().write(target));
crosses!([T: FromScript] Vec<T>: Shape::List(T::shape().into()), read |source| source.list()?.collect(T::read));

fn write_map<'t, 'm, K: ToScript + 'm, V: ToScript + 'm>(
    pairs: impl IntoIterator<Item = (&'m K, &'m V)>,
    target: Target<'t>,
) -> Crossed<Written<'t>> {
    let mut map = target.map()?;
    for (key, value) in pairs {
        map = map.put(|target| key.write(target), |target| value.write(target))?;
    }
    Ok(map.finish())
}

fn map_of(key: Shape, value: Shape) -> Shape {
    Shape::Map(key.into(), value.into())
}

crosses!([K: ToScript, V: ToScript, S] HashMap<K, V, S>: map_of(K::shape(), V::shape()),
    write |map, target| write_map(map, target));
crosses!([K: FromScript + Eq + Hash, V: FromScript, S: BuildHasher + Default] HashMap<K, V, S>: map_of(K::shape(), V::shape()),
    read |source| source.map()?.collect(K::read, V::read));
crosses!([K: ToScript, V: ToScript] BTreeMap<K, V>: map_of(K::shape(), V::shape()),
    write |map, target| write_map(map, target));
crosses!([K: FromScript + Ord, V: FromScript] BTreeMap<K, V>: map_of(K::shape(), V::shape()),
    read |source| source.map()?.collect(K::read, V::read));
