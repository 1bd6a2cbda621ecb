//! Text to module. Functions are `f0`, `f1`… in order, and lines such as `global word fixed` declare `g0`, `g1`…
//!
//! A value must be defined on an earlier line than its uses.

use std::iter::Peekable;

use counterpoint_frontend::name::Name;
use counterpoint_frontend::source::Span;
use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;

use super::words::Word;
use crate::builtin::Builtin;
use crate::interval::Interval;
use crate::ssa::{
    Access, Block, Class, Edge, Function, GlobalData, Module, Op, Origin, OriginData, Region, Shape, Terminator, Value,
    Values,
};

pub fn parse(text: &str) -> Result<Module, String> {
    let mut parser = Parser::default();
    for (number, line) in text.lines().enumerate().filter(|(_, line)| !line.trim().is_empty()) {
        let spaced = line.replace([',', ':', '<', '>', '+'], " ").replace(['(', '['], " ( ").replace([')', ']'], " ) ");
        let mut words = Words(spaced.split_whitespace().collect::<Vec<_>>().into_iter().peekable());
        let understood = parser.line(&mut words, line.trim_end().ends_with(':')).is_some() && words.next().is_none();
        if !understood {
            return Err(format!("line {}: cannot read `{}`", number + 1, line.trim()));
        }
    }
    Ok(parser.module)
}

#[derive(Default)]
struct Parser {
    module: Module,
    function: Function,
    block: Option<Block>,
    values: FxHashMap<String, Value>,
}

impl Parser {
    fn line(&mut self, words: &mut Words, is_label: bool) -> Option<()> {
        if words.eat("global") {
            self.module.globals.push(GlobalData { class: words.word()?, fixed: words.eat("fixed") });
        } else if words.eat("}") {
            self.module.functions.push(std::mem::take(&mut self.function));
            self.values.clear();
            self.block = None;
        } else if self.function.origins.is_empty() {
            self.heading(words)?;
        } else if is_label {
            self.label(words)?;
        } else if let Some(name) =
            words.0.next_if(|word| ["jump", "branch", "switch", "return", "unreachable"].contains(word))
        {
            let terminator = self.terminator(name, words)?;
            self.function.blocks[self.block?].terminator = terminator;
        } else {
            self.instruction(words)?;
        }
        Some(())
    }

    fn heading(&mut self, words: &mut Words) -> Option<()> {
        self.function.hidden = words.eat("hidden");
        words.expect("function")?;
        self.function.name = words.next()?.to_owned();
        words.eat("-");
        while !words.eat("{") {
            self.function.results.push(words.word()?);
        }
        let function = self.module.functions.next_key();
        self.function.origins.push(OriginData { span: Span::default(), function, within: None, caller: None });
        Some(())
    }

    fn block(&mut self, words: &mut Words) -> Option<Block> {
        let block: Block = words.entity("b")?;
        while self.function.blocks.len() <= block.index() {
            self.function.add_block(Origin::new(0));
        }
        Some(block)
    }

    fn label(&mut self, words: &mut Words) -> Option<()> {
        let block = self.block(words)?;
        self.block = Some(block);
        if words.eat("(") {
            while !words.eat(")") {
                let (name, class, range) = words.definition()?;
                let value = self.function.add_parameter(block, class);
                self.define(name, value, range);
            }
        }
        self.function.blocks[block].header_of = words.entity("loop");
        self.function.blocks[block].cold = words.eat("cold");
        Some(())
    }

    fn define(&mut self, name: &str, value: Value, range: Interval) {
        self.function.values[value].range = range;
        self.values.insert(name.to_owned(), value);
    }

    fn instruction(&mut self, words: &mut Words) -> Option<()> {
        let mut results = Vec::new();
        if words.0.clone().any(|word| word == "=") {
            while !words.eat("=") {
                results.push(words.definition()?);
            }
        }
        let op = words.op()?;
        let arguments = self.values(words)?;
        let classes: Vec<Class> = results.iter().map(|&(_, class, _)| class).collect();
        let inst = self.function.add_inst(op, &arguments, &classes, Origin::new(0));
        self.function.blocks[self.block?].insts.push(inst);
        for ((name, _, range), value) in results.into_iter().zip(self.function.insts[inst].results.clone()) {
            self.define(name, value, range);
        }
        Some(())
    }

    fn terminator(&mut self, name: &str, words: &mut Words) -> Option<Terminator> {
        Some(match name {
            "jump" => Terminator::Jump(self.edge(words)?),
            "branch" => Terminator::Branch(self.value(words)?, [self.edge(words)?, self.edge(words)?]),
            "switch" => Terminator::Switch(self.value(words)?, std::iter::from_fn(|| self.edge(words)).collect()),
            "return" => Terminator::Return(self.values(words)?),
            _ => Terminator::Unreachable,
        })
    }

    fn edge(&mut self, words: &mut Words) -> Option<Edge> {
        let target = self.block(words)?;
        Some(Edge { target, arguments: if words.eat("(") { self.values(words)? } else { Values::new() } })
    }

