//! The fields of objects. An object is one pointer, to fields that are laid out as the entries of a record are. It has no
//! header: its class is known from its type, or from the tag of the union that holds it.

use std::sync::Arc;

use counterpoint_frontend::types::{ClassMember, TypeId};

use super::{Aggregate, Schema};

impl Schema {
    /// The fields of a class in the order written, private ones too. Any other type has none.
    pub fn object(&mut self, ty: TypeId) -> Arc<Aggregate> {
        let ty = self.types.with_mutability(ty, false);
        if let Some(object) = self.objects.get(&ty) {
            return object.clone();
        }
        let class = self.types.as_class(ty).map(|class| self.types.class(class.id));
        let members: Vec<ClassMember> = class.map(|class| class.members().to_vec()).unwrap_or_default();
        let field = |member: ClassMember| Some((Some(member.name), self.types.class_field(ty, member.name)?.entry));
        let fields = members.into_iter().filter_map(field).collect();
        let object = Arc::new(self.side_by_side(fields));
        self.objects.insert(ty, object.clone());
        object
    }

    /// Whether one object could be in either of two members of a union, `C` and `mut C`, and so have either tag.
    pub(super) fn has_object_twice(&mut self, union: TypeId) -> bool {
        self.types.members(union).into_iter().any(|member| {
            let read_only = self.types.with_mutability(member, false);
            read_only != member && self.types.has_member(union, read_only)
        })
    }
}
