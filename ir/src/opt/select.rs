//! If-conversion: replaces a branch round a little arithmetic by that arithmetic and a `Select`, which cannot be
//! mispredicted.
//!
//! ```text
//! if c: x = a + 1  →   x = select c, a + 1, b
//! else: x = b
//! ```
//!
//! Arms that load fields of one object count as arithmetic too, which is how a search goes down a tree.

use rustc_hash::FxHashSet;

use crate::abi;
use crate::analysis::{Cfg, is_speculatable};
use crate::interval::Interval;
use crate::ssa::{
    Access, Block, Class, Condition, Definition, Edge, Function, Inst, InstData, IntOp, Op, Region, Storage,
    Terminator, Value,
};

/// How much may run needlessly, counting the selections themselves.
const MAX_COST: usize = 6;
/// A branch that goes one way less often than this is predicted well.
const PREDICTABLE_SHARE: f32 = 0.02;
/// A smaller `Switch` is a chain of branches.
const MIN_STEERED_EDGES: usize = 5;
/// How far back from a branch to look for what it waits for.
const MAX_DEPTH: u32 = 4;
/// In bytes. This much can be read past any object.
const MAX_FIELD_GAP: u32 = abi::text::OVERREAD - Storage::I64.size();

/// Says whether any branch was replaced.
pub fn run(function: &mut Function) -> bool {
    let mut has_changed = false;
    let cfg = Cfg::new(function);
    let mut entries: Vec<usize> = function.blocks.keys().map(|block| cfg.predecessors(block).len()).collect();
    let steering = steering_values(function, &cfg);
    // Inner choices come later, and must be flattened before those around them can be.
    for &block in cfg.order().iter().rev() {
        let Terminator::Branch(truth, edges) = &function.blocks[block].terminator else { continue };
        let may_load = load_neighbours(function, edges);
        let (truth, [yes, no]) = (*truth, edges.each_ref().map(|edge| Arm::new(function, &entries, edge, may_load)));
        let differing = || yes.edge.arguments.iter().zip(&no.edge.arguments).filter(|(a, b)| a != b);
        let work = yes.insts.iter().chain(&no.insts).map(|&inst| cost(function, inst)).sum::<usize>();
        // Adding the truth value costs no more than a branch that is never taken, and can be vectorised.
        let only_counts =
            work == 1 && differing().all(|(&yes, &no)| function.with_constant(IntOp::Add, yes) == Some((no, 1)));
        // A constant is seldom part of an address, so no load would have to wait for it.
        let picks_constants =
            work == 0 && differing().all(|(&a, &b)| function.constant_word(a).and(function.constant_word(b)).is_some());
        if yes.edge.target != no.edge.target
            || work + differing().count() > MAX_COST
            || differing().any(|(&yes, &no)| function.class(yes) != Class::Word && !orders(function, truth, [yes, no]))
            || may_load && yes.block.is_none() != no.block.is_none()
            || !only_counts && yes.block.into_iter().chain(no.block).any(|arm| is_predictable(function, block, arm))
            || !picks_constants && may_wait_for_memory(function, truth, MAX_DEPTH)
            || chooses_any(function, [&yes.edge, &no.edge], &steering)
        {
            continue;
        }

        for &inst in yes.insts.iter().chain(&no.insts) {
            function.insts[inst].results.iter().for_each(|&value| function.values[value].range = Interval::FULL);
            function.blocks[block].insts.push(inst);
        }
        for bypassed in yes.block.into_iter().chain(no.block) {
            function.blocks[bypassed].insts.clear();
        }
        let (origin, parameters) =
            (function.blocks[block].terminator_origin, function.blocks[yes.edge.target].parameters.clone());
        let mut arguments = yes.edge.arguments;
        for ((chosen, other), parameter) in arguments.iter_mut().zip(no.edge.arguments).zip(parameters) {
            if *chosen != other {
                *chosen = function.append(block, Op::Select, &[truth, *chosen, other], function.class(other), origin);
                function.values[*chosen].range = function.values[parameter].range;
            }
        }
        function.blocks[block].terminator = Terminator::Jump(Edge { target: yes.edge.target, arguments });
        entries[yes.edge.target.as_u32() as usize] -= 1;
        has_changed = true;
    }
    has_changed
}

/// Whether a truth value says which of two values is the less. No other selection of floats is cheap on every machine.
fn orders(function: &Function, truth: Value, [a, b]: [Value; 2]) -> bool {
    function.definition(truth).is_some_and(|InstData { op, arguments, .. }| {
        matches!(op, Op::Compare(Condition::Lt | Condition::Gt)) && (arguments[..] == [a, b] || arguments[..] == [b, a])
    })
}

/// Whether two edges to one block give different values to one of these parameters.
fn chooses_any(function: &Function, [yes, no]: [&Edge; 2], parameters: &FxHashSet<Value>) -> bool {
    let mut passed = function.blocks[yes.target].parameters.iter().zip(yes.arguments.iter().zip(&no.arguments));
    passed.any(|(parameter, (a, b))| a != b && parameters.contains(parameter))
}

