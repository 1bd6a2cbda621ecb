//! Shows what each stage makes of a program, without running it.

use std::cell::RefCell;

use counterpoint_ir::opt::{self, InlineHistory, NoSnapshot};
use counterpoint_ir::ssa::FuncId;
use counterpoint_ir::text;
use counterpoint_runtime::bytecode::Environment;
use counterpoint_runtime::vm::Vm;

use crate::backend::Backend;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Emit {
    Bytecode,
    /// After optimisation.
    Ir,
    Clif,
    Asm,
}

pub fn program(vm: &mut Vm, emit: Emit) -> Result<String, String> {
    vm.load().map_err(|_| "the program has too many functions or globals")?;
    let mut backend = Backend::new(vm.addresses())?;
    let functions = vm.module.functions.keys().map(|id| function(vm, &mut backend, id, emit));
    Ok(functions.collect::<Result<Vec<_>, _>>()?.join("\n"))
}

fn function(vm: &mut Vm, backend: &mut Backend, id: FuncId, emit: Emit) -> Result<String, String> {
    if emit == Emit::Bytecode {
        return Ok(vm.routine(id).to_string());
    }
    let prepared = opt::prepare(&vm.module, &vm.module.functions[id], &vm.options);
    let function =
        opt::optimise(&vm.module, prepared, &vm.options, &NoSnapshot, &mut InlineHistory::default()).function;
    if emit == Emit::Ir {
        return Ok(text::print(&function));
    }
    let vm = RefCell::new(vm);
    let listing = backend.listing(&function, &|op| vm.borrow_mut().constant(op), emit == Emit::Asm)?;
    Ok(format!("; function {}\n{listing}", function.name))
}
