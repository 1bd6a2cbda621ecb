//! Translates blocks and their terminators.

use counterpoint_ir::analysis::{Cfg, use_counts};
use counterpoint_ir::ssa::{
    Block, Class, Condition, Definition, Edge, Function, Inst, InstData, Op, Terminator, Value,
};
use cranelift_entity::{EntityRef, SecondaryMap};

use super::assembler::Assembler;
use super::instruction::Test;
use super::release::is_call;
use super::{FrameSlot, Instruction as I, Operand, Target};

/// A block with at most this many instructions is repeated rather than jumped to. That puts a loop's test at its foot.
const REPEATED_SIZE: usize = 4;
const REPEATED_BLOCKS: usize = 3;

/// Moves each comparison that only a branch uses to just before it, where the two become one instruction.
pub fn sink_comparisons(function: &mut Function) {
    let uses = use_counts(function, &Cfg::new(function));
    let mut destinations = SecondaryMap::<Inst, Option<Block>>::new();
    for (block, data) in &function.blocks {
        if let Terminator::Branch(truth, _) = data.terminator
            && let Definition::Result(inst) = function.values[truth].definition
            && uses[truth] == 1
            && matches!(function.insts[inst].op, Op::Compare(_))
        {
            destinations[inst] = Some(block);
        }
    }
    function.blocks.values_mut().for_each(|data| data.insts.retain(|&inst| destinations[inst].is_none()));
    for (inst, block) in destinations.iter().filter_map(|(inst, &block)| Some((inst, block?))) {
        function.blocks[block].insts.push(inst);
    }
}

impl<'a> Assembler<'a> {
    /// Emits a block, falling through to `next` where it can.
    pub(super) fn lay_out(&mut self, mut block: Block, next: Option<Block>) {
        for repeated in 0.. {
            let Some(target) = self.block(block, next).filter(|&target| Some(target) != next) else { return };
            let data = &self.function.blocks[target];
            let small = self.steps(target).nth(REPEATED_SIZE).is_none() && data.terminator.edges().len() <= 2;
            if !small || repeated == REPEATED_BLOCKS {
                return self.emit(I::Jump { target: Self::label_of(target) });
            }
            block = target;
        }
    }

    /// A block's instructions, but for constants.
    fn steps(&self, block: Block) -> impl Iterator<Item = &'a InstData> + use<'a> {
        let (function, frame) = (self.function, self.frame);
        let insts = function.blocks[block].insts.iter().map(|&inst| &function.insts[inst]);
        insts.filter(
            |inst| !matches!(inst.results[..], [value] if matches!(frame.operands[value], Some(Operand::Bits(_)))),
        )
    }

    /// Emits a block, and gives the one that control must still be passed to.
    fn block(&mut self, block: Block, next: Option<Block>) -> Option<Block> {
        let data = &self.function.blocks[block];
        if let Some(counter) = self.counters.get(block.index()) {
            self.origin = data.terminator_origin;
            let can_ring = data.header_of.is_some() || block == self.function.entry();
            self.emit(if can_ring { I::Tick { function: self.id, block, counter } } else { I::Count { counter } });
        }
        let mut steps: Vec<_> = self.steps(block).collect();
        let comparison = steps.pop_if(|last| {
            matches!((&last.op, &data.terminator), (Op::Compare(_), Terminator::Branch(truth, _)) if self.feeds_only(last, *truth))
        });
        let mut calls = 0;
        for run in steps.chunk_by(|_, next| !is_call(&next.op)) {
            if is_call(&run[0].op) {
                self.release(block, calls);
                calls += 1;
            }
            self.straight_line(run);
        }
        self.release(block, calls);

        self.origin = data.terminator_origin;
        match &data.terminator {
            Terminator::Jump(edge) => return Some(self.cross(edge)),
            Terminator::Branch(truth, edges) => return self.branch(*truth, comparison, edges, next),
            Terminator::Switch(selector, edges) => self.switch(*selector, edges),
            Terminator::Return(values) => self.return_values(values),
            Terminator::Unreachable => self.emit(I::Unreachable),
        }
        None
    }

    /// Zeroes the slots that are to be let go of after this many of a block's calls.
    fn release(&mut self, block: Block, calls: usize) {
        for &to in self.frame.releases.get(&(block, calls)).into_iter().flatten() {
            self.emit(I::Constant { to, k: 0 });
        }
    }

    fn copies(&self, edge: &Edge) -> Vec<(FrameSlot, Operand)> {
        let pairs = self.function.blocks[edge.target].parameters.iter().zip(&edge.arguments);
        pairs
            .filter_map(|(&parameter, &argument)| match (self.operand(parameter), self.operand(argument)) {
                (Operand::Slot(to), from) if from != Operand::Slot(to) => Some((to, from)),
                _ => None,
            })
            .collect()
    }

    fn cross(&mut self, edge: &Edge) -> Block {
        self.copy_together(&self.copies(edge));
        edge.target
    }

