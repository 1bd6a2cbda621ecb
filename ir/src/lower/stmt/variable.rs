//! Where variables live: in SSA values if they can, else in a heap cell (assignment conversion) or a global.
//!
//! ```text
//! let var n = 0; n += 1                   n0 = 0; n1 = n0 + 1
//! let var n = 0; \() { n += 1; }          cell = new [0]; a closure that loads and stores the cell
//! ```

use counterpoint_frontend::hir::{ExprId, VariableId};
use counterpoint_frontend::types::TypeId;
use rustc_hash::FxHashMap;

use crate::lower::Body;
use crate::lower::builder::locals::Local;
use crate::lower::value::typed::Typed;
use crate::ssa::{Global, Op, Region, Value, Values};

/// Where a variable lives.
#[derive(Clone)]
enum Binding {
    Fixed(Values),
    Locals(Vec<Local>),
    /// Both reassigned and captured.
    Cell(Value),
    Globals(Box<[Global]>),
}

/// The variables that the function has bound so far.
#[derive(Default)]
pub struct Bindings(FxHashMap<VariableId, Binding>);

impl Body<'_> {
    pub fn variable_type(&mut self, variable: VariableId) -> TypeId {
        let declared = self.resolve(self.program.variables[variable].ty);
        self.without_void(declared)
    }

    pub fn bind(&mut self, variable: VariableId, value: Typed) {
        let ty = self.variable_type(variable);
        let value = self.convert(value, ty);
        let (data, layout) = (&self.program.variables[variable], self.schema.layout(ty));
        if data.global {
            let globals = self.globals(variable);
            self.write_binding(Binding::Globals(globals), &value);
            if data.reassigned {
                return;
            }
        }
        let binding = if !data.reassigned {
            Binding::Fixed(value.slots)
        } else if data.captured {
            Binding::Cell(self.allocate(&layout.image, Region::Cell(layout.image.shape), &value.slots))
        } else {
            let slots = value.slots.iter().zip(&layout.image.slots);
            Binding::Locals(slots.map(|(&initial, slot)| self.b.local(initial, slot.range)).collect())
        };
        self.bindings.0.insert(variable, binding);
    }

    /// A constant mentions only variables of unit types.
    pub fn read_variable(&mut self, variable: VariableId) -> Typed {
        let ty = self.variable_type(variable);
        if self.b.is_scratch() {
            return Typed::unit(ty);
        }
        match self.binding(variable) {
            Binding::Fixed(slots) => Typed { ty, slots },
            Binding::Locals(locals) => Typed { ty, slots: locals.iter().map(|&local| self.b.read(local)).collect() },
            Binding::Cell(cell) => {
                let shape = self.schema.layout(ty).image.shape;
                self.load(ty, Region::Cell(shape), cell)
            }
            Binding::Globals(globals) => {
                let load = |&global| self.b.emit(Op::LoadGlobal(global), &[], &[self.module.globals[global].class])[0];
                let slots = globals.iter().map(load).collect();
                self.with_type_ranges(ty, slots)
            }
        }
    }

    pub fn assign(&mut self, variable: VariableId, value: ExprId) {
        let ty = self.variable_type(variable);
        let value = self.expr_as(value, ty);
        let binding = self.binding(variable);
        self.write_binding(binding, &value);
    }

    /// What a closure or a call carries for a captured variable: its value, or its cell.
    pub fn capture(&mut self, variable: VariableId) -> Typed {
        match self.binding(variable) {
            Binding::Cell(cell) => Typed::scalar(Self::POINTER, cell),
            _ => self.read_variable(variable),
        }
    }

    pub fn capture_type(&mut self, variable: VariableId) -> TypeId {
        if self.program.variables[variable].reassigned { Self::POINTER } else { self.variable_type(variable) }
    }

    pub fn bind_capture(&mut self, variable: VariableId, captured: Typed) {
        let reassigned = self.program.variables[variable].reassigned;
        self.bindings.0.insert(
            variable,
            if reassigned { Binding::Cell(captured.slots[0]) } else { Binding::Fixed(captured.slots) },
        );
    }

    /// Stands in for the type of a cell: any type that is laid out as one pointer will do.
    const POINTER: TypeId = TypeId::STR;

    /// A variable that this function has not bound is a global: the checker lists all others among its captures.
    fn binding(&mut self, variable: VariableId) -> Binding {
        match self.bindings.0.get(&variable) {
            Some(binding) => binding.clone(),
            None => {
                debug_assert!(self.program.variables[variable].global, "{variable} is used where it is not bound");
                Binding::Globals(self.globals(variable))
            }
        }
    }

    fn globals(&mut self, variable: VariableId) -> Box<[Global]> {
        if let Some(globals) = self.shared.globals.of_variable(variable) {
            return globals.into();
        }
        let (ty, fixed) = (self.variable_type(variable), !self.program.variables[variable].reassigned);
        let classes = self.classes(ty);
        self.shared.globals.add_variable(self.module, variable, &classes, fixed).into()
    }

    fn write_binding(&mut self, binding: Binding, value: &Typed) {
        match binding {
            Binding::Fixed(_) => debug_assert!(false, "a variable that is assigned is marked as reassigned"),
            Binding::Locals(locals) => {
                locals.iter().zip(&value.slots).for_each(|(&local, &slot)| self.b.write(local, slot))
            }
            Binding::Cell(cell) => {
                let shape = self.schema.layout(value.ty).image.shape;
                self.store(value, Region::Cell(shape), cell);
            }
            Binding::Globals(globals) => {
                for (&global, &slot) in globals.iter().zip(&value.slots) {
                    self.b.emit(Op::StoreGlobal(global), &[slot], &[]);
                }
            }
        }
    }
}
