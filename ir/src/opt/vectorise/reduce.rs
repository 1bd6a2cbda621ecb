//! Values that gather something from every iteration: sums, counts, least and greatest words, and bits.
//!
//! Each lane gathers its own share. These operations on words give the same result in any order; those on floats do not.

use rustc_hash::FxHashMap;

use super::lanes::{Attempt, Lanes, Parts, WORD};
use super::plan::{Kind, VectorPlan};
use crate::interval::Interval;
use crate::opt::VectorObstacle;
use crate::opt::edit::Cursor;
use crate::ssa::{Class, InstData, IntOp, Op, Storage, VECTOR_BYTES, Value, VectorOp};

pub struct Reduction {
    op: IntOp,
    lanes: Storage,
    /// The vector before the first iteration, and after each.
    pub start: Value,
    pub next: Value,
}

impl Reduction {
    /// Gives the vector loop a parameter for a parameter of the scalar one, which each iteration sets to `next`.
    pub fn new(lanes: &mut Lanes, parameter: Value, next: Value) -> Attempt<Self> {
        let obstacle = VectorPlan::obstacle_of(lanes.at.function, parameter);
        let direct = [IntOp::Min, IntOp::Max, IntOp::Or, IntOp::Xor].into_iter().find_map(|op| {
            match lanes.at.function.operands_of(op, next)? {
                (same, share) | (share, same) if same == parameter => Some((op, share)),
                _ => None,
            }
        });
        let (op, storage, parts) = match direct {
            Some((op, share)) => {
                let storage = lanes.exact_lanes(&[share]);
                (op, storage, lanes.get(share, storage.size())?)
            }
            None if obstacle == VectorObstacle::FloatOrder => return Err(obstacle),
            None => {
                let share = Increases { lanes, parameter, known: FxHashMap::default() }.of(next).ok_or(obstacle)?;
                (IntOp::Add, Storage::I64, partial_sums(lanes, share)?)
            }
        };
        let neutral = match op {
            // Scalar code compares whole words faster.
            IntOp::Min | IntOp::Max if storage.size() == WORD => return Err(VectorObstacle::Operation),
            IntOp::Min => storage.range().high,
            IntOp::Max => storage.range().low,
            _ => 0,
        };
        let neutral = lanes.before().constant(neutral);
        let so_far = lanes.at.function.add_parameter(lanes.at.block, Class::Vector);
        let mut combine = |a, b| lanes.at.vector(VectorOp::Int(op), storage, &[a, b]);
        let next = parts.into_iter().chain([so_far]).reduce(&mut combine).unwrap_or(so_far);
        Ok(Self { op, lanes: storage, start: lanes.splat(neutral, storage.size())[0], next })
    }

    /// After the vector loop, combines the lanes with the value from before it.
    pub fn finish(&self, at: &mut Cursor, before: Value) -> Value {
        (0..(VECTOR_BYTES / self.lanes.size()) as u8).fold(before, |so_far, lane| {
            let share = at.word(Op::Vector(VectorOp::Extract(lane), self.lanes), &[self.next]);
            at.int(self.op, so_far, share)
        })
    }
}

/// How much more values are than a parameter, where that does not depend on earlier iterations.
struct Increases<'a, 'b> {
    lanes: &'a mut Lanes<'b>,
    parameter: Value,
    known: FxHashMap<Value, Value>,
}

impl Increases<'_, '_> {
    fn of(&mut self, value: Value) -> Option<Value> {
        if value == self.parameter {
            return Some(self.lanes.before().constant(0));
        }
        if let Some(&increase) = self.known.get(&value) {
            return Some(increase);
        }
        let is_free = |value| self.lanes.plan.kind(value) != Kind::Carried;
        let InstData { op, arguments, .. } =
            self.lanes.at.function.definition(value).filter(|_| !is_free(value))?.clone();
        let increase = match (op, &arguments[..]) {
            (Op::Int(IntOp::Add), &[same, share] | &[share, same]) if same == self.parameter && is_free(share) => share,
            (Op::Int(op @ (IntOp::Add | IntOp::Sub)), &[rest, share]) | (Op::Int(op @ IntOp::Add), &[share, rest])
                if is_free(share) =>
            {
                let rest = self.of(rest)?;
                self.lanes.imagine_int(op, rest, share)
            }
            (Op::Select, &[truth, yes, no]) if is_free(truth) => {
                let (yes, no) = (self.of(yes)?, self.of(no)?);
                self.lanes.imagine(Op::Select, &[truth, yes, no], self.lanes.range(yes).hull(self.lanes.range(no)))
            }
            _ => return None,
        };
        self.known.insert(value, increase);
        Some(increase)
    }
}

/// Vectors of whole words whose lanes add up to the sum of a value's lanes.
fn partial_sums(lanes: &mut Lanes, value: Value) -> Attempt<Parts> {
    let (mut size, mut range) = (lanes.exact_lanes(&[value]).size(), lanes.range(value));
    let mut parts = lanes.get(value, size)?;
    while size < WORD {
        let all = range.apply(IntOp::Mul, Interval::single(parts.len() as i64));
        if Storage::for_range(all).size() <= size {
            let add = |a, b| lanes.at.vector(VectorOp::Int(IntOp::Add), Storage::integer(size, true), &[a, b]);
            (parts, range) = (parts.into_iter().reduce(add).into_iter().collect(), all);
        }
        let storage = Storage::integer(size, Storage::integer(size, true).range().covers(range));
        if size <= 2 {
            parts = parts.iter().map(|&part| lanes.at.vector(VectorOp::SumPairs, storage, &[part])).collect();
            range = range.apply(IntOp::Add, range);
        } else {
            let halves = parts.iter().flat_map(|&part| [(VectorOp::WidenLow, part), (VectorOp::WidenHigh, part)]);
            parts =
                halves.map(|(op, part)| lanes.at.vector(op, Storage::integer(size, range.low < 0), &[part])).collect();
        }
        size *= 2;
    }
    Ok(parts)
}
