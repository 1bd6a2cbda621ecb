//! Reads of memory that is already known, and calls of closures whose code is.

use cranelift_entity::EntityRef;

use super::Simpler;
use crate::abi;
use crate::builtin::Builtin;
use crate::opt::Context;
use crate::ssa::{Access, FuncId, Function, Inst, InstData, Op, Region, Storage, Value};

pub fn simpler(function: &Function, context: &Context, inst: Inst) -> Option<Simpler> {
    let InstData { op, arguments, results, .. } = &function.insts[inst];
    match *op {
        Op::LoadGlobal(global) if context.module.globals[global].fixed => {
            Simpler::op(Op::from_bits(function.class(results[0]), context.snapshot.global(global)?), &[])
        }
        Op::Load(access) if access.region == Region::Fixed => fixed_slot(function, context, arguments[0], access),
        Op::Offset { stride } if stride == 0 || function.constant_word(arguments[1]) == Some(0) => {
            Some(Simpler::Value(arguments[0]))
        }
        Op::IsView { list } => {
            let is_new = function.definition(arguments[0]).is_some_and(|data| data.op.makes_object());
            if is_new || !context.module.has_views(list) {
                return Simpler::word(0);
            }
            Simpler::word(function.constant_word(arguments[0])? & abi::VIEW_BIT)
        }
        Op::CallClosure => {
            let callee = closure_target(function, context, arguments[0])?;
            // On a path that never runs, a slot of a union can hold a closure of another type.
            let signature = context.module.functions[callee].signature();
            let fits =
                |values: &[Value], classes: Vec<_>| values.iter().map(|&value| function.class(value)).eq(classes);
            (fits(arguments, signature.parameters) && fits(results, signature.results)).then_some(())?;
            Simpler::op(Op::Call(callee), arguments)
        }
        _ => None,
    }
}

fn fixed_slot(function: &Function, context: &Context, base: Value, access: Access) -> Option<Simpler> {
    let object = function.definition(base)?;
    match &object.op {
        Op::New { fields, .. } => {
            Some(Simpler::Value(object.arguments[fields.iter().position(|&field| field == access)?]))
        }
        Op::Closure(id) if access.storage == Storage::I64 => match access.offset {
            abi::closure::FUNCTION => Simpler::word(id.index() as i64),
            abi::closure::IDENTITY => Simpler::word(0),
            _ => None,
        },
        Op::Builtin(Builtin::TextPart) => {
            Some(Simpler::Value(object.arguments[Access::TEXT_FIELDS.iter().position(|&field| field == access)?]))
        }
        Op::Word(_) | Op::Text(_) => {
            let address = context.snapshot.address(&object.op)?.checked_add(access.offset.into())?;
            let bits = context.snapshot.read(address, access.storage)?;
            Simpler::op(Op::from_bits(access.storage.class(), bits), &[])
        }
        _ => None,
    }
}

fn closure_target(function: &Function, context: &Context, closure: Value) -> Option<FuncId> {
    let object = function.definition(closure)?;
    let index = match &object.op {
        Op::Closure(id) => return Some(*id),
        Op::New { fields, .. } => {
            let position = fields.iter().position(|field| field.offset == abi::closure::FUNCTION)?;
            function.constant_word(object.arguments[position])?.cast_unsigned()
        }
        Op::Word(address) => {
            context.snapshot.read(address.cast_unsigned().checked_add(abi::closure::FUNCTION.into())?, Storage::I64)?
        }
        _ => return None,
    };
    usize::try_from(index).ok().filter(|&index| index < context.module.functions.len()).map(FuncId::new)
}
