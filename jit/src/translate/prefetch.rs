//! Greedy prefetching (Luk and Mowry), for searches down a tree.
//!
//! A search takes either child about as often, so its branch is mispredicted, and only then does the right child start
//! to arrive from memory. Fetching both before the test overlaps the two waits:
//!
//! ```text
//!                                    prefetch node.left, node.right
//! if key < node.key: node.left   →   if key < node.key: node.left
//! else: node.right                   else: node.right
//! ```

use std::cell::LazyCell;

use counterpoint_ir::abi;
use counterpoint_ir::analysis::{Cfg, Dominators};
use counterpoint_ir::ssa::{Access, Block, FuncId, Function, Inst, Op, Region, Storage, Value};
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData};
use rustc_hash::FxHashMap;

use super::{TRUSTED, Translator, WORD};

/// A child that is taken less often than this is not worth fetching, and its branch is predicted well.
const LEAST_SHARE: f32 = 0.15;

/// By the first load from a node, the offsets of its children.
pub type Searches = FxHashMap<Inst, [u32; 2]>;

/// Where a search goes on with a child: a parameter of a block or of a function.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Continuation {
    Jump(Block, usize),
    Call(FuncId, usize),
}

#[derive(Clone, Copy)]
struct FieldLoad {
    inst: Inst,
    block: Block,
    offset: u32,
    /// Only for a reference that is passed on.
    continuation: Option<Continuation>,
}

pub fn find_searches(function: &Function, cfg: &Cfg) -> Searches {
    let dominators = LazyCell::new(|| Dominators::new(cfg));
    let frequency = |load: &FieldLoad| function.blocks[load.block].frequency;
    let search = |loads: &[FieldLoad]| {
        let mut children = loads.iter().filter(|load| load.continuation.is_some());
        let left = children.next()?;
        let right = children.find(|load| load.continuation == left.continuation && load.offset != left.offset)?;
        let comes_first = |load: &FieldLoad, later: &FieldLoad| dominators.dominates(load.block, later.block);
        // Once a field has been read, the node is known to be an object, and a little past any object can be read.
        let is_anchor = |anchor: &&FieldLoad| {
            [left, right].into_iter().all(|child| {
                comes_first(anchor, child)
                    && frequency(child) > LEAST_SHARE * frequency(anchor)
                    && child.offset + WORD <= anchor.offset + abi::text::OVERREAD
            })
        };
        let anchor = loads.iter().find(is_anchor).filter(|_| !comes_first(left, right))?;
        Some((anchor.inst, [left.offset, right.offset]))
    };
    field_loads(function, cfg).values().filter_map(|loads| search(loads)).collect()
}

/// By their object, in reverse post-order.
fn field_loads(function: &Function, cfg: &Cfg) -> FxHashMap<Value, Vec<FieldLoad>> {
    let (continuations, mut loads) = (continuations(function, cfg), FxHashMap::<_, Vec<_>>::default());
    for &block in cfg.order() {
        for &inst in &function.blocks[block].insts {
            let data = &function.insts[inst];
            if let Op::Load(Access { region: Region::Field(_) | Region::Fixed, offset, storage }) = data.op {
                let continuation = continuations[data.results[0]].filter(|_| storage == Storage::Ref);
                loads.entry(data.arguments[0]).or_default().push(FieldLoad { inst, block, offset, continuation });
            }
        }
    }
    loads
}

fn continuations(function: &Function, cfg: &Cfg) -> cranelift_entity::SecondaryMap<Value, Option<Continuation>> {
    let mut continuations = function.value_map::<Option<Continuation>>();
    for data in cfg.order().iter().map(|&block| &function.blocks[block]) {
        for inst in data.insts.iter().map(|&inst| &function.insts[inst]) {
            let Op::Call(callee) = inst.op else { continue };
            for (position, &argument) in inst.arguments.iter().enumerate() {
                continuations[argument].get_or_insert(Continuation::Call(callee, position));
            }
        }
        for edge in data.terminator.edges() {
            for (position, &argument) in edge.arguments.iter().enumerate() {
                continuations[argument].get_or_insert(Continuation::Jump(edge.target, position));
            }
        }
    }
    continuations
}

impl Translator<'_, '_> {
    /// Cranelift has no prefetch, so this is a load that nothing waits for. A child may be absent, or a number, so its
    /// address is first wrapped into the heap's range, all of which can be read.
    pub(super) fn prefetch_children(&mut self, node: Value, offsets: [u32; 2]) {
        let (node, heap) = (self.value(node), self.addresses.heap.clone());
        for offset in offsets {
            let child = self.builder.ins().load(I32, TRUSTED, node, offset.cast_signed());
            let low_start = self.builder.ins().iconst(I32, i64::from(heap.start as u32));
            let mut distance = self.builder.ins().isub(child, low_start);
            if let bits @ ..u32::BITS = heap.len().ilog2() {
                distance = self.builder.ins().band_imm_u(distance, (1 << bits) - 1);
            }
            let (start, distance) = (self.word(heap.start as u64), self.builder.ins().uextend(I64, distance));
            let address = self.builder.ins().iadd(start, distance);
            // A load that might trap is kept although it is not used.
            self.builder.ins().uload8(I64, MemFlagsData::new(), address, 0);
        }
    }
}
