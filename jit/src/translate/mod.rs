//! Translates optimised IR to Cranelift's, one instruction at a time.
//!
//! It emits nothing that can trap: every failure is a cold call of a service. The addresses of the machine's tables are
//! built into the code. Each instruction's source location is its position in the list of sites.
//!
//! Cranelift's own optimiser is switched off, since ours has done its work. So strength reduction is done here, and what is
//! emitted stays where it is put until the [spiller](crate::spill) has seen it.

mod allocation;
mod arithmetic;
mod branches;
mod calls;
mod checks;
mod division;
mod layout;
mod memory;
mod narrow;
mod prefetch;
mod switches;
mod vectors;

use counterpoint_ir::analysis::{Cfg, use_counts};
use counterpoint_ir::builtin::Builtin;
use counterpoint_ir::ssa::{Block, Class, Fault, Function, InstData, IntOp, Op, Origin, Signature, Value};
use counterpoint_runtime::vm::{Addresses, CodeSite, SiteKind};
use cranelift_codegen::ir::immediates::Ieee64;
use cranelift_codegen::ir::types::{F64, I8X16, I64};
use cranelift_codegen::ir::{self, AbiParam, InstBuilder, MemFlagsData, SourceLoc};
use cranelift_codegen::isa::CallConv;
use cranelift_entity::SecondaryMap;
use cranelift_frontend::FunctionBuilder;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub use calls::call_service;

use self::layout::{COLD_SHARE, Layout};
use crate::spill::Frequencies;

pub const WORD: u32 = 8;
pub const TRUSTED: MemFlagsData = MemFlagsData::new().with_notrap();

/// A callee of the `tail` convention pops its own arguments, which an instruction can do for less than 64 KiB.
const MAX_POPPED_WORDS: usize = 8000;

/// What a function is compiled as.
#[derive(Clone, Copy)]
pub struct Role {
    /// False for a loop on its own.
    pub is_whole: bool,
    /// If it is to report the calls in its cold blocks to the tiering, what it says of itself.
    pub reporter: Option<u64>,
}

pub fn machine_type(class: Class) -> ir::Type {
    match class {
        Class::Word => I64,
        Class::Float => F64,
        Class::Vector => I8X16,
    }
}

pub fn signature(signature: &Signature) -> ir::Signature {
    let convention = if signature.parameters.len() <= MAX_POPPED_WORDS { CallConv::Tail } else { CallConv::SystemV };
    signature_in(convention, &signature.parameters, &signature.results)
}

pub fn signature_in(call_conv: CallConv, parameters: &[Class], results: &[Class]) -> ir::Signature {
    let list = |classes: &[Class]| classes.iter().map(|&class| AbiParam::new(machine_type(class))).collect();
    ir::Signature { params: list(parameters), returns: list(results), call_conv }
}

/// Stores values in consecutive words.
pub fn store_all(builder: &mut FunctionBuilder, base: ir::Value, values: &[ir::Value]) {
    for (&value, offset) in values.iter().zip((0..).step_by(WORD as usize)) {
        builder.ins().store(TRUSTED, value, base, offset);
    }
}

/// Gives the sites, and how often each block runs. `constants` gives the bits of each constant.
pub fn function(
    builder: &mut FunctionBuilder,
    addresses: &Addresses,
    constants: &dyn Fn(&Op) -> Option<u64>,
    function: &Function,
    role: Role,
) -> (Vec<CodeSite>, Frequencies) {
    let cfg = Cfg::new(function);
    let uses = use_counts(function, &cfg);
    let mut translator = Translator {
        builder,
        addresses,
        constants,
        function,
        role,
        cfg: &cfg,
        layout: Layout::new(function, &cfg),
        has_floats: function.values.values().any(|value| value.class != Class::Word),
        searches: prefetch::find_searches(function, &cfg),
        joint_lists: FxHashMap::default(),
        quotients: FxHashMap::default(),
        uses_left: uses.clone(),
        uses,
        blocks: function.block_map(),
        values: function.value_map(),
        sites: Vec::new(),
        origin: function.blocks[function.entry()].terminator_origin,
        frequency: 1.0,
        is_out_of_line: false,
        frequencies: Frequencies::new(),
        faults: FxHashMap::default(),
        argument_area: None,
    };
    translator.body();
    (translator.sites, translator.frequencies)
}

struct Translator<'a, 'b> {
    builder: &'a mut FunctionBuilder<'b>,
    addresses: &'a Addresses,
    constants: &'a dyn Fn(&Op) -> Option<u64>,
    function: &'a Function,
    role: Role,
    cfg: &'a Cfg,
    layout: Layout,
    /// Whether anything may be in a float register, a vector included.
    has_floats: bool,
    searches: prefetch::Searches,
    /// By their buffers.
    joint_lists: FxHashMap<Value, allocation::JointList>,
    /// The quotients that the current block needs, by their operands, once each has been computed.
    quotients: FxHashMap<[Value; 2], (IntOp, Option<ir::Value>)>,
    uses: SecondaryMap<Value, u32>,
    /// Those that come after the instruction being translated.
    uses_left: SecondaryMap<Value, u32>,
    blocks: SecondaryMap<Block, Option<ir::Block>>,
    /// Constants are not here: they are made afresh at each use.
    values: SecondaryMap<Value, Option<ir::Value>>,
    sites: Vec<CodeSite>,
    /// Of the instruction being translated, and of its block.
    origin: Origin,
    frequency: f32,
    is_out_of_line: bool,
    frequencies: Frequencies,
    /// Copies of a guard that reports no values share a cold block.
    faults: FxHashMap<(Origin, Fault), ir::Block>,
    /// Holds the arguments of built-ins that take any number.
    argument_area: Option<ir::StackSlot>,
}

