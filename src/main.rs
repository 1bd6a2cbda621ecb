//! The `counterpoint` command.

/// Checking and compiling make many small objects, and the system's allocator took a quarter of their time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

pub fn main() -> std::process::ExitCode {
    counterpoint::cli::main()
}
