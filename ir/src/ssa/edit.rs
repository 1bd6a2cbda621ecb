//! Small questions and changes that passes ask of a function.

use super::{Block, Class, Definition, Exit, Function, Inst, Op, Origin, Value, ValueData, Values};

impl Op {
    pub fn from_bits(class: Class, bits: u64) -> Self {
        if class == Class::Float { Self::Float(bits) } else { Self::Word(bits.cast_signed()) }
    }

    pub fn is_constant(&self) -> bool {
        matches!(self, Self::Word(_) | Self::Float(_) | Self::Text(_) | Self::Closure(_))
    }
}

impl Function {
    /// The operation that defines a value, if it is a constant of any kind.
    pub fn constant(&self, value: Value) -> Option<&Op> {
        self.definition(value).map(|data| &data.op).filter(|op| op.is_constant())
    }

    /// The parameters of a block, then the results of its instructions.
    pub fn defined_in(&self, block: Block) -> impl Iterator<Item = Value> {
        let data = &self.blocks[block];
        data.parameters.iter().chain(data.insts.iter().flat_map(|&inst| &self.insts[inst].results)).copied()
    }

    /// Adds an instruction with one result to the end of a block.
    pub fn append(&mut self, block: Block, op: Op, arguments: &[Value], class: Class, origin: Origin) -> Value {
        let inst = self.add_inst(op, arguments, &[class], origin);
        self.blocks[block].insts.push(inst);
        self.insts[inst].results[0]
    }

    /// Makes a result, of the same class and range as another, for the instruction that will be added next.
    pub fn add_result_like(&mut self, like: ValueData) -> Value {
        self.values.push(ValueData { definition: Definition::Result(self.insts.next_key()), ..like })
    }

    /// Changes how an instruction computes its results.
    pub fn rewrite(&mut self, inst: Inst, op: Op, arguments: &[Value]) {
        let data = &mut self.insts[inst];
        (data.op, data.arguments) = (op, Values::from_slice(arguments));
    }

    /// Moves a block's exit to a new, empty block, which nothing leads to yet.
    pub fn split_off_exit(&mut self, block: Block) -> Block {
        let rest = self.add_block(self.blocks[block].exit_origin);
        self.blocks[rest].exit = std::mem::replace(&mut self.blocks[block].exit, Exit::Unreachable);
        self.blocks[rest].cold = self.blocks[block].cold;
        rest
    }
}