    fn branch(
        &mut self,
        truth: Value,
        comparison: Option<&InstData>,
        edges: &[Edge; 2],
        next: Option<Block>,
    ) -> Option<Block> {
        // The conditional jump goes to an edge without copies, and not to the next block, if there is the choice.
        let cost = |edge: &Edge| (!self.copies(edge).is_empty(), Some(edge.target) == next);
        let when = cost(&edges[0]) <= cost(&edges[1]);
        let [taken, other] = if when { [&edges[0], &edges[1]] } else { [&edges[1], &edges[0]] };
        if self.copies(taken).is_empty() {
            self.jump_when(truth, comparison, when, Self::label_of(taken.target));
        } else {
            let skip = self.new_label();
            self.jump_when(truth, comparison, !when, skip);
            let target = Self::label_of(self.cross(taken));
            self.emit(I::Jump { target });
            self.bind(skip);
        }
        if Some(self.cross(other)) != next {
            self.emit(I::Jump { target: Self::label_of(other.target) });
        }
        None
    }

    fn jump_when(&mut self, truth: Value, comparison: Option<&InstData>, when: bool, target: Target) {
        let jump = match comparison {
            Some(InstData { op: Op::Compare(condition), arguments, .. }) => {
                let (condition, a, b) = self.constant_last(*condition, arguments);
                match self.function.class(a) {
                    Class::Float => self.float_jump(condition, when, a, b, target),
                    _ => self.word_jump(if when { condition } else { condition.negated() }, a, b, target),
                }
            }
            _ if when => I::JumpNeK { a: self.slot(truth), target, k: 0 },
            _ => I::JumpEqK { a: self.slot(truth), target, k: 0 },
        };
        if let Some(previous) = self.previous()
            && let Some(fused) = step_and_jump(*previous, jump)
        {
            *previous = fused;
        } else {
            self.emit(jump);
        }
    }

    fn float_jump(&mut self, condition: Condition, when: bool, a: Value, b: Value, target: Target) -> I {
        let test = Test::of_floats(condition);
        let (test, a) = (if when { test } else { test.negated() }, self.slot(a));
        match self.float_constant(b) {
            Some(k) => I::FloatJumpIfK { test, a, target, k },
            None => I::FloatJumpIf { test, a, b: self.slot(b), target },
        }
    }

    fn word_jump(&mut self, condition: Condition, a: Value, b: Value, target: Target) -> I {
        let a = self.slot(a);
        match (condition, self.constant(b)) {
            (Condition::Eq, Some(k)) => I::JumpEqK { a, target, k },
            (Condition::Ne, Some(k)) => I::JumpNeK { a, target, k },
            (Condition::Lt, Some(k)) => I::JumpLtK { a, target, k },
            (Condition::Gt, Some(k)) => I::JumpGtK { a, target, k },
            (Condition::Le, Some(k)) if k < i64::MAX => I::JumpLtK { a, target, k: k + 1 },
            (Condition::Ge, Some(k)) if k > i64::MIN => I::JumpGtK { a, target, k: k - 1 },
            (Condition::Eq, _) => I::JumpEq { a, b: self.slot(b), target },
            (Condition::Ne, _) => I::JumpNe { a, b: self.slot(b), target },
            (Condition::Lt, _) => I::JumpLt { a, b: self.slot(b), target },
            (Condition::Le, _) => I::JumpLe { a, b: self.slot(b), target },
            (Condition::Gt, _) => I::JumpLt { a: self.slot(b), b: a, target },
            (Condition::Ge, _) => I::JumpLe { a: self.slot(b), b: a, target },
            _ => I::JumpIf { test: Test::of_words(condition), a, b: self.slot(b), target },
        }
    }

    fn switch(&mut self, selector: Value, edges: &[Edge]) {
        let a = self.slot(selector);
        self.emit(I::Switch { a, last: edges.len() as u32 - 1 });
        let mut detours = Vec::new();
        for edge in edges {
            let mut target = Self::label_of(edge.target);
            if !self.copies(edge).is_empty() {
                target = self.new_label();
                detours.push((target, edge));
            }
            self.emit(I::Jump { target });
        }
        for (label, edge) in detours {
            self.bind(label);
            let target = Self::label_of(self.cross(edge));
            self.emit(I::Jump { target });
        }
    }

    fn return_values(&mut self, values: &[Value]) {
        let a = if let [value] = *values {
            self.slot(value)
        } else {
            let copies: Vec<_> = (0..).map(FrameSlot).zip(values.iter().map(|&value| self.operand(value))).collect();
            self.copy_together(&copies);
            FrameSlot(0)
        };
        self.emit(I::Return { a });
    }
}

/// One instruction for the foot of a counted loop.
fn step_and_jump(previous: I, jump: I) -> Option<I> {
    let I::AddK { to, a: counter, k } = previous else { return None };
    let step = i32::try_from(k).ok().filter(|_| to == counter)?;
    match jump {
        I::JumpLt { a, b, target } if a == counter && b != counter => Some(I::StepLt { a, b, step, target }),
        I::JumpLtK { a, target, k } if a == counter => Some(I::StepLtK { a, step, target, k }),
        _ => None,
    }
}
