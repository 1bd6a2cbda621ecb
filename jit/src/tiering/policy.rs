//! When code moves up a tier.
//!
//! By default this is the rule of ski rental: a region is optimised once the time that it has used is in proportion to
//! what optimising it will cost. So the compiler's time never dwarfs the program's, whatever the program does next.

use std::cell::LazyCell;
use std::num::NonZeroU32;

use counterpoint_ir::ssa::Block;

use super::heat::{Heat, MAX_SIZE};

/// Interpreting a function or loop this many times costs about as much as making baseline code.
const BASELINE_COUNT: u64 = 150;
/// A larger function waits one run longer for each this many instructions.
const INSTRUCTIONS_PER_COUNT: u64 = 16;
/// Making baseline code for more instructions than this would be a noticeable pause.
const MAX_BASELINE_SIZE: usize = 100_000;
/// A region is looked at whenever it has done about this much work, or more if it has many blocks to add up.
const QUANTUM: u64 = 40_000;
const QUANTUM_PER_BLOCK: u64 = 200;
const LEAST_WORK_PER_RUN: u64 = 10;
/// With a core to spare, a region need only have used this part of its cost.
const SPARE_CORE_DISCOUNT: u64 = 8;
/// A region that has run this often has shown what it does, and may be optimised in place of a loop within it.
const MIN_RUNS_OF_OUTER: u64 = 32;

pub enum Policy {
    Adaptive {
        has_spare_core: LazyCell<bool>,
    },
    /// Optimises at this many calls or iterations, and makes baseline code halfway there.
    Threshold(NonZeroU32),
    /// Makes baseline code at once, and nothing better.
    BaselineOnly,
    /// Decides at random, to test every change of tier.
    Chaos {
        random: fastrand::Rng,
        longest_wait: u64,
    },
}

/// What to do when a counter rings.
pub struct Verdict {
    pub wants_baseline: bool,
    pub optimise: Option<Request>,
    /// How many more runs until the counter is to ring again.
    pub wait: u64,
}

pub struct Request {
    /// The loop's header, or `None` for the whole function.
    pub header: Option<Block>,
    /// The work since the counter last rang, as a part of the cost.
    pub urgency: f32,
}

/// What is known when a counter rings.
pub struct Alarm<'a> {
    pub header: Option<Block>,
    pub heat: &'a Heat,
    /// Work that optimised callers would be spared if the whole function were optimised.
    pub work_of_callers: u64,
    /// Whether a region may still be optimised.
    pub is_open: &'a dyn Fn(Option<Block>) -> bool,
}

impl Policy {
    pub fn adaptive() -> Self {
        // Asking takes a few system calls, which a short script should not pay for.
        let has_spare_core = || std::thread::available_parallelism().is_ok_and(|cores| cores.get() > 1);
        Self::Adaptive { has_spare_core: LazyCell::new(has_spare_core) }
    }

    pub fn chaos(seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        Self::Chaos { longest_wait: 1 << random.u32(0..8), random }
    }

    pub fn lose_spare_core(&mut self) {
        if let Self::Adaptive { has_spare_core } = self {
            *has_spare_core = LazyCell::new(|| false);
        }
    }

    /// The count below which nothing is compiled, in a function of this many bytecode instructions.
    pub fn first_count(&self, instructions: usize) -> u64 {
        match self {
            Self::Adaptive { .. } => BASELINE_COUNT + instructions as u64 / INSTRUCTIONS_PER_COUNT,
            Self::Threshold(threshold) => u64::from(threshold.get()) / 2 + 1,
            Self::BaselineOnly | Self::Chaos { .. } => 1,
        }
    }

    pub fn decide(&mut self, alarm: &Alarm, instructions: usize) -> Verdict {
        let is_possible = |header| (alarm.is_open)(header) && alarm.heat.size(header) <= MAX_SIZE;
        let request = |header| is_possible(header).then_some(Request { header, urgency: 1.0 });
        match self {
            Self::Adaptive { has_spare_core } => {
                let discount = || if **has_spare_core { SPARE_CORE_DISCOUNT } else { 1 };
                let (optimise, wait) = weigh(alarm, &is_possible, &discount);
                Verdict { wants_baseline: instructions <= MAX_BASELINE_SIZE, optimise, wait }
            }
            Self::Threshold(threshold) => {
                match u64::from(threshold.get()).saturating_sub(alarm.heat.count(alarm.header)) {
                    0 => {
                        let optimise = request(alarm.header);
                        Verdict { wants_baseline: optimise.is_none(), optimise, wait: QUANTUM }
                    }
                    wait => Verdict { wants_baseline: true, optimise: None, wait },
                }
            }
            Self::BaselineOnly => Verdict { wants_baseline: true, optimise: None, wait: QUANTUM },
            Self::Chaos { random, longest_wait } => {
                let outer =
                    alarm.header.filter(|_| random.bool()).map_or(alarm.header, |inner| alarm.heat.around(inner));
                let optimise = if random.u32(..4) == 0 { request(outer) } else { None };
                Verdict { wants_baseline: random.u32(..3) == 0, optimise, wait: random.u64(1..=*longest_wait) }
            }
        }
    }
}

/// Gives the region that has earned optimising, if any, and how long to wait until the next look.
fn weigh(
    alarm: &Alarm,
    is_possible: &dyn Fn(Option<Block>) -> bool,
    discount: &dyn Fn() -> u64,
) -> (Option<Request>, u64) {
    let Alarm { header, heat, work_of_callers, .. } = *alarm;
    let work_in = |region: Option<Block>| match region {
        None if heat.is_brief => work_of_callers,
        None => heat.work(None) + work_of_callers,
        Some(_) => heat.work(region),
    };
    let (work, cost) = (work_in(header), heat.cost(header));
    let quantum = QUANTUM.max(QUANTUM_PER_BLOCK * heat.blocks_of(header).len() as u64);
    let wait = (quantum / work.div_ceil(heat.count(header)).max(LEAST_WORK_PER_RUN)).clamp(1, heat.count(header));
    if work * SPARE_CORE_DISCOUNT < cost || work * discount() < cost || !is_possible(header) {
        return (None, wait);
    }
    // Code for a loop would soon be useless if what is around it has nearly earned its own.
    let mut chosen = header;
    while let Some(outer) = chosen.map(|inner| heat.around(inner))
        && heat.count(outer) >= MIN_RUNS_OF_OUTER
        && 2 * work_in(outer) * discount() >= heat.cost(outer)
        && is_possible(outer)
    {
        chosen = outer;
    }
    (Some(Request { header: chosen, urgency: quantum as f32 / heat.cost(chosen) as f32 }), wait)
}
