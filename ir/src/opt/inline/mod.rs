//! Inlining: replaces calls by the bodies of their functions, where the time saved is worth the code added.
//!
//! ```text
//! r = call f x          jump b1(x)
//! use r            →    b1(p): …the blocks of f…  jump b2(result)
//!                       b2(r): use r
//! ```
//!
//! The *share* of a call is the part of its caller's running time that goes on making it. The larger the share, the
//! larger the function that it may bring in. Calls never become jumps: unbounded recursion must still run out of stack.

mod callee;
mod partial;
mod recursion;
mod splice;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use self::callee::{Callee, Prepare};
use self::recursion::{CallGraph, Recursion};
use super::frequency::work_in;
use super::{Context, InlineObstacle, Options, Remark, RemarkKind};
use crate::analysis::Cfg;
use crate::ssa::{Block, FuncId, Function, InstData, Op, Origin};

/// No larger than the code for a call, and so inlined wherever it is not cold.
const TINY: usize = 12;
/// What a call costs, in instructions, with the optimisations that it stands in the way of.
const CALL_COST: f32 = 10.0;
/// The size of function that a call earns if it takes all of its caller's time.
const SIZE_FOR_WHOLE_SHARE: f32 = 3000.0;
const MAX_SIZE: usize = 220;
/// Inlining a function that is given a known closure lets that be inlined too.
const MAX_SIZE_WITH_CLOSURE: usize = 400;
/// By how many copies of a function that calls itself lie around the call.
const MAX_SIZES_OF_RECURSION: [usize; 3] = [90, 40, 12];
/// A function is inlined into itself only if it makes fewer calls of others than this, since each copy would bring theirs.
const MAX_OTHER_CALLS: f32 = 0.3;
const MIN_SHARE_FOR_BASE_CASE: f32 = 0.03;
const BUDGET: usize = 500;
/// Tiny functions may overdraw the budget by this much.
const TINY_ALLOWANCE: usize = 1500;

/// The functions that each function has been inlined into, by earlier compilations of the same program.
#[derive(Default)]
pub struct InlineHistory(FxHashMap<FuncId, FxHashSet<FuncId>>);

pub struct Inliner<'a> {
    history: &'a mut InlineHistory,
    options: Options,
    prepare: Prepare,
    callees: FxHashMap<FuncId, Result<Rc<Callee>, InlineObstacle>>,
    calls: CallGraph,
    spent: usize,
    /// The latest reason for leaving each call, by its origin.
    obstacles: FxHashMap<Origin, InlineObstacle>,
}

/// A call that could be inlined.
struct Candidate {
    block: Block,
    position: usize,
    callee: Rc<Callee>,
    /// How many instructions' worth of time inlining it would save.
    saving: f32,
    has_known_closure: bool,
}

impl Candidate {
    fn call<'a>(&self, function: &'a Function) -> &'a InstData {
        &function.insts[function.blocks[self.block].insts[self.position]]
    }

    fn saving_for_size(&self) -> f32 {
        self.saving / self.callee.size as f32
    }
}

impl<'a> Inliner<'a> {
    pub fn new(options: Options, prepare: Prepare, history: &'a mut InlineHistory) -> Self {
        let (callees, calls, obstacles) = Default::default();
        Self { history, options, prepare, callees, calls, spent: 0, obstacles }
    }

    pub fn obstacle(&self, call: Origin) -> Option<InlineObstacle> {
        self.obstacles.get(&call).copied()
    }

    /// Inlines one level of calls, and says whether there were any to inline.
    pub fn run(&mut self, function: &mut Function, context: &mut Context) -> bool {
        let cfg = Cfg::new(function);
        let mut candidates = self.candidates(function, &cfg, context);
        let in_callees = candidates.iter().map(|call| function.blocks[call.block].frequency * call.callee.work);
        let work = work_in(function, cfg.order().iter().copied()) + in_callees.sum::<f32>();

        candidates.sort_by(|a, b| b.saving_for_size().total_cmp(&a.saving_for_size()));
        candidates.retain(|candidate| {
            let origin = candidate.call(function).origin;
            let verdict = self.consider(function, context, candidate, work);
            match verdict {
                Ok(()) => context.remarks.push(Remark { origin, kind: RemarkKind::Inlined(candidate.callee.id) }),
                Err(obstacle) => _ = self.obstacles.insert(origin, obstacle),
            }
            verdict.is_ok()
        });
        // Splitting a block leaves the earlier positions in it good.
        candidates.sort_by_key(|candidate| std::cmp::Reverse(candidate.position));
        for candidate in &candidates {
            splice::splice(function, candidate.block, candidate.position, &candidate.callee.function);
        }
        !candidates.is_empty()
    }

