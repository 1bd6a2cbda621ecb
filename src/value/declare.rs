//! The macro that lets a host's structs and enums cross.
//!
//! It is declarative because a procedural one would add its own crates to every build, and it does without `serde`, which
//! can neither describe a type before it has a value nor find a field without its name.

/// Declares structs and enums as usual, and implements [`ToScript`](crate::ToScript) and
/// [`FromScript`](crate::FromScript) for them. They cannot be generic, but may hold themselves.
///
/// ```
/// counterpoint::script_types! {
///     /// To a script, `[x: float, y: float]`.
///     #[derive(Clone, Copy, Debug)]
///     pub struct Point { pub x: f64, pub y: f64 }
///
///     /// `float`. With more items it would be a tuple.
///     pub struct Metres(pub f64);
///
///     /// `.NORTH | .SOUTH_EAST`.
///     pub enum Heading { North, SouthEast }
///
///     /// `[kind: .EMPTY] | [kind: .DOT, value: Point] | [kind: .CIRCLE, centre: Point, radius: Metres]`.
///     pub enum Figure { Empty, Dot(Point), Circle { centre: Point, radius: Metres } }
/// }
/// ```
#[macro_export]
macro_rules! script_types {
    ($($(#[$attribute:meta])* $visibility:vis $keyword:ident $name:ident $body:tt $(;)?)*) => {$(
        $crate::__script_type!(@declare [$(#[$attribute])* $visibility $keyword $name] $body);
        $crate::__script_type!($keyword $name $body);
    )*};
}

/// The declaration and the implementations of one type.
#[doc(hidden)]
#[macro_export]
macro_rules! __script_type {
    (@declare [$($header:tt)*] { $($body:tt)* }) => { $($header)* { $($body)* } };
    (@declare [$($header:tt)*] $items:tt) => { $($header)* $items; };
    (struct $name:ident { $($(#[$attribute:meta])* $visibility:vis $field:ident: $ty:ty),* $(,)? }) => {
        $crate::__script_type!(@both $name,
            $crate::__border::Shape::record($crate::__script_variant!(fields { $($field: $ty),* })),
            |value, target| target.fields()?$(.put(#[inline(always)] |target| {
                $crate::ToScript::write(&value.$field, target)
            })?)*.finish(),
            |source| $crate::__script_variant!(read source, [Self] { $($field: $ty),* }));
    };
    (struct $name:ident ( $($(#[$attribute:meta])* $visibility:vis $ty:ty),+ $(,)? )) => {
        $crate::__script_type!(@both $name, <($($ty),+) as $crate::ToScript>::shape(),
            |value, target| $crate::__script_variant!(name [$($ty),+] write_items value target),
            |source| $crate::__script_variant!(name [$($ty),+] read_items [Self] ($crate::FromScript::read(source)?)));
    };
    (enum $name:ident {
        $($(#[$attribute:meta])* $variant:ident $({ $($fields:tt)* })? $(( $($items:tt)* ))? $(= $number:expr)?),+ $(,)?
    }) => {
        $crate::__script_type!(@both $name,
            $crate::__border::Shape::variants(::std::vec![$(
                (::std::stringify!($variant), $crate::__script_variant!(fields $({ $($fields)* })? $(( $($items)* ))?))
            ),+]),
            |value, target| {
                let mut position = 0;
                $(
                    $crate::__script_variant!(write value target position $variant $({ $($fields)* })? $(( $($items)* ))?);
                    position += 1;
                )+
                ::std::unreachable!("there are {position} variants")
            },
            |source| {
                let ((wanted, source), mut position) = (source.variant()?, 0);
                $(
                    if wanted == position {
                        return $crate::__script_variant!(read source, [Self::$variant] $({ $($fields)* })? $(( $($items)* ))?);
                    }
                    position += 1;
                )+
                ::std::unreachable!("there are {position} variants")
            });
    };
    (@both $name:ident, $shape:expr, |$value:ident, $target:ident| $write:expr, |$source:ident| $read:expr) => {
        #[allow(unused, irrefutable_let_patterns)]
        impl $crate::ToScript for $name {
            fn shape() -> $crate::__border::Shape {
                $crate::__border::Shape::named::<Self>(::std::stringify!($name), || $shape)
            }

            #[inline]
            fn write<'t>(
                &self,
                $target: $crate::__border::Target<'t>,
            ) -> $crate::__border::Crossed<$crate::__border::Written<'t>> {
                let $value = self;
                $write
            }
        }

        #[allow(unused)]
        impl $crate::FromScript for $name {
            fn shape() -> $crate::__border::Shape {
                <Self as $crate::ToScript>::shape()
            }

            #[inline]
            fn read($source: $crate::__border::Source<'_>) -> $crate::__border::Crossed<Self> {
                $read
            }
        }
    };
}

/// The code for the contents of a variant or a struct: named fields, items in parentheses, or nothing.
#[doc(hidden)]
#[macro_export]
macro_rules! __script_variant {
    (fields $({ $($(#[$attribute:meta])* $field:ident: $ty:ty),* $(,)? })?) => {
        ::std::vec![$($((::std::stringify!($field), <$ty as $crate::ToScript>::shape())),*)?]
    };
    (fields ( $($(#[$attribute:meta])* $ty:ty),+ $(,)? )) => {
        ::std::vec![("value", <($($ty),+) as $crate::ToScript>::shape())]
    };

    (write $value:ident $target:ident $position:ident $variant:ident
        $({ $($(#[$attribute:meta])* $field:ident: $ty:ty),* $(,)? })?
    ) => {
        if let Self::$variant { $($($field),*)? } = $value {
            let fields = $target.variant($position)?.fields()?;
            return fields$($(.put(|target| $crate::ToScript::write($field, target))?)*)?.finish();
        }
    };
    (write $value:ident $target:ident $position:ident $variant:ident ( $($(#[$attribute:meta])* $ty:ty),+ $(,)? )) => {
        $crate::__script_variant!(name [$($ty),+] write_variant $value $target $position $variant)
    };

    (read $source:ident, [$($path:tt)+] $({ $($(#[$attribute:meta])* $field:ident: $ty:ty),* $(,)? })?) => {{
        let mut fields = $source.fields()?;
        ::std::result::Result::Ok($($path)+ { $($($field: fields.take($crate::FromScript::read)?),*)? })
    }};
    (read $source:ident, $path:tt ( $($(#[$attribute:meta])* $ty:ty),+ $(,)? )) => {
        $crate::__script_variant!(name [$($ty),+] read_items $path ($source.fields()?.take($crate::FromScript::read)?))
    };

    // Items have no names, so each is given one. Hygiene keeps those apart, since each comes from another expansion.
    (name [$first:ty $(, $ty:ty)*] $rule:ident $($rest:tt)*) => {
        $crate::__script_variant!(name [$($ty),*] $rule $($rest)* item)
    };
    (name [] $rule:ident $($rest:tt)*) => {
        $crate::__script_variant!($rule $($rest)*)
    };
    (write_items $value:ident $target:ident $($item:ident)+) => {{
        let Self($($item),+) = $value;
        $crate::ToScript::write(&($($item),+), $target)
    }};
    (write_variant $value:ident $target:ident $position:ident $variant:ident $($item:ident)+) => {
        if let Self::$variant($($item),+) = $value {
            let fields = $target.variant($position)?.fields()?;
            return fields.put(|target| $crate::ToScript::write(&($($item),+), target))?.finish();
        }
    };
    (read_items [$($path:tt)+] $items:tt $($item:ident)+) => {{
        let ($($item),+) = $items;
        ::std::result::Result::Ok($($path)+($($item),+))
    }};
}
