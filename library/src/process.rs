//! Output, and the program's surroundings.

use std::convert::Infallible;

use counterpoint_runtime::heap::room_to_copy;
use counterpoint_runtime::native::{Context, ListOf, Made, Str};
use counterpoint_runtime::{Failure, Outcome, natives};

// These are primitives so that a template can be written out part by part, without becoming a string.
primitives! {
    /// Writes the text form of a value, and a newline, to standard output.
    Print("print(value: anything): void", External(&[]));

    /// Writes the text form of a value to standard output, with no newline.
    Write("write(value: anything): void", External(&[]));

    /// Writes the text form of a value, and a newline, to standard error.
    Eprint("eprint(value: anything): void", External(&[]));
}

natives!(
    /// The arguments after the file's name.
    #[native("args: str[]", Computes)]
    fn args<'h>(cx: &mut Context<'h>) -> Outcome<Made<'h>> {
        let arguments = cx.arguments().to_vec();
        cx.make(ListOf(arguments))
    }

    /// An environment variable, or `null` if it is not set.
    #[native("env(name: str): str?", External(&[Env]))]
    fn env<'h>(cx: &mut Context<'h>, name: &str) -> Outcome<Option<Str<'h>>> {
        room_to_copy([name])?;
        std::env::var_os(name).map(|value| cx.text(&value.to_string_lossy())).transpose()
    }

    /// Seconds since the program started. It never goes back.
    #[native("clock(): float", External(&[]))]
    fn clock(cx: &mut Context) -> f64 {
        cx.elapsed().as_secs_f64()
    }

    /// Ends the program with a status in `0 ... 255`.
    #[native("exit(status: int): never", External(&[]))]
    fn exit(status: i64) -> Outcome<Infallible> {
        Err(match u8::try_from(status) {
            Ok(status) => Box::new(Failure::Exit(status)),
            Err(_) => Failure::bad_argument(format!("`exit` takes a status in 0 ... 255, not {status}.")),
        })
    }
);
