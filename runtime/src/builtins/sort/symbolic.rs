//! Symbolic execution of a comparator: runs its SSA on two items that are unknown but for how some of their keys compare.
//!
//! ```text
//! \(a, b) => if a.age != b.age then b.age - a.age else compare.(a.name, b.name)
//!
//! assuming nothing               it awaits `age`
//! assuming a.age < b.age         it is positive
//! assuming a.age == b.age        it awaits `name`
//! ```
//!
//! Whatever does not depend on the items, such as a captured variable, is read from the running program. Any effect, and
//! anything that could fail and is not listed as a [`Requirement`], ends the run with no answer.

use std::cmp::Ordering;

use counterpoint_ir::abi;
use counterpoint_ir::builtin::Builtin;
use counterpoint_ir::ssa::{
    Class, Condition, FuncId, Function, Global, InstData, IntOp, Module, Op, Storage, Terminator,
};
use counterpoint_ir::table::TableLayout;
use cranelift_entity::EntityRef;
use smallvec::{SmallVec, smallvec};

use super::path::{Path, Step};
use crate::object::SlotOffset;

/// How many instructions and blocks one run may take.
const FUEL: usize = 600;
const MAX_CALL_DEPTH: usize = 8;
/// A larger function is no mere comparator.
const MAX_VALUES: usize = 2000;

/// The code of the running program, and its variables.
#[derive(Clone, Copy)]
pub(crate) struct Program<'a> {
    pub module: &'a Module,
    pub global: &'a dyn Fn(Global) -> u64,
}

/// How the words of a key are compared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Int,
    Float,
    Text,
}

/// A position in [`Machine::paths`].
pub type PathId = usize;
pub type Key = (PathId, Kind);

/// What must be true of a path from every item, for the runs to stand for real ones.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Requirement {
    /// It can be followed.
    Exists,
    NotNan,
    /// No difference of two overflows, even when it is negated.
    Subtractable,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    First,
    Second,
}

#[derive(Clone, Copy)]
pub enum Symbol {
    Known(i64),
    /// What a path gives for one of the items.
    Part(Side, PathId),
    /// An integer that lies on this side of zero, and is not the least one.
    Signed(Ordering),
    /// It depends on a key about which nothing is assumed.
    Awaits(Key),
    Unknown,
}

use Symbol::{Awaits, Known, Part, Signed, Unknown};

type Symbols = SmallVec<[Symbol; 4]>;
/// The error is what stopped the run: `Awaits`, or anything else for no answer.
type Running<T> = Result<T, Symbol>;

pub struct Machine<'a> {
    program: Program<'a>,
    closure: u64,
    slots: usize,
    pub paths: Vec<Path>,
    /// In the order that they must be checked.
    pub requirements: Vec<(PathId, Requirement)>,
    /// How the first item compares with the second. All but the last are equal.
    pub assumptions: Vec<(Key, Ordering)>,
    fuel: usize,
}

impl<'a> Machine<'a> {
    /// # Safety
    /// The closure must be one of the program's that takes two items with these slots, and must outlive the machine.
    pub unsafe fn new(program: Program<'a>, closure: u64, slots: &[SlotOffset]) -> Self {
        let (paths, requirements, assumptions) = (slots.iter().copied().map(Path::new).collect(), vec![], vec![]);
        Self { program, closure, slots: slots.len(), paths, requirements, assumptions, fuel: 0 }
    }

    /// The comparator's result under the assumptions.
    pub fn run(&mut self) -> Symbol {
        let item = |side| (0..self.slots).map(move |slot| Part(side, slot));
        let closure = [Known(self.closure.cast_signed())].into_iter();
        let arguments: Vec<_> = closure.chain(item(Side::First)).chain(item(Side::Second)).collect();
        self.fuel = FUEL;
        match self.call_closure(&arguments, 0).as_deref() {
            Ok(&[result]) | Err(&result @ Awaits(_)) => result,
            _ => Unknown,
        }
    }

    fn call_closure(&mut self, arguments: &[Symbol], depth: usize) -> Running<Symbols> {
        let Known(_) = arguments[0] else { return Err(arguments[0]) };
        let function = self.step(arguments[0], Step::Load { offset: abi::closure::FUNCTION, storage: Storage::I64 })?;
        let Known(function) = function else { return Err(Unknown) };
        self.call(FuncId::new(function as usize), arguments, depth)
    }

