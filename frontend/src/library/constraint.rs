//! The bounds on the library's type parameters that no type can express.

use crate::types::CellSource;

/// Only the library can name one: `<T narrows Ordered>`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constraint {
    /// Its values can be sorted.
    Ordered,
    /// Its values can be read from data.
    Decodable,
    /// Its values can be read from a row of such cells.
    Cells(CellSource),
}

impl Constraint {
    pub(crate) const ALL: [(&str, Self); 5] = [
        ("Ordered", Self::Ordered),
        ("Decodable", Self::Decodable),
        ("Row", Self::Cells(CellSource::Csv)),
        ("Groups", Self::Cells(CellSource::Groups)),
        ("Flags", Self::Cells(CellSource::Flags)),
    ];

    /// Whether values of the type are made from text that the program reads.
    pub(crate) fn reads_data(self) -> bool {
        match self {
            Self::Decodable | Self::Cells(_) => true,
            Self::Ordered => false,
        }
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|(known, _)| *known == name).map(|&(_, constraint)| constraint)
    }
}
