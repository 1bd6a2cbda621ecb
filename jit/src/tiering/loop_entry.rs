//! Takes a running loop out of its function, and works out which slots cross into and out of it.

use counterpoint_ir::analysis::{Cfg, Dominators, Liveness, Loop, Loops, defining_blocks};
use counterpoint_ir::opt;
use counterpoint_ir::ssa::{Block, Function, Value};
use counterpoint_runtime::bytecode::{Operand, Routine, Slot};
use counterpoint_runtime::vm::{Crossing, LoopExit};

pub struct HotLoop<'a> {
    routine: &'a Routine,
    cfg: Cfg,
    loops: Loops,
    id: Loop,
}

impl<'a> HotLoop<'a> {
    /// There is none if the source loop turned out never to repeat.
    pub fn find(routine: &'a Routine, header: Block) -> Option<Self> {
        let cfg = Cfg::new(&routine.base);
        let loops = Loops::new(&cfg, &Dominators::new(&cfg));
        Some(Self { routine, id: loops.with_header(header)?, cfg, loops })
    }

    pub fn size(&self) -> usize {
        self.routine.base.size_of(self.loops[self.id].blocks.iter().copied())
    }

    /// With `specialise`, values that cannot change again in this call become constants. The frame keeps any object among
    /// them alive, since they are live wherever the loop can be entered.
    pub fn extract(&self, frame: &mut [u64], specialise: bool) -> (Function, Crossing) {
        let (base, header) = (&self.routine.base, self.loops[self.id].header);
        self.clear_dead_slots(frame, header);
        let homes = defining_blocks(base, &self.cfg);
        let settled = |value: Value| specialise && self.loops.innermost(homes[value]).is_none();
        let extracted =
            opt::extract_loop(base, header, &|value| settled(value).then(|| frame[self.slot(value).0 as usize]));

        let exit = |exit: &opt::LoopExit| LoopExit {
            resume: self.routine.start_of(exit.resume),
            outputs: exit.outputs.iter().map(|&(position, value)| (position, self.slot(value))).collect(),
        };
        let inputs = extracted.inputs.iter().map(|&value| self.slot(value)).collect();
        (extracted.function, Crossing { inputs, exits: extracted.exits.iter().map(exit).collect() })
    }

    /// The frame may lie untouched for the rest of the run, and the collector would keep whatever it points to.
    fn clear_dead_slots(&self, frame: &mut [u64], header: Block) {
        let base = &self.routine.base;
        let mut live = vec![false; frame.len()];
        for &value in Liveness::new(base, &self.cfg).live_in(header).iter().chain(&base.blocks[header].parameters) {
            if let Some(Operand::Slot(slot)) = self.routine.operand(value) {
                live[slot.0 as usize] = true;
            }
        }
        frame.iter_mut().zip(live).filter(|(_, live)| !live).for_each(|(slot, _)| *slot = 0);
    }

    fn slot(&self, value: Value) -> Slot {
        match self.routine.operand(value) {
            Some(Operand::Slot(slot)) => slot,
            _ => unreachable!("constants do not cross the edge of a loop"),
        }
    }
}
