fn main() -> std::process::ExitCode {
    counterpoint_benches::main()
}
