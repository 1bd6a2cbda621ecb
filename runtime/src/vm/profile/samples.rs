//! The buffer that a signal handler writes samples to. It never allocates or grows: when it is full, every other sample
//! is dropped and half as many are taken from then on, so a run of any length is covered evenly.

use std::ops::ControlFlow;
use std::time::Duration;

pub const MAX_DEPTH: usize = 512;
/// The time, the state and the depth come before a sample's addresses.
const HEADER: usize = 3;

/// What the thread was running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Rust,
    Native,
    Collecting,
    Compiling,
}

const STATES: [State; 4] = [State::Rust, State::Native, State::Collecting, State::Compiling];

#[derive(Clone, Copy)]
pub struct RawSample<'a> {
    pub at: Duration,
    pub state: State,
    pub addresses: &'a [usize],
}

pub struct Samples {
    words: Vec<usize>,
    ticks: u64,
    /// How many ticks each sample stands for.
    stride: u32,
}

impl Samples {
    pub fn with_capacity(words: usize) -> Self {
        Self { words: Vec::with_capacity(words.max(4 * (HEADER + MAX_DEPTH))), ticks: 0, stride: 1 }
    }

    /// Counts a tick. If it is to be a sample, `walk` gives the addresses to the visitor that it is passed.
    pub fn tick(&mut self, at: Duration, state: State, walk: impl FnOnce(&mut dyn FnMut(usize) -> ControlFlow<()>)) {
        self.ticks += 1;
        if !self.ticks.is_multiple_of(self.stride.into()) {
            return;
        }
        while self.words.capacity() - self.words.len() < HEADER + MAX_DEPTH {
            self.thin();
        }
        let start = self.words.len() + HEADER;
        self.words.extend([at.as_micros() as usize, state as usize, 0]);
        walk(&mut |address| {
            self.words.push(address);
            if self.words.len() - start < MAX_DEPTH { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        self.words[start - 1] = self.words.len() - start;
    }

    fn thin(&mut self) {
        let (mut from, mut to, mut keep) = (0, 0, false);
        while from < self.words.len() {
            let size = HEADER + self.words[from + HEADER - 1];
            if keep {
                self.words.copy_within(from..from + size, to);
                to += size;
            }
            (from, keep) = (from + size, !keep);
        }
        self.words.truncate(to);
        self.stride *= 2;
    }

    pub fn iter(&self) -> impl Iterator<Item = RawSample<'_>> {
        let mut rest = &self.words[..];
        std::iter::from_fn(move || {
            let (&[at, state, depth], after) = rest.split_first_chunk()?;
            let addresses;
            (addresses, rest) = after.split_at(depth);
            Some(RawSample { at: Duration::from_micros(at as u64), state: STATES[state], addresses })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_run_is_thinned_evenly_without_growing() {
        let mut samples = Samples::with_capacity(4096);
        let capacity = samples.words.capacity();
        for tick in 0..100_000 {
            let state = if tick < 75_000 { State::Native } else { State::Collecting };
            samples.tick(Duration::from_micros(tick), state, |visit| {
                _ = [tick as usize, 7].into_iter().try_for_each(visit)
            });
        }
        assert_eq!(samples.words.capacity(), capacity);
        assert!(samples.iter().all(|sample| sample.addresses == [sample.at.as_micros() as usize, 7]));
        let ticks_in = |state| samples.iter().filter(|sample| sample.state == state).count() * samples.stride as usize;
        assert!(ticks_in(State::Native).abs_diff(75_000) < 1000 && ticks_in(State::Collecting).abs_diff(25_000) < 1000);
    }

    #[test]
    fn a_deep_stack_is_cut_off() {
        let mut samples = Samples::with_capacity(0);
        samples.tick(Duration::ZERO, State::Rust, |visit| _ = (0..).try_for_each(visit));
        assert_eq!(samples.iter().map(|sample| sample.addresses.len()).collect::<Vec<_>>(), [MAX_DEPTH]);
    }
}
