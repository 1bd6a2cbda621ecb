//! The interval of every word at every point, narrowed by the branches and guards on the way there.
//!
//! The analysis walks the dominator tree until its guesses for the parameters of loop headers hold, then once more to
//! tighten them. A client makes the last walk itself, and asks questions as it goes.

mod relations;
mod state;

use cranelift_entity::SecondaryMap;

pub use state::Knowledge;

use super::{Cfg, Dominators, Visit};
use crate::interval::Interval;
use crate::ssa::{Block, Function, Value};

/// After this many walks, all that is still growing is given up on.
const MAX_WALKS: u32 = 12;

/// The bounds that a growing guess jumps to: those that let a counter still be added to, or squared, without wrapping.
const HIGHS: [i64; 3] = [i32::MAX as i64, 1 << 42, i64::MAX - 1];
const LOWS: [i64; 3] = [0, -1, i64::MIN + 1];

pub struct Ranges<'a> {
    cfg: &'a Cfg,
    visits: Vec<Visit>,
    knowledge: Knowledge,
    /// For each parameter of a loop header, what the back edges are taken to give it.
    guesses: SecondaryMap<Value, Option<Interval>>,
    /// What the forward edges and the back edges have given each parameter on this walk.
    given: SecondaryMap<Value, [Option<Interval>; 2]>,
    /// The parameters that some back edge of this walk may have increased.
    increased: SecondaryMap<Value, bool>,
    reached: SecondaryMap<Block, bool>,
}

impl<'a> Ranges<'a> {
    pub fn new(function: &Function, cfg: &'a Cfg) -> Self {
        let mut ranges = Self {
            cfg,
            visits: Dominators::new(cfg).walk(),
            knowledge: Knowledge::new(function),
            guesses: SecondaryMap::new(),
            given: SecondaryMap::new(),
            increased: SecondaryMap::new(),
            reached: function.block_map(),
        };
        let headers: Vec<Block> = cfg.order().iter().copied().filter(|&block| cfg.is_loop_header(block)).collect();
        let carried: Vec<Value> =
            headers.iter().flat_map(|&header| function.blocks[header].parameters.clone()).collect();
        if carried.is_empty() {
            return ranges;
        }
        let settled = (0..MAX_WALKS).any(|walk| {
            ranges.analyse(function);
            !ranges.widen(&carried, walk)
        });
        if !settled {
            carried.iter().for_each(|&value| ranges.guesses[value] = Some(Interval::FULL));
            ranges.analyse(function);
        }
        ranges.narrow(&carried);
        ranges.analyse(function);
        ranges.narrow(&carried);
        headers.into_iter().for_each(|header| ranges.find_ceilings(function, header));
        ranges
    }

    fn analyse(&mut self, function: &Function) {
        self.walk(function, |function, block, knowledge| {
            function.blocks[block].insts.iter().for_each(|&inst| knowledge.step(function, inst));
        });
    }

    /// Calls `visit` at the start of each block that can run. It must [`step`](Knowledge::step) over the block's
    /// instructions, and may change anything but the edges and parameters of blocks.
    pub fn walk<F: std::borrow::Borrow<Function>>(
        &mut self,
        mut function: F,
        mut visit: impl FnMut(&mut F, Block, &mut Knowledge),
    ) {
        self.given.clear();
        self.increased.clear();
        self.reached.clear();
        self.reached[function.borrow().entry()] = true;
        for position in 0..self.visits.len() {
            let Visit::Enter(block) = self.visits[position] else {
                self.knowledge.close_scope();
                continue;
            };
            self.knowledge.open_scope();
            if self.reached[block] {
                self.enter(function.borrow(), block);
                visit(&mut function, block, &mut self.knowledge);
                self.leave(function.borrow(), block);
            }
        }
    }

    fn enter(&mut self, function: &Function, block: Block) {
        let mut entries = self.cfg.predecessors(block).iter().filter(|edge| !self.cfg.is_back_edge(edge.block, block));
        if let (Some(only), None) = (entries.next(), entries.next()) {
            self.knowledge.take_edge(function, only.block, only.edge);
        }
        for &parameter in &function.blocks[block].parameters {
            let possible = join(self.given[parameter][0], self.guesses[parameter]).unwrap_or(Interval::FULL);
            self.knowledge.define(function, parameter, possible);
        }
    }

    fn leave(&mut self, function: &Function, block: Block) {
        for (position, edge) in function.blocks[block].terminator.edges().iter().enumerate() {
            self.knowledge.open_scope();
            if self.knowledge.take_edge(function, block, position) {
                self.reached[edge.target] = true;
                let is_back = self.cfg.is_back_edge(block, edge.target);
                for (&parameter, &argument) in function.blocks[edge.target].parameters.iter().zip(&edge.arguments) {
                    let given = &mut self.given[parameter][usize::from(is_back)];
                    *given = join(*given, Some(self.knowledge.range(argument)));
                    self.increased[parameter] |=
                        is_back && !self.knowledge.proves_at_most(function, argument, 0, parameter);
                }
            }
            self.knowledge.close_scope();
        }
    }

    /// Enlarges the guesses that the last walk refuted, and says whether there were any.
    fn widen(&mut self, carried: &[Value], walk: u32) -> bool {
        let mut refuted = false;
        for &value in carried {
            let [entry, Some(back)] = self.given[value] else { continue };
            let Some(assumed) = join(entry, self.guesses[value]).filter(|assumed| !assumed.covers(back)) else {
                continue;
            };
            let mut guess = join(self.guesses[value], Some(back)).unwrap_or(back);
            if walk > 0 && back.high > assumed.high {
                guess.high = HIGHS.into_iter().find(|&high| high >= back.high).unwrap_or(i64::MAX);
            }
            if walk > 0 && back.low < assumed.low {
                guess.low = LOWS.into_iter().find(|&low| low <= back.low).unwrap_or(i64::MIN);
            }
            self.guesses[value] = Some(guess);
            refuted = true;
        }
        refuted
    }

    /// What the back edges gave under guesses that hold is itself a guess that holds.
    fn narrow(&mut self, carried: &[Value]) {
        carried.iter().for_each(|&value| self.guesses[value] = self.given[value][1]);
    }

    /// A parameter that no iteration increases is at most what it started as.
    fn find_ceilings(&mut self, function: &Function, header: Block) {
        let mut entries =
            self.cfg.predecessors(header).iter().filter(|edge| !self.cfg.is_back_edge(edge.block, header));
        if let (Some(only), None) = (entries.next(), entries.next()) {
            for (&parameter, &start) in function.blocks[header].parameters.iter().zip(&only.of(function).arguments) {
                self.knowledge.ceilings[parameter] = Some(start).filter(|_| !self.increased[parameter]);
            }
        }
    }
}

fn join(a: Option<Interval>, b: Option<Interval>) -> Option<Interval> {
    a.into_iter().chain(b).reduce(Interval::hull)
}
