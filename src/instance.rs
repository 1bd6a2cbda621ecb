//! A program that stays alive after its top level has run, so that a host can call it.

use std::fmt;

use counterpoint_frontend::diagnostic::Code;
use counterpoint_jit::{self as jit, Cause, Raised};
use counterpoint_runtime::Failure;

use crate::diagnostic::Diagnostic;
use crate::execution::{Execution, no_timekeeper};
use crate::host::{Function, Publics};
use crate::options::{RunOptions, Streams};
use crate::program::Program;
use crate::stack::{self, KeptStack};
use crate::value::{FromScript, ToScript};
use crate::watchdog::Watchdog;

/// A program whose top level has run, and whose `public` functions can be called. Its variables last between calls.
///
/// ```
/// use counterpoint::{CompileOptions, Instance, Program, RunOptions, Streams};
///
/// let source = "let var total = 0; public function add(n: 1 ... 9): int { total += n; return total; }";
/// let program = Program::compile("sum.cp", source, &CompileOptions::default()).expect("it is well typed");
/// let mut instance = Instance::new(&program, &RunOptions::default(), Streams::new())?;
///
/// let add = instance.function::<i64, i64>("add")?;
/// assert_eq!(instance.call(add, 2)?, 2);
/// assert_eq!(instance.call(add, 10).unwrap_err().message(), "n: 10 is not in 1 ... 9 (in the arguments of `add`).");
/// assert_eq!(instance.call(add, 3)?, 5);
/// # Ok::<(), counterpoint::Diagnostic>(())
/// ```
///
/// It stays on the thread that made it. To use several threads, share the [`Program`] and make an instance on each:
///
/// ```compile_fail,E0277
/// fn elsewhere(instance: counterpoint::Instance<'static>) {
///     std::thread::spawn(move || drop(instance));
/// }
/// ```
///
/// It may outlive its program, but not its streams:
///
/// ```compile_fail,E0505
/// # use counterpoint::{Instance, Program, RunOptions, Streams};
/// fn too_long(program: &Program, mut output: Vec<u8>) {
///     let _instance = Instance::new(program, &RunOptions::default(), Streams::new().stdout(&mut output));
///     drop(output);
/// }
/// ```
pub struct Instance<'io> {
    watchdog: Option<Watchdog>,
    interrupt: jit::Interrupt,
    /// It is too large to move about on a small stack.
    execution: Box<Execution<'io>>,
    /// Every call runs here, so that the size of the host's own stack does not matter.
    stack: KeptStack,
}

impl<'io> Instance<'io> {
    /// Runs a program's top level on this thread. The time limit holds for that, and then for each call afresh.
    ///
    /// # Errors
    /// Gives the run-time error that stopped it, or 3603 if it called `exit`.
    pub fn new(program: &Program, options: &RunOptions, streams: Streams<'io>) -> Result<Self, Diagnostic> {
        let start = || {
            let mut execution = Box::new(program.start(options, streams)?);
            let publics =
                Publics::of(program.checker.program(), &program.schema, &program.public_functions, |function| {
                    execution.include(program.checker.program(), function)
                });
            let entries = execution.load(program.checker.program(), &program.modules)?;
            execution.run_to_end(&entries)?;
            // SAFETY: these are the program's functions as the engine has them, and its top level has finished.
            unsafe { execution.exports.publish(publics) };
            Ok(execution)
        };
        let mut execution =
            stack::guarded(start).unwrap_or_else(|message| Err(Diagnostic::internal(&message, &program.sources)))?;

        let no_stack =
            || Diagnostic::unplaced(Code::HeapLimit, "The system gave no room for a stack.", &program.sources);
        let stack = KeptStack::new().ok_or_else(no_stack)?;
        // SAFETY: the instance keeps the stack for as long as the engine, and runs that nowhere else from now on.
        unsafe { execution.engine.vm().adopt_stack(stack.addresses()) };
        let interrupt = execution.engine.interrupt();
        let watchdog = options.timeout.map(|limit| Watchdog::start(limit, interrupt.clone())).transpose();
        let watchdog = watchdog.map_err(|error| no_timekeeper(&error, &program.sources))?;
        Ok(Self { watchdog, interrupt, execution, stack })
    }

    /// Finds a `public` function of the main file, and checks its signature against Rust types.
    ///
    /// `A` is a tuple of the arguments, or the only one, or `()`. Optional parameters may be left off its end.
    ///
    /// # Errors
    /// 2101 if there is no such function, and 2303 if the types do not match.
    pub fn function<A: ToScript, R: FromScript>(&mut self, name: &str) -> Result<Function<A, R>, Diagnostic> {
        let Execution { engine, exports, sources, .. } = &mut *self.execution;
        let found = self.stack.run(|| exports.function(engine.vm(), name));
        found.unwrap_or_else(|message| Err(Diagnostic::internal(&message, sources)))
    }

    /// Calls a function, and writes out what it printed.
    ///
    /// # Errors
    /// Gives the run-time error that stopped it, 3502 for a value that does not fit its type on the other side, or 3602
    /// for a handle from another instance. The instance can be called again after any of them, and keeps whatever the
    /// failed call had changed.
    #[inline]
    pub fn call<A: ToScript, R: FromScript>(
        &mut self,
        function: Function<A, R>,
        arguments: A,
    ) -> Result<R, Diagnostic> {
        let export = self.execution.exports.export_of(function)?;
        self.interrupt.clear();
        if let Some(watchdog) = &mut self.watchdog {
            watchdog.begin_call();
        }
        let execution = &mut *self.execution;
        let outcome = self.stack.run(
            #[inline(always)]
            || {
                let outcome = execution.engine.vm().call_export(
                    export,
                    #[inline(always)]
                    |target| arguments.write(target),
                    R::read,
                );
                let flushed = execution.flush();
                outcome.and_then(|result| flushed.map(|()| result))
            },
        );
        if let Some(watchdog) = &mut self.watchdog {
            watchdog.end_call();
        }
        match outcome {
            Ok(Ok(result)) => Ok(result),
            Ok(Err(raised)) => {
                self.recover(&raised);
                Err(self.execution.exports.failure(self.execution.engine.vm(), export, *raised))
            }
            Err(message) => Err(Diagnostic::internal(&message, &self.execution.sources)),
        }
    }

    /// After an overflow the stacks are large, and after the heap has filled, a stale word on one could keep it full.
    #[cold]
    fn recover(&mut self, raised: &Raised) {
        if let Cause::Failure(Failure::Error { code: Code::StackLimit | Code::HeapLimit, .. }) = raised.cause {
            _ = self.stack.run(|| self.execution.engine.vm().release_memory());
            self.stack.release();
        }
    }
}

impl fmt::Debug for Instance<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Instance").finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use counterpoint_jit::Unit;

    use super::*;
    use crate::CompileOptions;

    #[test]
    fn a_brief_function_that_only_the_host_calls_is_optimised() {
        let program =
            Program::compile("a.cp", "public function next(n: int): int => n + 1;", &CompileOptions::default());
        let mut instance = Instance::new(&program.unwrap(), &RunOptions::default(), Streams::new()).unwrap();
        let next = instance.function::<i64, i64>("next").unwrap();
        // The compiler has a thread of its own, so this allows it far longer than it needs.
        let is_optimised = (0..100_000_000).any(|n| {
            assert_eq!(instance.call(next, n).unwrap(), n + 1);
            instance.execution.engine.log().compilations.iter().any(|made| matches!(made.unit, Unit::Function(_)))
        });
        assert!(is_optimised);
    }
}
