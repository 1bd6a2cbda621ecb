//! Classes as types. They are nominal: a type names its class and its type arguments, and the members are kept here, so
//! that a class may mention itself without being a recursive type.

use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;

use super::{Class, Entry, Type, TypeId, TypeParameter, Types};
use crate::name::Name;
use crate::source::Span;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ClassId(u32);
entity_impl!(ClassId, "class");

#[derive(Clone, Default)]
pub(super) struct Classes {
    definitions: PrimaryMap<ClassId, ClassDefinition>,
    /// An intersection such as `T & Node` cannot be worked out before `T` is known. Until then a type parameter of its
    /// own stands for it. These give its operands, and the reverse.
    deferred: FxHashMap<TypeId, [TypeId; 2]>,
    deferred_by_operands: FxHashMap<[TypeId; 2], TypeId>,
}

#[derive(Clone)]
pub struct ClassDefinition {
    pub name: Name,
    /// Its type parameters, in terms of which the members have their types.
    pub parameters: Box<[TypeId]>,
    /// In the order written.
    members: Vec<ClassMember>,
    positions: FxHashMap<Name, usize>,
}

#[derive(Clone, Copy)]
pub struct ClassMember {
    pub name: Name,
    /// Where its name is declared.
    pub span: Span,
    pub public: bool,
    pub kind: MemberKind,
}

#[derive(Clone, Copy)]
pub enum MemberKind {
    Field(ClassField),
    /// `ty` is a function type without the receiver, and `mutates` says that the receiver must be `mut`.
    Method {
        ty: TypeId,
        mutates: bool,
    },
}

#[derive(Clone, Copy)]
pub struct ClassField {
    pub entry: Entry,
    pub readonly: bool,
}

impl ClassDefinition {
    pub fn members(&self) -> &[ClassMember] {
        &self.members
    }

    pub fn member(&self, name: Name) -> Option<ClassMember> {
        self.positions.get(&name).map(|&position| self.members[position])
    }

    /// The class must have no member of that name yet.
    pub fn add(&mut self, member: ClassMember) {
        self.positions.insert(member.name, self.members.len());
        self.members.push(member);
    }
}

impl ClassMember {
    pub fn field(self) -> Option<ClassField> {
        match self.kind {
            MemberKind::Field(field) => Some(field),
            MemberKind::Method { .. } => None,
        }
    }
}

impl Types {
    /// A class that has neither type parameters nor members yet.
    pub fn new_class(&mut self, name: Name) -> ClassId {
        let (members, positions) = Default::default();
        self.classes.definitions.push(ClassDefinition { name, parameters: [].into(), members, positions })
    }

    pub fn class(&self, id: ClassId) -> &ClassDefinition {
        &self.classes.definitions[id]
    }

    pub fn classes(&self) -> impl Iterator<Item = &ClassDefinition> {
        self.classes.definitions.values()
    }

    pub fn class_mut(&mut self, id: ClassId) -> &mut ClassDefinition {
        &mut self.classes.definitions[id]
    }

    pub fn as_class(&self, ty: TypeId) -> Option<&Class> {
        if let Type::Class(class) = self.get(ty) { Some(class) } else { None }
    }

    /// Whether any of its members is a class.
    pub fn has_class(&self, ty: TypeId) -> bool {
        match self.get(ty) {
            Type::Union(members) => members.iter().any(|&member| self.as_class(member).is_some()),
            other => matches!(other, Type::Class(_)),
        }
    }

    /// `mut C` or `C`, given either. Any other type stays as it is.
    pub fn with_mutability(&mut self, ty: TypeId, mutable: bool) -> TypeId {
        match self.as_class(ty) {
            Some(class) if class.mutable != mutable => self.intern(Type::Class(Class { mutable, ..class.clone() })),
            _ => ty,
        }
    }

    /// The member of that name, private or not, in terms of the class's own type parameters.
    pub fn class_member(&self, ty: TypeId, name: Name) -> Option<ClassMember> {
        self.class(self.as_class(ty)?.id).member(name)
    }

    /// Each type parameter of a class, with the argument that `ty` gives it.
    pub fn class_substitution(&self, ty: TypeId) -> Vec<(TypeId, TypeId)> {
        let Some(class) = self.as_class(ty) else { return Vec::new() };
        self.class(class.id).parameters.iter().copied().zip(class.arguments.iter().copied()).collect()
    }

    /// The field of that name, private or not, in terms of the type arguments of `ty`.
    pub fn class_field(&mut self, ty: TypeId, name: Name) -> Option<ClassField> {
        let mut field = self.class_member(ty, name)?.field()?;
        field.entry.ty = self.substitute(field.entry.ty, &self.class_substitution(ty));
        Some(field)
    }

    /// Subtyping of classes: only `mut` may be lost.
    pub(super) fn class_fits(&self, from: &Class, to: &Class) -> bool {
        let same = |(&a, &b)| a == b || self.is_erroneous(a) || self.is_erroneous(b);
        from.id == to.id && from.mutable >= to.mutable && from.arguments.iter().zip(&to.arguments).all(same)
    }

    /// Whether some type arguments could make `from` fit `to`.
    pub(super) fn class_may_fit(&self, from: &Class, to: &Class) -> bool {
        let is_unsure = |ty| self.is_generic(ty) || self.is_erroneous(ty);
        let may_be_same = |(&a, &b)| a == b || is_unsure(a) || is_unsure(b);
        from.id == to.id && from.mutable >= to.mutable && from.arguments.iter().zip(&to.arguments).all(may_be_same)
    }

    /// `other & class`, where `class` is a class.
    pub(super) fn class_intersection(&mut self, other: TypeId, class: TypeId) -> TypeId {
        self.map_members(other, |types, member| match (types.get(member).clone(), types.get(class).clone()) {
            (Type::Error, _) => member,
            (Type::Object, _) => class,
            (Type::Class(a), Type::Class(b)) if a.id == b.id && a.arguments == b.arguments => {
                types.with_mutability(class, a.mutable || b.mutable)
            }
            (Type::Class(a), Type::Class(b)) if types.class_may_fit(&a, &b) || types.class_may_fit(&b, &a) => {
                types.defer_intersection(member, class, types.class(a.id).name)
            }
            (Type::Parameter(_), _) if types.is_subtype(member, class) => member,
            (Type::Parameter(parameter), _) if types.class_intersection(parameter.bound, class) != TypeId::NEVER => {
                types.defer_intersection(member, class, parameter.name)
            }
            _ => TypeId::NEVER,
        })
    }

    fn defer_intersection(&mut self, other: TypeId, class: TypeId, name: Name) -> TypeId {
        if let Some(&known) = self.classes.deferred_by_operands.get(&[other, class]) {
            return known;
        }
        // The checker numbers its type parameters from zero up.
        let serial = u32::MAX - self.classes.deferred.len() as u32;
        let ty = self.intern(Type::Parameter(TypeParameter { serial, name, bound: class }));
        self.classes.deferred.insert(ty, [other, class]);
        self.classes.deferred_by_operands.insert([other, class], ty);
        ty
    }

    /// If `ty` stands for an intersection that waits for type arguments: its operands, of which the second is a class.
    pub fn deferred_intersection(&self, ty: TypeId) -> Option<[TypeId; 2]> {
        self.classes.deferred.get(&ty).copied()
    }
}