    /// Inlines the base cases of the calls that are left, and says whether there were any.
    pub fn run_partially(&mut self, function: &mut Function, context: &mut Context) -> bool {
        let cfg = Cfg::new(function);
        let mut candidates = self.candidates(function, &cfg, context);
        let least_saving = MIN_SHARE_FOR_BASE_CASE * work_in(function, cfg.order().iter().copied());
        candidates.retain(|candidate| candidate.saving >= least_saving);
        candidates.sort_by_key(|candidate| std::cmp::Reverse(candidate.position));
        let before = function.insts.len();
        for candidate in candidates {
            let Some(head) = partial::base_case(&candidate.callee.function, candidate.callee.id) else { continue };
            let (origin, first_copy) = (candidate.call(function).origin, function.insts.len());
            splice::splice(function, candidate.block, candidate.position, &head);
            // The call that remains is the original one, and must not show its function twice in a trace.
            let copies = function.insts.values_mut().skip(first_copy);
            copies.filter(|inst| matches!(inst.op, Op::Call(_))).for_each(|call| call.origin = origin);
        }
        function.insts.len() > before
    }

    fn candidates(&mut self, function: &Function, cfg: &Cfg, context: &mut Context) -> Vec<Candidate> {
        let mut candidates = Vec::new();
        for &block in cfg.order() {
            let data = &function.blocks[block];
            for (position, call) in data.insts.iter().map(|&inst| &function.insts[inst]).enumerate() {
                let Op::Call(id) = call.op else { continue };
                let callee = if data.cold { Err(InlineObstacle::Cold) } else { self.callee(context, id) };
                match callee {
                    Ok(callee) => {
                        let closure_calls = callee.calls_of_known_closures(function, &call.arguments);
                        let saving = data.frequency * CALL_COST * (1.0 + 2.0 * closure_calls.unwrap_or(0.0));
                        let has_known_closure = closure_calls.is_some();
                        candidates.push(Candidate { block, position, callee, saving, has_known_closure });
                    }
                    Err(obstacle) => _ = self.obstacles.insert(call.origin, obstacle),
                }
            }
        }
        candidates
    }

    fn callee(&mut self, context: &mut Context, id: FuncId) -> Result<Rc<Callee>, InlineObstacle> {
        self.callees
            .entry(id)
            .or_insert_with(|| Callee::load(context, id, &self.options, self.prepare).map(Rc::new))
            .clone()
    }

    /// `work` is how many instructions the caller runs, with those of the functions that it calls.
    fn consider(
        &mut self,
        function: &Function,
        context: &mut Context,
        candidate: &Candidate,
        work: f32,
    ) -> Result<(), InlineObstacle> {
        let Candidate { callee, has_known_closure, .. } = candidate;
        let largest = if *has_known_closure { MAX_SIZE_WITH_CLOSURE } else { MAX_SIZE };
        if callee.size > largest {
            return Err(InlineObstacle::TooLarge);
        }
        let stack = function.inline_stack(candidate.call(function).origin);
        let root = stack[stack.len() - 1];
        let holders = self.history.0.entry(callee.id).or_default();
        if let Some(random) = &mut context.chaos {
            random.bool().then_some(()).ok_or(InlineObstacle::Cold)?;
        } else {
            // Each copy that other functions already hold makes one more harder to earn, unless this one will differ.
            let copies = if *has_known_closure { 0 } else { holders.len() - usize::from(holders.contains(&root)) };
            let earned = SIZE_FOR_WHOLE_SHARE * candidate.saving / work / (1.0 + copies as f32 / 2.0);
            if callee.size > TINY.max(earned as usize) {
                return Err(InlineObstacle::NotWorthIt);
            }
            let allowed = match self.calls.recursion(context.module, &stack, callee.id) {
                Recursion::None => largest,
                Recursion::Elsewhere if *has_known_closure => largest,
                Recursion::Direct { .. } if callee.other_calls > MAX_OTHER_CALLS => 0,
                Recursion::Direct { depth } => MAX_SIZES_OF_RECURSION.get(depth - 1).copied().unwrap_or(0),
                Recursion::Elsewhere | Recursion::Mutual => 0,
            };
            if callee.size > allowed {
                return Err(InlineObstacle::Recursive);
            }
        }
        if self.spent + callee.size > BUDGET + if callee.size <= TINY { TINY_ALLOWANCE } else { 0 } {
            return Err(InlineObstacle::CallerTooLarge);
        }
        self.spent += callee.size;
        holders.insert(root);
        Ok(())
    }
}
