//! The built-ins that the program has mentioned so far.

use std::sync::Arc;

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use crate::hir::FunctionId;
use crate::library::{BuiltinId, Constraint, Library, Owner};
use crate::types::{FunctionType, TypeId};

#[derive(Default)]
pub(crate) struct Builtins {
    pub library: Arc<Library>,
    pub signatures: SecondaryMap<BuiltinId, Option<Arc<BuiltinSignature>>>,
    /// The type parameters of the library that are bounded by a constraint.
    pub constraints: FxHashMap<TypeId, Constraint>,
    /// Present while the library's own code is being checked: what the count of new expressions must be corrected by, to
    /// give the size of that code with its calls of built-ins expanded.
    pub size_correction: Option<isize>,
}

/// A built-in's declaration, with its text turned into types.
pub(crate) struct BuiltinSignature {
    pub id: BuiltinId,
    pub function: FunctionId,
    /// The type parameters that stand for the keys and the values of a method's receiver.
    pub from_receiver: [Option<TypeId>; 2],
    /// The other type parameters, which a call gives or implies.
    pub own: Box<[TypeId]>,
    /// As a call sees it: without a receiver, and without the `null` that stands for a missing `name?: T`.
    pub call: FunctionType,
    /// How many parameters it keeps when it is used as a value. Those from the first with a default value or an optional
    /// label on exist only in a direct call, so that adding one changes no program's types.
    pub value_parameters: usize,
}

impl Builtins {
    pub fn in_library(&self) -> bool {
        self.size_correction.is_some()
    }

    /// The built-in that the code being checked means by a name.
    pub fn find(&self, owner: Option<Owner>, name: &str) -> Option<BuiltinId> {
        self.library.find(owner, name).filter(|&id| self.library[id].public || self.in_library())
    }
}
