//! What the checker knows of classes beyond their types. In a scope, the name of a class means its constructor.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::aliases::{AliasId, Term};
use crate::hir::FunctionId;
use crate::name::Name;
use crate::syntax::ast::ClassDecl;
use crate::types::ClassId;

#[derive(Default)]
pub(crate) struct Classes {
    pub by_id: FxHashMap<ClassId, ClassInfo>,
    pub by_constructor: FxHashMap<FunctionId, ClassId>,
    /// The class whose members are being checked, and so whose private members can be used.
    pub current: Option<ClassId>,
}

pub(crate) struct ClassInfo {
    pub constructor: FunctionId,
    /// As a type, the name is this alias. That gives it bounds and defaults, and lets other aliases recurse through it.
    pub alias: AliasId,
    /// The types of the public fields, as terms of that alias. `Point.x` may be needed before the class has its members.
    pub field_terms: FxHashMap<Name, Arc<Term>>,
    pub methods: FxHashMap<Name, FunctionId>,
    /// Part of it did not parse, so it may have members that are not listed.
    pub is_damaged: bool,
}

/// A class of the block being checked, with the function for each of its methods in the order written.
pub(crate) struct DeclaredClass<'a> {
    pub id: ClassId,
    pub written: &'a ClassDecl<'a>,
    pub constructor: FunctionId,
    pub methods: Vec<FunctionId>,
}

impl Classes {
    pub fn of_constructor(&self, function: FunctionId) -> Option<&ClassInfo> {
        self.by_id.get(self.by_constructor.get(&function)?)
    }
}
