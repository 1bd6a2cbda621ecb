//! Which classes are used together. Two are of one *family* if some union has both, or a chain of unions links them.
//!
//! A family is what a base class and its subclasses are in other languages. It has no meaning in this one: it only
//! tells which fields are worth putting at the same offset.

use rustc_hash::FxHashMap;

use super::{ClassId, TypeId, Types};

/// A union-find structure that lists its sets. Each is known by one of its classes.
#[derive(Clone, Default)]
pub(super) struct Families {
    heads: FxHashMap<ClassId, ClassId>,
    /// By their head, the families of more than one class.
    members: FxHashMap<ClassId, Vec<ClassId>>,
}

impl Families {
    fn head(&self, class: ClassId) -> ClassId {
        self.heads.get(&class).copied().unwrap_or(class)
    }

    fn merge(&mut self, a: ClassId, b: ClassId) {
        let heads = [a, b].map(|class| self.head(class));
        if heads[0] == heads[1] {
            return;
        }
        let mut both = heads.map(|head| self.members.remove(&head).unwrap_or_else(|| vec![head]));
        // Moving the smaller keeps the total work low.
        both.sort_by_key(Vec::len);
        let [smaller, mut larger] = both;
        self.heads.extend(smaller.iter().map(|&class| (class, larger[0])));
        larger.extend(smaller);
        self.members.insert(larger[0], larger);
    }
}

impl Types {
    /// The classes that are used together with this one so far, itself included; none if there are no others. The
    /// first stays the first unless the family joins a larger one.
    pub fn family(&self, class: ClassId) -> &[ClassId] {
        self.families.members.get(&self.families.head(class)).map_or(&[], Vec::as_slice)
    }

    pub(super) fn note_family(&mut self, union: TypeId) {
        let classes: Vec<ClassId> =
            self.members(union).iter().filter_map(|&own| Some(self.as_class(own)?.id)).collect();
        classes.windows(2).for_each(|pair| self.families.merge(pair[0], pair[1]));
    }
}
