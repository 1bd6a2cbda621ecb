//! Computes in 32 bits where only those are wanted, as in a hash or a checksum.
//!
//! ```text
//! and (or (shr x, 7), (shl x, 25)), 0xffffffff    →    rotr.i32 x, 7
//! ```
//!
//! The low half of a sum, a product or a bitwise operation depends only on the low halves of its operands. So the mask
//! goes, and a rotation is one instruction. The wide instructions that this replaces are left unused.

use counterpoint_ir::ssa::{InstData, IntOp, Op, Storage, Value};
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{self, InstBuilder};

use super::Translator;
use super::arithmetic::is_beside_power_of_two;

const LOW_HALF: i64 = u32::MAX as i64;
const MAX_DEPTH: u32 = 12;

impl Translator<'_, '_> {
    /// The result of an operation, if it fits in 32 bits and is better computed so.
    pub(super) fn narrow(&mut self, op: IntOp, inst: &InstData) -> Option<ir::Value> {
        let (a, b) = (inst.arguments[0], inst.arguments[1]);
        let narrow = match op {
            IntOp::And if self.function.constant_word(b) == Some(LOW_HALF) => self.low_half(a, MAX_DEPTH),
            IntOp::Xor if self.fits(a) && self.fits(b) && self.function.constant(b).is_none() => {
                self.narrow_operation(op, a, b, MAX_DEPTH)?
            }
            IntOp::Or if self.fits(inst.results[0]) => self.narrow_operation(op, a, b, MAX_DEPTH)?,
            _ => return None,
        };
        Some(self.builder.ins().uextend(I64, narrow))
    }

    fn fits(&self, value: Value) -> bool {
        Storage::U32.range().covers(self.range(value))
    }

    /// A value with other uses is computed wide for those, and is not computed again.
    fn low_half(&mut self, value: Value, depth: u32) -> ir::Value {
        if let Some(word) = self.function.constant_word(value) {
            return self.builder.ins().iconst(I32, word & LOW_HALF);
        }
        if let Some(&InstData { op: Op::Int(op), ref arguments, .. }) = self.function.definition(value)
            && depth > 0
            && self.uses[value] == 1
            && let Some(narrow) = self.narrow_operation(op, arguments[0], arguments[1], depth - 1)
        {
            return narrow;
        }
        let wide = self.value(value);
        self.builder.ins().ireduce(I32, wide)
    }

    fn narrow_operation(&mut self, op: IntOp, a: Value, b: Value, depth: u32) -> Option<ir::Value> {
        if let (IntOp::Or | IntOp::Xor | IntOp::Add, Some((word, count))) = (op, self.rotation(a, b, u32::BITS)) {
            let word = self.low_half(word, 0);
            return Some(self.builder.ins().rotl_imm_u(word, count));
        }
        if op == IntOp::RotateLeft32 {
            let bits = self.low_half(a, depth);
            return Some(self.rotate(bits, b));
        }
        if op == IntOp::And && self.function.constant_word(b) == Some(LOW_HALF) {
            return Some(self.low_half(a, depth));
        }
        if op == IntOp::Xor && self.function.constant_word(b).is_some_and(|word| word & LOW_HALF == LOW_HALF) {
            let bits = self.low_half(a, depth);
            return Some(self.builder.ins().bnot(bits));
        }
        if let (IntOp::Mul, Some(factor)) = (op, self.function.constant_word(b))
            && is_beside_power_of_two(factor)
        {
            let bits = self.low_half(a, depth);
            return Some(self.multiply(bits, factor));
        }
        let is_short_shift = self.function.constant_word(b).is_some_and(|count| (0..32).contains(&count));
        let op = match op {
            IntOp::Add | IntOp::Sub | IntOp::Mul | IntOp::And | IntOp::Or | IntOp::Xor => op,
            IntOp::Shl if is_short_shift => op,
            IntOp::Shr | IntOp::UnsignedShr if is_short_shift && self.fits(a) => IntOp::UnsignedShr,
            _ => return None,
        };
        let (a, b) = (self.low_half(a, depth), self.low_half(b, depth));
        Some(self.plain_int(op, a, b))
    }
}
