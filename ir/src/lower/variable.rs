//! Where variables live: in SSA values if they can, else in a heap cell or a global.

use counterpoint_frontend::hir::{ExprId, VariableId};
use counterpoint_frontend::types::TypeId;

use super::Body;
use super::locals::Local;
use super::value::Typed;
use crate::ssa::{Global, GlobalData, Op, Region, Value, Values};

#[derive(Clone)]
pub enum Place {
    Fixed(Values),
    Locals(Vec<Local>),
    /// Both reassigned and captured.
    Cell(Value),
    Globals(Box<[Global]>),
}

impl Body<'_> {
    pub(super) fn variable_type(&mut self, variable: VariableId) -> TypeId {
        let declared = self.resolve(self.program.variables[variable].ty);
        self.held(declared)
    }

    pub(super) fn bind(&mut self, variable: VariableId, value: Typed) {
        let ty = self.variable_type(variable);
        let value = self.convert(value, ty);
        let (data, layout) = (&self.program.variables[variable], self.schema.layout(ty));
        if data.global {
            let globals = self.globals(variable);
            self.write_place(Place::Globals(globals), &value);
            if data.reassigned {
                return;
            }
        }
        let place = if !data.reassigned {
            Place::Fixed(value.slots)
        } else if data.captured {
            Place::Cell(self.allocate(&layout.image, Region::Cell(layout.image.shape), &value.slots))
        } else {
            let slots = value.slots.iter().zip(&layout.image.slots);
            Place::Locals(slots.map(|(&initial, slot)| self.b.local(initial, slot.range)).collect())
        };
        self.places.insert(variable, place);
    }

    /// A constant mentions only variables of unit types.
    pub(super) fn read_variable(&mut self, variable: VariableId) -> Typed {
        let ty = self.variable_type(variable);
        if self.b.is_scratch() {
            return Typed::unit(ty);
        }
        match self.place(variable) {
            Place::Fixed(slots) => Typed { ty, slots },
            Place::Locals(locals) => Typed { ty, slots: locals.iter().map(|&local| self.b.read(local)).collect() },
            Place::Cell(cell) => {
                let shape = self.schema.layout(ty).image.shape;
                self.load(ty, Region::Cell(shape), cell)
            }
            Place::Globals(globals) => {
                let load = |&global| self.b.emit(Op::LoadGlobal(global), &[], &[self.module.globals[global].class])[0];
                let slots = globals.iter().map(load).collect();
                self.defined(ty, slots)
            }
        }
    }

    pub(super) fn assign(&mut self, variable: VariableId, value: ExprId) {
        let ty = self.variable_type(variable);
        let value = self.expr_as(value, ty);
        let place = self.place(variable);
        self.write_place(place, &value);
    }

    /// What a closure or a call carries for a captured variable: its value, or its cell.
    pub(super) fn capture(&mut self, variable: VariableId) -> Typed {
        match self.place(variable) {
            Place::Cell(cell) => Typed::scalar(Self::POINTER, cell),
            _ => self.read_variable(variable),
        }
    }

    pub(super) fn capture_type(&mut self, variable: VariableId) -> TypeId {
        if self.program.variables[variable].reassigned { Self::POINTER } else { self.variable_type(variable) }
    }

    pub(super) fn bind_capture(&mut self, variable: VariableId, captured: Typed) {
        let reassigned = self.program.variables[variable].reassigned;
        self.places
            .insert(variable, if reassigned { Place::Cell(captured.slots[0]) } else { Place::Fixed(captured.slots) });
    }

    /// Stands in for the type of a cell: any type that is laid out as one pointer will do.
    const POINTER: TypeId = TypeId::STR;

    /// A variable that this function has not bound is a global: the checker lists all others among its captures.
    fn place(&mut self, variable: VariableId) -> Place {
        match self.places.get(&variable) {
            Some(place) => place.clone(),
            None => {
                debug_assert!(self.program.variables[variable].global, "{variable} is used where it is not bound");
                Place::Globals(self.globals(variable))
            }
        }
    }

    fn globals(&mut self, variable: VariableId) -> Box<[Global]> {
        if let Some(globals) = self.shared.globals.get(&variable) {
            return globals.clone();
        }
        let (ty, fixed) = (self.variable_type(variable), !self.program.variables[variable].reassigned);
        let globals: Box<[_]> =
            self.classes(ty).into_iter().map(|class| self.module.globals.push(GlobalData { class, fixed })).collect();
        self.shared.globals.insert(variable, globals.clone());
        globals
    }

    fn write_place(&mut self, place: Place, value: &Typed) {
        match place {
            Place::Fixed(_) => debug_assert!(false, "a variable that is assigned is marked as reassigned"),
            Place::Locals(locals) => {
                locals.iter().zip(&value.slots).for_each(|(&local, &slot)| self.b.write(local, slot))
            }
            Place::Cell(cell) => {
                let shape = self.schema.layout(value.ty).image.shape;
                self.store(value, Region::Cell(shape), cell);
            }
            Place::Globals(globals) => {
                for (&global, &slot) in globals.iter().zip(&value.slots) {
                    self.b.emit(Op::StoreGlobal(global), &[slot], &[]);
                }
            }
        }
    }
}
