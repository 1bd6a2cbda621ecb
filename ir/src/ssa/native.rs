//! How compiled code calls a native: a function of the library that is written in Rust.
//!
//! The runtime derives a [`Native`] from the Rust function's own types. Lowering then converts each argument to what
//! [`Passing`] says, and reads the result as [`Returning`] says, so neither tier knows one native from another.

use std::fmt;
use std::hash::{Hash, Hasher};

use super::Class;
use super::builtin::{Effect, MAX_ARGUMENTS};

pub struct Native {
    /// With its owner, as in `str.trim`.
    pub name: &'static str,
    pub parameters: &'static [Passing],
    pub result: Returning,
    /// Those of the words and floats that the parameters and the result call for.
    pub classes: &'static [Class],
    pub effect: Effect,
    /// It is a value that never changes, so it need be made only once.
    pub is_constant: bool,
    /// What native code calls, as it does any service of the runtime.
    pub entry: unsafe extern "C" fn(),
    /// What the interpreter calls. Only the runtime knows its real type.
    pub interpreted: unsafe fn(),
}

/// How one parameter of the Rust function is passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    Bool,
    Int,
    Float,
    Text,
    /// Whether the argument is not `null`, and then the argument, or zeros.
    Optional(&'static Passing),
    /// Any value, as its type and payload.
    Any,
    /// A list or a view of one, and the type of its items.
    List,
    /// A `mut` list, and the type of its items.
    MutableList,
    /// The next type argument. It stands for no parameter of the signature.
    Type,
}

/// What the one word or float that a native gives stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Returning {
    Void,
    Never,
    Bool,
    Int,
    Float,
    /// A float, for which NaN is an error. The caller tests it, so that the native can be pure.
    Number,
    Text,
    /// A string, or zero for `null`.
    OptionalText,
    /// A count or an offset, or -1 for `null`.
    OptionalCount,
    /// The address of an `int`, good until the next call, or zero for `null`.
    OptionalInt,
    /// As `OptionalInt`.
    OptionalFloat,
    /// A payload of the result type, which the native is given as its last word.
    Payload,
}

impl Passing {
    /// How many words and floats it takes.
    pub const fn width(self) -> usize {
        Classes::of(&[self], Returning::Void).count
    }

    /// Whether it is, or holds, an address in the heap.
    pub const fn is_reference(self) -> bool {
        match self {
            Self::Bool | Self::Int | Self::Float | Self::Type => false,
            Self::Text | Self::Any | Self::List | Self::MutableList => true,
            Self::Optional(inner) => inner.is_reference(),
        }
    }
}

impl Returning {
    pub const fn class(self) -> Option<Class> {
        match self {
            Self::Void | Self::Never => None,
            Self::Float | Self::Number => Some(Class::Float),
            Self::Bool | Self::Int | Self::Text | Self::Payload => Some(Class::Word),
            Self::OptionalText | Self::OptionalCount | Self::OptionalInt | Self::OptionalFloat => Some(Class::Word),
        }
    }
}

/// The classes of a native's arguments, worked out while Rust compiles it.
pub struct Classes {
    all: [Class; MAX_ARGUMENTS],
    count: usize,
}

impl Classes {
    pub const fn of(mut parameters: &[Passing], result: Returning) -> Self {
        let mut classes = Self { all: [Class::Word; MAX_ARGUMENTS], count: 0 };
        while let [first, rest @ ..] = parameters {
            classes.add(*first);
            parameters = rest;
        }
        classes.count += matches!(result, Returning::Payload) as usize;
        classes
    }

    const fn add(&mut self, passing: Passing) {
        match passing {
            Passing::Bool | Passing::Int | Passing::Text | Passing::Type => self.count += 1,
            Passing::Any | Passing::List | Passing::MutableList => self.count += 2,
            Passing::Float => {
                self.all[self.count] = Class::Float;
                self.count += 1;
            }
            Passing::Optional(inner) => {
                self.count += 1;
                self.add(*inner);
            }
        }
    }

    pub const fn as_slice(&self) -> &[Class] {
        self.all.split_at(self.count).0
    }
}

impl Native {
    fn identity(&self) -> (&str, usize) {
        (self.name, self.entry as usize)
    }
}

impl PartialEq for Native {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Native {}

impl Hash for Native {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

impl fmt::Debug for Native {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}
