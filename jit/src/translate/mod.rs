//! Translates optimised IR to Cranelift's, one instruction at a time.
//!
//! It emits nothing that can trap: every failure is a cold call of a service. The addresses of the machine's tables are
//! built into the code. Each instruction's source location is its position in the list of sites.

mod arithmetic;
mod calls;
mod checks;
mod division;
mod memory;
mod narrow;
mod vectors;

use counterpoint_ir::analysis::{Cfg, use_counts};
use counterpoint_ir::ssa::{
    Block, Class, Edge, FloatOp, FloatUnaryOp, Function, InstData, Op, Origin, Signature, Terminator, Value,
};
use counterpoint_runtime::vm::{Addresses, CodeSite, SiteKind};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::immediates::Ieee64;
use cranelift_codegen::ir::types::{F64, I8X16, I32, I64};
use cranelift_codegen::ir::{
    self, AbiParam, BlockArg, InstBuilder, JumpTableData, MemFlagsData, SourceLoc, StackSlotData, StackSlotKind,
};
use cranelift_codegen::isa::CallConv;
use cranelift_entity::SecondaryMap;
use cranelift_frontend::FunctionBuilder;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub use calls::call_service;

use crate::services::{self, Unreachable};

pub const WORD: u32 = 8;
pub const TRUSTED: MemFlagsData = MemFlagsData::new().with_notrap();

/// A switch with no more edges than this is a chain of comparisons.
const CHAINED_EDGES: usize = 4;

/// A callee of the `tail` convention pops its own arguments, which an instruction can do for less than 64 KiB.
const MAX_POPPED_WORDS: usize = 8000;

type Arguments = SmallVec<[BlockArg; 8]>;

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

/// Gives the sites. `constants` gives the bits of each constant; `whole` is false for a loop on its own.
pub fn function(
    builder: &mut FunctionBuilder,
    addresses: &Addresses,
    constants: &dyn Fn(&Op) -> Option<u64>,
    function: &Function,
    whole: bool,
) -> Vec<CodeSite> {
    let cfg = Cfg::new(function);
    let mut translator = Translator {
        builder,
        addresses,
        constants,
        function,
        uses: use_counts(function, &cfg),
        blocks: SecondaryMap::new(),
        values: SecondaryMap::with_capacity(function.values.len()),
        sites: Vec::new(),
        origin: function.blocks[function.entry()].terminator_origin,
        cold: false,
        faults: FxHashMap::default(),
        argument_area: None,
    };
    translator.body(&cfg, whole);
    translator.sites
}

fn is_slow(op: &Op) -> bool {
    matches!(op, Op::FloatBinary(FloatOp::Div) | Op::FloatUnary(FloatUnaryOp::Sqrt))
}

struct Translator<'a, 'b> {
    builder: &'a mut FunctionBuilder<'b>,
    addresses: &'a Addresses,
    constants: &'a dyn Fn(&Op) -> Option<u64>,
    function: &'a Function,
    uses: SecondaryMap<Value, u32>,
    blocks: SecondaryMap<Block, Option<ir::Block>>,
    /// Constants are not here: they are made afresh at each use.
    values: SecondaryMap<Value, Option<ir::Value>>,
    sites: Vec<CodeSite>,
    /// Of the instruction being translated, and whether its block is cold.
    origin: Origin,
    cold: bool,
    faults: FxHashMap<checks::FaultSite, ir::Block>,
    /// Holds the arguments of built-ins that take any number.
    argument_area: Option<ir::StackSlot>,
}

impl Translator<'_, '_> {
    fn body(&mut self, cfg: &Cfg, whole: bool) {
        let function = self.function;
        for &block in cfg.order() {
            self.cold = function.blocks[block].cold && block != function.entry();
            let target = self.new_block();
            self.blocks[block] = Some(target);
            for &parameter in &function.blocks[block].parameters {
                let ty = machine_type(function.class(parameter));
                self.values[parameter] = Some(self.builder.append_block_param(target, ty));
            }
        }
        for &block in cfg.order() {
            let data = &function.blocks[block];
            self.cold = data.cold && block != function.entry();
            self.builder.switch_to_block(self.block(block));
            if whole && block == function.entry() {
                self.check_stack_on_entry(cfg);
            }
            let precedes_loop = matches!(&data.terminator, Terminator::Jump(edge) if cfg.is_loop_header(edge.target));
            for inst in data.insts.iter().map(|&inst| &function.insts[inst]).filter(|inst| !inst.op.is_constant()) {
                self.origin = inst.origin;
                self.mark(SiteKind::Plain);
                self.instruction(inst);
                if precedes_loop && is_slow(&inst.op) {
                    self.anchor(inst.results[0]);
                }
            }
            self.origin = data.terminator_origin;
            self.mark(SiteKind::Plain);
            self.terminator(&data.terminator);
        }
        self.builder.seal_all_blocks();
    }

