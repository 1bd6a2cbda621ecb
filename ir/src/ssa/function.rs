//! A function: blocks of instructions over values, each traceable to its place in the source.

use counterpoint_frontend::source::Span;
use cranelift_entity::{EntityRef, PrimaryMap, entity_impl};
use smallvec::SmallVec;

use super::{FuncId, LoopId, Op};
use crate::interval::Interval;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Value(u32);
entity_impl!(Value, "v");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Inst(u32);
entity_impl!(Inst, "inst");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Block(u32);
entity_impl!(Block, "b");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Origin(u32);
entity_impl!(Origin, "origin");

pub type Values = SmallVec<[Value; 4]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    Word,
    Float,
    /// Only within optimised code: never a parameter or a result of a function.
    Vector,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Signature {
    pub parameters: Vec<Class>,
    pub results: Vec<Class>,
}

#[derive(Clone, Default)]
pub struct Function {
    /// As stack traces and profiles show it.
    pub name: String,
    pub span: Span,
    /// Made by lowering, not written by the user. Traces skip it, and its errors are reported at its caller.
    pub hidden: bool,
    pub results: Vec<Class>,
    pub blocks: PrimaryMap<Block, BlockData>,
    /// Only those that a block lists are part of the function.
    pub insts: PrimaryMap<Inst, InstData>,
    pub values: PrimaryMap<Value, ValueData>,
    pub origins: PrimaryMap<Origin, OriginData>,
}

#[derive(Clone)]
pub struct BlockData {
    pub parameters: Vec<Value>,
    pub insts: Vec<Inst>,
    pub terminator: Terminator,
    pub terminator_origin: Origin,
    /// Rarely runs, so it is laid out last.
    pub cold: bool,
    /// How often it is expected to run, beside the other blocks of its function. Zero until the optimiser estimates it.
    pub frequency: f32,
    /// The source loop that this block is the header of.
    pub header_of: Option<LoopId>,
}

#[derive(Clone)]
pub struct InstData {
    pub op: Op,
    pub arguments: Values,
    pub results: Values,
    pub origin: Origin,
}

#[derive(Clone, Copy)]
pub struct ValueData {
    pub class: Class,
    pub definition: Definition,
    /// What its source type, or range analysis, says of a word wherever this definition runs. It is not true of a value
    /// that merely flows into this one on some path.
    pub range: Interval,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Definition {
    Parameter(Block),
    Result(Inst),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct OriginData {
    pub span: Span,
    /// The function whose source this is, which after inlining is not the one that holds it.
    pub function: FuncId,
    /// The innermost source loop around it in that function.
    pub within: Option<LoopId>,
    /// The call that it was inlined at.
    pub caller: Option<Origin>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edge {
    pub target: Block,
    pub arguments: Values,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Terminator {
    Jump(Edge),
    /// Takes the first edge if the truth value is 1.
    Branch(Value, [Edge; 2]),
    /// Takes the edge at this position, or the last one for any word that is not a position.
    Switch(Value, Vec<Edge>),
    Return(Values),
    Unreachable,
}

impl Edge {
    pub fn to(target: Block) -> Self {
        Self { target, arguments: Values::new() }
    }
}

impl Terminator {
    pub fn edges(&self) -> &[Edge] {
        match self {
            Self::Jump(edge) => std::slice::from_ref(edge),
            Self::Branch(_, edges) => edges,
            Self::Switch(_, edges) => edges,
            Self::Return(_) | Self::Unreachable => &[],
        }
    }

    pub fn edges_mut(&mut self) -> &mut [Edge] {
        match self {
            Self::Jump(edge) => std::slice::from_mut(edge),
            Self::Branch(_, edges) => edges,
            Self::Switch(_, edges) => edges,
            Self::Return(_) | Self::Unreachable => &mut [],
        }
    }

    /// The position of the edge that a branch or switch takes for a word.
    pub fn edge_for(&self, word: i64) -> usize {
        match self {
            Self::Switch(_, edges) => usize::try_from(word).unwrap_or(usize::MAX).min(edges.len() - 1),
            _ => usize::from(word == 0),
        }
    }

    /// The values that it uses, apart from the arguments of its edges.
    pub fn operands(&self) -> &[Value] {
        match self {
            Self::Branch(value, _) | Self::Switch(value, _) => std::slice::from_ref(value),
            Self::Return(values) => values,
            Self::Jump(_) | Self::Unreachable => &[],
        }
    }

    /// Every value that it uses.
    pub fn uses(&self) -> impl Iterator<Item = Value> {
        self.operands().iter().chain(self.edges().iter().flat_map(|edge| &edge.arguments)).copied()
    }

    pub fn map_uses(&mut self, mut map: impl FnMut(Value) -> Value) {
        match self {
            Self::Branch(value, _) | Self::Switch(value, _) => *value = map(*value),
            Self::Return(values) => values.iter_mut().for_each(|value| *value = map(*value)),
            Self::Jump(_) | Self::Unreachable => {}
        }
        self.edges_mut().iter_mut().flat_map(|edge| &mut edge.arguments).for_each(|value| *value = map(*value));
    }
}

impl Function {
    pub fn entry(&self) -> Block {
        Block::new(0)
    }

    pub fn parameters(&self) -> &[Value] {
        &self.blocks[self.entry()].parameters
    }

    pub fn signature(&self) -> Signature {
        let parameters = self.parameters().iter().map(|&value| self.class(value)).collect();
        Signature { parameters, results: self.results.clone() }
    }

    pub fn class(&self, value: Value) -> Class {
        self.values[value].class
    }

    /// The instruction that defines a value, unless it is a block parameter.
    pub fn definition(&self, value: Value) -> Option<&InstData> {
        match self.values[value].definition {
            Definition::Result(inst) => Some(&self.insts[inst]),
            Definition::Parameter(_) => None,
        }
    }

    pub fn constant_word(&self, value: Value) -> Option<i64> {
        match self.definition(value)?.op {
            Op::Word(word) => Some(word),
            _ => None,
        }
    }

    /// Adds an empty block that ends in [`Terminator::Unreachable`].
    pub fn add_block(&mut self, origin: Origin) -> Block {
        self.blocks.push(BlockData {
            parameters: Vec::new(),
            insts: Vec::new(),
            terminator: Terminator::Unreachable,
            terminator_origin: origin,
            cold: false,
            frequency: 0.0,
            header_of: None,
        })
    }

    pub fn add_parameter(&mut self, block: Block, class: Class) -> Value {
        let value =
            self.values.push(ValueData { class, definition: Definition::Parameter(block), range: Interval::FULL });
        self.blocks[block].parameters.push(value);
        value
    }

    /// Makes an instruction that is in no block yet.
    pub fn add_inst(&mut self, op: Op, arguments: &[Value], results: &[Class], origin: Origin) -> Inst {
        let definition = Definition::Result(self.insts.next_key());
        let results = results
            .iter()
            .map(|&class| self.values.push(ValueData { class, definition, range: Interval::FULL }))
            .collect();
        self.insts.push(InstData { op, arguments: Values::from_slice(arguments), results, origin })
    }
}
