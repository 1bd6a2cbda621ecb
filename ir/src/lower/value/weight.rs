//! Decides whether converting, testing or comparing a type is written in place, or goes in a function of its own.
//!
//! With such functions, code grows with the number of types and not with their size written out.

use counterpoint_frontend::types::TypeId;
use rustc_hash::FxHashMap;

use crate::layout::{Form, Schema};

const MAX_INLINE_WEIGHT: u32 = 32;
const BOXED: u32 = u32::MAX;

/// How many parts each type has, up to just past the limit.
#[derive(Default)]
pub struct Weights(FxHashMap<TypeId, u32>);

impl Weights {
    pub fn is_heavy(&mut self, schema: &mut Schema, ty: TypeId) -> bool {
        self.weight(schema, ty) > MAX_INLINE_WEIGHT
    }

    fn weight(&mut self, schema: &mut Schema, ty: TypeId) -> u32 {
        if let Some(&weight) = self.0.get(&ty) {
            return weight;
        }
        let parts: Vec<_> = match &schema.layout(ty).form {
            Form::Boxed => return BOXED,
            Form::Flat => schema.aggregate(ty).fields.iter().map(|field| field.stored).collect(),
            Form::Union(union) => union.cases.iter().map(|case| case.ty).collect(),
            Form::Unit | Form::Scalar | Form::Dynamic => Vec::new(),
        };
        // A boxed part is dealt with by a call, so it weighs little here.
        let weigh = |part| Some(self.weight(schema, part)).filter(|&weight| weight != BOXED).unwrap_or(1);
        let weight = parts.into_iter().map(weigh).fold(1, |sum: u32, weight| (sum + weight).min(MAX_INLINE_WEIGHT + 1));
        self.0.insert(ty, weight);
        weight
    }
}
