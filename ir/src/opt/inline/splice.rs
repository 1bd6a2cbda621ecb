//! Puts a copy of a function's blocks in the place of a call.

use cranelift_entity::EntityRef;

use crate::opt::edit::Importer;
use crate::ssa::{Block, Definition, Edge, Function, Origin, OriginData, Terminator};

/// The call is at `position` in `block`. The callee's frequencies must be those of one call.
pub fn splice(function: &mut Function, block: Block, position: usize, callee: &Function) {
    let after = function.split_off_terminator(block);
    function.blocks[after].insts = function.blocks[block].insts.split_off(position + 1);
    let call = function.blocks[block].insts.remove(position);
    let call = function.insts[call].clone();
    for &result in &call.results {
        function.values[result].definition = Definition::Parameter(after);
        function.blocks[after].parameters.push(result);
    }

    let first_origin = function.origins.len();
    for data in callee.origins.values() {
        function.origins.push(OriginData { caller: Some(call.origin), ..*data });
    }
    let (first_copy, calls) = (function.blocks.len(), function.blocks[block].frequency);
    let mut importer = Importer::new(callee);
    importer.import_all(function, |origin| Origin::new(first_origin + origin.index()));
    for copy in function.blocks.values_mut().skip(first_copy) {
        copy.frequency = (copy.frequency * calls).min(u64::MAX as f32);
        if let Terminator::Return(results) = &mut copy.terminator {
            copy.terminator = Terminator::Jump(Edge { target: after, arguments: std::mem::take(results) });
        }
    }
    let entry = Edge { target: importer.block(callee.entry()), arguments: call.arguments };
    let data = &mut function.blocks[block];
    (data.terminator, data.terminator_origin) = (Terminator::Jump(entry), call.origin);
}
