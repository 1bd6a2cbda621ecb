//! Replaces calls by the bodies of their functions, the most deeply looped first, within a budget.
//!
//! A recursive function is inlined into itself a few levels deep, but calls never become jumps: unbounded recursion must
//! still run out of stack.

use std::rc::Rc;

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;

use super::edit::Importer;
use super::remark::InlineObstacle;
use super::{Context, Options, Remark, RemarkKind, expand, prepare};
use crate::abi;
use crate::analysis::{Cfg, Dominators, Loops};
use crate::ssa::{Block, Definition, Edge, Exit, FuncId, Function, Inst, Op, Origin, OriginData, Region, Value};

/// No larger than the code for a call.
const TINY: usize = 12;
const LIMIT_OUTSIDE_LOOPS: usize = 60;
const LIMIT_IN_LOOPS: usize = 220;
/// Inlining a function that is given a known closure lets that be inlined too.
const LIMIT_WITH_CLOSURE: usize = 400;
/// By how many times the function is already among those being inlined.
const LIMITS_OF_RECURSION: [usize; 3] = [90, 40, 12];
const BUDGET: usize = 1500;
/// Tiny functions may overdraw the budget by this much.
const TINY_ALLOWANCE: usize = 3000;
/// A lowered function this long is not worth preparing to learn its real size.
const HOPELESS: usize = 4000;

struct Body {
    function: Function,
    size: usize,
}

pub struct Inliner {
    options: Options,
    bodies: FxHashMap<FuncId, Option<Rc<Body>>>,
    spent: usize,
    /// The latest reason for leaving each call, by its origin.
    obstacles: FxHashMap<Origin, InlineObstacle>,
}

struct Site {
    block: Block,
    position: usize,
    callee: FuncId,
    depth: u32,
}

impl Inliner {
    pub fn new(options: Options) -> Self {
        Self { options, bodies: FxHashMap::default(), spent: 0, obstacles: FxHashMap::default() }
    }

    pub fn obstacle(&self, call: Origin) -> Option<InlineObstacle> {
        self.obstacles.get(&call).copied()
    }

    /// Inlines one level of calls, and says whether there were any to inline.
    pub fn run(&mut self, function: &mut Function, context: &mut Context) -> bool {
        let cfg = Cfg::new(function);
        let loops = Loops::new(&cfg, &Dominators::new(&cfg));
        let mut sites = Vec::new();
        for &block in cfg.order() {
            for (position, &inst) in function.blocks[block].insts.iter().enumerate() {
                if let Op::Call(callee) = function.insts[inst].op {
                    sites.push(Site { block, position, callee, depth: loops.depth(block) });
                }
            }
        }
        sites.sort_by_key(|site| std::cmp::Reverse(site.depth));

        let mut chosen = Vec::new();
        for site in sites {
            let origin = function.insts[function.blocks[site.block].insts[site.position]].origin;
            match self.consider(function, context, &site) {
                Ok(body) => {
                    context.remarks.push(Remark { origin, kind: RemarkKind::Inlined(site.callee) });
                    chosen.push((site, body));
                }
                Err(obstacle) => _ = self.obstacles.insert(origin, obstacle),
            }
        }
        // Splitting a block leaves the earlier positions in it good.
        chosen.sort_by_key(|(site, _)| std::cmp::Reverse(site.position));
        chosen.iter().for_each(|(site, body)| splice(function, site, &body.function));
        !chosen.is_empty()
    }

    fn consider(&mut self, function: &Function, context: &Context, site: &Site) -> Result<Rc<Body>, InlineObstacle> {
        let body = self.body(context, site.callee).ok_or(InlineObstacle::TooLarge)?;
        let call = &function.insts[function.blocks[site.block].insts[site.position]];
        let frames = std::iter::successors(Some(call.origin), |&origin| function.origins[origin].caller);
        let recursions = frames.filter(|&origin| function.origins[origin].function == site.callee).count();
        let (limit, obstacle) = if recursions > 0 {
            (LIMITS_OF_RECURSION.get(recursions - 1).copied().unwrap_or(0), InlineObstacle::Recursive)
        } else if function.blocks[site.block].cold {
            (TINY, InlineObstacle::Cold)
        } else if calls_known_closure(function, &call.arguments, &body.function) {
            (LIMIT_WITH_CLOSURE, InlineObstacle::TooLarge)
        } else {
            (if site.depth > 0 { LIMIT_IN_LOOPS } else { LIMIT_OUTSIDE_LOOPS }, InlineObstacle::TooLarge)
        };
        if body.size > limit {
            return Err(obstacle);
        }
        if self.spent + body.size > BUDGET + if body.size <= TINY { TINY_ALLOWANCE } else { 0 } {
            return Err(InlineObstacle::CallerTooLarge);
        }
        self.spent += body.size;
        Ok(body)
    }

    fn body(&mut self, context: &Context, callee: FuncId) -> Option<Rc<Body>> {
        let lowered = &context.module.functions[callee];
        let load = || {
            let mut function = prepare(context.module, lowered, &self.options);
            let size = function.size_of(function.blocks.keys());
            expand::run(&mut function);
            Rc::new(Body { function, size })
        };
        self.bodies.entry(callee).or_insert_with(|| (lowered.insts.len() < HOPELESS).then(load)).clone()
    }
}

/// Whether the callee calls one of its parameters, and the argument for it shows which function that will be.
fn calls_known_closure(caller: &Function, arguments: &[Value], callee: &Function) -> bool {
    let is_known = |value| match caller.definition(value).map(|data| &data.op) {
        Some(Op::Closure(_) | Op::Word(_)) => true,
        Some(Op::New { fields, .. }) => {
            fields.iter().any(|field| field.region == Region::Fixed && field.offset == abi::closure::FUNCTION)
        }
        _ => false,
    };
    callee.insts.values().filter(|data| data.op == Op::CallClosure).any(|call| {
        callee
            .parameters()
            .iter()
            .zip(arguments)
            .any(|(&parameter, &value)| parameter == call.arguments[0] && is_known(value))
    })
}

fn splice(function: &mut Function, site: &Site, callee: &Function) {
    let after = function.split_off_exit(site.block);
    function.blocks[after].insts = function.blocks[site.block].insts.split_off(site.position + 1);
    let call: Inst = function.blocks[site.block].insts.remove(site.position);
    let call = function.insts[call].clone();
    for &result in &call.results {
        function.values[result].definition = Definition::Parameter(after);
        function.blocks[after].parameters.push(result);
    }

    let first_origin = function.origins.len();
    for data in callee.origins.values() {
        function.origins.push(OriginData { caller: Some(call.origin), ..*data });
    }
    let blocks: Vec<Block> = callee.blocks.keys().collect();
    let mut importer = Importer::new(callee);
    importer.import(function, &blocks, |origin| Origin::new(first_origin + origin.index()));
    for block in blocks {
        let exit = &mut function.blocks[importer.block(block)].exit;
        if let Exit::Return(results) = exit {
            *exit = Exit::Jump(Edge { target: after, arguments: std::mem::take(results) });
        }
    }
    let entry = Edge { target: importer.block(callee.entry()), arguments: call.arguments };
    let data = &mut function.blocks[site.block];
    (data.exit, data.exit_origin) = (Exit::Jump(entry), call.origin);
}
