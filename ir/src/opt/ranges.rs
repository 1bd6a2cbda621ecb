//! Value range propagation: uses intervals to drop checks and branches that cannot fail, and to pick cheaper
//! arithmetic.
//!
//! ```text
//! if 0 <= i < count:    →   if 0 <= i < count:
//!   p = index i, count        p = i
//! ```

use super::edit::{Aliases, Cursor};
use crate::analysis::{Cfg, Knowledge, Ranges, is_removable};
use crate::interval::Interval;
use crate::ssa::{Class, Condition, Fault, Function, Inst, IntOp, Op, Storage, Terminator, Value};

enum Change {
    Remove,
    Replace(Value),
    Rewrite(IntOp, Value, Value),
}

pub fn run(function: &mut Function) {
    let cfg = Cfg::new(function);
    let mut aliases = Aliases::default();
    let mut settled_exits = Vec::new();
    Ranges::new(function, &cfg).walk(&mut *function, |function, block, knowledge| {
        for position in 0..function.blocks[block].parameters.len() {
            mark(function, knowledge, function.blocks[block].parameters[position]);
        }
        for inst in std::mem::take(&mut function.blocks[block].insts) {
            aliases.resolve_arguments(function, inst);
            let before = function.blocks[block].insts.len();
            let change = improve(&mut Cursor { block, origin: function.insts[inst].origin, function }, knowledge, inst);
            function.blocks[block].insts[before..].iter().for_each(|&added| knowledge.step(function, added));
            knowledge.step(function, inst);
            match change {
                Some(Change::Remove) => continue,
                Some(Change::Replace(value)) => {
                    aliases.set(function.insts[inst].results[0], value);
                    continue;
                }
                Some(Change::Rewrite(op, a, b)) => function.rewrite(inst, Op::Int(op), &[a, b]),
                None => make_constant(function, knowledge, inst),
            }
            if is_removable(&function.insts[inst].op) {
                mark(function, knowledge, function.insts[inst].results[0]);
            }
            function.blocks[block].insts.push(inst);
        }
        function.blocks[block].terminator.map_uses(|value| aliases.resolve(value));
        let edges = function.blocks[block].terminator.edges().len();
        let mut possible = (0..edges).filter(|&edge| knowledge.can_take(function, block, edge));
        match (possible.next(), possible.next()) {
            (only, None) if edges > 1 => settled_exits.push((block, only)),
            _ => {}
        }
    });
    for (block, edge) in settled_exits {
        let terminator = &mut function.blocks[block].terminator;
        *terminator = edge.map_or(Terminator::Unreachable, |edge| Terminator::Jump(terminator.edges()[edge].clone()));
    }
    aliases.apply(function);
}

/// Keeps the range of a value that has just been defined, for later passes and the back end.
fn mark(function: &mut Function, knowledge: &Knowledge, value: Value) {
    if function.constant(value).is_none() {
        function.values[value].range = knowledge.markable_range(function, value);
    }
}

fn make_constant(function: &mut Function, knowledge: &Knowledge, inst: Inst) {
    if let [result] = function.insts[inst].results[..]
        && function.class(result) == Class::Word
        && is_removable(&function.insts[inst].op)
        && let Some(word) = knowledge.range(result).as_single()
    {
        function.rewrite(inst, Op::Word(word), &[]);
    }
}

fn improve(at: &mut Cursor, knowledge: &Knowledge, inst: Inst) -> Option<Change> {
    let data = &at.function.insts[inst];
    let &[a, b] = &data.arguments[..] else { return None };
    let holds = |condition| knowledge.decide(at.function, condition, a, b);
    match data.op {
        Op::Guard(condition, _) => holds(condition)?.then_some(Change::Remove),
        Op::Index if knowledge.range(a).low >= 0 => {
            if holds(Condition::Below) != Some(true) {
                at.effect(Op::Guard(Condition::Below, Fault::Index), &[a, b]);
            }
            Some(Change::Replace(a))
        }
        Op::Index if knowledge.range(a).high < 0 => Some(Change::Replace(at.position_from_end(a, b))),
        Op::Int(IntOp::Min) => Some(Change::Replace(if holds(Condition::Le)? { a } else { b })),
        Op::Int(IntOp::Max) => Some(Change::Replace(if holds(Condition::Ge)? { a } else { b })),
        Op::Int(IntOp::And) => {
            let mask = knowledge.range(b).as_single().filter(|&mask| mask >= 0 && mask & mask.wrapping_add(1) == 0)?;
            Interval::new(0, mask).covers(knowledge.range(a)).then_some(Change::Replace(a))
        }
        Op::Int(op) if op.divides() => division(at, knowledge, op, a, b),
        _ => None,
    }
}

fn division(at: &mut Cursor, knowledge: &Knowledge, op: IntOp, a: Value, b: Value) -> Option<Change> {
    let (dividend, divisor) = (knowledge.range(a), knowledge.range(b));
    if let Some(power) = divisor.as_single().filter(|&divisor| divisor > 0 && divisor.count_ones() == 1)
        && op == IntOp::Div
        && knowledge.has_clear(a, power - 1)
    {
        return Some(Change::Rewrite(IntOp::Shr, a, at.constant(power.trailing_zeros().into())));
    }
    if dividend.low < 0 || divisor.low < 0 {
        return None;
    }
    if !op.is_quotient() && knowledge.proves_at_most(at.function, a, 1, b) {
        return Some(Change::Replace(a));
    }
    let cheaper = match (op.is_quotient(), Storage::U32.range().covers(dividend.hull(divisor))) {
        (true, true) => IntOp::NarrowDiv,
        (true, false) => IntOp::UnsignedDiv,
        (false, true) => IntOp::NarrowRem,
        (false, false) => IntOp::UnsignedRem,
    };
    Some(Change::Rewrite(cheaper, a, b))
}