impl Translator<'_, '_> {
    fn body(&mut self) {
        let (function, cfg) = (self.function, self.cfg);
        for &block in cfg.order() {
            let target = self.add_block(self.layout.frequency(block), self.layout.is_out_of_line(block));
            self.blocks[block] = Some(target);
            for &parameter in &function.blocks[block].parameters {
                let ty = machine_type(function.class(parameter));
                self.values[parameter] = Some(self.builder.append_block_param(target, ty));
            }
        }
        for &block in cfg.order() {
            let data = &function.blocks[block];
            (self.frequency, self.is_out_of_line) = (self.layout.frequency(block), self.layout.is_out_of_line(block));
            self.builder.switch_to_block(self.block(block));
            self.note_quotients(block);
            self.note_joint_lists(block);
            if self.role.is_whole && block == function.entry() {
                self.check_stack_on_entry();
            }
            for id in data.insts.iter().filter(|&&inst| !function.insts[inst].op.is_constant()) {
                let inst = &function.insts[*id];
                self.origin = inst.origin;
                self.mark(SiteKind::Plain);
                if data.cold && matches!(inst.op, Op::Call(_)) {
                    self.count_cold_call();
                }
                inst.arguments.iter().for_each(|&argument| self.uses_left[argument] -= 1);
                self.instruction(inst);
                if let Some(&children) = self.searches.get(id).filter(|_| !self.is_out_of_line) {
                    self.prefetch_children(inst.arguments[0], children);
                }
            }
            self.origin = data.terminator_origin;
            self.mark(SiteKind::Plain);
            data.terminator.uses().for_each(|used| self.uses_left[used] -= 1);
            self.terminator(block);
        }
        self.builder.seal_all_blocks();
    }

    fn instruction(&mut self, inst: &InstData) {
        let x = &inst.arguments;
        let result = match inst.op {
            Op::Int(op) => self.narrow(op, inst).unwrap_or_else(|| self.int(op, inst)),
            Op::FloatBinary(op) => {
                let (a, b) = (self.value(x[0]), self.value(x[1]));
                self.float(op, a, b)
            }
            Op::FloatUnary(op) => {
                let a = self.value(x[0]);
                self.float_unary(op, a)
            }
            Op::Vector(op, lanes) => return self.vector(op, lanes, inst),
            Op::Compare(condition) => {
                let truth = self.compare(condition, x[0], x[1]);
                self.builder.ins().uextend(I64, truth)
            }
            Op::Select => self.select(x[0], x[1], x[2]),
            Op::IntToFloat | Op::FloatToInt | Op::FloatToBits | Op::BitsToFloat => self.convert(&inst.op, x[0]),
            Op::Guard(condition, fault) => return self.guard(condition, fault, x[0], x[1]),
            Op::Index => self.index(x[0], x[1]),
            Op::Poll => return self.poll(),
            Op::Offset { stride } => self.offset(x[0], x[1], stride),
            Op::Load(access) => self.load(access, x[0]),
            Op::Store(access) => return self.store(access, x[0], x[1]),
            Op::New { size, ref fields } => self.new_object(size, fields, inst),
            Op::LoadGlobal(global) => self.load_global(global, self.function.class(inst.results[0])),
            Op::StoreGlobal(global) => return self.store_global(global, x[0]),
            Op::Grow(shape) => return self.grow(x[0], shape),
            Op::Reserve(shape) => return self.reserve(x[0], shape, x[1]),
            Op::IsView { .. } => self.is_view(x[0]),
            Op::Call(_) | Op::CallClosure => return self.call(inst),
            Op::Builtin(Builtin::TextBlank) => return self.blank_text(inst),
            Op::Builtin(builtin) => return self.call_builtin(builtin, inst),
            Op::Word(_) | Op::Float(_) | Op::Text(_) | Op::Closure(_) => unreachable!("constants are made at each use"),
            Op::Item(_) | Op::Push(_) | Op::Byte => unreachable!("the optimiser expands list and string access"),
        };
        self.values[inst.results[0]] = Some(result);
    }

    /// Says what the instructions that follow are for.
    fn mark(&mut self, kind: SiteKind) {
        let site = CodeSite { origin: self.origin, kind };
        if self.sites.last() != Some(&site) {
            self.sites.push(site);
        }
        self.builder.set_srcloc(SourceLoc::new(self.sites.len() as u32 - 1));
    }

    fn block(&self, block: Block) -> ir::Block {
        self.blocks[block].expect("every block that is reached has been declared")
    }

    /// A block that runs as often as the current one.
    fn new_block(&mut self) -> ir::Block {
        self.add_block(self.frequency, self.is_out_of_line)
    }

    fn cold_block(&mut self) -> ir::Block {
        self.add_block(self.frequency * COLD_SHARE, true)
    }

    fn add_block(&mut self, frequency: f32, is_out_of_line: bool) -> ir::Block {
        let block = self.builder.create_block();
        self.frequencies[block] = frequency;
        if is_out_of_line {
            self.builder.set_cold_block(block);
        }
        block
    }

    fn value(&mut self, value: Value) -> ir::Value {
        if let Some(known) = self.values[value] {
            return known;
        }
        let bits = self.function.definition(value).and_then(|inst| (self.constants)(&inst.op));
        let bits = bits.expect("a definition comes before its uses");
        match self.function.class(value) {
            Class::Float => self.builder.ins().f64const(Ieee64::with_bits(bits)),
            Class::Word | Class::Vector => self.word(bits),
        }
    }

    fn all(&mut self, values: &[Value]) -> SmallVec<[ir::Value; 8]> {
        values.iter().map(|&value| self.value(value)).collect()
    }

    fn word(&mut self, bits: u64) -> ir::Value {
        self.builder.ins().iconst(I64, bits.cast_signed())
    }
}
