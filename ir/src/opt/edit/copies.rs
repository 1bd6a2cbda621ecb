//! Duplicating blocks within a function, and restoring SSA form afterwards.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Reaching;
use crate::analysis::{Cfg, for_each_use};
use crate::ssa::{Block, Function, Value};

/// The values that now have more than one definition. A copy must not itself be copied before [`Self::repair`].
#[derive(Default)]
pub struct Copies {
    of: FxHashMap<Value, SmallVec<[Value; 2]>>,
}

impl Copies {
    /// Copies blocks, in reverse post-order, of which the first dominates the rest. Edges among them lead to the copies,
    /// and nothing else does yet. Gives the copies in the same order.
    pub fn duplicate(&mut self, function: &mut Function, blocks: &[Block]) -> Vec<Block> {
        let copies: Vec<Block> =
            blocks.iter().map(|&block| function.blocks.push(function.blocks[block].clone())).collect();
        let targets: FxHashMap<Block, Block> = blocks.iter().copied().zip(copies.iter().copied()).collect();
        let mut values = FxHashMap::<Value, Value>::default();
        for &copy in &copies {
            for value in std::mem::take(&mut function.blocks[copy].parameters) {
                let parameter = function.add_parameter(copy, function.class(value));
                function.values[parameter].range = function.values[value].range;
                values.insert(value, parameter);
            }
            for inst in std::mem::take(&mut function.blocks[copy].insts) {
                let mut data = function.insts[inst].clone();
                data.arguments.iter_mut().for_each(|value| *value = *values.get(value).unwrap_or(value));
                for result in &mut data.results {
                    let original = std::mem::replace(result, function.add_result_like(function.values[*result]));
                    values.insert(original, *result);
                }
                function.blocks[copy].insts.push(function.insts.push(data));
            }
            let terminator = &mut function.blocks[copy].terminator;
            terminator.map_uses(|value| *values.get(&value).unwrap_or(&value));
            terminator
                .edges_mut()
                .iter_mut()
                .for_each(|edge| edge.target = *targets.get(&edge.target).unwrap_or(&edge.target));
        }
        for (original, copy) in values {
            self.of.entry(original).or_default().push(copy);
        }
        copies
    }

    /// Makes each use of a copied value see whichever definition ran last. Says whether anything was copied.
    pub fn repair(self, function: &mut Function) -> bool {
        if self.of.is_empty() {
            return false;
        }
        let cfg = Cfg::new(function);
        let mut homes = function.value_map::<Option<Block>>();
        for &block in cfg.order() {
            function.defined_in(block).for_each(|value| homes[value] = Some(block));
        }
        let mut reaching = Reaching::new(&cfg);
        let mut variables = FxHashMap::default();
        for &block in cfg.order() {
            let mut needed = Vec::new();
            for_each_use(function, block, |value| {
                needed.extend((homes[value] != Some(block) && self.of.contains_key(&value)).then_some(value));
            });
            if needed.is_empty() {
                continue;
            }
            let mut replacements = FxHashMap::default();
            for value in needed {
                let variable = *variables.entry(value).or_insert_with(|| {
                    let variable = reaching.add_variable(function.class(value), function.values[value].range);
                    for &definition in self.of[&value].iter().chain([&value]) {
                        homes[definition].inspect(|&home| reaching.define(variable, home, definition));
                    }
                    variable
                });
                replacements.insert(value, reaching.at_start(function, variable, block));
            }
            function.map_uses_in(block, |value| *replacements.get(&value).unwrap_or(&value));
        }
        reaching.finish(function);
        true
    }
}
