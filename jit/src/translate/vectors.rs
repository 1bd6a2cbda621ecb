//! Vector operations. Between instructions a vector is held as sixteen bytes, whatever its lanes.

use counterpoint_ir::ssa::{Class, InstData, IntOp, Storage, VECTOR_BYTES, VectorOp};
use cranelift_codegen::ir::types::{F64X2, I8X16, I64};
use cranelift_codegen::ir::{self, Endianness, InstBuilder, MemFlagsData};
use smallvec::SmallVec;

use super::arithmetic::condition_codes;
use super::{TRUSTED, Translator};

/// The bytes of the low halves of the words in two vectors.
const LOW_HALVES: [u8; 16] = [0, 1, 2, 3, 8, 9, 10, 11, 16, 17, 18, 19, 24, 25, 26, 27];

fn integers(size: u32) -> ir::Type {
    let lane = ir::Type::int_with_byte_size(size as u16);
    lane.and_then(|lane| lane.by(VECTOR_BYTES / size)).expect("lanes are of 1, 2, 4 or 8 bytes")
}

impl Translator<'_, '_> {
    pub(super) fn vector(&mut self, op: VectorOp, lanes: Storage, inst: &InstData) {
        let ty = match op {
            VectorOp::Narrow => integers(2 * lanes.size()),
            _ if lanes == Storage::F64 => F64X2,
            _ => integers(lanes.size()),
        };
        let x: SmallVec<[ir::Value; 3]> =
            self.all(&inst.arguments).into_iter().map(|value| self.seen_as(ty, value)).collect();
        if let VectorOp::Store(offset) = op {
            self.builder.ins().store(TRUSTED, x[1], x[0], offset.cast_signed());
            return;
        }
        let result = self.vector_value(op, lanes, ty, &x);
        self.values[inst.results[0]] = Some(self.seen_as(I8X16, result));
    }

    /// Leaves a scalar as it is. Looking through an earlier cast lets Cranelift match patterns across instructions.
    fn seen_as(&mut self, ty: ir::Type, mut value: ir::Value) -> ir::Value {
        let dfg = &self.builder.func.dfg;
        if !dfg.value_type(value).is_vector() {
            return value;
        }
        if let Some(cast) = dfg.value_def(value).inst().filter(|&inst| dfg.insts[inst].opcode() == ir::Opcode::Bitcast)
        {
            value = dfg.inst_args(cast)[0];
        }
        if dfg.value_type(value) == ty {
            return value;
        }
        self.builder.ins().bitcast(ty, MemFlagsData::new().with_endianness(Endianness::Little), value)
    }

    fn vector_value(&mut self, op: VectorOp, lanes: Storage, ty: ir::Type, x: &[ir::Value]) -> ir::Value {
        let signed = lanes.is_signed();
        let ins = self.builder.ins();
        match op {
            VectorOp::Splat => {
                let scalar = if lanes.size() == 8 { x[0] } else { ins.ireduce(ty.lane_type(), x[0]) };
                self.builder.ins().splat(ty, scalar)
            }
            VectorOp::Positions => {
                let size = lanes.size() as u8;
                let bytes: Vec<u8> = (0..16).map(|byte| if byte % size == 0 { byte / size } else { 0 }).collect();
                let constant = self.builder.func.dfg.constants.insert(bytes.into());
                self.builder.ins().vconst(ty, constant)
            }
            VectorOp::Extract(lane) => {
                let scalar = ins.extractlane(x[0], lane);
                match (lanes.size(), signed) {
                    (8, _) => scalar,
                    (_, true) => self.builder.ins().sextend(I64, scalar),
                    (_, false) => self.builder.ins().uextend(I64, scalar),
                }
            }
            VectorOp::Load(offset) => ins.load(ty, TRUSTED, x[0], offset.cast_signed()),
            VectorOp::Store(_) => unreachable!("a store has no value"),
            VectorOp::Int(IntOp::Min) if !signed => ins.umin(x[0], x[1]),
            VectorOp::Int(IntOp::Max) if !signed => ins.umax(x[0], x[1]),
            VectorOp::Int(op) => self.plain_int(op, x[0], x[1]),
            VectorOp::Saturating(IntOp::Add) => ins.uadd_sat(x[0], x[1]),
            VectorOp::Saturating(_) => ins.usub_sat(x[0], x[1]),
            VectorOp::ShiftLeft(by) => ins.ishl_imm_u(x[0], i64::from(by)),
            VectorOp::ShiftRight(by) if signed => ins.sshr_imm_u(x[0], i64::from(by)),
            VectorOp::ShiftRight(by) => ins.ushr_imm_u(x[0], i64::from(by)),
            VectorOp::FloatBinary(op) => self.float(op, x[0], x[1]),
            VectorOp::FloatUnary(op) => self.float_unary(op, x[0]),
            VectorOp::Compare(condition) => match condition_codes(condition) {
                (_, floats) if lanes.class() == Class::Float => ins.fcmp(floats, x[0], x[1]),
                (words, _) => ins.icmp(if signed { words } else { words.unsigned() }, x[0], x[1]),
            },
            VectorOp::Blend => ins.bitselect(x[0], x[1], x[2]),
            VectorOp::WidenLow if signed => ins.swiden_low(x[0]),
            VectorOp::WidenLow => ins.uwiden_low(x[0]),
            VectorOp::WidenHigh if signed => ins.swiden_high(x[0]),
            VectorOp::WidenHigh => ins.uwiden_high(x[0]),
            VectorOp::SumPairs => {
                let [low, high] =
                    [VectorOp::WidenLow, VectorOp::WidenHigh].map(|op| self.vector_value(op, lanes, ty, x));
                self.builder.ins().iadd_pairwise(low, high)
            }
            VectorOp::Narrow if lanes.size() == 4 => {
                let (a, b) = (self.seen_as(I8X16, x[0]), self.seen_as(I8X16, x[1]));
                let pattern = self.builder.func.dfg.immediates.push(LOW_HALVES.as_slice().into());
                self.builder.ins().shuffle(a, b, pattern)
            }
            VectorOp::Narrow if signed => ins.snarrow(x[0], x[1]),
            VectorOp::Narrow => ins.unarrow(x[0], x[1]),
        }
    }
}
