//! Embedding, as a host does it. Whatever runs code does so in every tier.

mod failures;
mod functions;
mod limits;
mod modules;
mod values;

use std::num::NonZeroU32;

use counterpoint::{
    CompileOptions, Diagnostic, FromScript, HostModule, Instance, Program, RunOptions, Streams, Tier, ToScript,
};

/// Each tier, then changing tiers midway, by a threshold and at random.
fn modes() -> [RunOptions; 6] {
    let choices: [fn(&mut RunOptions); 6] = [
        |options| options.tier = Tier::Auto,
        |options| options.tier = Tier::Interpreter,
        |options| options.testing.baseline_only = true,
        |options| options.tier = Tier::Jit,
        |options| options.jit_threshold = NonZeroU32::new(2),
        |options| options.testing.chaos = Some(7),
    ];
    choices.map(|choose| {
        let mut options = RunOptions::default();
        choose(&mut options);
        options
    })
}

fn try_compile(source: &str, host: HostModule) -> Result<Program, Vec<Diagnostic>> {
    let mut options = CompileOptions::default();
    options.host_modules.push(host);
    options.deny_warnings = true;
    Program::compile("main.cp", source, &options)
}

#[track_caller]
fn compile(source: &str, host: HostModule) -> Program {
    try_compile(source, host).unwrap()
}

fn host() -> HostModule {
    HostModule::new("host", [])
}

/// Tries an instance in each mode, with these further options.
fn each_instance_with(program: &Program, choose: impl Fn(&mut RunOptions), test: impl Fn(&mut Instance)) {
    for mut options in modes() {
        choose(&mut options);
        test(&mut Instance::new(program, &options, Streams::new()).unwrap());
    }
}

/// Tries an instance in each mode, collecting at every allocation and checking every value.
fn each_instance(program: &Program, test: impl Fn(&mut Instance)) {
    each_instance_with(program, |options| (options.gc_stress, options.check_values) = (true, true), test);
}

fn call<A: ToScript, R: FromScript>(instance: &mut Instance, name: &str, arguments: A) -> Result<R, Diagnostic> {
    let function = instance.function(name)?;
    instance.call(function, arguments)
}

/// The code and the message of an error.
#[track_caller]
fn error<T>(outcome: Result<T, Diagnostic>) -> String {
    let error = outcome.err().expect("it should have failed");
    format!("{} {}", error.code(), error.message())
}

#[track_caller]
fn code<T>(outcome: Result<T, Diagnostic>) -> u16 {
    outcome.err().expect("it should have failed").code()
}

/// Whatever was `Send`, `Sync` and safe to unwind past in a release stays so.
#[test]
fn programs_options_and_handles_can_be_shared() {
    fn is_shareable<T: Send + Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}
    is_shareable::<CompileOptions>();
    is_shareable::<RunOptions>();
    is_shareable::<counterpoint::Function<(i64, &str), String>>();
    is_shareable::<Diagnostic>();
    is_shareable::<Program>();
}
