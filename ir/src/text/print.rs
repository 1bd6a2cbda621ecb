//! Function to text. Values are numbered in the order that they are defined, so that tests read the same every time.

use cranelift_entity::SecondaryMap;

use super::words::Word;
use crate::analysis::Cfg;
use crate::interval::Interval;
use crate::ssa::{Access, Block, Class, Edge, Function, Op, Region, Shape, Terminator, Value, VectorOp};

pub fn print(function: &Function) -> String {
    let cfg = Cfg::new(function);
    let mut numbers = SecondaryMap::new();
    let defined = cfg.order().iter().flat_map(|&block| function.defined_in(block));
    for (number, value) in defined.filter(|&value| literal(function, value).is_none()).enumerate() {
        numbers[value] = Some(number);
    }
    let printer = Printer { function, cfg: &cfg, numbers };

    let hidden = if function.hidden { "hidden " } else { "" };
    let results = joined(function.results.iter().map(|class| class.word().to_owned()));
    let arrow = if results.is_empty() { "" } else { " -> " };
    let blocks: String = cfg.order().iter().map(|&block| printer.block(block)).collect();
    format!("{hidden}function {}{arrow}{results} {{\n{blocks}}}\n", function.name)
}

struct Printer<'a> {
    function: &'a Function,
    cfg: &'a Cfg,
    numbers: SecondaryMap<Value, Option<usize>>,
}

impl Printer<'_> {
    fn block(&self, block: Block) -> String {
        let data = &self.function.blocks[block];
        let mut text = self.label(block, self.definitions(&data.parameters));
        text.extend(data.header_of.map(|id| format!(" {id}")));
        text += if data.cold { " cold:\n" } else { ":\n" };
        for inst in data.insts.iter().map(|&inst| &self.function.insts[inst]) {
            if !matches!(inst.op, Op::Word(_) | Op::Float(_)) {
                let equals = if inst.results.is_empty() { "" } else { " = " };
                let (results, arguments) = (self.definitions(&inst.results), self.uses(&inst.arguments));
                text += format!("    {results}{equals}{} {arguments}", op(&inst.op)).trim_end();
                text.push('\n');
            }
        }
        let name = match data.terminator {
            Terminator::Jump(_) => "jump",
            Terminator::Branch(..) => "branch",
            Terminator::Switch(..) => "switch",
            Terminator::Return(_) => "return",
            Terminator::Unreachable => "unreachable",
        };
        let operands = data.terminator.operands().iter().map(|&value| self.value(value));
        let edges =
            data.terminator.edges().iter().map(|Edge { target, arguments }| self.label(*target, self.uses(arguments)));
        text + format!("    {name} {}", joined(operands.chain(edges))).trim_end() + "\n"
    }

    fn label(&self, block: Block, values: String) -> String {
        let number = self.cfg.position(block);
        if values.is_empty() { format!("b{number}") } else { format!("b{number}({values})") }
    }

    fn value(&self, value: Value) -> String {
        let numbered = || self.numbers[value].map(|number| format!("v{number}"));
        literal(self.function, value).or_else(numbered).unwrap_or_else(|| format!("undefined_{value}"))
    }

    fn uses(&self, values: &[Value]) -> String {
        joined(values.iter().map(|&value| self.value(value)))
    }

    fn definitions(&self, values: &[Value]) -> String {
        joined(values.iter().map(|&value| {
            let (name, data) = (self.value(value), self.function.values[value]);
            match (data.class, data.range) {
                (Class::Word, Interval::FULL) => name,
                (Class::Word, Interval::OBJECT) => format!("{name} object"),
                (Class::Word, Interval { low, high }) => format!("{name} {low}...{high}"),
                (class, _) => format!("{name} {}", class.word()),
            }
        }))
    }
}

fn joined(parts: impl Iterator<Item = String>) -> String {
    parts.collect::<Vec<_>>().join(", ")
}

fn literal(function: &Function, value: Value) -> Option<String> {
    function.constant(value).filter(|op| matches!(op, Op::Word(_) | Op::Float(_))).map(op)
}