    fn call(&mut self, function: FuncId, arguments: &[Symbol], depth: usize) -> Running<Symbols> {
        let function = &self.program.module.functions[function];
        if depth > MAX_CALL_DEPTH || function.values.len() > MAX_VALUES {
            return Err(Unknown);
        }
        let mut values = vec![Unknown; function.values.len()];
        let (mut block, mut passed) = (&function.blocks[function.entry()], Symbols::from_slice(arguments));
        loop {
            self.fuel = self.fuel.checked_sub(1 + block.insts.len()).ok_or(Unknown)?;
            block.parameters.iter().zip(passed).for_each(|(parameter, symbol)| values[parameter.index()] = symbol);
            for inst in block.insts.iter().map(|&inst| &function.insts[inst]) {
                let arguments: Symbols = inst.arguments.iter().map(|argument| values[argument.index()]).collect();
                let results = match inst.op {
                    Op::Call(callee) => self.call(callee, &arguments, depth + 1)?,
                    Op::CallClosure => self.call_closure(&arguments, depth + 1)?,
                    _ => smallvec![self.execute(function, inst, &arguments)?],
                };
                inst.results.iter().zip(results).for_each(|(result, symbol)| values[result.index()] = symbol);
            }
            let edge = match &block.terminator {
                Terminator::Jump(edge) => edge,
                Terminator::Branch(truth, edges) => &edges[usize::from(known(values[truth.index()])? == 0)],
                Terminator::Switch(word, edges) => &edges[(known(values[word.index()])? as usize).min(edges.len() - 1)],
                Terminator::Return(results) => {
                    return Ok(results.iter().map(|result| values[result.index()]).collect());
                }
                Terminator::Unreachable => return Err(Unknown),
            };
            passed = edge.arguments.iter().map(|argument| values[argument.index()]).collect();
            block = &function.blocks[edge.target];
        }
    }

    fn execute(&mut self, function: &Function, inst: &InstData, arguments: &[Symbol]) -> Running<Symbol> {
        let is_float = || function.values[inst.arguments[0]].class == Class::Float;
        Ok(match (&inst.op, arguments) {
            (&Op::Word(word), _) => Known(word),
            (&Op::LoadGlobal(global), _) => Known((self.program.global)(global).cast_signed()),
            (&Op::Int(op), &[a, b]) => self.arithmetic(op, a, b),
            (&Op::Compare(condition), &[a, b]) => self.compare(condition, is_float(), a, b),
            (Op::Select, &[truth, a, b]) => {
                known(truth).map_or_else(|unknown| unknown, |it| if it != 0 { a } else { b })
            }
            (&Op::Guard(condition, _), &[a, b]) => match known(self.compare(condition, is_float(), a, b))? {
                0 => return Err(Unknown),
                _ => Unknown,
            },
            (Op::Builtin(Builtin::TextCompare), &[a, b]) => self.order(Kind::Text, a, b),
            (Op::Builtin(Builtin::TextEqual), &[a, b]) => {
                let order = self.order(Kind::Text, a, b);
                self.compare(Condition::Eq, false, order, Known(0))
            }

            (Op::Load(access), &[base]) => {
                self.step(base, Step::Load { offset: access.offset, storage: access.storage }).unwrap_or(Unknown)
            }
            (Op::IsView { .. }, &[collection]) => self.step(collection, Step::Unviewed).map(|_| Known(0))?,
            (Op::Item(shape), &[Known(list), index]) => {
                self.step(index, Step::IndexInto { list: list.cast_unsigned(), stride: shape.stride })?
            }
            (Op::Item(shape), &[list, Known(index)]) => {
                self.step(list, Step::ItemAt { index, stride: shape.stride })?
            }
            (Op::Builtin(Builtin::TableFind), &[Known(table), Known(layout), key])
                if !TableLayout::from_word(layout).goes_by_type() =>
            {
                self.step(key, Step::KeyInto { table: table.cast_unsigned() })?
            }

            // These do nothing but give a value, which may never be needed.
            (Op::Float(_) | Op::Text(_) | Op::Closure(_) | Op::New { .. } | Op::Poll, _) => Unknown,
            _ => return Err(Unknown),
        })
    }

