//! Reads constants back from a scratch function, whose code never runs.

use counterpoint_frontend::types::TypeId;
use cranelift_entity::EntityRef;

use super::Builder;
use crate::analysis::is_removable;
use crate::builtin::Builtin;
use crate::ssa::{Constant, ConstantsId, Op, Storage, Value};

impl Builder {
    /// Adds the data for a slot, if it is a constant or a new object of constants.
    pub fn read_back(&self, slot: Value, data: &mut Vec<Constant>) -> Option<()> {
        match self.definition(slot)? {
            (&Op::Word(word), _) => data.push(Constant::Bits(word.cast_unsigned())),
            (&Op::Float(bits), _) => data.push(Constant::Bits(bits)),
            (&Op::Text(name), _) => data.push(Constant::Text(name)),
            (Op::Builtin(Builtin::FromConstants), &[ty, entries, count]) => data.push(Constant::Collection {
                ty: TypeId::new(self.known(ty)? as usize),
                entries: ConstantsId::new(self.known(entries)? as usize),
                count: self.known(count)?.try_into().ok()?,
            }),
            (Op::New { size, fields }, values) => {
                let scanned = fields.iter().any(|field| field.storage == Storage::Ref);
                data.push(Constant::Object { size: *size, fields: fields.len() as u32, scanned });
                for (field, &value) in fields.iter().zip(values) {
                    data.push(Constant::Field { offset: field.offset, storage: field.storage });
                    self.read_back(value, data)?;
                }
            }
            _ => return None,
        }
        Some(())
    }

    /// Whether dropping the code loses nothing but its values.
    pub fn has_no_effects(&self) -> bool {
        let is_inert = |op: &Op| is_removable(op) || *op == Op::Builtin(Builtin::FromConstants);
        self.is_reachable() && self.function.insts.values().all(|inst| is_inert(&inst.op))
    }
}
