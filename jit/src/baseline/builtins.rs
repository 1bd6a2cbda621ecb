//! The template of a call of a built-in, which goes straight to the service that optimised code uses.

use counterpoint_ir::builtin::{REGISTER_FLOATS, REGISTER_WORDS};
use counterpoint_ir::ssa::Class;
use counterpoint_runtime::bytecode::{BuiltinCall, FrameSlot};

use super::assembler::{R8, R9, RAX, RCX, RDI, RDX, RSI, RSP, Register, XMM0, at, emit};
use super::{CONTROL, Compiler};
use crate::services;

const WORDS: [Register; REGISTER_WORDS] = [RSI, RDX, RCX, R8, R9];
const FLOATS: [Register; REGISTER_FLOATS] = [XMM0, XMM0 + 1];
const STACK_ALIGNMENT: usize = 16;

impl Compiler<'_> {
    pub(super) fn builtin(&mut self, to: FrameSlot, BuiltinCall { builtin, arguments }: &BuiltinCall) {
        self.publish_position();
        let mut stack_bytes = 0;
        if let Some(classes) = builtin.registers() {
            let of_class = |wanted| arguments.iter().zip(classes).filter(move |&(_, &class)| class == wanted);
            of_class(Class::Float).zip(FLOATS).for_each(|((&float, _), register)| self.load_float(register, float));
            of_class(Class::Word).zip(WORDS).for_each(|((&word, _), register)| self.load_operand(register, word));
        } else {
            stack_bytes = (arguments.len() * size_of::<u64>()).next_multiple_of(STACK_ALIGNMENT) as i32;
            emit!(self.code; subq_mi_sxl RSP, stack_bytes);
            for (&argument, offset) in arguments.iter().zip((0..).step_by(size_of::<u64>())) {
                self.load_operand(RAX, argument);
                emit!(self.code; movq_mr at(RSP, offset), RAX);
            }
            emit!(self.code; movq_rm WORDS[0], RSP);
            self.code.constant(WORDS[1], arguments.len() as i64);
        }
        emit!(self.code; movq_rm RDI, CONTROL);
        self.code.constant(RAX, services::builtin(*builtin).address as i64);
        emit!(self.code; callq_m RAX);
        if stack_bytes != 0 {
            emit!(self.code; addq_mi_sxl RSP, stack_bytes);
        }
        // A service gives even a float in this register too.
        self.store(to, RAX);
    }
}