    /// Reads up to the end of the line, or past a closing bracket.
    fn values(&mut self, words: &mut Words) -> Option<Values> {
        let mut values = Values::new();
        while words.0.peek().is_some() && !words.eat(")") {
            values.push(self.value(words)?);
        }
        Some(values)
    }

    fn value(&mut self, words: &mut Words) -> Option<Value> {
        let word = words.next()?;
        let (op, class) = match (word.parse(), word.parse::<f64>()) {
            (Ok(word), _) => (Op::Word(word), Class::Word),
            (_, Ok(float)) => (Op::Float(float.to_bits()), Class::Float),
            _ => return self.values.get(word).copied(),
        };
        Some(self.function.append(self.block?, op, &[], class, Origin::new(0)))
    }
}

struct Words<'a>(Peekable<std::vec::IntoIter<&'a str>>);

impl<'a> Words<'a> {
    fn next(&mut self) -> Option<&'a str> {
        self.0.next()
    }

    /// Takes the next word if `read` makes something of it.
    fn read<T>(&mut self, read: impl FnOnce(&str) -> Option<T>) -> Option<T> {
        let value = read(self.0.peek()?)?;
        self.next();
        Some(value)
    }

    fn expect(&mut self, word: &str) -> Option<()> {
        self.read(|next| (next == word).then_some(()))
    }

    fn eat(&mut self, word: &str) -> bool {
        self.expect(word).is_some()
    }

    fn word<T: Word>(&mut self) -> Option<T> {
        self.read(T::from_word)
    }

    fn number(&mut self) -> Option<u32> {
        self.read(|word| word.parse().ok())
    }

    fn entity<T: EntityRef>(&mut self, prefix: &str) -> Option<T> {
        self.read(|word| word.strip_prefix(prefix)?.parse::<u16>().ok().map(|index| T::new(index.into())))
    }

    fn definition(&mut self) -> Option<(&'a str, Class, Interval)> {
        let name = self.next()?;
        let class = self.word().unwrap_or(Class::Word);
        let range = self.read(|word| match word.split_once("...") {
            Some((low, high)) => Some(Interval::new(low.parse().ok()?, high.parse().ok()?)),
            None => (word == "object").then_some(Interval::OBJECT),
        });
        Some((name, class, range.unwrap_or(Interval::FULL)))
    }

    fn shape(&mut self) -> Option<Shape> {
        let (id, stride) = (self.number()?, self.next()?);
        Some(Shape { id, stride: stride.trim_end_matches('*').parse().ok()?, scanned: stride.ends_with('*') })
    }

    fn access(&mut self) -> Option<Access> {
        let region = match self.next()? {
            "fixed" => Region::Fixed,
            "text" => Region::Text,
            "table" => Region::Table,
            "list" => Region::List(self.shape()?),
            "item" => Region::Item(self.shape()?),
            "entry" => Region::Entry(self.shape()?),
            "cell" => Region::Cell(self.shape()?),
            "field" => Region::Field(self.number()?),
            _ => return None,
        };
        Some(Access { region, offset: self.number()?, storage: self.word()? })
    }

    fn op(&mut self) -> Option<Op> {
        let plain = (self.word().map(Op::Int))
            .or_else(|| self.word().map(Op::FloatBinary))
            .or_else(|| self.word().map(Op::FloatUnary))
            .or_else(|| self.word().map(Op::Compare));
        if plain.is_some() {
            return plain;
        }
        Some(match self.next()? {
            "text" => Op::Text(Name::from_index(self.entity::<Value>("")?.index())),
            "closure" => Op::Closure(self.entity("f")?),
            "select" => Op::Select,
            "int_to_float" => Op::IntToFloat,
            "float_to_int" => Op::FloatToInt,
            "float_to_bits" => Op::FloatToBits,
            "bits_to_float" => Op::BitsToFloat,
            "guard" => Op::Guard(self.word()?, self.word()?),
            "index" => Op::Index,
            "poll" => Op::Poll,
            "offset" => Op::Offset { stride: self.number()? },
            "load" => Op::Load(self.access()?),
            "store" => Op::Store(self.access()?),
            "new" => {
                let size = self.number()?;
                self.expect("(")?;
                let mut fields = Vec::new();
                while !self.eat(")") {
                    fields.push(self.access()?);
                }
                Op::New { size, fields: fields.into() }
            }
            "load_global" => Op::LoadGlobal(self.entity("g")?),
            "store_global" => Op::StoreGlobal(self.entity("g")?),
            "item" => Op::Item(self.shape()?),
            "push" => Op::Push(self.shape()?),
            "byte" => Op::Byte,
            "grow" => Op::Grow(self.shape()?),
            "reserve" => Op::Reserve(self.shape()?),
            "is_view" => Op::IsView { list: if self.eat("table") { None } else { Some(self.shape()?) } },
            "call" => Op::Call(self.entity("f")?),
            "call_closure" => Op::CallClosure,
            "builtin" => {
                Op::Builtin(self.read(|name| Builtin::ALL.iter().copied().find(|builtin| builtin.name() == name))?)
            }
            _ => return None,
        })
    }
}
