//! The table of interned types, and everything that can be asked of types alone. It knows nothing of syntax.

pub mod arithmetic;
mod cells;
mod class;
mod display;
mod entries;
mod family;
mod int_set;
mod intersect;
mod model;
mod operators;
mod order;
mod recursion;
mod relation;
mod scalar;
mod split;
#[cfg(test)]
mod tests;
mod union;

use cranelift_entity::PrimaryMap;
use hashbrown::HashTable;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

pub use self::cells::CellSource;
pub use self::class::{ClassDefinition, ClassField, ClassId, ClassMember, MemberKind};
pub use self::entries::{COUNT, Lookup, Presence, Step};
pub use self::int_set::IntSet;
pub use self::model::{
    Class, Collection, CollectionKind, Entry, FunctionType, ParameterType, Type, TypeId, TypeParameter, Units,
};
pub use self::operators::boolean;
pub use self::split::{Comparison, Split};
use crate::name::Name;
use crate::recent::Recent;
use crate::short_hash::{full_hash, short_hash};

/// No string or collection can have more: memory ends first. Sums and small multiples of counts thus stay ranges.
pub const MAX_COUNT: i64 = 1 << 40;

pub type Members = SmallVec<[TypeId; 4]>;

#[derive(Clone)]
pub struct Types {
    interned: PrimaryMap<TypeId, Interned>,
    /// Each id is kept with the hash of its type, so that growing the table reads no type.
    ids: HashTable<(u32, TypeId)>,
    classes: class::Classes,
    families: family::Families,
    cycles: recursion::Cycles,
    relations: relation::Memo,
    unions: Recent<[TypeId; 2], TypeId>,
    substitutions: Recent<(TypeId, (TypeId, TypeId)), TypeId>,
    ranges: Recent<(i64, i64), TypeId>,
    splits: split::SplitCache,
    /// No type is treated as long, however slow that makes narrowing.
    pub narrows_exactly: bool,
    /// The alias, with its arguments, by which a type is shown.
    aliases: FxHashMap<TypeId, (Name, Box<[TypeId]>)>,
    /// What `--help` says of each key of a record that is read from flags.
    pub flag_docs: FxHashMap<(TypeId, Name), Box<str>>,
}

#[derive(Clone)]
struct Interned {
    ty: Type,
    traits: Traits,
}

/// What is true of a type if it is true of any of its parts.
#[derive(Clone, Copy, Default)]
struct Traits {
    generic: bool,
    erroneous: bool,
    /// It mentions a hole, and so is a draft of a recursive type.
    open: bool,
    depth: u32,
}

impl Traits {
    fn including(self, part: Self) -> Self {
        Self {
            generic: self.generic || part.generic,
            erroneous: self.erroneous || part.erroneous,
            open: self.open || part.open,
            depth: self.depth.max(part.depth),
        }
    }
}

impl Default for Types {
    fn default() -> Self {
        let mut types = Self {
            interned: PrimaryMap::new(),
            ids: HashTable::new(),
            classes: class::Classes::default(),
            families: family::Families::default(),
            cycles: recursion::Cycles::default(),
            relations: relation::Memo::default(),
            unions: Recent::default(),
            substitutions: Recent::default(),
            ranges: Recent::default(),
            splits: split::SplitCache::default(),
            narrows_exactly: false,
            aliases: FxHashMap::default(),
            flag_docs: FxHashMap::default(),
        };
        // In the order of the constants of `TypeId`.
        for ty in [
            Type::Never,
            Type::Void,
            Type::Null,
            Type::Bool(None),
            Type::Int(IntSet::all()),
            Type::Float(Units::All),
            Type::Str(Units::All),
            Type::Atom(Units::All),
            Type::Object,
            Type::Union([TypeId::VOID, TypeId::OBJECT].into()),
            Type::Bool(Some(true)),
            Type::Bool(Some(false)),
            Type::Error,
        ] {
            types.intern(ty);
        }
        types
    }
}

impl Types {
    #[inline]
    pub fn get(&self, ty: TypeId) -> &Type {
        &self.interned[ty].ty
    }

    /// Nothing for `never`, and the type itself if it is not a union.
    #[inline]
    pub fn members(&self, ty: TypeId) -> Members {
        match self.get(ty) {
            Type::Never => Members::new(),
            Type::Union(members) => Members::from_slice(members),
            _ => smallvec![ty],
        }
    }

    /// Whether `member` itself, not merely a supertype of it, is among the members of `ty`.
    pub fn has_member(&self, ty: TypeId, member: TypeId) -> bool {
        ty == member || matches!(self.get(ty), Type::Union(members) if members.binary_search(&member).is_ok())
    }

    /// The type must be in normal form; [`Types::union`] makes unions so.
    pub fn intern(&mut self, ty: Type) -> TypeId {
        if let Some(id) = self.find(&ty) {
            return id;
        }
        let own =
            Traits { generic: matches!(ty, Type::Parameter(_)), erroneous: ty == Type::Error, ..Traits::default() };
        let mut traits = ty.parts().into_iter().fold(own, |traits, part| traits.including(self.interned[part].traits));
        traits.depth += u32::from(ty.is_compound());
        let id = self.interned.push(Interned { ty, traits });
        self.make_findable(id);
        // With `C` and `mut C` side by side, `A | B` and `mut A | mut B` have their members, and so their tags, in one order.
        if let Some(class) = self.as_class(id) {
            self.with_mutability(id, !class.mutable);
        } else if self.has_class(id) {
            self.note_family(id);
        }
        id
    }

