//! An engine with its heap and code, into which checked functions are lowered and run.
//!
//! Everything here assumes the large stack that [`crate::stack::guarded`] provides.

use std::io;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use counterpoint_frontend::diagnostic::{Code, Diagnostic as Problem, cause_of};
use counterpoint_frontend::hir::{self, FunctionId};
use counterpoint_frontend::source::{Sources, Span};
use counterpoint_ir::layout::Schema;
use counterpoint_ir::lower::{self, Lowering, TooManySpecialisations};
use counterpoint_ir::opt;
use counterpoint_ir::ssa::{FuncId, Module};
use counterpoint_jit::{self as jit, Cause, Engine, Raised};
use counterpoint_library::Builtins;
use counterpoint_runtime::{Failure, HeapOptions, Host, Outcome, Runtime};

use crate::deadline;
use crate::diagnostic::Diagnostic;
use crate::host::Exports;
use crate::interrupt::Subscription;
use crate::options::{RunOptions, Streams, Tier};

pub struct Execution<'io> {
    pub engine: Engine<'io>,
    pub sources: Arc<Sources>,
    pub exports: Rc<Exports>,
    lowering: Lowering,
    /// Present if a host can interrupt it.
    subscription: Option<Subscription>,
    timeout: Option<Duration>,
    /// What shows the one warning of a fault in the compiler, until it has been shown.
    warn: Option<fn(&Diagnostic)>,
}

/// How running ended, if not with an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Finished,
    Exited(u8),
    /// Whoever read standard output has stopped.
    OutputClosed,
    Interrupted,
}

impl Ending {
    /// What a shell reports for a process that Ctrl-C ended.
    pub const INTERRUPTED_STATUS: u8 = 130;

    pub fn status(self) -> u8 {
        match self {
            Self::Finished | Self::OutputClosed => 0,
            Self::Exited(status) => status,
            Self::Interrupted => Self::INTERRUPTED_STATUS,
        }
    }
}

impl<'io> Execution<'io> {
    /// An `interactive` execution can be interrupted, and takes more code after some has run.
    pub fn new(
        schema: Schema,
        sources: &Arc<Sources>,
        options: &RunOptions,
        streams: Streams<'io>,
        interactive: bool,
    ) -> Result<Self, Diagnostic> {
        let module = Module { open_ended: interactive, ..Module::default() };
        let engine = new_runtime(schema, sources, options, streams)
            .and_then(|runtime| Engine::new(runtime, module, engine_options(options)));
        let engine = engine.map_err(|failure| Diagnostic::raised(failure.into(), Span::default(), sources))?;
        let interruptible = interactive || options.timeout.is_some() || options.interrupt.is_some();
        let lowering = Lowering::new(
            lower::Options { interruptible, check_values: options.check_values, count: options.count },
            Builtins::standard().natives.clone(),
        );
        let subscription = options.interrupt.as_ref().map(|interrupt| interrupt.subscribe(engine.interrupt()));
        let exports = Rc::new(Exports::new(sources));
        Ok(Self {
            engine,
            sources: sources.clone(),
            exports,
            lowering,
            subscription,
            timeout: options.timeout,
            warn: Some(options.warn),
        })
    }

    /// Makes the next [`Execution::load`] lower a top-level function even if nothing calls it.
    pub fn include(&mut self, program: &hir::Program, function: FunctionId) -> FuncId {
        self.lowering.include(program, self.engine.program_mut().0, function)
    }

    /// Lowers functions that take no arguments. Gives what must run first, if anything, and then an entry for each.
    pub fn load(&mut self, program: &hir::Program, functions: &[FunctionId]) -> Result<Vec<FuncId>, Diagnostic> {
        let (module, schema) = self.engine.program_mut();
        self.lowering.lower(program, schema, module, functions).map_err(|TooManySpecialisations(span)| {
            let message = format!(
                "the program needs more than {} specialisations of generic functions",
                lower::MAX_SPECIALISATIONS
            );
            Diagnostic::new(Problem::error(Code::TooComplex, span, message), &self.sources)
        })
    }

    /// Lets go of the values of the global variables that are `dead`.
    ///
    /// # Safety
    /// No code that reads one of them may run again.
    #[cfg(feature = "cli")]
    pub unsafe fn clear_variables(&mut self, dead: impl Fn(hir::VariableId) -> bool) {
        for (_, globals) in self.lowering.variable_globals().filter(|&(variable, _)| dead(variable)) {
            // SAFETY: as the caller promises.
            globals.iter().for_each(|&global| unsafe { self.engine.clear_global(global) });
        }
    }

