//! Loop vectorisation: puts a loop that makes several iterations at once before a simple counted loop.
//!
//! ```text
//! for i: c[i] = a[i] + b[i]  →   for i by 4: c[i..i + 4] = a[i..i + 4] + b[i..i + 4]
//!                                for the rest: c[i] = a[i] + b[i]
//! ```
//!
//! The scalar loop has no checks left by now. It stays, to make the last iterations, and all of them if the lists turn
//! out to overlap or to be short; so nothing after the loop sees a difference.

mod lanes;
mod plan;
mod reduce;

use rustc_hash::FxHashMap;

use self::lanes::{Attempt, Lanes};
use self::plan::{Kind, VectorPlan};
use self::reduce::Reduction;
use super::counted::Counted;
use super::edit::{Cursor, Nest};
use super::{Context, Remark, RemarkKind, VectorObstacle};
use crate::analysis::{Ranges, defining_blocks, for_each_use};
use crate::interval::Interval;
use crate::ssa::{
    Block, Class, Condition, Edge, Function, IntOp, Op, Terminator, VECTOR_BYTES, Value, Values, VectorOp,
};

const MAX_BODY_SIZE: usize = 80;
const MAX_LOOPS: usize = 32;
/// Shorter loops are left to scalar code.
const MIN_ITERATIONS: u32 = 12;

/// Says whether it has tried any loop.
pub fn run(function: &mut Function, context: &mut Context) -> bool {
    let nest = Nest::new(function);
    let homes = defining_blocks(function, &nest.cfg);
    let mut report = |function: &Function, header: Block, outcome: Attempt<u32>| {
        let kind = outcome.map_or_else(RemarkKind::NotVectorised, |lanes| RemarkKind::Vectorised { lanes });
        context.remarks.push(Remark { origin: function.blocks[header].terminator_origin, kind });
    };
    let mut plans = Vec::new();
    for id in nest.hot_innermost(function) {
        let header = nest.loops[id].header;
        let counted = Counted::new(function, &nest, id, |value| !nest.loops.contains(id, homes[value]));
        match VectorPlan::new(function, &nest, id, counted) {
            Ok(plan) if plans.len() < MAX_LOOPS && function.size_of([header]) <= MAX_BODY_SIZE => {
                plans.push((nest.preheader(id), plan, FxHashMap::default()));
            }
            Ok(_) => report(function, header, Err(VectorObstacle::NoGain)),
            Err(obstacle) => report(function, header, Err(obstacle)),
        }
    }
    if plans.is_empty() {
        return false;
    }

    Ranges::new(function, &nest.cfg).walk(&*function, |function, block, knowledge| {
        function.blocks[block].insts.iter().for_each(|&inst| knowledge.step(function, inst));
        if let Some((_, _, ranges)) = plans.iter_mut().find(|(_, plan, _)| plan.body == block) {
            for_each_use(function, block, |value| _ = ranges.insert(value, knowledge.range(value)));
        }
    });
    for (preheader, plan, ranges) in plans {
        let (body, lanes) = (plan.body, plan.lanes);
        let outcome = vectorise(function, preheader, plan, ranges);
        report(function, body, outcome.map(|()| lanes));
    }
    true
}

/// Nothing leads to what this builds unless it succeeds.
fn vectorise(
    function: &mut Function,
    preheader: Block,
    plan: VectorPlan,
    ranges: FxHashMap<Value, Interval>,
) -> Attempt<()> {
    let scalar = function.blocks[preheader].terminator.edges()[0].clone();
    let origin = function.blocks[plan.body].terminator_origin;
    let [start, body, after] = [(); 3].map(|()| function.add_block(origin));
    function.blocks[body].header_of = function.blocks[plan.body].header_of;

    let mut at = Cursor { function, block: start, origin };
    let (span, truths) = plan.counted.span(&mut at);
    let is_long = at.compare_with(Condition::Ge, span, MIN_ITERATIONS.max(plan.lanes).into());
    [is_long].into_iter().chain(truths).for_each(|truth| at.continue_if(truth, scalar.clone()));
    let first = first_iteration(&mut at, &plan);
    rule_out_overlaps(&mut at, &plan, &first, span, &scalar);
    let (iterations, zero) = (at.int_with(IntOp::And, span, -i64::from(plan.lanes)), at.constant(0));

    let (setup, done) = (at.block, function.add_parameter(body, Class::Word));
    let at = Cursor { function, block: body, origin };
    let mut lanes = Lanes { at, setup, plan, ranges, first, done, made: FxHashMap::default() };
    access_items(&mut lanes)?;
    let further = lanes.at.int_with(IntOp::Add, done, lanes.plan.lanes.into());
    let (mut entering, mut repeating, mut resuming) =
        (Values::from_slice(&[zero]), Values::from_slice(&[further]), scalar);

    let original = lanes.at.function.blocks[lanes.plan.body].clone();
    let back = original
        .terminator
        .edges()
        .iter()
        .find(|edge| edge.target == lanes.plan.body)
        .ok_or(VectorObstacle::NotCounted)?;
    for ((&parameter, &next), value) in original.parameters.iter().zip(&back.arguments).zip(&mut resuming.arguments) {
        let induction = lanes.plan.counted.inductions.iter().find(|induction| induction.parameter == parameter);
        *value = if let Some(step) = induction.map(|induction| induction.step) {
            let mut at = Cursor { function: lanes.at.function, block: after, origin };
            let distance = at.int(IntOp::Mul, iterations, step);
            at.int(IntOp::Add, *value, distance)
        } else {
            let reduction = Reduction::new(&mut lanes, parameter, next)?;
            entering.push(reduction.start);
            repeating.push(reduction.next);
            reduction.finish(&mut Cursor { function: lanes.at.function, block: after, origin }, *value)
        };
    }
    let more = lanes.at.compare(Condition::Lt, further, iterations);

    let plan = lanes.plan;
    if 4 * function.size_of([body]) > 3 * plan.lanes as usize * function.size_of([plan.body]) {
        return Err(VectorObstacle::NoGain);
    }
    function.blocks[setup].terminator = Terminator::Jump(Edge { target: body, arguments: entering });
    function.blocks[body].terminator =
        Terminator::Branch(more, [Edge { target: body, arguments: repeating }, Edge::to(after)]);
    function.blocks[after].terminator = Terminator::Jump(resuming);
    function.blocks[preheader].terminator = Terminator::Jump(Edge::to(start));
    Ok(())
}