    #[inline]
    fn find(&self, ty: &Type) -> Option<TypeId> {
        let hash = short_hash(ty);
        self.ids.find(full_hash(hash), |&(known, id)| known == hash && self.get(id) == ty).map(|&(_, id)| id)
    }

    fn make_findable(&mut self, id: TypeId) {
        let hash = short_hash(self.get(id));
        self.ids.insert_unique(full_hash(hash), (hash, id), |&(hash, _)| full_hash(hash));
    }

    /// `never` for the empty set.
    pub fn ints(&mut self, set: IntSet) -> TypeId {
        match *set.intervals() {
            [] => TypeId::NEVER,
            [range] => self.ranges.get(range).unwrap_or_else(|| {
                let ty = self.intern(Type::Int(set));
                self.ranges.keep(range, ty)
            }),
            _ => self.intern(Type::Int(set)),
        }
    }

    /// The type of one float.
    pub fn float(&mut self, value: f64) -> TypeId {
        self.intern(Type::Float(Units::one(value.to_bits())))
    }

    pub fn function_type(&mut self, parameters: Box<[ParameterType]>, result: TypeId) -> TypeId {
        self.intern(Type::Function(FunctionType { parameters, result }))
    }

    /// The parameters and result of a function type. Any other stands for one that had an error.
    pub fn signature(&self, ty: TypeId) -> FunctionType {
        match self.get(ty) {
            Type::Function(signature) => signature.clone(),
            _ => FunctionType { parameters: [].into(), result: TypeId::ERROR },
        }
    }

    /// A tuple without optional items.
    pub fn tuple(&mut self, items: impl IntoIterator<Item = TypeId>) -> TypeId {
        self.intern(Type::Tuple(items.into_iter().map(Entry::required).collect()))
    }

    pub fn list(&mut self, item: TypeId, mutable: bool) -> TypeId {
        self.intern(Type::Collection(Collection { kind: CollectionKind::List, key: TypeId::INT, value: item, mutable }))
    }

    /// Whether it mentions a type parameter.
    pub fn is_generic(&self, ty: TypeId) -> bool {
        self.interned[ty].traits.generic
    }

    /// Whether it mentions the type that stands in after an error.
    pub fn is_erroneous(&self, ty: TypeId) -> bool {
        self.interned[ty].traits.erroneous
    }

    /// How deeply it nests; a cycle counts once.
    pub fn depth(&self, ty: TypeId) -> usize {
        self.interned[ty].traits.depth as usize
    }

    /// The integers among its members.
    pub fn int_part(&self, ty: TypeId) -> Option<&IntSet> {
        match self.get(ty) {
            Type::Int(set) => Some(set),
            Type::Union(members) => members.iter().find_map(|&member| self.int_part(member)),
            _ => None,
        }
    }

    /// Whether it has exactly one value.
    pub fn is_unit(&self, ty: TypeId) -> bool {
        match self.get(ty) {
            Type::Null | Type::Bool(Some(_)) => true,
            Type::Int(set) => set.single().is_some(),
            Type::Float(Units::Only(units)) => units.len() == 1,
            Type::Str(Units::Only(units)) | Type::Atom(Units::Only(units)) => units.len() == 1,
            _ => false,
        }
    }
}

impl Entry {
    pub fn required(ty: TypeId) -> Self {
        Self { ty, optional: false }
    }
}

impl Type {
    /// A tuple, record, collection, function or class.
    pub fn is_compound(&self) -> bool {
        matches!(self, Self::Tuple(_) | Self::Record(_) | Self::Collection(_) | Self::Function(_) | Self::Class(_))
    }

    /// The types directly inside it. A parameter's bound is not one.
    pub fn parts(&self) -> Members {
        match self {
            Self::Tuple(items) => items.iter().map(|item| item.ty).collect(),
            Self::Record(entries) => entries.iter().map(|(_, entry)| entry.ty).collect(),
            Self::Collection(collection) => smallvec![collection.key, collection.value],
            Self::Function(function) => {
                function.parameters.iter().map(|parameter| parameter.ty).chain([function.result]).collect()
            }
            Self::Class(class) => Members::from_slice(&class.arguments),
            Self::Union(members) => Members::from_slice(members),
            _ => Members::new(),
        }
    }

    /// A compound type with each part replaced, in the order of [`Type::parts`].
    pub fn map_parts(mut self, mut replace: impl FnMut(TypeId) -> TypeId) -> Self {
        let mut update = |part: &mut TypeId| *part = replace(*part);
        match &mut self {
            Self::Tuple(items) => items.iter_mut().for_each(|item| update(&mut item.ty)),
            Self::Record(entries) => entries.iter_mut().for_each(|(_, entry)| update(&mut entry.ty)),
            Self::Collection(collection) => [&mut collection.key, &mut collection.value].into_iter().for_each(update),
            Self::Function(function) => {
                function.parameters.iter_mut().for_each(|parameter| update(&mut parameter.ty));
                update(&mut function.result);
            }
            Self::Class(class) => class.arguments.iter_mut().for_each(update),
            _ => {}
        }
        self
    }
}

/// How many items a tuple always has.
pub fn required_count(items: &[Entry]) -> usize {
    items.partition_point(|item| !item.optional)
}
