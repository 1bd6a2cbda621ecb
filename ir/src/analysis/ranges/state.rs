//! What is known at one point, and how instructions and edges add to it.

use cranelift_entity::SecondaryMap;

use super::relations::Fact;
use crate::abi::MAX_COUNT;
use crate::interval::Interval;
use crate::ssa::{Block, Class, Condition, Function, Inst, InstData, IntOp, Op, Terminator, Value};

/// How far a narrowed value narrows those that it was computed from.
const MAX_DEPTH: u32 = 4;

pub struct Knowledge {
    ranges: SecondaryMap<Value, Interval>,
    /// The ranges to put back when scopes close.
    replaced: Vec<(Value, Interval)>,
    pub(super) facts: Vec<Fact>,
    /// For each open scope, the lengths of `replaced` and `facts` when it opened.
    scopes: Vec<(usize, usize)>,
    /// For a parameter of a loop header, a value that it never exceeds.
    pub(super) ceilings: SecondaryMap<Value, Option<Value>>,
}

impl Knowledge {
    pub(super) fn new(function: &Function) -> Self {
        let mut ranges = SecondaryMap::with_default(Interval::FULL);
        ranges.resize(function.values.len());
        Self { ranges, replaced: Vec::new(), facts: Vec::new(), scopes: Vec::new(), ceilings: SecondaryMap::new() }
    }

    pub fn range(&self, value: Value) -> Interval {
        self.ranges[value]
    }

    /// A range to mark a value with. Lying among the addresses of objects does not make a word one, so only its type can
    /// give it that mark.
    pub fn markable_range(&self, function: &Function, value: Value) -> Interval {
        let (declared, known) = (function.values[value].range, self.range(value));
        if declared == Interval::OBJECT || known == Interval::OBJECT { declared } else { known }
    }

    pub(super) fn open_scope(&mut self) {
        self.scopes.push((self.replaced.len(), self.facts.len()));
    }

    pub(super) fn close_scope(&mut self) {
        let (replaced, facts) = self.scopes.pop().unwrap_or_default();
        self.replaced.drain(replaced..).rev().for_each(|(value, range)| self.ranges[value] = range);
        self.facts.truncate(facts);
    }

    pub(super) fn define(&mut self, function: &Function, value: Value, computed: Interval) {
        let evident = function.evident_range(value);
        self.ranges[value] = evident.meet(computed).unwrap_or(evident);
    }

    /// Moves past an instruction.
    pub fn step(&mut self, function: &Function, inst: Inst) {
        let data = &function.insts[inst];
        let computed = self.result_range(function, data);
        data.results.iter().for_each(|&result| self.define(function, result, computed));
        match (&data.op, &data.arguments[..]) {
            (&Op::Guard(condition, _), &[a, b]) => _ = self.assume(function, condition, a, b, MAX_DEPTH),
            (Op::Index, &[index, count]) => {
                self.assume(function, Condition::Below, data.results[0], count, MAX_DEPTH);
                self.assume(function, Condition::Lt, index, count, MAX_DEPTH);
                self.restrict(
                    function,
                    index,
                    Interval::new(self.range(count).high.saturating_neg(), i64::MAX),
                    MAX_DEPTH,
                );
            }
            (Op::Item(_) | Op::Byte, &[_, index]) => {
                self.restrict(function, index, Interval::new(-MAX_COUNT, MAX_COUNT - 1), MAX_DEPTH);
            }
            _ => {}
        }
    }

