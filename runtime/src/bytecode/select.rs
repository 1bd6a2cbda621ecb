//! Chooses the bytecode for each IR instruction, or for two neighbours at once.
//!
//! Only neighbours are fused: nothing runs between them, so the operands of the first are still in their slots.

use counterpoint_ir::abi;
use counterpoint_ir::builtin::Builtin;
use counterpoint_ir::ssa::{Access, Class, Condition, Fault, FloatOp, InstData, IntOp, Op, Storage, Value};

use super::assembler::Assembler;
use super::instruction::{BuiltinCall, Table, Test};
use super::{Field, FrameSlot, Instruction as I, Operand};
use crate::heap::SizeClass;

impl Assembler<'_> {
    pub(super) fn straight_line(&mut self, mut steps: &[&InstData]) {
        while let [first, rest @ ..] = steps {
            self.origin = first.origin;
            if let Some(fused) = rest.first().and_then(|second| self.pair(first, second)) {
                self.emit(fused);
                steps = &rest[1..];
            } else {
                self.single(first);
                steps = rest;
            }
        }
    }

    /// Whether `value` is the result of `inst`, and has just one use.
    pub(super) fn feeds_only(&self, inst: &InstData, value: Value) -> bool {
        inst.results[..] == [value] && self.frame.uses[value] == 1
    }

    pub(super) fn constant_last(&self, condition: Condition, operands: &[Value]) -> (Condition, Value, Value) {
        match self.constant(operands[0]) {
            Some(_) => (condition.swapped(), operands[1], operands[0]),
            None => (condition, operands[0], operands[1]),
        }
    }

    /// The operands of a commutative operation, a constant last.
    fn commuted(&self, operands: &[Value]) -> (Value, Value) {
        let (_, a, b) = self.constant_last(Condition::Eq, operands);
        (a, b)
    }

    /// Where the first result goes: to scratch, if there is none.
    fn result(&mut self, inst: &InstData) -> FrameSlot {
        match inst.results.first() {
            Some(&value) => self.slot(value),
            None => FrameSlot(self.frame.size),
        }
    }

    fn pair(&mut self, first: &InstData, second: &InstData) -> Option<I> {
        let (x, y, to) = (&first.arguments, &second.arguments, self.result(second));
        if first.op == Op::Guard(Condition::Ne, Fault::DivisionByZero) {
            if self.constant(x[1]) != Some(0) || y.get(1) != Some(&x[0]) {
                return None;
            }
            return match second.op {
                Op::Int(op @ (IntOp::Div | IntOp::Rem | IntOp::Mod)) => Some(self.int(op, to, y)),
                Op::FloatBinary(FloatOp::Div) => Some(I::FloatDiv { to, a: self.slot(y[0]), b: self.slot(y[1]) }),
                _ => None,
            };
        }
        let fed = y.iter().position(|&value| self.feeds_only(first, value))?;
        Some(match (&first.op, &second.op, fed) {
            (Op::Int(IntOp::Mul), Op::Int(IntOp::Add), _) => {
                let ((a, b), c) = (self.commuted(x), y[1 - fed]);
                match (self.constant(b), self.constant(c).map(i32::try_from)) {
                    (Some(k), Some(Ok(addend))) => I::MulKAddK { to, a: self.slot(a), addend, k },
                    (Some(k), _) => I::MulKAdd { to, a: self.slot(a), c: self.slot(c), k },
                    (None, _) => I::MulAdd { to, a: self.slot(a), b: self.slot(b), c: self.slot(c) },
                }
            }
            (Op::FloatBinary(FloatOp::Mul), Op::FloatBinary(FloatOp::Add), _) => {
                I::FloatMulAdd { to, a: self.slot(x[0]), b: self.slot(x[1]), c: self.slot(y[1 - fed]) }
            }
            (Op::FloatBinary(FloatOp::Mul), Op::FloatBinary(FloatOp::Sub), 1) => {
                I::FloatMulSub { to, a: self.slot(x[0]), b: self.slot(x[1]), c: self.slot(y[0]) }
            }
            (Op::Item(shape), &Op::Load(Access { storage, offset, .. }), 0) => {
                let (list, index, stride) = (self.slot(x[0]), self.slot(x[1]), shape.stride);
                match storage {
                    Storage::U8 => I::ItemLoadByte { to, list, index, stride, offset },
                    _ if storage.size() == 8 => I::ItemLoadWord { to, list, index, stride, offset },
                    _ => I::ItemLoad { storage, to, list, index, stride, offset },
                }
            }
            (Op::Item(shape), &Op::Store(Access { storage, offset, .. }), 0) => {
                let (list, index, a, stride) = (self.slot(x[0]), self.slot(x[1]), self.slot(y[1]), shape.stride);
                match storage {
                    Storage::I64 | Storage::F64 => I::ItemStoreWord { list, index, stride, offset, a },
                    _ => I::ItemStore { storage, list, index, stride, offset, a },
                }
            }
            (&Op::Push(shape), &Op::Store(Access { storage, offset: 0, .. }), 0) => {
                I::PushStore { storage, list: self.slot(x[0]), a: self.slot(y[1]), shape }
            }
            _ => return None,
        })
    }

    fn single(&mut self, inst: &InstData) {
        let (x, to) = (&inst.arguments, self.result(inst));
        let instruction = match inst.op {
            Op::Word(_) | Op::Float(_) | Op::Text(_) | Op::Closure(_) => unreachable!("constants emit no code"),
            Op::Int(op) => self.int(op, to, x),
            Op::FloatBinary(op) => self.float(op, to, x),
            Op::FloatUnary(op) => I::FloatUnary { op, to, a: self.slot(x[0]) },
            Op::Compare(condition) => self.compare(condition, to, x),
            Op::Select => I::Select { to, truth: self.slot(x[0]), a: self.slot(x[1]), b: self.slot(x[2]) },
            Op::IntToFloat => I::IntToFloat { to, a: self.slot(x[0]) },
            Op::FloatToInt => I::FloatToInt { to, a: self.slot(x[0]) },
            Op::FloatToBits | Op::BitsToFloat => return self.copy(to, self.operand(x[0])),
            Op::Guard(condition, fault) => self.guard(condition, fault, x),
            Op::Index => I::Index { to, index: self.slot(x[0]), count: self.slot(x[1]) },
            Op::Poll => I::Poll,
            Op::Offset { stride } => I::MulKAdd { to, a: self.slot(x[1]), c: self.slot(x[0]), k: stride.into() },
            Op::Load(Access { storage, offset, .. }) => match storage {
                Storage::U8 => I::LoadByte { to, base: self.slot(x[0]), offset },
                _ if storage.size() == 8 => I::LoadWord { to, base: self.slot(x[0]), offset },
                _ => I::Load { storage, to, base: self.slot(x[0]), offset },
            },
            Op::Store(Access { storage, offset, .. }) => match storage {
                Storage::I64 | Storage::F64 => I::StoreWord { base: self.slot(x[0]), offset, a: self.slot(x[1]) },
                _ => I::Store { storage, base: self.slot(x[0]), offset, a: self.slot(x[1]) },
            },
            Op::New { size, ref fields } => self.new_object(to, size, fields, x),
            Op::LoadGlobal(global) => I::LoadGlobal { to, global: self.environment.global(global) },
            Op::StoreGlobal(global) => I::StoreGlobal { a: self.slot(x[0]), global: self.environment.global(global) },
            Op::Item(shape) => I::Item { to, list: self.slot(x[0]), index: self.slot(x[1]), stride: shape.stride },
            Op::Push(shape) => I::Push { to, list: self.slot(x[0]), shape },
            Op::Byte => I::Byte { to, text: self.slot(x[0]), index: self.slot(x[1]) },
            Op::Grow(shape) => I::Grow { list: self.slot(x[0]), shape },
            Op::Vector(..) | Op::Reserve(_) => unreachable!("only optimised code has vectors, or reserves room"),
            Op::IsView { .. } => I::AndK { to, a: self.slot(x[0]), k: abi::VIEW_BIT },
            Op::Call(_) | Op::CallClosure => return self.call(inst, to),
            Op::Builtin(Builtin::Attempt) => I::Attempt { link: self.link(to), a: self.slot(x[0]) },
            Op::Builtin(builtin) => {
                let arguments = x.iter().map(|&value| self.operand(value)).collect();
                I::Builtin {
                    to,
                    call: Table::new(vec![BuiltinCall { builtin, arguments }], &mut self.output.tables.calls),
                }
            }
        };
        self.emit(instruction);
    }

    fn int(&mut self, op: IntOp, to: FrameSlot, operands: &[Value]) -> I {
        let (a, b) = match op {
            IntOp::Add | IntOp::Mul | IntOp::And | IntOp::Xor => self.commuted(operands),
            _ => (operands[0], operands[1]),
        };
        let a = self.slot(a);
        let is_power = |k: i64| k > 0 && k.count_ones() == 1;
        match (op, self.constant(b)) {
            (IntOp::Add, Some(k)) => I::AddK { to, a, k },
            (IntOp::Sub, Some(k)) => I::AddK { to, a, k: k.wrapping_neg() },
            (IntOp::Mul, Some(k)) => I::MulK { to, a, k },
            (IntOp::And, Some(k)) => I::AndK { to, a, k },
            (IntOp::Xor, Some(k)) => I::XorK { to, a, k },
            (IntOp::Shl, Some(k)) => I::ShlK { to, a, k: k as u32 },
            (IntOp::Shr, Some(k)) => I::ShrK { to, a, k: k as u32 },
            (IntOp::UnsignedShr, Some(k)) => I::UnsignedShrK { to, a, k: k as u32 },
            (IntOp::Div, Some(k)) if is_power(k) => I::DivPowerK { to, a, k: k.ilog2() },
            (IntOp::Mod, Some(k)) if is_power(k) => I::AndK { to, a, k: k - 1 },
            (IntOp::Div, Some(k @ 1..)) => I::DivK { to, a, k },
            (IntOp::Rem, Some(k @ 1..)) => I::RemK { to, a, k },
            (IntOp::Mod, Some(k @ 1..)) => I::ModK { to, a, k },
            (IntOp::Add, _) => I::Add { to, a, b: self.slot(b) },
            (IntOp::Sub, _) => I::Sub { to, a, b: self.slot(b) },
            (IntOp::Mul, _) => I::Mul { to, a, b: self.slot(b) },
            (IntOp::And, _) => I::And { to, a, b: self.slot(b) },
            (IntOp::Or, _) => I::Or { to, a, b: self.slot(b) },
            (IntOp::Xor, _) => I::Xor { to, a, b: self.slot(b) },
            (IntOp::Div, _) => I::Div { to, a, b: self.slot(b) },
            (IntOp::Rem, _) => I::Rem { to, a, b: self.slot(b) },
            (IntOp::Mod, _) => I::Mod { to, a, b: self.slot(b) },
            _ => I::Int { op, to, a, b: self.slot(b) },
        }
    }

    fn float(&mut self, op: FloatOp, to: FrameSlot, operands: &[Value]) -> I {
        let (a, b) = match op {
            FloatOp::Add | FloatOp::Mul => self.commuted(operands),
            _ => (operands[0], operands[1]),
        };
        let a = self.slot(a);
        match (op, self.float_constant(b).filter(|k| !k.is_nan())) {
            (FloatOp::Add, Some(k)) => I::FloatAddK { to, a, k },
            (FloatOp::Sub, Some(k)) => I::FloatAddK { to, a, k: -k },
            (FloatOp::Mul, Some(k)) => I::FloatMulK { to, a, k },
            (FloatOp::Div, Some(k)) => I::FloatDivK { to, a, k },
            (FloatOp::Add, _) => I::FloatAdd { to, a, b: self.slot(b) },
            (FloatOp::Sub, _) => I::FloatSub { to, a, b: self.slot(b) },
            (FloatOp::Mul, _) => I::FloatMul { to, a, b: self.slot(b) },
            _ => I::Float { op, to, a, b: self.slot(b) },
        }
    }

    fn compare(&mut self, condition: Condition, to: FrameSlot, operands: &[Value]) -> I {
        let (condition, a, b) = self.constant_last(condition, operands);
        let (class, a) = (self.function.class(a), self.slot(a));
        match (class, self.constant(b)) {
            (Class::Float, _) => I::FloatCompare { test: Test::of_floats(condition), to, a, b: self.slot(b) },
            (_, Some(k)) => I::CompareK { test: Test::of_words(condition), to, a, k },
            (_, None) => I::Compare { test: Test::of_words(condition), to, a, b: self.slot(b) },
        }
    }

    /// The operands stay in order, since the fault may report them.
    fn guard(&mut self, condition: Condition, fault: Fault, operands: &[Value]) -> I {
        let (a, b) = (self.slot(operands[0]), operands[1]);
        match (self.function.class(b), self.constant(b)) {
            (Class::Float, _) => I::FloatGuard { test: Test::of_floats(condition), fault, a, b: self.slot(b) },
            (_, Some(k)) if condition == Condition::Ne => I::GuardNotK { fault, a, k },
            (_, Some(k)) => I::GuardK { test: Test::of_words(condition), fault, a, k },
            (_, None) => I::Guard { test: Test::of_words(condition), fault, a, b: self.slot(b) },
        }
    }

    fn new_object(&mut self, to: FrameSlot, size: u32, accesses: &[Access], values: &[Value]) -> I {
        let scanned = accesses.iter().any(|access| access.storage == Storage::Ref);
        let fields = accesses.iter().zip(values);
        let fields = fields.map(|(&Access { offset, storage, .. }, &value)| Field {
            offset,
            storage,
            value: self.operand(value),
        });
        let fields = Table::new(fields.collect(), &mut self.output.tables.fields);
        match SizeClass::of(size as usize, scanned) {
            Some(class) => I::New { class, to, fields },
            None => I::NewLarge { scanned, to, size, fields },
        }
    }

    fn call(&mut self, inst: &InstData, to: FrameSlot) {
        let mut carried = [FrameSlot(0); 2];
        for (position, &argument) in inst.arguments.iter().enumerate() {
            let (outgoing, operand) = (self.outgoing(position), self.operand(argument));
            match (carried.get_mut(position), operand) {
                (Some(carried), Operand::Slot(slot)) => *carried = slot,
                (carried, _) => {
                    self.copy(outgoing, operand);
                    carried.into_iter().for_each(|carried| *carried = outgoing);
                }
            }
        }
        let ([a, b], link) = (carried, self.link(to));
        self.emit(match inst.op {
            Op::Call(callee) => I::Call { link, callee, a, b },
            _ => I::CallClosure { link, a, b },
        });
        for (position, &result) in inst.results.iter().enumerate().skip(1) {
            let (to, from) = (self.slot(result), self.outgoing(position));
            self.copy(to, Operand::Slot(from));
        }
    }
}
