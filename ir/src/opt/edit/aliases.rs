//! Replacing values by others, all in one sweep.

use cranelift_entity::SecondaryMap;
use cranelift_entity::packed_option::PackedOption;

use crate::ssa::{Function, Inst, Value};

#[derive(Default)]
pub struct Aliases {
    targets: SecondaryMap<Value, PackedOption<Value>>,
    any: bool,
}

impl Aliases {
    /// For a pass that is likely to replace many values.
    pub fn sized_for(function: &Function) -> Self {
        Self { targets: function.value_map(), any: false }
    }

    pub fn set(&mut self, value: Value, replacement: Value) {
        self.targets[value] = self.resolve(replacement).into();
        self.any = true;
    }

    pub fn is_set(&self, value: Value) -> bool {
        self.targets[value].is_some()
    }

    #[inline]
    pub fn resolve(&mut self, value: Value) -> Value {
        if !self.is_set(value) {
            return value;
        }
        let mut end = value;
        while let Some(next) = self.targets[end].expand() {
            end = next;
        }
        let mut step = value;
        while let Some(next) = self.targets[step].expand() {
            self.targets[step] = end.into();
            step = next;
        }
        end
    }

    pub fn resolve_arguments(&mut self, function: &mut Function, inst: Inst) {
        function.insts[inst].arguments.iter_mut().for_each(|value| *value = self.resolve(*value));
    }

    /// Rewrites every use, and says whether there was anything to replace.
    pub fn apply(mut self, function: &mut Function) -> bool {
        if self.any {
            function.blocks.keys().for_each(|block| function.map_uses_in(block, |value| self.resolve(value)));
        }
        self.any
    }
}
