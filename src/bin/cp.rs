//! The command under its short name, which is built only on request as it would hide the system's `cp`.

#[path = "../main.rs"]
mod command;

fn main() -> std::process::ExitCode {
    command::main()
}