    fn result_range(&self, function: &Function, data: &InstData) -> Interval {
        match (&data.op, &data.arguments[..]) {
            (&Op::Int(op), &[a, b]) => match self.range(a).exactly(op, self.range(b)) {
                Some(difference) if op == IntOp::Sub && difference.low < 0 && difference.high > 0 => {
                    let least = [1, 0].into_iter().find(|&gap| self.proves_at_most(function, b, gap, a));
                    Interval::new(least.unwrap_or(difference.low), difference.high)
                }
                Some(square) if op == IntOp::Mul && a == b => Interval::new(square.low.max(0), square.high),
                Some(exact) => exact,
                None => self.range(a).apply(op, self.range(b)),
            },
            (&Op::Compare(condition), &[a, b]) => {
                self.decide(function, condition, a, b).map_or(Interval::BOOL, |holds| Interval::single(holds.into()))
            }
            (Op::Select, &[truth, yes, no]) => match self.range(truth).as_single() {
                Some(word) => self.range(if word == 0 { no } else { yes }),
                None => self.range(yes).hull(self.range(no)),
            },
            _ => Interval::FULL,
        }
    }

    /// Learns what taking an edge implies, and says whether it can be taken.
    pub(super) fn take_edge(&mut self, function: &Function, block: Block, edge: usize) -> bool {
        match &function.blocks[block].terminator {
            Terminator::Branch(truth, _) => {
                self.restrict(function, *truth, Interval::single((edge == 0).into()), MAX_DEPTH)
            }
            Terminator::Switch(position, edges) if edge + 1 < edges.len() => {
                self.restrict(function, *position, Interval::single(edge as i64), MAX_DEPTH)
            }
            Terminator::Switch(position, _) => {
                let rest = self.range(*position).where_holds(Condition::AboveOrEq, Interval::single(edge as i64));
                rest.is_some_and(|rest| self.restrict(function, *position, rest, MAX_DEPTH))
            }
            _ => true,
        }
    }

    /// Whether an edge of the current block's terminator can be taken.
    pub fn can_take(&mut self, function: &Function, block: Block, edge: usize) -> bool {
        self.open_scope();
        let possible = self.take_edge(function, block, edge);
        self.close_scope();
        possible
    }

    /// Learns that a comparison holds, and says whether it can.
    fn assume(&mut self, function: &Function, condition: Condition, a: Value, b: Value, depth: u32) -> bool {
        if function.class(a) != Class::Word {
            return true;
        }
        let left = self.range(a).where_holds(condition, self.range(b));
        let right = left.and_then(|left| self.range(b).where_holds(condition.swapped(), left));
        let (Some(left), Some(right)) = (left, right) else { return false };
        let possible = self.restrict(function, a, left, depth) && self.restrict(function, b, right, depth);
        self.relate(condition, a, b);
        possible
    }

    /// Learns that a word is within a range, and says whether it can be.
    fn restrict(&mut self, function: &Function, value: Value, range: Interval, depth: u32) -> bool {
        let old = self.ranges[value];
        let Some(range) = old.meet(range) else { return false };
        if range == old {
            return true;
        }
        self.replaced.push((value, old));
        self.ranges[value] = range;
        let (Some(depth), Some(InstData { op, arguments, .. })) = (depth.checked_sub(1), function.definition(value))
        else {
            return true;
        };
        let &[a, b] = &arguments[..] else { return true };
        let truths = Interval::BOOL.covers(self.range(a).hull(self.range(b)));
        match (op, range.as_single()) {
            (&Op::Compare(condition), Some(word)) => {
                self.assume(function, if word == 0 { condition.negated() } else { condition }, a, b, depth)
            }
            (Op::Int(IntOp::And), Some(1)) | (Op::Int(IntOp::Or), Some(0)) if truths => {
                self.restrict(function, a, range, depth) && self.restrict(function, b, range, depth)
            }
            (Op::Int(IntOp::Xor), Some(_)) => self.restrict(function, a, range.apply(IntOp::Xor, self.range(b)), depth),
            (Op::Int(IntOp::And), Some(0)) => {
                self.facts.extend(self.range(b).as_single().map(|bits| Fact::Clear { value: a, bits }));
                true
            }
            // Subtraction undoes addition even where that wrapped.
            (Op::Int(IntOp::Add), _) => self.restrict(function, a, range.apply(IntOp::Sub, self.range(b)), depth),
            _ => true,
        }
    }
}
