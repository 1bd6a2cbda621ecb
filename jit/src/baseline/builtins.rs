//! The template of a call of a built-in, which goes straight to the service that optimised code uses.

use counterpoint_ir::ssa::{Class, Storage};
use counterpoint_runtime::bytecode::{BuiltinCall, FrameSlot};

use super::{Compiler, constant, source};
use crate::assembler::Register::{Argument, Control, Result, Stack};
use crate::assembler::{Address, Encode, FloatRegister, at};
use crate::services;

const STACK_ALIGNMENT: usize = 16;

impl Compiler<'_> {
    pub(super) fn builtin(&mut self, to: FrameSlot, BuiltinCall { builtin, arguments }: &BuiltinCall) {
        self.publish_position();
        let mut stack_bytes = 0;
        if let Some(classes) = builtin.registers() {
            let of_class = |wanted| arguments.iter().zip(classes).filter(move |&(_, &class)| class == wanted);
            for ((&float, _), position) in of_class(Class::Float).zip(0..) {
                self.code.load_float(FloatRegister(position), source(float));
            }
            for ((&word, _), position) in of_class(Class::Word).zip(1..) {
                self.code.load(Argument(position), source(word));
            }
        } else {
            stack_bytes = (arguments.len() * size_of::<u64>()).next_multiple_of(STACK_ALIGNMENT) as i32;
            self.move_stack(-stack_bytes);
            for (&argument, offset) in arguments.iter().zip((0..).step_by(size_of::<u64>())) {
                self.code.write(Storage::I64, at(Stack, offset), source(argument));
            }
            self.code.load_address(Argument(1), at(Stack, 0));
            self.code.load(Argument(2), constant(arguments.len()));
        }
        self.code.load(Argument(0), Control.into());
        self.code.call_c(services::builtin(*builtin).address);
        self.move_stack(stack_bytes);
        // A service gives even a float in this register too.
        self.store(to, Result);
    }

    fn move_stack(&mut self, offset: i32) {
        if offset != 0 {
            self.code.load_address(Stack, Address { base: Stack, offset });
        }
    }
}
