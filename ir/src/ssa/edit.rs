//! Small questions and changes that passes ask of a function.

use cranelift_entity::SecondaryMap;

use super::{
    Block, Class, Condition, Definition, FuncId, Function, Inst, InstData, IntOp, Op, Origin, Terminator, Value,
    ValueData, Values,
};

/// The address of an item as a buffer and the index `word + gap`. A constant index has no `word`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ItemPosition {
    pub buffer: Value,
    pub word: Option<Value>,
    pub gap: i64,
}

impl ItemPosition {
    /// How many items further on another is, if that is always the same.
    pub fn distance_to(self, other: Self) -> Option<i64> {
        ((self.buffer, self.word) == (other.buffer, other.word)).then(|| other.gap.wrapping_sub(self.gap))
    }
}

impl Function {
    /// A table with a default entry for each value. Growing one entry by entry is much slower.
    pub fn value_map<T: Clone + Default>(&self) -> SecondaryMap<Value, T> {
        let mut map = SecondaryMap::new();
        map.resize(self.values.len());
        map
    }

    /// As [`value_map`](Self::value_map), for each block.
    pub fn block_map<T: Clone + Default>(&self) -> SecondaryMap<Block, T> {
        let mut map = SecondaryMap::new();
        map.resize(self.blocks.len());
        map
    }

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

    /// Moves a block's terminator to a new, empty block, which nothing leads to yet.
    pub fn split_off_terminator(&mut self, block: Block) -> Block {
        let rest = self.add_block(self.blocks[block].terminator_origin);
        self.blocks[rest].terminator = std::mem::replace(&mut self.blocks[block].terminator, Terminator::Unreachable);
        self.blocks[rest].cold = self.blocks[block].cold;
        self.blocks[rest].frequency = self.blocks[block].frequency;
        rest
    }

    /// Gives a block parameters with the classes and ranges of another's.
    pub fn add_parameters_like(&mut self, block: Block, like: Block) -> Values {
        let definition = Definition::Parameter(block);
        let originals = self.blocks[like].parameters.iter();
        let parameters: Values =
            originals.map(|&value| self.values.push(ValueData { definition, ..self.values[value] })).collect();
        self.blocks[block].parameters.extend(&parameters);
        parameters
    }

    pub fn map_uses_in(&mut self, block: Block, mut map: impl FnMut(Value) -> Value) {
        for &inst in &self.blocks[block].insts {
            self.insts[inst].arguments.iter_mut().for_each(|value| *value = map(*value));
        }
        self.blocks[block].terminator.map_uses(map);
    }

    /// The operands of the given integer operation, if it defines the value.
    pub fn operands_of(&self, op: IntOp, value: Value) -> Option<(Value, Value)> {
        self.definition(value).filter(|data| data.op == Op::Int(op)).map(|data| (data.arguments[0], data.arguments[1]))
    }

    /// As [`Self::operands_of`], when the second is a constant.
    pub fn with_constant(&self, op: IntOp, value: Value) -> Option<(Value, i64)> {
        self.operands_of(op, value).and_then(|(a, b)| Some((a, self.constant_word(b)?)))
    }

    /// A word as another plus a constant, which may be zero.
    pub fn split_sum(&self, value: Value) -> (Value, i64) {
        self.with_constant(IntOp::Add, value).unwrap_or((value, 0))
    }

    pub fn item_position(&self, address: Value) -> ItemPosition {
        let Some(InstData { op: Op::Offset { stride: 1.. }, arguments, .. }) = self.definition(address) else {
            return ItemPosition { buffer: address, word: None, gap: 0 };
        };
        let (buffer, (word, gap)) = (arguments[0], self.split_sum(arguments[1]));
        match self.constant_word(arguments[1]) {
            Some(gap) => ItemPosition { buffer, word: None, gap },
            None => ItemPosition { buffer, word: Some(word), gap },
        }
    }

    /// The comparison that defines a value, if it is one of words.
    pub fn word_comparison(&self, value: Value) -> Option<(Condition, Value, Value)> {
        match self.definition(value)? {
            InstData { op: Op::Compare(condition), arguments, .. } if self.class(arguments[0]) == Class::Word => {
                Some((*condition, arguments[0], arguments[1]))
            }
            _ => None,
        }
    }

    /// The function whose source an origin is in, and then each that it has been inlined into.
    pub fn inline_stack(&self, origin: Origin) -> Vec<FuncId> {
        let origins = std::iter::successors(Some(origin), |&origin| self.origins[origin].caller);
        origins.map(|origin| self.origins[origin].function).collect()
    }

    /// Roughly how much code some blocks make: their terminators and all instructions but constants.
    pub fn size_of(&self, blocks: impl IntoIterator<Item = Block>) -> usize {
        let size =
            |block: Block| self.blocks[block].insts.iter().filter(|&&inst| !self.insts[inst].op.is_constant()).count();
        blocks.into_iter().map(|block| size(block) + 1).sum()
    }
}