/// The values that decide where a `Switch` goes, such as the program counter of an interpreter. To select one of these
/// would only leave the misprediction to the switch, which finds it out later and has less history to go by.
fn steering_values(function: &Function, cfg: &Cfg) -> FxHashSet<Value> {
    let selector = |&block: &Block| match &function.blocks[block].terminator {
        Terminator::Switch(selector, edges) if edges.len() >= MIN_STEERED_EDGES => Some(*selector),
        _ => None,
    };
    let (mut pending, mut steering): (Vec<_>, _) =
        (cfg.order().iter().filter_map(selector).collect(), FxHashSet::default());
    while let Some(value) = pending.pop() {
        if !steering.insert(value) {
            continue;
        }
        match function.values[value].definition {
            Definition::Result(inst) => pending.extend(&function.insts[inst].arguments),
            Definition::Parameter(block) => {
                let position = function.blocks[block].parameters.iter().position(|&parameter| parameter == value);
                let edges = cfg.predecessors(block).iter().map(|edge| edge.of(function));
                pending.extend(edges.filter_map(|edge| edge.arguments.get(position?)));
            }
        }
    }
    steering
}

/// Whether each of two edges leads to a block that only loads from one and the same object, and about as far into it.
/// Whichever way the branch goes, that is an object, and a little past any object can be read.
fn load_neighbours(function: &Function, edges: &[Edge; 2]) -> bool {
    let furthest_load = |edge: &Edge| {
        let insts = function.blocks[edge.target].insts.iter().map(|&inst| &function.insts[inst]);
        let mut loads = insts.filter(|inst| !is_speculatable(function, inst)).map(|inst| match inst.op {
            Op::Load(Access { region: Region::Field(_) | Region::Fixed, offset, .. }) => {
                Some((inst.arguments[0], offset))
            }
            _ => None,
        });
        let first = loads.next()??;
        loads.try_fold(first, |(base, furthest), load| {
            load.filter(|load| load.0 == base).map(|load| (base, furthest.max(load.1)))
        })
    };
    let loads = furthest_load(&edges[0]).zip(furthest_load(&edges[1]));
    loads.is_some_and(|((a, first), (b, second))| a == b && first.abs_diff(second) <= MAX_FIELD_GAP)
}

fn is_predictable(function: &Function, branch: Block, arm: Block) -> bool {
    let share = function.blocks[arm].frequency / function.blocks[branch].frequency;
    // A share of zero, or one past the whole, only shows that other passes have moved the blocks.
    (0.0 < share && share < PREDICTABLE_SHARE) || (1.0 - PREDICTABLE_SHARE < share && share < 1.0)
}

/// Whether a value comes from an object that a list points to, which may well not be in the cache. A processor runs on
/// past a branch on such a value, and starts the next loads; a selection would make it wait for each in turn.
fn may_wait_for_memory(function: &Function, value: Value, depth: u32) -> bool {
    let Some((InstData { op, arguments, .. }, depth)) = function.definition(value).zip(depth.checked_sub(1)) else {
        return false;
    };
    match op {
        Op::Load(_) | Op::Builtin(_) => arguments.iter().any(|&base| is_from_item(function, base, MAX_DEPTH)),
        _ => arguments.iter().any(|&argument| may_wait_for_memory(function, argument, depth)),
    }
}

/// Whether an address was found by following a reference in a list.
fn is_from_item(function: &Function, address: Value, depth: u32) -> bool {
    match function.definition(address).filter(|_| depth > 0) {
        Some(InstData { op: Op::Load(Access { region: Region::Item(_), storage: Storage::Ref, .. }), .. }) => true,
        Some(InstData {
            op: Op::Load(Access { region: Region::Fixed, .. }) | Op::Offset { .. }, arguments, ..
        }) => is_from_item(function, arguments[0], depth - 1),
        _ => false,
    }
}

/// One way out of a branch, followed through a block of its own if that could run anyway.
struct Arm {
    block: Option<Block>,
    insts: Vec<Inst>,
    edge: Edge,
}

impl Arm {
    fn new(function: &Function, entries: &[usize], edge: &Edge, may_load: bool) -> Self {
        let data = &function.blocks[edge.target];
        let is_own = entries[edge.target.as_u32() as usize] == 1 && data.parameters.is_empty() && !data.cold;
        match &data.terminator {
            Terminator::Jump(onward)
                if is_own
                    && (may_load
                        || data.insts.iter().all(|&inst| is_speculatable(function, &function.insts[inst]))) =>
            {
                Self { block: Some(edge.target), insts: data.insts.clone(), edge: onward.clone() }
            }
            _ => Self { block: None, insts: Vec::new(), edge: edge.clone() },
        }
    }
}

fn cost(function: &Function, inst: Inst) -> usize {
    match function.insts[inst].op {
        ref op if op.is_constant() => 0,
        Op::Int(op) if op.divides() => 4,
        Op::Int(IntOp::Mul) if function.constant(function.insts[inst].arguments[1]).is_none() => 2,
        Op::Int(_) | Op::Compare(_) | Op::Select | Op::Load(_) => 1,
        _ => 4,
    }
}