fn op(op: &Op) -> String {
    match op {
        Op::Word(word) => word.to_string(),
        Op::Float(bits) => format!("{:?}", f64::from_bits(*bits)),
        Op::Text(name) => format!("text {}", name.index()),
        Op::Closure(id) => format!("closure {id}"),
        Op::Int(op) => op.word().into(),
        Op::FloatBinary(op) => op.word().into(),
        Op::FloatUnary(op) => op.word().into(),
        Op::Compare(condition) => condition.word().into(),
        Op::Select => "select".into(),
        Op::IntToFloat => "int_to_float".into(),
        Op::FloatToInt => "float_to_int".into(),
        Op::FloatToBits => "float_to_bits".into(),
        Op::BitsToFloat => "bits_to_float".into(),
        Op::Vector(op, lanes) => format!("{}.{}", vector_op(*op), lanes.word()),
        Op::Guard(condition, fault) => format!("guard {} {}", condition.word(), fault.word()),
        Op::Index => "index".into(),
        Op::Poll => "poll".into(),
        Op::Offset { stride } => format!("offset {stride}"),
        Op::Load(slot) => format!("load {}", access(slot)),
        Op::Store(slot) => format!("store {}", access(slot)),
        Op::New { size, fields } => format!("new {size} [{}]", joined(fields.iter().map(access))),
        Op::LoadGlobal(global) => format!("load_global {global}"),
        Op::StoreGlobal(global) => format!("store_global {global}"),
        Op::Item(item) => format!("item {}", shape(*item)),
        Op::Push(item) => format!("push {}", shape(*item)),
        Op::Byte => "byte".into(),
        Op::Grow(item) => format!("grow {}", shape(*item)),
        Op::Reserve(item) => format!("reserve {}", shape(*item)),
        Op::IsView { list } => format!("is_view {}", list.map_or("table".into(), shape)),
        Op::Call(id) => format!("call {id}"),
        Op::CallClosure => "call_closure".into(),
        Op::Builtin(builtin) => format!("builtin {}", builtin.name()),
    }
}

fn vector_op(op: VectorOp) -> String {
    match op {
        VectorOp::Splat => "splat".into(),
        VectorOp::Positions => "positions".into(),
        VectorOp::Extract(lane) => format!("extract[{lane}]"),
        VectorOp::Load(offset) => format!("load+{offset}"),
        VectorOp::Store(offset) => format!("store+{offset}"),
        VectorOp::Int(op) => op.word().into(),
        VectorOp::Saturating(op) => format!("saturating_{}", op.word()),
        VectorOp::ShiftLeft(by) => format!("shl[{by}]"),
        VectorOp::ShiftRight(by) => format!("shr[{by}]"),
        VectorOp::FloatBinary(op) => op.word().into(),
        VectorOp::FloatUnary(op) => op.word().into(),
        VectorOp::Compare(condition) => condition.word().into(),
        VectorOp::Blend => "blend".into(),
        VectorOp::WidenLow => "widen_low".into(),
        VectorOp::WidenHigh => "widen_high".into(),
        VectorOp::SumPairs => "sum_pairs".into(),
        VectorOp::Narrow => "narrow".into(),
    }
}

fn shape(Shape { id, stride, scanned }: Shape) -> String {
    format!("{id}:{stride}{}", if scanned { "*" } else { "" })
}

fn access(access: &Access) -> String {
    let region = match access.region {
        Region::Fixed => "fixed".into(),
        Region::Text => "text".into(),
        Region::Table => "table".into(),
        Region::List(item) => format!("list<{}>", shape(item)),
        Region::Item(item) => format!("item<{}>", shape(item)),
        Region::Entry(item) => format!("entry<{}>", shape(item)),
        Region::Field(class) => format!("field {class}"),
        Region::Cell(item) => format!("cell<{}>", shape(item)),
    };
    format!("{region}+{}:{}", access.offset, access.storage.word())
}
