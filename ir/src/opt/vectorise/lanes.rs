//! Computes the values of several iterations side by side, each in the narrowest lanes that its range allows.
//!
//! Asked for a value in lanes of some size, it gives the low bits of each iteration's word, in as many vectors as that takes.
//! Sums, products and bitwise operations need no more than those bits of their operands; the rest are made in lanes wide
//! enough to be exact, and then resized.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::plan::{Kind, VectorPlan};
use crate::interval::Interval;
use crate::opt::VectorObstacle;
use crate::opt::edit::Cursor;
use crate::ssa::{Block, Class, Condition, InstData, IntOp, Op, Storage, VECTOR_BYTES, Value, VectorOp};

pub type Parts = SmallVec<[Value; 8]>;
pub type Attempt<T> = Result<T, VectorObstacle>;

pub const WORD: u32 = 8;
const MASK: Interval = Interval::new(-1, 0);

pub struct Lanes<'a> {
    /// In the vector loop.
    pub at: Cursor<'a>,
    /// Runs once, before the vector loop.
    pub setup: Block,
    pub plan: VectorPlan,
    pub ranges: FxHashMap<Value, Interval>,
    /// What the body's uniform and linear values, and its addresses, are on the first iteration.
    pub first: FxHashMap<Value, Value>,
    /// How many iterations the vector loop has made so far.
    pub done: Value,
    pub made: FxHashMap<(Value, u32), Parts>,
}