/// Computes what does not depend on the items, as it is on the first iteration.
fn first_iteration(at: &mut Cursor, plan: &VectorPlan) -> FxHashMap<Value, Value> {
    let mut first: FxHashMap<_, _> = plan.counted.inductions.iter().map(|each| (each.parameter, each.start)).collect();
    for inst in at.function.blocks[plan.body].insts.clone() {
        let data = at.function.insts[inst].clone();
        if let [result] = data.results[..]
            && matches!(plan.kind(result), Kind::Uniform | Kind::Linear | Kind::Address { .. })
        {
            let arguments: Values = data.arguments.iter().map(|value| *first.get(value).unwrap_or(value)).collect();
            first.insert(result, at.emit(data.op, &arguments, at.function.class(result)));
        }
    }
    first
}

/// Leaves for the scalar loop if an iteration might store to an item that another iteration made with it uses.
fn rule_out_overlaps(at: &mut Cursor, plan: &VectorPlan, first: &FxHashMap<Value, Value>, span: Value, scalar: &Edge) {
    let address = |function: &Function, inst| function.insts[inst].arguments[0];
    for &(store, access) in &plan.accesses {
        if !matches!(at.function.insts[store].op, Op::Store(_)) {
            continue;
        }
        let (written, size) = (address(at.function, store), i64::from(access.storage.size()));
        for &(other, _) in plan.accesses.iter().filter(|other| other.1 == access) {
            let used = address(at.function, other);
            if used == written {
                continue;
            }
            let distance = at.int(IntOp::Sub, *first.get(&used).unwrap_or(&used), first[&written]);
            let is_safe = if plan.kind(used) == Kind::Uniform {
                let extent = at.int_with(IntOp::Mul, span, size);
                at.compare(Condition::Above, distance, extent)
            } else {
                let reach = size * i64::from(plan.lanes - 1);
                let shifted = at.int_with(IntOp::Add, distance, reach);
                let (apart, same) = (
                    at.compare_with(Condition::Above, shifted, 2 * reach),
                    at.compare_with(Condition::Eq, distance, 0),
                );
                at.int(IntOp::Or, apart, same)
            };
            at.continue_if(is_safe, scalar.clone());
        }
    }
}

/// Loads and stores in the order that the scalar loop does, computing what each store needs.
fn access_items(lanes: &mut Lanes) -> Attempt<()> {
    for (inst, access) in lanes.plan.accesses.clone() {
        let data = lanes.at.function.insts[inst].clone();
        let Kind::Address { stride } = lanes.plan.kind(data.arguments[0]) else { continue };
        let address = lanes.at.word(Op::Offset { stride }, &[lanes.on_first_iteration(data.arguments[0]), lanes.done]);
        let offsets = (0..lanes.count(stride)).map(|part| access.offset + part * VECTOR_BYTES);
        if let [result] = data.results[..] {
            let parts =
                offsets.map(|offset| lanes.at.vector(VectorOp::Load(offset), access.storage, &[address])).collect();
            lanes.made.insert((result, stride), parts);
        } else {
            for (offset, part) in offsets.zip(lanes.get(data.arguments[1], stride)?) {
                lanes.at.effect(Op::Vector(VectorOp::Store(offset), access.storage), &[address, part]);
            }
        }
    }
    Ok(())
}