    /// Runs functions in order, within the time limit, and flushes what they printed or wrote to files.
    pub fn run(&mut self, functions: &[FuncId]) -> Result<Ending, Diagnostic> {
        let (outcome, flushed) = (self.run_in_time(functions)?, self.flush());
        let ending = outcome.map_or_else(|raised| self.conclude(raised), |()| Ok(Ending::Finished))?;
        flushed.map_or_else(|raised| self.conclude(*raised), |()| Ok(ending))
    }

    /// As [`Execution::run`], but any other ending than the last function's return is an error.
    pub fn run_to_end(&mut self, functions: &[FuncId]) -> Result<(), Diagnostic> {
        let (outcome, flushed) = (self.run_in_time(functions)?, self.flush().map_err(|raised| *raised));
        outcome.and(flushed).map_err(|raised| Diagnostic::raised(raised, Span::default(), &self.sources))
    }

    /// The outer error means that the time limit got neither a thread nor a timer.
    fn run_in_time(&mut self, functions: &[FuncId]) -> Result<Result<(), Raised>, Diagnostic> {
        let interrupt = self.engine.interrupt();
        // A Ctrl-C or a timeout may be left over from the last run. A host runs only once, so its interrupt is never stale.
        if self.subscription.is_none() {
            interrupt.clear();
        }
        let stack = stacker::remaining_stack().unwrap_or(0);
        let mut run_all = || functions.iter().try_for_each(|&function| self.engine.run(function, stack));
        match self.timeout {
            None => Ok(run_all()),
            Some(limit) => {
                deadline::within(limit, &interrupt, run_all).map_err(|error| no_timekeeper(&error, &self.sources))
            }
        }
    }

    /// Writes out what has been printed or written to files, and any warning that is due.
    #[inline(always)]
    pub fn flush(&mut self) -> Result<(), Box<Raised>> {
        let flushed = self.engine.runtime().flush_all();
        if let Some(fault) = self.engine.compiler_fault()
            && let Some(warn) = self.warn.take()
        {
            warn(&Diagnostic::compiler_fault(fault, &self.sources));
        }
        flushed.map_err(|failure| Box::new(failure.into()))
    }

    /// Sorts the cause that stopped a run into an ordinary ending or an error. A host's interrupt is an error.
    fn conclude(&self, raised: Raised) -> Result<Ending, Diagnostic> {
        match raised.cause {
            Cause::Failure(Failure::Exit(status)) => Ok(Ending::Exited(status)),
            Cause::Failure(Failure::ClosedOutput) => Ok(Ending::OutputClosed),
            Cause::Interrupted | Cause::Failure(Failure::Interrupted) if self.subscription.is_none() => {
                Ok(Ending::Interrupted)
            }
            Cause::Interrupted | Cause::Internal(_) | Cause::Failure(Failure::Interrupted | Failure::Error { .. }) => {
                Err(Diagnostic::raised(raised, Span::default(), &self.sources))
            }
        }
    }
}

pub fn no_timekeeper(error: &io::Error, sources: &Arc<Sources>) -> Diagnostic {
    let message = format!("The time limit needs a thread or a timer, and got neither: {}.", cause_of(error));
    Diagnostic::unplaced(Code::TimeLimit, &message, sources)
}

fn new_runtime<'io>(
    schema: Schema,
    sources: &Sources,
    options: &RunOptions,
    streams: Streams<'io>,
) -> Outcome<Runtime<'io>> {
    let Streams { stdin, stdout, stderr, flush_lines } = streams;
    let script = options.script.as_deref().or(sources.files().next().map(|(_, main)| main.path()));
    let script = script.unwrap_or_default().to_owned();
    let denied = options.deny.iter().map(|permission| permission.in_library()).collect();
    let host = Host { stdin, stdout, stderr, flush_lines, script, arguments: options.arguments.clone(), denied };
    Runtime::new(schema, host, HeapOptions { limit: options.max_heap, stress: options.gc_stress })
}

fn engine_options(options: &RunOptions) -> jit::Options {
    let tier = match options.tier {
        _ if options.testing.baseline_only => jit::Tier::Baseline,
        Tier::Auto => jit::Tier::Auto,
        Tier::Interpreter => jit::Tier::Interpreter,
        Tier::Jit => jit::Tier::Native,
    };
    let all = if options.optimise { opt::Options::default() } else { opt::Options::none() };
    let mut optimiser = options.testing.disabled_passes.iter().fold(all, |optimiser, &pass| optimiser.without(pass));
    optimiser.chaos = options.testing.chaos;
    jit::Options { tier, threshold: options.jit_threshold, optimiser, must_fail: options.testing.must_fail }
}
