//! Block frequency estimation: how often each block runs, from the counts that the running program has kept.
//!
//! A block that was passed by often enough and hardly ever taken is marked cold. Where the counts say too little, as in
//! code that the program has not reached yet, a branch is taken to go each way equally and a loop to repeat a few times.
//! Frequencies only guide what is worth doing: any counts at all give correct code.

use cranelift_entity::{EntityRef, SecondaryMap};

use crate::analysis::{Cfg, Dominators, Loops};
use crate::ssa::{Block, Function};

/// A block must have been passed by this many times before it is called cold.
const MIN_EVIDENCE: u64 = 32;
/// A cold block is taken less than once in this many times.
const RARITY: u64 = 500;
/// How many times the test of a loop that has no counts is taken to run.
const GUESSED_TESTS: f32 = 8.0;
/// In a stale profile, a block that was cold is given this part of what would be guessed.
const STALE_SHARE: f32 = 0.5;

/// What a function has been seen to do.
#[derive(Default)]
pub struct Profile {
    /// How many times each block has run. It may be empty.
    pub counts: Vec<u64>,
    /// Blocks that the counts call rare have since run often, though it is not known which.
    pub is_stale: bool,
}

/// Sets the frequency of every block. With a seed for `chaos`, the counts are replaced by others at random.
pub fn estimate_frequencies(function: &mut Function, profile: &Profile, chaos: Option<u64>) {
    let invented = chaos.and_then(|seed| random_counts(function, seed));
    let counts = invented.as_deref().unwrap_or(&profile.counts);
    let cfg = Cfg::new(function);
    let dominators = Dominators::new(&cfg);
    let loops = Loops::new(&cfg, &dominators);
    let count = |block: Block| counts.get(block.index()).copied().unwrap_or(0);

    // A block that is seldom entered is not cold if it leads to a busy loop.
    let mut busiest_below = SecondaryMap::<Block, u64>::new();
    for &block in cfg.order().iter().rev() {
        busiest_below[block] = busiest_below[block].max(count(block));
        if let Some(parent) = dominators.parent(block) {
            busiest_below[parent] = busiest_below[parent].max(busiest_below[block]);
        }
    }

    let (entry, mut is_doubted) = (function.entry(), SecondaryMap::<Block, bool>::new());
    function.blocks[entry].frequency = count(entry).max(1) as f32;
    for &block in &cfg.order()[1..] {
        let parent = dominators.parent(block).unwrap_or(entry);
        let reference = outside_exited_loops(&loops, &dominators, parent, block);
        let is_rare = count(reference) >= MIN_EVIDENCE && busiest_below[block] < count(reference).div_ceil(RARITY);
        let mut entries = cfg.predecessors(block).iter().filter(|edge| !cfg.is_back_edge(edge.block, block));
        let is_arm = reference == parent && entries.nth(1).is_none();
        let ways = if is_arm { function.blocks[parent].terminator.edges().len() as f32 } else { 1.0 };
        let repeats = if cfg.is_loop_header(block) { GUESSED_TESTS } else { 1.0 };
        let guess = function.blocks[reference].frequency / ways * repeats;

        is_doubted[block] = profile.is_stale && (is_rare || is_doubted[parent]);
        let guess = if is_doubted[block] && !is_doubted[parent] { guess * STALE_SHARE } else { guess };

        let cold = is_rare && !profile.is_stale || function.blocks[block].cold || function.blocks[parent].cold;
        let is_counted = cold || count(block) > 0 && !is_doubted[block];
        let data = &mut function.blocks[block];
        data.frequency = if is_counted { count(block) as f32 } else { guess.min(u64::MAX as f32) };
        data.cold = cold;
    }
}

/// Half the time there are none, so that true counts are tested too.
fn random_counts(function: &Function, seed: u64) -> Option<Vec<u64>> {
    let mut random = fastrand::Rng::with_seed(seed);
    random.bool().then(|| function.blocks.keys().map(|_| random.u64(..1 << 20) >> random.u32(..24)).collect())
}

/// The nearest dominator of `block`, from `dominator` upward, that is in no loop which `block` lies outside. The exit of
/// a loop is compared with how often the loop starts, not with how often it repeats.
fn outside_exited_loops(loops: &Loops, dominators: &Dominators, mut dominator: Block, block: Block) -> Block {
    while let Some(id) = loops.innermost(dominator).filter(|&id| !loops.contains(id, block))
        && let Some(before) = dominators.parent(loops[id].header)
    {
        dominator = before;
    }
    dominator
}

/// Roughly how many instructions run in some blocks, leaving out the cold ones.
pub fn work_in(function: &Function, blocks: impl IntoIterator<Item = Block>) -> f32 {
    let hot = blocks.into_iter().filter(|&block| !function.blocks[block].cold);
    hot.map(|block| function.blocks[block].frequency * function.size_of([block]) as f32).sum()
}
