//! The baseline compiler: a template JIT that turns each bytecode instruction into a few machine instructions.
//!
//! It does no analysis, so it is about a hundred times as quick as the optimiser. A template covers only the usual case
//! of its instruction. Anything else, and every error, is handed to the interpreter for that one instruction, so what an
//! instruction means is still written once. The code counts blocks as the bytecode does, and can be placed anywhere.
//!
//! The templates are the same for every processor. `Control`, `EntryPoints` and `CardBias` are registers that hold the same
//! throughout, as does `Frame` between calls.

mod arithmetic;
mod builtins;
mod control;
mod memory;
mod templates;

use counterpoint_ir::ssa::Storage;
use counterpoint_runtime::bytecode::{FrameSlot, Instruction, Operand, Routine};
use counterpoint_runtime::vm::{Addresses, BASELINE_MARK, Control, baseline_step};

use crate::assembler::Register::{self, Argument};
use crate::assembler::{Address, Assembler, Encode, Label, Source, at};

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
    code.load(Register::Frame, Argument(1).into());
    code.load(Register::Control, constant(addresses.control));
    code.load(Register::EntryPoints, constant(addresses.baseline_entry_points));
    code.load(Register::CardBias, constant(addresses.card_bias));
    code.finish_stub(slot(FrameSlot(0)));
    code.finish()
}

fn slot(slot: FrameSlot) -> Address {
    at(Register::Frame, slot.0 * size_of::<u64>() as u32)
}

fn control(offset: usize) -> Address {
    at(Register::Control, offset as u32)
}

fn constant(word: usize) -> Source {
    Source::Constant(word as i64)
}

fn source<R>(operand: Operand) -> Source<R> {
    match operand {
        Operand::Slot(from) => slot(from).into(),
        Operand::Bits(bits) => Source::Constant(bits.cast_signed()),
    }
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
        self.code.load(register, slot(from).into());
    }

    fn store(&mut self, to: FrameSlot, register: Register) {
        self.code.write(Storage::I64, slot(to), register.into());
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
        self.code.load(Argument(2), constant(self.instruction_address()));
        self.code.call(self.step);
    }

    /// Jumps to a function of the machine with the control block, the frame, and the third argument as it stands.
    fn tail_call_machine(&mut self, function: *const ()) {
        self.code.load(Argument(0), Register::Control.into());
        self.code.load(Argument(1), Register::Frame.into());
        self.code.jump_to(constant(function.addr()));
    }

    fn out_of_line(&mut self) {
        let alarm = self.code.new_label();
        for (position, label) in std::mem::take(&mut self.slow_paths) {
            self.position = position;
            self.code.bind(label);
            if matches!(self.instructions[position], Instruction::Tick { .. }) {
                self.code.load(Argument(2), constant(self.instruction_address()));
                self.code.call(alarm);
                self.code.jump_to(Register::Result.into());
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
        let instruction = constant(self.instruction_address() + BASELINE_MARK);
        self.code.write(Storage::I64, control(Control::INSTRUCTION), instruction);
        self.code.write(Storage::I64, control(Control::FRAME), Register::Frame.into());
    }
}
