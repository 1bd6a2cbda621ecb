//! The ways to run one program. A seed chooses the tier switches and the compiler's decisions.

use std::num::NonZeroU32;
use std::time::Duration;

use counterpoint::{RunOptions, Tier};

pub struct Mode {
    pub name: &'static str,
    pub options: RunOptions,
}

impl Mode {
    fn new(name: &'static str, adjust: impl FnOnce(&mut RunOptions)) -> Self {
        let mut options = RunOptions::default();
        adjust(&mut options);
        Self { name, options }
    }

    /// The simplest mode, which all others must match.
    pub fn reference() -> Self {
        Self::new("the plain interpreter", |options| (options.tier, options.optimise) = (Tier::Interpreter, false))
    }

    /// For a generated program, which is small enough to bear them all.
    pub fn all(seed: u64) -> Vec<Self> {
        let random = &mut fastrand::Rng::with_seed(seed);
        vec![
            Self::new("the checking mode", |options| {
                (options.tier, options.optimise, options.check_values) = (Tier::Interpreter, false, true);
            }),
            Self::by_default(),
            Self::new("the baseline compiler", |options| options.testing.baseline_only = true),
            Self::new("the JIT", |options| options.tier = Tier::Jit),
            Self::new("tier switching", |options| {
                options.jit_threshold = threshold(random);
                options.timeout = timeout(random);
            }),
            Self::chaos(random),
            Self::new("collector stress", |options| {
                match random.u8(..4) {
                    0 => options.tier = Tier::Interpreter,
                    1 => options.tier = Tier::Jit,
                    2 => options.jit_threshold = threshold(random),
                    _ => *options = Self::chaos(random).options,
                }
                options.gc_stress = true;
            }),
        ]
    }

    /// For a real program, which the other tests already run in the fixed modes.
    pub fn random_decisions(seed: u64) -> Vec<Self> {
        let random = &mut fastrand::Rng::with_seed(seed);
        vec![Self::chaos(random), Self::chaos(random), Self::by_default()]
    }

    fn chaos(random: &mut fastrand::Rng) -> Self {
        Self::new("chaos", |options| {
            options.testing.chaos = Some(random.u32(..).into());
            options.timeout = timeout(random);
        })
    }

    /// The only mode in which another thread compiles, and so the only one that a seed does not repeat exactly.
    fn by_default() -> Self {
        Self::new("the default mode", |_| ())
    }

    /// The flags of `counterpoint run` that give this mode.
    pub fn flags(&self) -> String {
        let options = &self.options;
        let flags = [
            (options.tier == Tier::Interpreter).then(|| "--tier interp".into()),
            (options.tier == Tier::Jit).then(|| "--tier jit".into()),
            options.jit_threshold.map(|threshold| format!("--jit-threshold {threshold}")),
            options.testing.baseline_only.then(|| "--jit-baseline".into()),
            options.testing.chaos.map(|seed| format!("--jit-chaos {seed}")),
            options.timeout.map(|timeout| format!("--timeout {}", timeout.as_secs())),
            (!options.optimise).then(|| "--no-opt".into()),
            options.check_values.then(|| "--check-values".into()),
            options.gc_stress.then(|| "--gc-stress".into()),
        ];
        flags.into_iter().flatten().collect::<Vec<String>>().join(" ")
    }
}

/// Now and then a deadline, which is never reached but makes every loop check for it.
fn timeout(random: &mut fastrand::Rng) -> Option<Duration> {
    (random.u8(..4) == 0).then_some(Duration::from_secs(3600))
}

fn threshold(random: &mut fastrand::Rng) -> Option<NonZeroU32> {
    NonZeroU32::new(1 + random.u32(..40).min(random.u32(..40)))
}
