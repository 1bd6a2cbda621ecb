//! The way back into the script that has called a host function.

use std::fmt;

use counterpoint_runtime::vm::Vm;

use super::exports::{Exports, Function};
use crate::diagnostic::Diagnostic;
use crate::value::{FromScript, ToScript};

/// The instance that is running a host function. One that calls back takes `&mut Caller` as its first parameter.
///
/// ```
/// use counterpoint::{Caller, Diagnostic, HostModule};
///
/// let twice = |caller: &mut Caller, n: i64| -> Result<i64, Diagnostic> {
///     let step = caller.function::<i64, i64>("step")?;
///     let once = caller.call(step, n)?;
///     caller.call(step, once)
/// };
/// let module = HostModule::new("host", []).function("twice", twice);
/// ```
///
/// It cannot be kept after the function returns, or be used from another thread:
///
/// ```compile_fail,E0521
/// # use counterpoint::{Caller, HostModule};
/// thread_local!(static KEPT: std::cell::Cell<Option<&'static mut Caller<'static>>> = None.into());
/// HostModule::new("host", []).function("keep", |caller: &mut Caller| KEPT.set(Some(caller)));
/// ```
///
/// ```compile_fail,E0277
/// fn elsewhere(caller: &mut counterpoint::Caller) {
///     std::thread::scope(|scope| drop(scope.spawn(|| drop(caller.function::<(), ()>("f")))));
/// }
/// ```
pub struct Caller<'a> {
    pub(super) vm: &'a mut Vm<'a>,
    pub(super) exports: &'a Exports,
}

impl Caller<'_> {
    /// As [`Instance::function`](crate::Instance::function). A handle from either serves for both.
    ///
    /// # Errors
    /// Also 3602 while the top level is running.
    pub fn function<A: ToScript, R: FromScript>(&mut self, name: &str) -> Result<Function<A, R>, Diagnostic> {
        self.exports.function(self.vm, name)
    }

    /// As [`Instance::call`](crate::Instance::call), within the time limit of the outermost call.
    ///
    /// # Errors
    /// One that `attempt` could not catch, such as a time limit, also ends the outer call when the host function returns.
    #[inline]
    pub fn call<A: ToScript, R: FromScript>(
        &mut self,
        function: Function<A, R>,
        arguments: A,
    ) -> Result<R, Diagnostic> {
        let export = self.exports.export_of(function)?;
        let outcome = self.vm.call_export(
            export,
            #[inline(always)]
            |target| arguments.write(target),
            R::read,
        );
        outcome.map_err(|raised| self.exports.failure(self.vm, export, *raised))
    }
}

impl fmt::Debug for Caller<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Caller").finish_non_exhaustive()
    }
}
