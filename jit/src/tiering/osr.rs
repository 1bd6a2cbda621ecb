//! On-stack replacement: takes a running loop out of its function, and works out which slots cross into and out of it.

use counterpoint_ir::analysis::{Cfg, Dominators, Liveness, Loops, defining_blocks};
use counterpoint_ir::opt;
use counterpoint_ir::ssa::{Block, Function, Value};
use counterpoint_runtime::bytecode::{FrameSlot, Operand, Prepared};
use counterpoint_runtime::vm::{OsrExit, OsrMapping};

pub struct Osr {
    pub mapping: OsrMapping,
    /// The slots that are in use at the loop's header.
    pub live: Vec<FrameSlot>,
    /// Whether the code has values from the first call of its function built in.
    pub is_specialised: bool,
}

/// `function` is the prepared one with its frequencies. Given a `frame`, values that cannot change again in that call
/// become constants. The frame keeps any object among them alive, since they are live wherever the loop can be entered.
pub fn extract(prepared: &Prepared, function: &Function, header: Block, frame: Option<&[u64]>) -> (Function, Osr) {
    let cfg = Cfg::new(function);
    let (loops, homes) = (Loops::new(&cfg, &Dominators::new(&cfg)), defining_blocks(function, &cfg));
    let slot_of = |value: Value| match prepared.operand(value) {
        Some(Operand::Slot(slot)) => Some(slot),
        Some(Operand::Bits(_)) | None => None,
    };
    let slot = |value: Value| slot_of(value).expect("constants do not cross the edge of a loop");
    let fixed_bits =
        |value: Value| Some(frame.filter(|_| loops.innermost(homes[value]).is_none())?[slot(value).0 as usize]);
    let extracted = opt::extract_loop(function, header, &fixed_bits);

    let exit = |exit: &opt::LoopExit| OsrExit {
        resume: exit.resume,
        outputs: exit.outputs.iter().map(|&(position, value)| (position, slot(value))).collect(),
    };
    let inputs = extracted.inputs.iter().map(|&value| slot(value)).collect();
    let mapping = OsrMapping { inputs, exits: extracted.exits.iter().map(exit).collect() };
    let liveness = Liveness::new(function, &cfg);
    let live = liveness.live_in(header).iter().chain(&function.blocks[header].parameters);
    let live = live.filter_map(|&value| slot_of(value)).collect();
    (extracted.function, Osr { mapping, live, is_specialised: frame.is_some() })
}

/// A frame may lie untouched for the rest of the run, and the collector would keep whatever it points to.
pub fn clear_dead_slots(frame: &mut [u64], live: &[FrameSlot]) {
    let kept: Vec<u64> = live.iter().map(|slot| frame[slot.0 as usize]).collect();
    frame.fill(0);
    live.iter().zip(kept).for_each(|(slot, bits)| frame[slot.0 as usize] = bits);
}