    fn instruction(&mut self, inst: &InstData) {
        let x = &inst.arguments;
        let result = match inst.op {
            Op::Int(op) => self.narrow(op, inst).unwrap_or_else(|| self.int(op, x[0], x[1])),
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
            Op::Select => {
                let (truth, a, b) = (self.truth(x[0]), self.value(x[1]), self.value(x[2]));
                self.builder.ins().select(truth, a, b)
            }
            Op::IntToFloat | Op::FloatToInt | Op::FloatToBits | Op::BitsToFloat => self.convert(&inst.op, x[0]),
            Op::Guard(condition, fault) => return self.guard(condition, fault, x[0], x[1]),
            Op::Index => self.index(x[0], x[1]),
            Op::Poll => return self.poll(),
            Op::Offset { stride } => self.offset(x[0], x[1], stride),
            Op::Load(access) => self.load(access, x[0]),
            Op::Store(access) => return self.store(access, x[0], x[1]),
            Op::New { size, ref fields } => self.new_object(size, fields, x),
            Op::LoadGlobal(global) => self.load_global(global, self.function.class(inst.results[0])),
            Op::StoreGlobal(global) => return self.store_global(global, x[0]),
            Op::Grow(shape) => return self.grow(x[0], shape),
            Op::Reserve(shape) => return self.reserve(x[0], shape, x[1]),
            Op::IsView { .. } => self.is_view(x[0]),
            Op::Call(_) | Op::CallClosure => return self.call(inst),
            Op::Builtin(builtin) => return self.call_builtin(builtin, inst),
            Op::Word(_) | Op::Float(_) | Op::Text(_) | Op::Closure(_) => unreachable!("constants are made at each use"),
            Op::Item(_) | Op::Push(_) | Op::Byte => unreachable!("the optimiser expands list and string access"),
        };
        self.values[inst.results[0]] = Some(result);
    }

    /// Has a value computed here. Cranelift computes it where it is first needed, and if a constant is among its
    /// operands, lifts it out of the innermost loop only.
    fn anchor(&mut self, value: Value) {
        let slot = self.builder.create_sized_stack_slot(StackSlotData::new(StackSlotKind::ExplicitSlot, WORD, 3));
        let value = self.value(value);
        self.builder.ins().stack_store(I64, value, slot, 0);
    }

    fn terminator(&mut self, terminator: &Terminator) {
        match terminator {
            Terminator::Jump(edge) => self.jump(edge),
            Terminator::Branch(truth, [yes, no]) => {
                let (truth, (yes, yes_values), (no, no_values)) = (self.truth(*truth), self.edge(yes), self.edge(no));
                self.builder.ins().brif(truth, yes, &yes_values, no, &no_values);
            }
            Terminator::Switch(selector, edges) if edges.len() <= CHAINED_EDGES => self.chain(*selector, edges),
            Terminator::Switch(selector, edges) => self.jump_table(*selector, edges),
            Terminator::Return(values) => {
                let values = self.all(values);
                self.builder.ins().return_(&values);
            }
            Terminator::Unreachable => {
                self.service(services::plain::<Unreachable>(), &[], None);
                self.end_path();
            }
        }
    }

    fn jump(&mut self, edge: &Edge) {
        let (target, values) = self.edge(edge);
        self.builder.ins().jump(target, &values);
    }

    fn chain(&mut self, selector: Value, edges: &[Edge]) {
        let Some((last, others)) = edges.split_last() else { return self.end_path() };
        for (edge, position) in others.iter().zip(0i64..) {
            let (selector, (target, values), next) = (self.value(selector), self.edge(edge), self.new_block());
            let matches = self.builder.ins().icmp_imm_s(IntCC::Equal, selector, position);
            self.builder.ins().brif(matches, target, &values, next, &[]);
            self.builder.switch_to_block(next);
        }
        self.jump(last);
    }

    fn jump_table(&mut self, selector: Value, edges: &[Edge]) {
        let mut position = self.value(selector);
        if !counterpoint_ir::ssa::Storage::U32.range().covers(self.function.values[selector].range) {
            let last = self.word(edges.len() as u64 - 1);
            position = self.builder.ins().umin(position, last);
        }
        let position = self.builder.ins().ireduce(I32, position);
        let mut calls = Vec::new();
        for edge in edges {
            let (target, values) = self.edge(edge);
            calls.push(self.builder.func.dfg.block_call(target, &values));
        }
        let last = calls.len() - 1;
        let table = self.builder.create_jump_table(JumpTableData::new(calls[last], &calls[..last]));
        self.builder.ins().br_table(position, table);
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

    /// A block that is as cold as the current one.
    fn new_block(&mut self) -> ir::Block {
        if self.cold { self.cold_block() } else { self.builder.create_block() }
    }

    fn cold_block(&mut self) -> ir::Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        block
    }

    fn edge(&mut self, edge: &Edge) -> (ir::Block, Arguments) {
        (self.block(edge.target), edge.arguments.iter().map(|&value| self.value(value).into()).collect())
    }

    fn value(&mut self, value: Value) -> ir::Value {
        if let Some(known) = self.values[value] {
            return known;
        }
        let bits = self.function.definition(value).and_then(|inst| (self.constants)(&inst.op));
        let bits = bits.expect("a definition comes before its uses");
        // Equal constants become one, which would take its first location wherever it is used.
        let location = self.builder.srcloc();
        self.builder.set_srcloc(SourceLoc::default());
        let constant = match self.function.class(value) {
            Class::Float => self.builder.ins().f64const(Ieee64::with_bits(bits)),
            _ => self.word(bits),
        };
        self.builder.set_srcloc(location);
        constant
    }

    fn all(&mut self, values: &[Value]) -> SmallVec<[ir::Value; 8]> {
        values.iter().map(|&value| self.value(value)).collect()
    }

    fn word(&mut self, bits: u64) -> ir::Value {
        self.builder.ins().iconst(I64, bits.cast_signed())
    }
}