impl Lanes<'_> {
    pub fn range(&self, value: Value) -> Interval {
        self.ranges.get(&value).copied().unwrap_or_else(|| self.at.function.evident_range(value))
    }

    pub fn on_first_iteration(&self, value: Value) -> Value {
        self.first.get(&value).copied().unwrap_or(value)
    }

    pub fn before(&mut self) -> Cursor<'_> {
        Cursor { function: self.at.function, block: self.setup, origin: self.at.origin }
    }

    /// Defines a word that the scalar loop does not compute, so that its lanes can be asked for.
    pub fn imagine(&mut self, op: Op, arguments: &[Value], range: Interval) -> Value {
        let is_uniform = arguments.iter().all(|&value| self.plan.kind(value) == Kind::Uniform);
        let value = if is_uniform {
            let arguments: Parts = arguments.iter().map(|&value| self.on_first_iteration(value)).collect();
            self.before().word(op, &arguments)
        } else {
            let inst = self.at.function.add_inst(op, arguments, &[Class::Word], self.at.origin);
            let widest = arguments.iter().map(|&value| self.plan.widest(value)).max().unwrap_or(0);
            self.plan.kinds.insert(self.at.function.insts[inst].results[0], Kind::Varying { widest });
            self.at.function.insts[inst].results[0]
        };
        self.ranges.insert(value, range);
        value
    }

    pub fn imagine_int(&mut self, op: IntOp, a: Value, b: Value) -> Value {
        self.imagine(Op::Int(op), &[a, b], self.range(a).apply(op, self.range(b)))
    }

    pub fn imagine_with(&mut self, op: IntOp, a: Value, b: i64) -> Value {
        let b = self.before().constant(b);
        self.imagine_int(op, a, b)
    }

    pub fn count(&self, size: u32) -> u32 {
        self.plan.lanes * size / VECTOR_BYTES
    }

    /// The lanes in which these words are exact. They are no narrower than the items behind them, as narrowing costs.
    pub fn exact_lanes(&self, values: &[Value]) -> Storage {
        let range = values.iter().map(|&value| self.range(value)).reduce(Interval::hull).unwrap_or(Interval::FULL);
        let widest = values.iter().map(|&value| self.plan.widest(value)).max().unwrap_or(0);
        let size = Storage::for_range(range).size().max(widest).max(VECTOR_BYTES / self.plan.lanes);
        Storage::integer(size, Storage::integer(size, true).range().covers(range))
    }

    pub fn splat(&mut self, scalar: Value, size: u32) -> Parts {
        let is_float = self.at.function.class(scalar) == Class::Float;
        let lanes = if is_float { Storage::F64 } else { Storage::integer(size, true) };
        let vector = self.before().vector(VectorOp::Splat, lanes, &[scalar]);
        (0..self.count(size)).map(|_| vector).collect()
    }

    fn splat_word(&mut self, word: i64, size: u32) -> Parts {
        let scalar = self.before().constant(word);
        self.splat(scalar, size)
    }

    /// Applies an operation to each part in turn.
    fn each(&mut self, op: VectorOp, lanes: Storage, operands: &[Parts]) -> Parts {
        let arguments = |part: usize| operands.iter().map(|parts| parts[part]).collect::<Parts>();
        (0..operands[0].len()).map(|part| self.at.vector(op, lanes, &arguments(part))).collect()
    }

    fn apply(&mut self, op: VectorOp, lanes: Storage, operands: &[Value]) -> Attempt<Parts> {
        let operands = operands.iter().map(|&value| self.get(value, lanes.size())).collect::<Attempt<Vec<_>>>()?;
        Ok(self.each(op, lanes, &operands))
    }

    pub fn get(&mut self, value: Value, size: u32) -> Attempt<Parts> {
        if let Some(parts) = self.made.get(&(value, size)) {
            return Ok(parts.clone());
        }
        let parts = match self.plan.kind(value) {
            Kind::Uniform => self.splat(self.on_first_iteration(value), size),
            Kind::Linear => self.linear(value, size),
            Kind::Varying { .. } => self.varying(value, size)?,
            Kind::Address { .. } => return Err(VectorObstacle::Scattered),
            Kind::Carried => return Err(VectorPlan::obstacle_of(self.at.function, value)),
        };
        self.made.insert((value, size), parts.clone());
        Ok(parts)
    }

    fn linear(&mut self, value: Value, size: u32) -> Parts {
        let lanes = Storage::integer(size, true);
        let positions = self.before().vector(VectorOp::Positions, lanes, &[]);
        let start = self.at.int(IntOp::Add, self.on_first_iteration(value), self.done);
        let part = |number: u32| {
            let scalar = self.at.int_with(IntOp::Add, start, (number * VECTOR_BYTES / size).into());
            let repeated = self.at.vector(VectorOp::Splat, lanes, &[scalar]);
            self.at.vector(VectorOp::Int(IntOp::Add), lanes, &[repeated, positions])
        };
        (0..self.plan.lanes * size / VECTOR_BYTES).map(part).collect()
    }

    fn varying(&mut self, value: Value, size: u32) -> Attempt<Parts> {
        let InstData { op, arguments, .. } =
            self.at.function.definition(value).ok_or(VectorObstacle::Dependence)?.clone();
        let modular = size.min(self.exact_lanes(&[value]).size());
        let own = match op {
            Op::Load(access) => access.storage.size(),
            Op::Int(IntOp::Min | IntOp::Max) if let Some((lanes, ..)) = self.saturation(value) => lanes.size(),
            Op::Int(IntOp::Min | IntOp::Max) => self.exact_lanes(&arguments).size(),
            Op::Int(IntOp::Shr | IntOp::UnsignedShr) => self.exact_lanes(&arguments[..1]).size(),
            Op::Int(IntOp::Mul) => modular.max(2),
            Op::Int(op) if !op.divides() => modular,
            Op::Select => modular,
            _ => size,
        };
        if own != size {
            let parts = self.get(value, own)?;
            return Ok(self.resize(parts, own, size, self.range(value)));
        }
        let lanes = Storage::integer(size, true);
        match (op, &arguments[..]) {
            (Op::Int(op), &[a, b]) => self.int(value, op, lanes, a, b),
            (Op::FloatBinary(op), _) => self.apply(VectorOp::FloatBinary(op), Storage::F64, &arguments),
            (Op::FloatUnary(op), _) => self.apply(VectorOp::FloatUnary(op), Storage::F64, &arguments),
            (Op::Compare(_), _) => {
                let operands = [self.mask(value, size)?, self.splat_word(1, size)];
                Ok(self.each(VectorOp::Int(IntOp::And), lanes, &operands))
            }
            (Op::Select, &[truth, yes, no]) => {
                let operands = [self.mask(truth, size)?, self.get(yes, size)?, self.get(no, size)?];
                Ok(self.each(VectorOp::Blend, lanes, &operands))
            }
            _ => Err(VectorObstacle::Operation),
        }
    }

    fn int(&mut self, value: Value, op: IntOp, lanes: Storage, a: Value, b: Value) -> Attempt<Parts> {
        let shift = self
            .range(b)
            .as_single()
            .and_then(|by| u8::try_from(by).ok())
            .filter(|&by| u32::from(by) < 8 * lanes.size());
        match (op, shift) {
            (IntOp::Min | IntOp::Max, _) => match self.saturation(value) {
                Some((lanes, op, operands)) => self.apply(VectorOp::Saturating(op), lanes, &operands),
                None => self.apply(VectorOp::Int(op), self.exact_lanes(&[a, b]), &[a, b]),
            },
            (IntOp::Shl, Some(by)) => self.apply(VectorOp::ShiftLeft(by), lanes, &[a]),
            (IntOp::Shr | IntOp::UnsignedShr, Some(by)) if op == IntOp::Shr || self.range(a).low >= 0 => {
                self.apply(VectorOp::ShiftRight(by), Storage::integer(lanes.size(), self.range(a).low < 0), &[a])
            }
            // Few machines can multiply lanes this wide.
            (IntOp::Mul, _) if lanes.size() == WORD => Err(VectorObstacle::Operation),
            (IntOp::Add | IntOp::Sub | IntOp::Mul | IntOp::And | IntOp::Or | IntOp::Xor, _) => {
                self.apply(VectorOp::Int(op), lanes, &[a, b])
            }
            (IntOp::NarrowDiv | IntOp::NarrowRem, _) => {
                let result = self.by_reciprocal(op, a, b).ok_or(VectorObstacle::Operation)?;
                self.ranges.insert(result, self.range(value));
                self.get(result, lanes.size())
            }
            _ => Err(VectorObstacle::Operation),
        }
    }

    /// Sees `min(a + b, 255)` and `max(a - b, 0)` on bytes, and the like on pairs of bytes.
    fn saturation(&self, value: Value) -> Option<(Storage, IntOp, [Value; 2])> {
        let function = &*self.at.function;
        let (op, (inner, limit)) = match function.with_constant(IntOp::Min, value) {
            Some(operands) => (IntOp::Add, operands),
            None => (IntOp::Sub, function.with_constant(IntOp::Max, value)?),
        };
        let (a, b) = function.operands_of(op, inner)?;
        let lanes = Storage::integer(self.exact_lanes(&[a, b]).size(), false);
        let end = if op == IntOp::Add { lanes.range().high } else { 0 };
        (lanes.size() <= 2 && limit == end && lanes.range().covers(self.range(a).hull(self.range(b)))).then_some((
            lanes,
            op,
            [a, b],
        ))
    }

    /// Divides by a constant with a product and a shift, if some product that is exact enough fits in 32 bits.
    fn by_reciprocal(&mut self, op: IntOp, a: Value, b: Value) -> Option<Value> {
        let fits = |word: i64| Interval::new(1, u16::MAX.into()).contains(word);
        let divisor = self.range(b).as_single().filter(|&divisor| fits(divisor))?;
        let largest = Some(self.range(a)).filter(|range| range.low >= 0 && fits(range.high))?.high;
        let (shift, factor) =
            (0..32).map(|shift| (shift, ((1 << shift) + divisor - 1) / divisor)).find(|&(shift, factor)| {
                (factor * divisor - (1 << shift)) * largest < 1 << shift && factor * largest <= u32::MAX.into()
            })?;
        let product = self.imagine_with(IntOp::Mul, a, factor);
        let quotient = self.imagine_with(IntOp::Shr, product, shift);
        if op == IntOp::NarrowDiv {
            return Some(quotient);
        }
        let multiple = self.imagine_with(IntOp::Mul, quotient, divisor);
        Some(self.imagine_int(IntOp::Sub, a, multiple))
    }

    /// A truth value as masks.
    fn mask(&mut self, truth: Value, size: u32) -> Attempt<Parts> {
        let is_varying = matches!(self.plan.kind(truth), Kind::Varying { .. });
        let Some(InstData { op: Op::Compare(condition), arguments, .. }) =
            self.at.function.definition(truth).filter(|_| is_varying).cloned()
        else {
            let operands = [self.splat_word(0, size), self.get(truth, size)?];
            return Ok(self.each(VectorOp::Int(IntOp::Sub), Storage::integer(size, true), &operands));
        };
        let (mut operands, mut lanes) = ([arguments[0], arguments[1]], Storage::F64);
        if self.at.function.class(operands[0]) == Class::Word {
            operands =
                [self.clamped(condition, operands[0], operands[1]), self.clamped(condition, operands[1], operands[0])];
            lanes = self.exact_lanes(&operands);
        }
        let masks = self.apply(VectorOp::Compare(condition), lanes, &operands)?;
        Ok(self.resize(masks, lanes.size(), size, MASK))
    }

    /// A uniform word far outside the range that it is compared with acts like one just outside it.
    fn clamped(&mut self, condition: Condition, value: Value, other: Value) -> Value {
        let near = self.range(other).apply(IntOp::Add, Interval::new(-1, 1));
        let is_signed = condition.holds_for_words(-1, 0) == condition.holds_for_words(0, 1);
        let helps = Storage::for_range(near).size() < Storage::for_range(self.range(value)).size();
        if self.plan.kind(value) != Kind::Uniform || !is_signed || !helps {
            return value;
        }
        let raised = self.imagine_with(IntOp::Max, value, near.low);
        self.imagine_with(IntOp::Min, raised, near.high)
    }

    /// Changes the size of lanes. When widening, the words must be exact in them.
    fn resize(&mut self, mut parts: Parts, mut size: u32, wanted: u32, mut range: Interval) -> Parts {
        while size < wanted {
            let lanes = Storage::integer(size, range.low < 0);
            let halves = parts.iter().flat_map(|&part| [(VectorOp::WidenLow, part), (VectorOp::WidenHigh, part)]);
            parts = halves.map(|(op, part)| self.at.vector(op, lanes, &[part])).collect();
            size *= 2;
        }
        if size > wanted && Storage::for_range(range).size() > wanted {
            range = Storage::integer(wanted, false).range();
            let operands = [parts, self.splat_word(range.high, size)];
            parts = self.each(VectorOp::Int(IntOp::And), Storage::integer(size, true), &operands);
        }
        while size > wanted {
            size /= 2;
            let lanes = Storage::integer(size, Storage::integer(size, true).range().covers(range));
            parts = parts.chunks(2).map(|pair| self.at.vector(VectorOp::Narrow, lanes, pair)).collect();
        }
        parts
    }
}
