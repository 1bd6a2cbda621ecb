//! Checks the invariants that [`ssa`](crate::ssa) lists, and the classes of every operation's arguments and results.

use cranelift_entity::SecondaryMap;

use crate::analysis::{Cfg, Dominators, defining_blocks};
use crate::builtin::MAX_ARGUMENTS;
use crate::ssa::Class::{Float, Word};
use crate::ssa::{Block, Class, Condition, Definition, Function, InstData, Module, Op, Terminator, Value};

/// The error names the function, the block as [`print`](crate::text::print) numbers it, and the broken rule.
pub fn verify(function: &Function, module: &Module) -> Result<(), String> {
    let stray = |block: &crate::ssa::BlockData| {
        block.terminator.edges().iter().any(|edge| !function.blocks.is_valid(edge.target))
    };
    if function.blocks.is_empty() || function.blocks.values().any(stray) {
        return Err(format!("{}: a block is missing", function.name));
    }
    let cfg = Cfg::new(function);
    let mut verifier = Verifier {
        function,
        module,
        cfg: &cfg,
        dominators: Dominators::new(&cfg),
        homes: defining_blocks(function, &cfg),
        defined: SecondaryMap::new(),
    };
    cfg.order().iter().enumerate().try_for_each(|(number, &block)| {
        verifier.block(block).map_err(|problem| format!("{}, b{number}: {problem}", function.name))
    })
}

struct Verifier<'a> {
    function: &'a Function,
    module: &'a Module,
    cfg: &'a Cfg,
    dominators: Dominators,
    homes: SecondaryMap<Value, Block>,
    defined: SecondaryMap<Value, bool>,
}

fn require(holds: bool, problem: &str) -> Result<(), String> {
    if holds { Ok(()) } else { Err(problem.to_owned()) }
}

impl Verifier<'_> {
    fn block(&mut self, block: Block) -> Result<(), String> {
        let data = &self.function.blocks[block];
        data.parameters.iter().try_for_each(|&value| self.define(value, Definition::Parameter(block)))?;
        for &inst in &data.insts {
            let data = &self.function.insts[inst];
            (data.arguments.iter().try_for_each(|&value| self.check_use(value, block)))
                .and_then(|()| self.check_classes(data))
                .and_then(|()| require(self.function.origins.is_valid(data.origin), "it has no origin"))
                .and_then(|()| data.results.iter().try_for_each(|&value| self.define(value, Definition::Result(inst))))
                .map_err(|problem| format!("{:?}: {problem}", data.op))?;
        }

        data.terminator.uses().try_for_each(|value| self.check_use(value, block))?;
        let expected = match data.terminator {
            Terminator::Branch(..) | Terminator::Switch(..) => &[Word],
            Terminator::Return(_) => self.function.results.as_slice(),
            Terminator::Jump(_) | Terminator::Unreachable => &[],
        };
        require(self.classes(data.terminator.operands()) == expected, "the terminator has the wrong operands")?;
        require(!matches!(&data.terminator, Terminator::Switch(_, edges) if edges.is_empty()), "a switch has no edge")?;
        for edge in data.terminator.edges() {
            let parameters = &self.function.blocks[edge.target].parameters;
            require(self.classes(&edge.arguments) == self.classes(parameters), "an edge has the wrong arguments")?;
            require(edge.target != self.function.entry(), "an edge leads to the entry")?;
            let reducible = !self.cfg.is_back_edge(block, edge.target) || self.dominators.dominates(edge.target, block);
            require(reducible, "a loop has two entries")?;
        }
        Ok(())
    }

    fn define(&mut self, value: Value, definition: Definition) -> Result<(), String> {
        let data = self.function.values[value];
        require(data.definition == definition, "a value names the wrong definition")?;
        require(!std::mem::replace(&mut self.defined[value], true), "a value is defined twice")
    }

    fn check_use(&self, value: Value, block: Block) -> Result<(), String> {
        let dominated = self.defined[value] && self.dominators.dominates(self.homes[value], block);
        require(dominated, "a use is not dominated by its definition")
    }

    fn classes(&self, values: &[Value]) -> Vec<Class> {
        values.iter().map(|&value| self.function.class(value)).collect()
    }

    fn check_classes(&self, data: &InstData) -> Result<(), String> {
        let found = (self.classes(&data.arguments), self.classes(&data.results));
        let expected = self.signature(&data.op, &found.0, &found.1).ok_or("it refers to something that is missing")?;
        if found == expected { Ok(()) } else { Err(format!("its classes are {found:?}, not {expected:?}")) }
    }

    /// The classes that an operation must have. Those that it has settle whatever is open.
    fn signature(&self, op: &Op, arguments: &[Class], results: &[Class]) -> Option<(Vec<Class>, Vec<Class>)> {
        let last = arguments.last().copied().unwrap_or(Word);
        let compared = |condition| {
            let unsigned = [Condition::Below, Condition::BelowOrEq, Condition::Above, Condition::AboveOrEq];
            vec![if unsigned.contains(condition) { Word } else { last }; 2]
        };
        Some(match op {
            Op::Word(_) | Op::Text(_) => (vec![], vec![Word]),
            Op::Closure(id) => self.module.functions.get(*id).map(|_| (vec![], vec![Word]))?,
            Op::Float(_) => (vec![], vec![Float]),
            Op::Int(_) | Op::Index | Op::Offset { .. } | Op::Item(_) | Op::Byte => (vec![Word, Word], vec![Word]),
            Op::FloatBinary(_) => (vec![Float, Float], vec![Float]),
            Op::FloatUnary(_) => (vec![Float], vec![Float]),
            Op::Compare(condition) => (compared(condition), vec![Word]),
            Op::Guard(condition, _) => (compared(condition), vec![]),
            Op::Select => (vec![Word, last, last], vec![last]),
            Op::IntToFloat | Op::BitsToFloat => (vec![Word], vec![Float]),
            Op::FloatToInt | Op::FloatToBits => (vec![Float], vec![Word]),
            Op::Vector(op, lanes) => {
                let (arguments, result) = op.signature(*lanes);
                (arguments.to_vec(), result.into_iter().collect())
            }
            Op::Poll => (vec![], vec![]),
            Op::Load(access) => (vec![Word], vec![access.storage.class()]),
            Op::Store(access) => (vec![Word, access.storage.class()], vec![]),
            Op::New { fields, .. } => (fields.iter().map(|field| field.storage.class()).collect(), vec![Word]),
            Op::LoadGlobal(global) => (vec![], vec![self.module.globals.get(*global)?.class]),
            Op::StoreGlobal(global) => (vec![self.module.globals.get(*global)?.class], vec![]),
            Op::Push(_) | Op::IsView { .. } => (vec![Word], vec![Word]),
            Op::Grow(_) => (vec![Word], vec![]),
            Op::Reserve(_) => (vec![Word, Word], vec![]),
            Op::Call(id) => {
                let signature = self.module.functions.get(*id)?.signature();
                (signature.parameters, signature.results)
            }
            Op::CallClosure => ([Word].iter().chain(arguments.iter().skip(1)).copied().collect(), results.to_vec()),
            Op::Builtin(builtin) => {
                let fixed = builtin.parameters();
                let more = arguments.len().min(MAX_ARGUMENTS).saturating_sub(fixed.len());
                let rest = builtin.rest().into_iter().cycle().take(more);
                (fixed.iter().copied().chain(rest).collect(), builtin.result().into_iter().collect())
            }
        })
    }
}
