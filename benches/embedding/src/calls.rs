//! The same calls in both languages. Each side starts cold, with its default settings, and must give the same total.

use std::hint::black_box;
use std::time::{Duration, Instant};

use counterpoint::{CompileOptions, HostModule, Instance, Program, RunOptions, Streams};
use mlua::{FromLua, IntoLua, Lua, Table, Value};

const CALLS: i64 = 200_000;
const ROUNDS: usize = 11;

const SCRIPT: &str = r#"
from "host" import Point, host_add, host_flip;
public function add(a: int, b: int): int => a + b;
public function area(p: Point): float => p.x * p.y;
public function flip(p: Point): Point => [x= p.y, y= p.x];
public function add_all(n: int): int {
	let var total = 0;
	for i from 0 to n do { total = host_add.(total, i); };
	return total;
}
public function flip_all(n: int): float {
	let var total = 0.0;
	for i from 0 to n do { total += host_flip.([x= 1.0, y= float i]).x; };
	return total;
}"#;

const LUA: &str = "
local host_add, host_flip = host_add, host_flip
function add(a, b) return a + b end
function area(p) return p.x * p.y end
function flip(p) return {x = p.y, y = p.x} end
function add_all(n)
  local total = 0
  for i = 0, n - 1 do total = host_add(total, i) end
  return total
end
function flip_all(n)
  local total = 0
  for i = 0, n - 1 do total = total + host_flip({x = 1, y = i}).x end
  return total
end";

counterpoint::script_types! {
    struct Point { x: f64, y: f64 }
}

impl IntoLua for Point {
    fn into_lua(self, lua: &Lua) -> mlua::Result<Value> {
        let table = lua.create_table_with_capacity(0, 2)?;
        table.raw_set("x", self.x)?;
        table.raw_set("y", self.y)?;
        Ok(Value::Table(table))
    }
}

impl FromLua for Point {
    fn from_lua(value: Value, lua: &Lua) -> mlua::Result<Self> {
        let table = Table::from_lua(value, lua)?;
        Ok(Self { x: table.raw_get("x")?, y: table.raw_get("y")? })
    }
}

fn point(y: i64) -> Point {
    black_box(Point { x: 1.0, y: y as f64 })
}

fn flip(Point { x, y }: Point) -> Point {
    Point { x: y, y: x }
}

const CASES: [&str; 5] = [
    "Host calls script, two integers",
    "Script calls host, two integers",
    "Host passes a struct",
    "Host passes a struct and gets one",
    "Script passes a struct and gets one",
];

/// Makes the calls of one case, and gives a total.
type Side = Box<dyn FnMut(usize) -> f64>;

fn ours(timeout: Option<Duration>) -> Side {
    let mut checking = CompileOptions::default();
    let host = HostModule::new("host", []).function("host_add", |a: i64, b: i64| a + b).function("host_flip", flip);
    checking.host_modules.push(host);
    let program = Program::compile("calls.cp", SCRIPT, &checking).unwrap();
    let mut running = RunOptions::default();
    running.timeout = timeout;
    let mut instance = Instance::new(&program, &running, Streams::new()).unwrap();
    let add = instance.function::<(i64, i64), i64>("add").unwrap();
    let add_all = instance.function::<i64, i64>("add_all").unwrap();
    let area = instance.function::<Point, f64>("area").unwrap();
    let flip = instance.function::<Point, Point>("flip").unwrap();
    let flip_all = instance.function::<i64, f64>("flip_all").unwrap();
    Box::new(move |case| match case {
        0 => (0..CALLS).fold(0, |total, i| instance.call(add, (total, i)).unwrap()) as f64,
        1 => instance.call(add_all, CALLS).unwrap() as f64,
        2 => (0..CALLS).map(|i| instance.call(area, point(i)).unwrap()).sum(),
        3 => (0..CALLS).map(|i| instance.call(flip, point(i)).unwrap().x).sum(),
        _ => instance.call(flip_all, CALLS).unwrap(),
    })
}

fn theirs() -> Side {
    let lua = Lua::new();
    lua.globals().set("host_add", lua.create_function(|_, (a, b): (i64, i64)| Ok(a + b)).unwrap()).unwrap();
    lua.globals().set("host_flip", lua.create_function(|_, point: Point| Ok(flip(point))).unwrap()).unwrap();
    lua.load(LUA).exec().unwrap();
    let [add, add_all, area, flip, flip_all] =
        ["add", "add_all", "area", "flip", "flip_all"].map(|name| lua.globals().get::<mlua::Function>(name).unwrap());
    Box::new(move |case| {
        // The functions do not keep their state alive.
        let _ = &lua;
        match case {
            0 => (0..CALLS).fold(0, |total: i64, i| add.call((total, i)).unwrap()) as f64,
            1 => add_all.call(CALLS).unwrap(),
            2 => (0..CALLS).map(|i| area.call::<f64>(point(i)).unwrap()).sum(),
            3 => (0..CALLS).map(|i| flip.call::<Point>(point(i)).unwrap().x).sum(),
            _ => flip_all.call(CALLS).unwrap(),
        }
    })
}

/// Prints the median time of each call, and gives whether none of ours is slower.
pub fn compare() -> bool {
    println!(
        "| Call | Counterpoint | With a time limit | mlua and LuaJIT | Ratio |\n| --- | ---: | ---: | ---: | ---: |"
    );
    let mut sides = [ours(None), ours(Some(Duration::from_secs(10))), theirs()];
    let mut is_fast = true;
    for (case, name) in CASES.iter().enumerate() {
        let mut times = [const { Vec::new() }; 3];
        // The sides take turns, so that a busy moment slows them alike.
        for _ in 0..ROUNDS {
            for (side, times) in sides.iter_mut().zip(&mut times) {
                let start = Instant::now();
                assert_eq!(side(case), (CALLS * (CALLS - 1) / 2) as f64, "{name}");
                times.push(start.elapsed());
            }
        }
        let [plain, limited, lua] = times.map(|mut times| {
            times.sort();
            times[ROUNDS / 2].as_secs_f64() * 1e9 / CALLS as f64
        });
        println!("| {name} | {plain:.0} ns | {limited:.0} ns | {lua:.0} ns | {:.2} |", plain / lua);
        is_fast &= plain <= lua;
    }
    is_fast
}
