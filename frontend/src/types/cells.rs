//! Which types can be read from *cells*: the pieces of text that CSV, regular expressions and arguments give.
//!
//! The checker asks this of a type argument, and the runtime asks again, since a generic function may have passed it on.

use super::{CollectionKind, Type, TypeId, Types};

/// Where a row of cells comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CellSource {
    Csv,
    Groups,
    Flags,
}

impl CellSource {
    pub fn name(self) -> &'static str {
        match self {
            Self::Csv => "a row of CSV",
            Self::Groups => "the groups of a match",
            Self::Flags => "the arguments",
        }
    }

    /// Says which types would do.
    pub fn advice(self) -> String {
        let whole = match self {
            Self::Csv => "a record, a tuple or a list of cells",
            Self::Groups => "a record of cells",
            Self::Flags => "a record of cells and lists of cells",
        };
        format!("{whole}, where a cell is a string, number, bool, atom or `null`")
    }
}

impl Types {
    /// The part of a type that keeps it from being read from these cells, which may be all of it. A type parameter is
    /// given the benefit of the doubt.
    pub fn unfit_for_cells(&self, ty: TypeId, source: CellSource) -> Option<TypeId> {
        let unless_cell = |ty| (!self.is_cell(ty)).then_some(ty);
        match (self.get(ty), source) {
            (Type::Parameter(_) | Type::Error, _) => None,
            (Type::Record(entries), CellSource::Flags) => {
                entries.iter().map(|(_, entry)| entry.ty).find(|&ty| !self.is_cell(ty) && !self.is_list_of_cells(ty))
            }
            (Type::Record(entries), _) => entries.iter().find_map(|(_, entry)| unless_cell(entry.ty)),
            // `[]` is also the empty record.
            (Type::Tuple(items), _) if items.is_empty() => None,
            (Type::Tuple(items), CellSource::Csv) => items.iter().find_map(|item| unless_cell(item.ty)),
            (Type::Collection(list), CellSource::Csv) if list.kind == CollectionKind::List => unless_cell(list.value),
            _ => Some(ty),
        }
    }

    fn is_cell(&self, ty: TypeId) -> bool {
        use Type::{Atom, Bool, Error, Float, Int, Null, Parameter, Str};
        let is_plain = |&member| {
            matches!(self.get(member), Null | Bool(_) | Int(_) | Float(_) | Str(_) | Atom(_) | Parameter(_) | Error)
        };
        ty != TypeId::NEVER && self.members(ty).iter().all(is_plain)
    }

    fn is_list_of_cells(&self, ty: TypeId) -> bool {
        let ([TypeId::NULL, list] | [list]) = &*self.members(ty) else { return false };
        matches!(self.get(*list), Type::Collection(list) if list.kind == CollectionKind::List && self.is_cell(list.value))
    }
}
