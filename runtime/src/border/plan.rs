//! What planning has in common in both directions: its state, and how it ties the knot of a recursive type.

use std::cell::OnceCell;

use counterpoint_frontend::types::{CollectionKind, Type, TypeId};

use super::{Crossed, MAX_DEPTH, Reading, Refusal, Shape, Writing};
use crate::value::{Descriptor, Field, Kind, Parts, Registry, SlotOffset, Store};

/// The plan for what lies behind a pointer, which may lead back to itself. It is filled before any crossing uses it.
pub(super) type Behind<P> = &'static OnceCell<P>;

pub(super) fn planned<P>(behind: Behind<P>) -> Crossed<&'static P> {
    behind.get().ok_or_else(Refusal::off_plan)
}

/// Owns the plans that are behind pointers.
#[derive(Default)]
pub struct BorderPlans {
    pub(super) writings: Knots<Writing>,
    pub(super) readings: Knots<Reading>,
}

pub(super) struct Knots<P: 'static> {
    owned: Registry<OnceCell<P>>,
    /// Those that are made or being made.
    known: Vec<(*const Descriptor, Shape, Behind<P>)>,
}

impl<P> Default for Knots<P> {
    fn default() -> Self {
        Self { owned: Registry::default(), known: Vec::new() }
    }
}

pub struct BorderPlanner<'a, 'io> {
    pub(super) store: &'a mut Store<'io>,
    plans: &'a mut BorderPlans,
    depth: u32,
}

impl<'a, 'io> BorderPlanner<'a, 'io> {
    pub fn new(store: &'a mut Store<'io>, plans: &'a mut BorderPlans) -> Self {
        Self { store, plans, depth: 0 }
    }

    pub(super) fn behind<P>(
        &mut self,
        shape: &Shape,
        descriptor: &'static Descriptor,
        knots: fn(&mut BorderPlans) -> &mut Knots<P>,
        plan: fn(&mut Self, &Shape, &'static Descriptor) -> Crossed<P>,
    ) -> Crossed<Behind<P>> {
        let Knots { owned, known } = knots(self.plans);
        if let Some(&(.., cell)) = known.iter().find(|(own, of, _)| std::ptr::eq(*own, descriptor) && of == shape) {
            return Ok(cell);
        }
        let (cell, before) = (owned.keep(OnceCell::new()), known.len());
        known.push((descriptor, shape.clone(), cell));
        // Whatever was planned meanwhile may lead to this cell, which now stays empty.
        let made = plan(self, shape, descriptor).inspect_err(|_| knots(self.plans).known.truncate(before))?;
        cell.get_or_init(|| made);
        Ok(cell)
    }

    /// Plans for the definition of a name. Only a type that is nothing but itself goes on for ever.
    pub(super) fn defined<P>(&mut self, plan: impl FnOnce(&mut Self) -> Crossed<P>) -> Crossed<P> {
        if self.depth == MAX_DEPTH {
            return Err(Refusal::too_deep());
        }
        self.depth += 1;
        let planned = plan(self);
        self.depth -= 1;
        planned
    }

    pub(super) fn structure(&self, ty: TypeId) -> &Type {
        self.store.schema.types.get(ty)
    }

    pub(super) fn collection(
        &mut self,
        descriptor: &'static Descriptor,
        kind: CollectionKind,
    ) -> Option<(SlotOffset, &'static Parts)> {
        match self.store.kind(descriptor) {
            Kind::Collection(place, parts) if parts.kind == kind => Some((*place, parts)),
            _ => None,
        }
    }

    /// Whether it is a record, or the empty tuple that stands for a record without entries.
    pub(super) fn is_record(&self, ty: TypeId) -> bool {
        match self.structure(ty) {
            Type::Tuple(items) => items.is_empty(),
            other => matches!(other, Type::Record(_)),
        }
    }

    pub(super) fn key(&self, field: &Field) -> &str {
        field.name.map_or("", |name| self.store.schema.names.text(name))
    }

    pub(super) fn mismatch(&self, shape: &Shape, ty: TypeId) -> Refusal {
        let ty = self.store.schema.types.display(ty, &self.store.schema.names);
        Refusal::misfit(format!("the script has `{ty}`, but the Rust type stands for `{shape}`"))
    }
}
