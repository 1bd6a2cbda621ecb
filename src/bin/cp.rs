//! The command under its short name, which is built only on request as it would hide the system's `cp`.

fn main() -> std::process::ExitCode {
    counterpoint::cli::main()
}
