//! The host functions that a program has imported: natives, which are numbered on from those of the library.

use std::rc::Rc;
use std::sync::Arc;

use counterpoint_frontend::diagnostic::{Code, Diagnostic as Problem};
use counterpoint_frontend::hir::{self, FunctionId};
use counterpoint_frontend::source::Sources;
use counterpoint_frontend::types::Type;
use counterpoint_ir::layout::Schema;
use counterpoint_runtime::vm::{HostSignature, Vm};

use super::exports::{Exports, parameter_names};
use super::module::{Definition, HostModule};
use crate::diagnostic::Diagnostic;
use crate::permission::Permission;

#[derive(Default)]
pub struct Imports(Vec<Import>);

struct Import {
    declaration: FunctionId,
    definition: Arc<Definition>,
    needs: Vec<Permission>,
}

impl Imports {
    /// Adds the natives that the checker made of one module's functions.
    pub fn add(&mut self, program: &hir::Program, declared: &[FunctionId], module: &HostModule) -> Result<(), Problem> {
        let refusal =
            |id: FunctionId, message| Err(Problem::error(Code::BadImport, program.functions[id].span, message));
        if declared.len() != module.functions.len() {
            return refusal(declared[0], "the signature of a host function must declare just that function");
        } else if let Some(&generic) = declared.iter().find(|&&id| !program.functions[id].type_parameters.is_empty()) {
            return refusal(generic, "a host function cannot be generic");
        }
        for (&declaration, definition) in declared.iter().zip(module.functions.iter().cloned()) {
            self.0.push(Import { declaration, definition, needs: module.needs.clone() });
        }
        Ok(())
    }

    /// Gives a new `Vm` the Rust body of each.
    ///
    /// # Safety
    /// The `Vm` must be for this program, with its schema, and have no host functions yet.
    pub unsafe fn link(
        &self,
        (program, schema, sources): (&hir::Program, &Schema, &Arc<Sources>),
        vm: &mut Vm,
        exports: &Rc<Exports>,
    ) -> Result<(), Diagnostic> {
        self.0.iter().try_for_each(|Import { declaration, definition, needs }| {
            let function = &program.functions[*declaration];
            let Type::Function(declared) = schema.types.get(function.ty) else {
                return Err(Diagnostic::internal("a host function has no function type", sources));
            };
            let types = function.parameters.iter().map(|parameter| program.variables[parameter.variable].ty);
            let signature = HostSignature {
                name: function.name.map_or("", |name| schema.names.text(name)),
                parameters: parameter_names(program, schema, function).zip(types).collect(),
                result: declared.result,
                parameter_shapes: &definition.parameters,
                result_shape: &definition.result,
                needs: needs.iter().map(|permission| permission.in_library()).collect(),
            };
            // SAFETY: lowering passes the variables of the parameters, and the functions are linked as they are numbered.
            unsafe { vm.import(signature, (definition.bind.0)(exports.clone())) }
                .map_err(|failure| Diagnostic::raised(failure.into(), function.span, sources))
        })
    }
}
