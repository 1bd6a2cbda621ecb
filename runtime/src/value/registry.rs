//! What the runtime works out once for each type.

use counterpoint_frontend::types::TypeId;
use cranelift_entity::EntityRef;

/// Owns items that point to each other, and that heap objects point to.
///
/// They are lent as `'static`, which means for as long as the runtime lives: no such reference leaves this crate.
pub struct Registry<T: 'static> {
    by_type: Vec<Option<&'static T>>,
    owned: Vec<*mut T>,
}

impl<T> Registry<T> {
    #[inline]
    pub fn get(&self, ty: TypeId) -> Option<&'static T> {
        *self.by_type.get(ty.index())?
    }

    pub fn insert(&mut self, ty: TypeId, item: T) -> &'static T {
        let item = self.keep(item);
        self.assign(ty, item)
    }

    pub fn keep(&mut self, item: T) -> &'static T {
        let item = Box::into_raw(Box::new(item));
        self.owned.push(item);
        // SAFETY: the box is freed only with the registry.
        unsafe { &*item }
    }

    pub fn assign(&mut self, ty: TypeId, item: &'static T) -> &'static T {
        self.by_type.resize(self.by_type.len().max(ty.index() + 1), None);
        self.by_type[ty.index()] = Some(item);
        item
    }
}

impl<T> Default for Registry<T> {
    fn default() -> Self {
        Self { by_type: Vec::new(), owned: Vec::new() }
    }
}

impl<T> Drop for Registry<T> {
    fn drop(&mut self) {
        // SAFETY: each pointer came from a box, and the runtime that could use it is going.
        self.owned.drain(..).for_each(|item| drop(unsafe { Box::from_raw(item) }));
    }
}
