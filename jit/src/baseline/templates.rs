//! The template of each bytecode instruction.

use counterpoint_ir::ssa::{Condition, FloatOp, IntOp, Storage};
use counterpoint_runtime::bytecode::Instruction as I;
use counterpoint_runtime::bytecode::Operand::Slot as In;

use super::arithmetic::{float, word};
use super::{Compiler, slot};
use crate::assembler::Register::Result;
use crate::assembler::{Encode, Source};

impl Compiler<'_> {
    pub(super) fn instruction(&mut self, instruction: &I) {
        use IntOp::{Add, And, Div, Mod, Mul, Or, Rem, Shl, Shr, Sub, UnsignedShr, Xor};
        macro_rules! then {
            ($first:ident($($operand:expr),*), $second:ident($($rest:expr),*)) => {{
                self.$first($($operand),*);
                self.$second($($rest),*);
            }};
        }
        macro_rules! tested {
            ($test:ident($($operand:expr),*), |$holds:ident| $action:expr) => {{
                let $holds = self.$test($($operand),*);
                $action
            }};
        }
        match *instruction {
            I::Constant { to, k } => self.code.write(Storage::I64, slot(to), Source::Constant(k.cast_signed())),
            I::Move { to, a } => self.words(to, a, &[]),
            I::MoveTwo { to, from } => then!(words(to[0], from[0], &[]), words(to[1], from[1], &[])),
            I::Select { to, truth, a, b } => self.select(to, truth, a, b),

            I::Add { to, a, b } => self.words(to, a, &[(Add, In(b))]),
            I::Sub { to, a, b } => self.words(to, a, &[(Sub, In(b))]),
            I::Mul { to, a, b } => self.words(to, a, &[(Mul, In(b))]),
            I::MulAdd { to, a, b, c } => self.words(to, a, &[(Mul, In(b)), (Add, In(c))]),
            I::And { to, a, b } => self.words(to, a, &[(And, In(b))]),
            I::Or { to, a, b } => self.words(to, a, &[(Or, In(b))]),
            I::Xor { to, a, b } => self.words(to, a, &[(Xor, In(b))]),
            I::Div { to, a, b } => self.words(to, a, &[(Div, In(b))]),
            I::Rem { to, a, b } => self.words(to, a, &[(Rem, In(b))]),
            I::Mod { to, a, b } => self.words(to, a, &[(Mod, In(b))]),
            I::Int { op, to, a, b } => self.words(to, a, &[(op, In(b))]),
            I::AddK { to, a, k } => self.words(to, a, &[(Add, word(k))]),
            I::MulK { to, a, k } => self.words(to, a, &[(Mul, word(k))]),
            I::MulKAdd { to, a, c, k } => self.words(to, a, &[(Mul, word(k)), (Add, In(c))]),
            I::MulKAddK { to, a, addend, k } => self.words(to, a, &[(Mul, word(k)), (Add, word(addend))]),
            I::AndK { to, a, k } => self.words(to, a, &[(And, word(k))]),
            I::XorK { to, a, k } => self.words(to, a, &[(Xor, word(k))]),
            I::ShlK { to, a, k } => self.words(to, a, &[(Shl, word(k))]),
            I::ShrK { to, a, k } => self.words(to, a, &[(Shr, word(k))]),
            I::UnsignedShrK { to, a, k } => self.words(to, a, &[(UnsignedShr, word(k))]),
            I::DivPowerK { to, a, k } => self.divide_by_power(to, a, k),
            I::DivK { to, a, k } => self.words(to, a, &[(Div, word(k))]),
            I::RemK { to, a, k } => self.words(to, a, &[(Rem, word(k))]),
            I::ModK { to, a, k } => self.words(to, a, &[(Mod, word(k))]),
            I::Compare { test, to, a, b } => tested!(test_words(test, a, In(b)), |holds| self.store_truth(to, holds)),
            I::CompareK { test, to, a, k } => {
                tested!(test_words(test, a, word(k)), |holds| self.store_truth(to, holds));
            }

            I::FloatAdd { to, a, b } => self.floats(to, a, &[(FloatOp::Add, In(b))]),
            I::FloatSub { to, a, b } => self.floats(to, a, &[(FloatOp::Sub, In(b))]),
            I::FloatMul { to, a, b } => self.floats(to, a, &[(FloatOp::Mul, In(b))]),
            I::FloatMulAdd { to, a, b, c } => self.floats(to, a, &[(FloatOp::Mul, In(b)), (FloatOp::Add, In(c))]),
            I::FloatMulSub { to, a, b, c } => self.subtract_product(to, a, b, c),
            I::FloatDiv { to, a, b } => self.divide_floats(to, a, b),
            I::Float { op, to, a, b } => self.floats(to, a, &[(op, In(b))]),
            I::FloatAddK { to, a, k } => self.floats(to, a, &[(FloatOp::Add, float(k))]),
            I::FloatMulK { to, a, k } => self.floats(to, a, &[(FloatOp::Mul, float(k))]),
            I::FloatDivK { to, a, k } => self.floats(to, a, &[(FloatOp::Div, float(k))]),
            I::FloatUnary { op, to, a } => self.float_unary(op, to, a),
            I::FloatCompare { test, to, a, b } => {
                tested!(test_floats(test, a, In(b)), |holds| self.store_truth(to, holds));
            }
            I::IntToFloat { to, a } => self.int_to_float(to, a),
            I::FloatToInt { to, a } => self.float_to_int(to, a),

            I::Guard { test, a, b, .. } => tested!(test_words(test, a, In(b)), |holds| self.slow_if(holds.negated())),
            I::GuardK { test, a, k, .. } => {
                tested!(test_words(test, a, word(k)), |holds| self.slow_if(holds.negated()));
            }
            I::GuardNotK { a, k, .. } => tested!(compare(Condition::Eq, a, word(k)), |equal| self.slow_if(equal)),
            I::FloatGuard { test, a, b, .. } => {
                tested!(test_floats(test, a, In(b)), |holds| self.slow_if(holds.negated()));
            }
            I::Index { to, index, count } => self.index(to, index, count),
            I::Poll => self.poll(),

            I::LoadWord { to, base, offset } => then!(load(Result, base), read(to, Storage::I64, offset)),
            I::LoadByte { to, base, offset } => then!(load(Result, base), read(to, Storage::U8, offset)),
            I::Load { storage, to, base, offset } => then!(load(Result, base), read(to, storage, offset)),
            I::StoreWord { base, offset, a } => then!(load(Result, base), write(Storage::I64, offset, a)),
            I::Store { storage, base, offset, a } => then!(load(Result, base), write(storage, offset, a)),
            I::LoadGlobal { to, global } => then!(point_at(global), read(to, Storage::I64, 0)),
            I::StoreGlobal { a, global } => then!(point_at(global), write(Storage::I64, 0, a)),
            I::New { class, to, ref fields } => self.new_object(to, class, fields.items()),

            I::Item { to, list, index, stride } => then!(item(list, index, stride), store(to, Result)),
            I::ItemLoadWord { to, list, index, stride, offset } => {
                then!(item(list, index, stride), read(to, Storage::I64, offset));
            }
            I::ItemLoadByte { to, list, index, stride, offset } => {
                then!(item(list, index, stride), read(to, Storage::U8, offset));
            }
            I::ItemLoad { storage, to, list, index, stride, offset } => {
                then!(item(list, index, stride), read(to, storage, offset));
            }
            I::ItemStoreWord { list, index, stride, offset, a } => {
                then!(item(list, index, stride), write(Storage::I64, offset, a));
            }
            I::ItemStore { storage, list, index, stride, offset, a } => {
                then!(item(list, index, stride), write(storage, offset, a));
            }
            I::Push { to, list, shape } => then!(push(list, shape.stride), store(to, Result)),
            I::PushStore { storage, list, a, shape } => then!(push(list, shape.stride), write(storage, 0, a)),
            I::Byte { to, text, index } => self.byte(to, text, index),

            I::Jump { target } => self.code.jump(self.label_of(target)),
            I::JumpEq { a, b, target } => self.branch(Condition::Eq, a, In(b), target),
            I::JumpNe { a, b, target } => self.branch(Condition::Ne, a, In(b), target),
            I::JumpLt { a, b, target } => self.branch(Condition::Lt, a, In(b), target),
            I::JumpLe { a, b, target } => self.branch(Condition::Le, a, In(b), target),
            I::JumpIf { test, a, b, target } => {
                tested!(test_words(test, a, In(b)), |holds| self.jump_if(holds, target));
            }
            I::JumpEqK { a, target, k } => self.branch(Condition::Eq, a, word(k), target),
            I::JumpNeK { a, target, k } => self.branch(Condition::Ne, a, word(k), target),
            I::JumpLtK { a, target, k } => self.branch(Condition::Lt, a, word(k), target),
            I::JumpGtK { a, target, k } => self.branch(Condition::Gt, a, word(k), target),
            I::FloatJumpIf { test, a, b, target } => {
                tested!(test_floats(test, a, In(b)), |holds| self.jump_if(holds, target));
            }
            I::FloatJumpIfK { test, a, target, k } => {
                tested!(test_floats(test, a, float(k)), |holds| self.jump_if(holds, target));
            }
            I::StepLt { a, b, step, target } => {
                then!(words(a, a, &[(Add, word(step))]), branch(Condition::Lt, a, In(b), target));
            }
            I::StepLtK { a, step, target, k } => {
                then!(words(a, a, &[(Add, word(step))]), branch(Condition::Lt, a, word(k), target));
            }
            I::Switch { a, last } => self.switch(a, last),
            I::Count { counter } => self.count(counter),
            I::Tick { counter, .. } => self.tick(counter),

            I::Call { link, callee, a, b } => self.call(callee, link, [a, b]),
            I::CallClosure { link, a, b } => self.call_closure(link, [a, b]),
            I::Builtin { to, ref call } => self.builtin(to, &call.items()[0]),
            I::Return { a } => {
                self.load(Result, a);
                self.code.return_from_baseline();
            }
            I::NewLarge { .. } | I::Grow { .. } | I::Attempt { .. } | I::Leave | I::Unreachable => self.interpret(),
        }
    }
}
