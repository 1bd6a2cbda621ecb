//! Copying blocks from one function into another.

use cranelift_entity::SecondaryMap;
use cranelift_entity::packed_option::PackedOption;

use crate::analysis::Cfg;
use crate::ssa::{Block, Function, Origin, Value};

pub struct Importer<'a> {
    source: &'a Function,
    blocks: SecondaryMap<Block, PackedOption<Block>>,
    values: SecondaryMap<Value, PackedOption<Value>>,
}

impl<'a> Importer<'a> {
    pub fn new(source: &'a Function) -> Self {
        Self { source, blocks: source.block_map(), values: source.value_map() }
    }

    /// Says what stands for a value whose definition is not imported.
    pub fn bind(&mut self, value: Value, copy: Value) {
        self.values[value] = copy.into();
    }

    pub fn value(&self, value: Value) -> Value {
        self.values[value].expect("definitions are imported before their uses")
    }

    pub fn block(&self, block: Block) -> Block {
        self.blocks[block].expect("the targets of edges are declared")
    }

    /// Copies a block's marks and parameters, but not its code. The copies do not yet stand for the parameters.
    pub fn declare(&mut self, target: &mut Function, block: Block, origin: impl Fn(Origin) -> Origin) -> Block {
        let data = &self.source.blocks[block];
        let copy = target.add_block(origin(data.terminator_origin));
        target.blocks[copy].cold = data.cold;
        target.blocks[copy].frequency = data.frequency;
        target.blocks[copy].header_of = data.header_of;
        for &value in &data.parameters {
            let parameter = target.add_parameter(copy, self.source.class(value));
            target.values[parameter].range = self.source.values[value].range;
        }
        self.blocks[block] = copy.into();
        copy
    }

    /// Copies every block that the entry reaches, however they are numbered.
    pub fn import_all(&mut self, target: &mut Function, origin: impl Fn(Origin) -> Origin) {
        self.import(target, Cfg::new(self.source).order(), origin);
    }

    /// Copies blocks that are in reverse post-order.
    pub fn import(&mut self, target: &mut Function, blocks: &[Block], origin: impl Fn(Origin) -> Origin) {
        let source = self.source;
        for &block in blocks {
            let copy = self.declare(target, block, &origin);
            for (&value, &parameter) in source.blocks[block].parameters.iter().zip(&target.blocks[copy].parameters) {
                self.bind(value, parameter);
            }
        }
        for &block in blocks {
            let mut insts = Vec::with_capacity(source.blocks[block].insts.len());
            for &inst in &source.blocks[block].insts {
                let mut data = source.insts[inst].clone();
                data.origin = origin(data.origin);
                data.arguments.iter_mut().for_each(|value| *value = self.value(*value));
                for result in &mut data.results {
                    let copy = target.add_result_like(source.values[*result]);
                    self.bind(*result, copy);
                    *result = copy;
                }
                insts.push(target.insts.push(data));
            }
            let mut terminator = source.blocks[block].terminator.clone();
            terminator.map_uses(|value| self.value(value));
            terminator.edges_mut().iter_mut().for_each(|edge| edge.target = self.block(edge.target));
            let copy = &mut target.blocks[self.block(block)];
            (copy.insts, copy.terminator) = (insts, terminator);
        }
    }
}

/// A copy with nothing unreachable or unlisted in it, numbered in reverse post-order.
pub fn compact(function: &Function) -> Function {
    let mut copy = Function {
        name: function.name.clone(),
        span: function.span,
        hidden: function.hidden,
        results: function.results.clone(),
        origins: function.origins.clone(),
        ..Function::default()
    };
    Importer::new(function).import_all(&mut copy, |origin| origin);
    copy
}
