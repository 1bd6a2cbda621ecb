//! Tests for a tie first, in a comparison that breaks ties, so that the test of order can become a selection.
//!
//! ```text
//! if a < b: X               if a == b: tie
//! else if a == b: tie   →   else if a < b: X
//! else: Y                   else: Y
//! ```
//!
//! This is how a heap picks the lesser of two children. Which one it is cannot be predicted, but a tie is rare.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::edit::{Copies, Cursor};
use crate::analysis::{Cfg, is_speculatable, use_counts};
use crate::ssa::{Block, Class, Condition, Edge, Function, Op, Terminator, Value};

/// An arm with more instructions would not become a selection.
const MAX_ARM: usize = 3;

/// A branch on a comparison.
struct Test {
    truth: Value,
    condition: Condition,
    operands: [Value; 2],
    edges: [Edge; 2],
}

impl Test {
    fn at(function: &Function, block: Block) -> Option<Self> {
        let Terminator::Branch(truth, edges) = &function.blocks[block].terminator else { return None };
        let data = function.definition(*truth)?;
        let (&Op::Compare(condition), &[a, b]) = (&data.op, &data.arguments[..]) else { return None };
        let is_signed = Condition::ALL[..6].contains(&condition);
        is_signed.then(|| Self { truth: *truth, condition, operands: [a, b], edges: edges.clone() })
    }

    /// The edge that it takes when the operands of `first` are in this order, or in none because one is NaN.
    fn side(&self, first: &Self, order: Option<Ordering>) -> usize {
        let condition = if self.operands == first.operands { self.condition } else { self.condition.swapped() };
        usize::from(!order.map_or(condition == Condition::Ne, |order| condition.holds_for_words(order as i64, 0)))
    }
}

/// Says whether any tests changed places.
pub fn run(function: &mut Function) -> bool {
    let cfg = Cfg::new(function);
    let (uses, mut copies, mut has_changed) = (use_counts(function, &cfg), Copies::default(), false);
    let mut is_settled = cranelift_entity::SecondaryMap::<Block, bool>::new();
    for &block in cfg.order() {
        let Some(first) = Test::at(function, block).filter(|_| !is_settled[block]) else { continue };
        let onward = first.side(&first, Some(Equal));
        let next = first.edges[onward].target;
        let data = &function.blocks[next];
        let Some(second) = Test::at(function, next).filter(|second| {
            cfg.predecessors(next).len() == 1
                && data.parameters.is_empty()
                && data.insts.iter().all(|&inst| function.insts[inst].results[..] == [second.truth])
                && uses[second.truth] == 1
                && singles_out_ties(function, &first, second)
        }) else {
            continue;
        };
        let tie = second.side(&first, Some(Equal));
        let mut edges = first.edges.clone();
        edges[onward] = second.edges[1 - tie].clone();
        let [(_, yes), (_, no)] = edges.each_ref().map(|edge| past_arm(function, edge));
        if yes != no {
            continue;
        }

        // A tie usually leads to the same arms, and a selection needs them to itself.
        for edge in &mut edges {
            if past_arm(function, edge).0 && cfg.predecessors(edge.target).len() > 1 {
                edge.target = copies.duplicate(function, &[edge.target])[0];
            }
        }
        let mut at = Cursor { block, origin: function.blocks[block].terminator_origin, function };
        let is_tie = at.compare(Condition::Eq, first.operands[0], first.operands[1]);
        function.blocks[block].terminator = Terminator::Branch(is_tie, [second.edges[tie].clone(), Edge::to(next)]);
        function.blocks[next].terminator = Terminator::Branch(first.truth, edges);
        function.blocks[next].frequency = function.blocks[block].frequency;
        (is_settled[next], has_changed) = (true, true);
    }
    copies.repair(function);
    has_changed
}

/// Whether the first test tells less from greater, and the second only tells a tie from all else that reaches it.
fn singles_out_ties(function: &Function, first: &Test, second: &Test) -> bool {
    let [a, b] = first.operands;
    let orders = [Some(Less), Some(Greater), None];
    let orders = if function.class(a) == Class::Float { &orders[..] } else { &orders[..2] };
    let goes_with_ties = |test: &Test, order| test.side(first, order) == test.side(first, Some(Equal));
    (second.operands == [a, b] || second.operands == [b, a])
        && first.side(first, Some(Less)) != first.side(first, Some(Greater))
        && !orders.iter().any(|&order| goes_with_ties(first, order) && goes_with_ties(second, order))
}

/// Whether an edge leads to a little arithmetic and a jump, and the block that it comes to after any such.
fn past_arm(function: &Function, edge: &Edge) -> (bool, Block) {
    let data = &function.blocks[edge.target];
    let is_arm = data.parameters.is_empty()
        && data.insts.len() <= MAX_ARM
        && data.insts.iter().all(|&inst| is_speculatable(function, &function.insts[inst]));
    match &data.terminator {
        Terminator::Jump(onward) if is_arm => (true, onward.target),
        _ => (false, edge.target),
    }
}
