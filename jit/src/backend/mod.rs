//! Cranelift itself: its settings, and the machine code that it makes of optimised IR.
//!
//! It touches neither the machine nor the memory for code, so it can run on any thread. Compiled functions call one
//! another by the `tail` convention, unless they take thousands of words. All keep a frame pointer, so that stacks can be
//! walked.

mod stubs;

use counterpoint_ir::ssa::{FuncId, Function, Op};
use counterpoint_runtime::vm::{Addresses, CodeSite};
use cranelift_codegen::binemit::Reloc;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::{self, ExternalName, LibCall};
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_codegen::{Context, FinalizedRelocTarget, print_errors};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
pub use stubs::StubKind;

use crate::assembler::{Assembler, Encode};
use crate::spill::{self, RegisterFile};
use crate::translate::{self, Role};

/// What went wrong in Cranelift.
pub type Error = String;

/// Code that can be placed anywhere, once its calls have been pointed at their functions.
pub struct MachineCode {
    pub bytes: Vec<u8>,
    /// The offset of each call's site, and the function that it calls.
    pub calls: Vec<(u32, FuncId)>,
}

/// Gives the bits of a constant, which for a string or a closure are its address.
pub type Constants<'a> = &'a dyn Fn(&Op) -> Option<u64>;

pub struct Backend {
    addresses: Addresses,
    isa: OwnedTargetIsa,
    registers: RegisterFile,
    context: Context,
    builder: FunctionBuilderContext,
}

impl Backend {
    pub fn new(addresses: Addresses) -> Result<Self, Error> {
        let (context, builder) = (Context::new(), FunctionBuilderContext::new());
        Ok(Self { addresses, isa: isa()?, registers: Assembler::REGISTERS, context, builder })
    }

    /// Has the next functions spill as if there were fewer registers, chosen by a seed.
    pub fn ration_registers(&mut self, seed: u64) {
        self.registers = Assembler::REGISTERS.reduced(seed);
    }

    /// Compiles optimised IR. Gives the offset at which each site starts.
    pub fn compile(
        &mut self,
        function: &Function,
        role: Role,
        constants: Constants,
    ) -> Result<(MachineCode, Vec<(u32, CodeSite)>), Error> {
        let sites = self.translate(function, role, constants);
        let code = self.generate()?;
        let locations = self.context.compiled_code().into_iter().flat_map(|code| code.buffer.get_srclocs_sorted());
        let (mut located, mut unclaimed) = (Vec::new(), None);
        for location in locations {
            // An instruction that Cranelift makes or copies has no location, but comes just before the one that needs it.
            let start = *unclaimed.get_or_insert(location.start);
            if let Some(&site) = sites.get(location.loc.bits() as usize) {
                located.push((start, site));
                unclaimed = None;
            }
        }
        Ok((code, located))
    }

    /// A function as Cranelift's IR, or else as machine instructions.
    pub fn listing(&mut self, function: &Function, constants: Constants, machine: bool) -> Result<String, Error> {
        self.translate(function, Role { is_whole: true, reporter: None }, constants);
        if !machine {
            return Ok(self.context.func.display().to_string());
        }
        self.context.set_disasm(true);
        self.generate()?;
        Ok(self.context.compiled_code().and_then(|code| code.vcode.clone()).unwrap_or_default())
    }

    fn translate(&mut self, function: &Function, role: Role, constants: Constants) -> Vec<CodeSite> {
        let (sites, mut frequencies) = self.build(translate::signature(&function.signature()), |builder, addresses| {
            translate::function(builder, addresses, constants, function, role)
        });
        spill::run(&mut self.context.func, &mut frequencies, self.registers);
        sites
    }

    /// Leaves a new function in the context.
    fn build<T>(&mut self, signature: ir::Signature, fill: impl FnOnce(&mut FunctionBuilder, &Addresses) -> T) -> T {
        self.context.clear();
        self.context.func.signature = signature;
        let mut builder = FunctionBuilder::new(&mut self.context.func, &mut self.builder);
        let result = fill(&mut builder, &self.addresses);
        builder.finalize(self.isa.frontend_config());
        result
    }

    /// Compiles the function in the context.
    fn generate(&mut self) -> Result<MachineCode, Error> {
        let compiled = self.context.compile(&*self.isa, &mut ControlPlane::default());
        let compiled = compiled.map_err(|error| print_errors::pretty_error(error.func, error.inner))?;
        let mut code = MachineCode { bytes: compiled.code_buffer().to_vec(), calls: Vec::new() };
        for relocation in compiled.buffer.relocs().to_vec() {
            match (relocation.kind, &relocation.target) {
                (Assembler::CALL_RELOCATION, FinalizedRelocTarget::ExternalName(ExternalName::User(name))) => {
                    let callee = self.context.func.params.user_named_funcs()[*name].index;
                    code.calls.push((relocation.offset, FuncId::from_u32(callee)));
                }
                (Reloc::Abs8, FinalizedRelocTarget::ExternalName(ExternalName::LibCall(call)))
                    if let Some(function) = rounding_function(*call) =>
                {
                    let address = (function as usize).to_le_bytes();
                    code.bytes[relocation.offset as usize..][..address.len()].copy_from_slice(&address);
                }
                _ => return Err(format!("unexpected relocation {relocation:?}")),
            }
        }
        Ok(code)
    }
}

/// What Cranelift calls on a processor that has no instruction for rounding.
fn rounding_function(call: LibCall) -> Option<extern "C" fn(f64) -> f64> {
    extern "C" fn floor(x: f64) -> f64 {
        x.floor()
    }
    extern "C" fn ceil(x: f64) -> f64 {
        x.ceil()
    }
    match call {
        LibCall::FloorF64 => Some(floor),
        LibCall::CeilF64 => Some(ceil),
        _ => None,
    }
}

fn isa() -> Result<OwnedTargetIsa, Error> {
    let mut flags = settings::builder();
    // Cranelift's optimiser is off, and its removal of redundant loads with it: that would undo the spiller's work.
    for (name, value) in [
        ("opt_level", "none"),
        ("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }),
        ("enable_multi_ret_implicit_sret", "true"),
        ("preserve_frame_pointers", "true"),
        ("unwind_info", "false"),
    ] {
        flags.set(name, value).map_err(|error| error.to_string())?;
    }
    cranelift_native::builder()?.finish(settings::Flags::new(flags)).map_err(|error| error.to_string())
}
