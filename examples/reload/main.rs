//! A host that steers a rocket by a script, and loads the script again whenever its file changes.
//!
//! Run `cargo run --example reload`, then edit `examples/reload/pilot.cp`. It takes another script and a number of steps
//! as arguments.

use std::error::Error;
use std::time::Duration;
use std::{env, fs, thread};

use counterpoint::{CompileOptions, Function, HostModule, Instance, Permission, Program, RunOptions, Streams};

const STEP: Duration = Duration::from_millis(200);
const GRAVITY: f64 = 1.6;

counterpoint::script_types! {
    struct Rocket {
        height: f64,
        speed: f64,
    }

    enum Order {
        Coast,
        Burn { percent: u8 },
    }
}

/// What scripts can import. Its declarations are saved in the file `ship`, for `counterpoint check` and editors.
fn ship() -> HostModule {
    HostModule::new("ship", [])
        .function("gravity", || GRAVITY)
        .function("radio", |message: &str| println!("pilot: {message}"))
        .export_type::<Rocket>()
        .export_type::<Order>()
}

/// The rocket belongs to the host, so it flies on when the pilot is replaced.
struct Pilot {
    instance: Instance<'static>,
    steer: Function<&'static Rocket, Order>,
}

impl Pilot {
    fn load(path: &str, source: &str) -> Result<Self, Box<dyn Error>> {
        let mut checking = CompileOptions::default();
        checking.host_modules.push(ship());
        checking.deny_file_imports = true;
        let program = Program::compile(path, source, &checking)
            .map_err(|errors| errors.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n"))?;

        let mut running = RunOptions::default();
        running.timeout = Some(Duration::from_secs(1));
        running.max_heap = Some(16 << 20);
        running.deny = vec![Permission::Read, Permission::Write, Permission::Env, Permission::Run];
        let mut instance = Instance::new(&program, &running, Streams::inherit())?;
        let steer = instance.function("steer")?;
        Ok(Self { instance, steer })
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = env::args().skip(1);
    let path = arguments.next().unwrap_or(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/reload/pilot.cp").to_owned());
    let steps = arguments.next().map_or(Ok(150), |steps| steps.parse())?;

    let mut source = fs::read_to_string(&path).map_err(|error| format!("cannot read {path}: {error}"))?;
    let mut pilot = Pilot::load(&path, &source).unwrap_or_else(|error| {
        eprintln!("{error}");
        std::process::exit(1)
    });
    let mut rocket = Rocket { height: 0.0, speed: 0.0 };
    for _ in 0..steps {
        // An editor may remove the file for a moment as it saves.
        if let Some(changed) = fs::read_to_string(&path).ok().filter(|latest| *latest != source) {
            source = changed;
            match Pilot::load(&path, &source) {
                Ok(new) => pilot = new,
                Err(error) => eprintln!("{error}\nThe old script flies on."),
            }
        }
        let percent = match pilot.instance.call(pilot.steer, &rocket) {
            Ok(Order::Burn { percent }) => percent.min(100),
            Ok(Order::Coast) => 0,
            Err(error) => {
                eprintln!("{error}");
                0
            }
        };
        rocket.speed += (f64::from(percent) / 20.0 - GRAVITY) * STEP.as_secs_f64();
        rocket.height += rocket.speed * STEP.as_secs_f64();
        if rocket.height < 0.0 {
            rocket = Rocket { height: 0.0, speed: 0.0 };
        }
        println!("{:6.1} m, engine at {percent}%", rocket.height);
        thread::sleep(STEP);
    }
    Ok(())
}

#[test]
fn the_saved_declarations_are_current() {
    let saved = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/reload/ship");
    assert_eq!(fs::read_to_string(saved).unwrap(), ship().declarations());
}

#[test]
fn the_pilot_lifts_off() {
    let source = fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/reload/pilot.cp")).unwrap();
    let mut pilot = Pilot::load("pilot.cp", &source).unwrap();
    let order = pilot.instance.call(pilot.steer, &Rocket { height: 0.0, speed: 0.0 });
    assert!(matches!(order, Ok(Order::Burn { percent: 100 })));
}
