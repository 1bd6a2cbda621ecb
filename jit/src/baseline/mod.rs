//! The baseline compiler: a template JIT that turns each bytecode instruction into a few of x86-64.
//!
//! It does no analysis, so it is about a hundred times as quick as the optimiser. A template covers only the usual case
//! of its instruction. Anything else, and every error, is handed to the interpreter for that one instruction, so what an
//! instruction means is still written once. The code counts blocks as the bytecode does, and can be placed anywhere.

mod arithmetic;
mod assembler;
mod builtins;
mod control;
mod memory;
mod templates;

use counterpoint_runtime::bytecode::{FrameSlot, Instruction, Routine};
use counterpoint_runtime::vm::{Addresses, BASELINE_MARK, Control, baseline_step};

use self::assembler::{Address, Assembler, Label, RAX, RDI, RDX, RSI, Register, at, emit};

/// These four registers hold the same throughout baseline code, but for `FRAME`, which a call moves on.
const FRAME: Register = assembler::RBX;
const CONTROL: Register = assembler::R12;
const ENTRY_POINTS: Register = assembler::R13;
const CARD_BIAS: Register = assembler::R14;

pub struct Assembled {
    pub bytes: Vec<u8>,
    /// Where the code of each instruction begins.
    pub offsets: Box<[u32]>,
}

/// With `sampled`, the code keeps the control block up to date for a profiler.
pub fn compile(routine: &Routine, addresses: &Addresses, sampled: bool) -> Assembled {
    let instructions = routine.instructions();
    let mut code = Assembler::new(instructions.len());
    let step = code.new_label();
    let mut compiler = Compiler { code, addresses, instructions, position: 0, step, slow_paths: Vec::new() };
    for (position, instruction) in instructions.iter().enumerate() {
        compiler.position = position;
        compiler.code.bind(Label(position));
        // A jump is left bare, since those of a `Switch` must all be of one size.
        if sampled && !matches!(instruction, Instruction::Jump { .. }) {
            compiler.publish_position();
        }
        compiler.instruction(instruction);
    }
    compiler.out_of_line();
    let offsets = (0..instructions.len()).map(|position| compiler.code.offset_of(Label(position))).collect();
    Assembled { bytes: compiler.code.finish(), offsets }
}

/// The code through which Rust enters baseline code: a [`Stub`](counterpoint_runtime::vm::Stub).
pub fn entry_stub(addresses: &Addresses) -> Vec<u8> {
    let mut code = Assembler::new(0);
    emit!(code; movq_rm FRAME, RSI);
    code.constant(CONTROL, addresses.control as i64);
    code.constant(ENTRY_POINTS, addresses.baseline_entry_points as i64);
    code.constant(CARD_BIAS, addresses.card_bias as i64);
    // This call leaves the stack aligned for further calls, as baseline code expects.
    emit!(code; callq_m RDI);
    emit!(code; movq_mr slot(FrameSlot(0)), RAX);
    code.ret();
    code.finish()
}

fn slot(slot: FrameSlot) -> Address {
    at(FRAME, slot.0 * size_of::<u64>() as u32)
}

fn control(offset: usize) -> Address {
    at(CONTROL, offset as u32)
}

struct Compiler<'a> {
    code: Assembler,
    addresses: &'a Addresses,
    instructions: &'a [Instruction],
    /// Of the instruction being compiled. The first labels are those of the instructions.
    position: usize,
    /// The shared code that calls the interpreter.
    step: Label,
    /// The instructions that have a slow path, by position.
    slow_paths: Vec<(usize, Label)>,
}

impl Compiler<'_> {
    fn load(&mut self, register: Register, from: FrameSlot) {
        emit!(self.code; movq_rm register, slot(from));
    }

    fn store(&mut self, to: FrameSlot, register: Register) {
        emit!(self.code; movq_mr slot(to), register);
    }

    fn instruction_address(&self) -> usize {
        (&raw const self.instructions[self.position]).addr()
    }

    /// Where to jump to have the interpreter run this instruction. The template must not have changed any slot yet.
    fn slow_path(&mut self) -> Label {
        match self.slow_paths.last() {
            Some(&(position, label)) if position == self.position => label,
            _ => self.slow_paths.push_mut((self.position, self.code.new_label())).1,
        }
    }

    /// Has the interpreter run this instruction.
    fn interpret(&mut self) {
        self.code.constant(RDX, self.instruction_address() as i64);
        self.code.call(self.step);
    }

    /// Jumps to a function of the machine with the control block, the frame, and what is in `RDX`.
    fn tail_call_machine(&mut self, function: *const ()) {
        emit!(self.code; movq_rm RDI, CONTROL);
        emit!(self.code; movq_rm RSI, FRAME);
        self.code.constant(RAX, function.addr() as i64);
        emit!(self.code; jmpq_m RAX);
    }

    fn out_of_line(&mut self) {
        let alarm = self.code.new_label();
        for (position, label) in std::mem::take(&mut self.slow_paths) {
            self.position = position;
            self.code.bind(label);
            if matches!(self.instructions[position], Instruction::Tick { .. }) {
                self.code.constant(RDX, self.instruction_address() as i64);
                self.code.call(alarm);
                emit!(self.code; jmpq_m RAX);
            } else {
                self.interpret();
                self.code.jump(Label(position + 1));
            }
        }
        self.code.bind(alarm);
        self.tail_call_machine(counterpoint_runtime::vm::baseline_alarm as *const ());
        self.code.bind(self.step);
        self.tail_call_machine(baseline_step as *const ());
    }

    /// Tells the machine which instruction and frame are running.
    fn publish_position(&mut self) {
        self.code.constant(RAX, (self.instruction_address() + BASELINE_MARK) as i64);
        emit!(self.code; movq_mr control(Control::INSTRUCTION), RAX);
        emit!(self.code; movq_mr control(Control::FRAME), FRAME);
    }
}