    fn step(&mut self, from: Symbol, step: Step) -> Running<Symbol> {
        let (side, path) = match from {
            Known(word) => {
                // SAFETY: a real call takes this step on this word, if its items are as assumed.
                return unsafe { step.take(word.cast_unsigned()) }.map(|word| Known(word as i64)).ok_or(Unknown);
            }
            Part(side, path) => (side, self.paths[path].then(step)),
            Signed(_) | Awaits(_) | Unknown => return Err(from),
        };
        if let Some(known) = self.paths.iter().position(|known| *known == path) {
            return Ok(Part(side, known));
        }
        // While all keys are equal, this is what comparing any item with itself does, so the path suits every item.
        if self.assumptions.last().is_some_and(|(_, order)| order.is_ne()) {
            return Err(Unknown);
        }
        self.paths.push(path);
        if !matches!(step, Step::Load { .. }) {
            self.require(self.paths.len() - 1, Requirement::Exists);
        }
        Ok(Part(side, self.paths.len() - 1))
    }

    fn require(&mut self, path: PathId, requirement: Requirement) {
        if !self.requirements.contains(&(path, requirement)) {
            self.requirements.push((path, requirement));
        }
    }

    /// An integer that compares with zero as `a` does with `b`.
    fn order(&mut self, kind: Kind, a: Symbol, b: Symbol) -> Symbol {
        let (Part(side, path), Part(other_side, other_path)) = (a, b) else { return undecided(a, b) };
        if path != other_path {
            return Unknown;
        } else if kind == Kind::Float {
            self.require(path, Requirement::NotNan);
        }
        match self.assumptions.iter().find(|&&(key, _)| key == (path, kind)) {
            _ if side == other_side => Known(0),
            None => Awaits((path, kind)),
            Some((_, Ordering::Equal)) => Known(0),
            Some(&(_, order)) => Signed(if side == Side::First { order } else { order.reverse() }),
        }
    }

    fn compare(&mut self, condition: Condition, is_float: bool, a: Symbol, b: Symbol) -> Symbol {
        use Condition::{Eq, Ge, Gt, Le, Lt, Ne};
        let (a, b) = match (a, b) {
            (Known(a), Known(b)) if !is_float => (a, b),
            _ if !matches!(condition, Eq | Ne | Lt | Le | Gt | Ge) => return undecided(a, b),
            (Signed(order), Known(0)) => (order as i64, 0),
            (Known(0), Signed(order)) => (0, order as i64),
            (Part(_, path), Known(0)) if self.paths[path].ends_in_table() => (1, 0),
            _ => match self.order(if is_float { Kind::Float } else { Kind::Int }, a, b) {
                Known(zero) => (zero, 0),
                Signed(order) => (order as i64, 0),
                other => return other,
            },
        };
        Known(condition.holds_for_words(a, b).into())
    }

    fn arithmetic(&mut self, op: IntOp, a: Symbol, b: Symbol) -> Symbol {
        match (op, a, b) {
            (_, Known(a), Known(b)) => op.evaluate(a, b).map_or(Unknown, Known),
            (IntOp::Sub, Part(_, path), Part(..)) => {
                let difference = self.order(Kind::Int, a, b);
                if let Signed(_) = difference {
                    self.require(path, Requirement::Subtractable);
                }
                difference
            }
            (IntOp::Sub, Known(0), Signed(order))
            | (IntOp::Mul, Known(-1), Signed(order))
            | (IntOp::Mul, Signed(order), Known(-1)) => Signed(order.reverse()),
            (IntOp::Mul, Known(1), other) | (IntOp::Mul, other, Known(1)) => other,
            _ => undecided(a, b),
        }
    }
}

fn known(symbol: Symbol) -> Running<i64> {
    if let Known(word) = symbol { Ok(word) } else { Err(symbol) }
}

/// The result of an operation that cannot be worked out for these operands.
fn undecided(a: Symbol, b: Symbol) -> Symbol {
    match (a, b) {
        (Awaits(key), _) | (_, Awaits(key)) => Awaits(key),
        _ => Unknown,
    }
}
