//! Raising and catching errors.

use std::convert::Infallible;

use counterpoint_frontend::diagnostic::Code;
use counterpoint_runtime::{Failure, Outcome, natives};

primitives! {
    /// Error 3302 unless the condition holds; narrows what follows. A failed comparison shows its sides.
    Assert("assert(condition: bool, message?: str): void", Computes);

    /// Calls the action, and catches errors 31xx to 33xx and 35xx. The value of a `void` action is `null`.
    Attempt("attempt<T>(action: \\() => T): [ok: true, value: T] | [ok: false, code: int, message: str]", Computes);
}

natives!(
    /// Stops with error 3303 and this message.
    #[native("panic(message: str): never", Computes)]
    fn panic(message: &str) -> Outcome<Infallible> {
        Err(Failure::from_program(Code::Panic, message, None))
    }
);
