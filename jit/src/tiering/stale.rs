//! Reoptimisation: notices optimised code whose profile has gone stale, and has it optimised again.
//!
//! A call on a path that was cold is not inlined. Optimised code counts such calls down, and reports one now and then. If
//! reports from one region come thick and fast, the program has entered a new phase. The old code is still correct, and
//! serves until the new arrives; a loop that is running stays in it until it next starts.

use std::time::{Duration, Instant};

use counterpoint_ir::ssa::{Block, FuncId};
use counterpoint_runtime::vm::{Step, Vm};
use rustc_hash::FxHashSet;

use super::optimiser::Region;
use super::{Jit, Policy};

/// How many cold calls there are for each report.
const PERIOD: usize = 256;
/// The modes for testing report this often, and take no account of time.
const TESTING_PERIOD: usize = 3;
/// A region is stale once it has made this many reports within [`WINDOW`], which is a few percent of its time.
const REPORTS: u32 = 8;
const WINDOW: Duration = Duration::from_millis(2);
/// How many times a region may be optimised in all.
const MAX_VERSIONS: u32 = 3;

#[derive(Default)]
pub struct Watch {
    /// How many times the region has been optimised.
    versions: u32,
    /// When its current run of reports began, and how long that is.
    reports: Option<(Instant, u32)>,
    is_stale: bool,
    /// The functions whose cold calls have made it stale.
    doubted: FxHashSet<FuncId>,
}

impl Region {
    /// What its code says of itself in a report.
    fn pack(self) -> u64 {
        u64::from(self.function.as_u32()) << 32 | u64::from(self.header.map_or(u32::MAX, Block::as_u32))
    }

    fn unpack(bits: u64) -> Self {
        let header = Some(bits as u32).filter(|&header| header != u32::MAX).map(Block::from_u32);
        Self { function: FuncId::from_u32((bits >> 32) as u32), header }
    }
}

impl Jit {
    /// What the next code for a region is to report, unless that will be its last.
    pub(super) fn reporter(&self, region: Region) -> Option<u64> {
        (self.watches.get(&region).map_or(0, |watch| watch.versions) + 1 < MAX_VERSIONS).then(|| region.pack())
    }

    pub(super) fn note_new_code(&mut self, region: Region) {
        let watch = self.watches.entry(region).or_default();
        (watch.versions, watch.reports, watch.is_stale) = (watch.versions + 1, None, false);
    }

    pub(super) fn is_stale(&self, region: Region) -> bool {
        self.watches.get(&region).is_some_and(|watch| watch.is_stale)
    }

    /// Takes a report of a cold call that is written in `caller`, and gives how many to make before the next.
    pub(super) fn report_cold_call(&mut self, vm: &mut Vm, reporter: u64, caller: FuncId) -> Step<usize> {
        self.install_results(vm)?;
        let (region, now) = (Region::unpack(reporter), Instant::now());
        let is_timed = matches!(self.policy, Policy::Adaptive { .. });
        let watch = self.watches.entry(region).or_default();
        let recent = watch.reports.filter(|&(since, _)| !is_timed || now - since < WINDOW);
        let (since, reports) = recent.unwrap_or((now, 0));
        watch.reports = Some((since, reports + 1));
        if reports + 1 >= REPORTS && watch.versions < MAX_VERSIONS {
            self.publisher.doubt(caller);
            // Optimising again would change nothing if the code was made with this doubt.
            watch.is_stale |= watch.doubted.insert(caller);
        }
        // A loop needs its frame, so it is asked for when it next starts.
        if watch.is_stale && region.header.is_none() {
            self.request(vm, region, &[], 1.0)?;
        }
        Ok(if is_timed { PERIOD } else { TESTING_PERIOD })
    }
}
