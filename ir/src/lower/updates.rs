//! Finds the records that a program updates in place: those that it both makes by splicing, and stores in a collection or
//! an object.
//!
//! ```text
//! units.[i] = [##units.[i], health= 0]
//! ```
//!
//! A wide record is usually boxed, which makes passing it cheap but that update a copy. These are kept flat instead, so
//! the optimiser sees the other entries being stored back where they came from, and leaves one store.

use counterpoint_frontend::hir::{ExprKind, Part, Program};
use rustc_hash::FxHashSet;

use crate::layout::Schema;

/// Looks at the expressions from this position on.
pub fn note_updated_records(program: &Program, first: usize, schema: &mut Schema) {
    let (mut spliced, mut stored) = (FxHashSet::default(), FxHashSet::default());
    for expr in program.exprs.values().skip(first) {
        match &expr.kind {
            ExprKind::Build(parts) if parts.iter().any(|part| matches!(part, Part::Splice(_))) => {
                spliced.insert(expr.ty);
            }
            &ExprKind::Store { value, .. } => _ = stored.insert(program.exprs[value].ty),
            _ => {}
        }
    }
    let spliced: FxHashSet<_> = spliced.into_iter().filter_map(|ty| schema.keys(ty)).collect();
    for ty in stored {
        for member in schema.types.members(ty) {
            if schema.keys(member).is_some_and(|keys| spliced.contains(&keys)) {
                schema.note_updated(member);
            }
        }
    }
}
