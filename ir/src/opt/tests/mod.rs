//! Each pass, as text in and text out. The function under test is the first.

mod arithmetic;
mod cleaning;
mod inlining;
mod loops;
mod memory;
mod ranges;
mod strings;
mod tables;
mod vectors;

use cranelift_entity::EntityRef;

use super::simplify::Sharing;
use super::{Context, NoSnapshot, Snapshot, expand, simplify, tidy};
use crate::ssa::{FuncId, Function};
use crate::text::{parse, print};
use crate::verify::verify;

fn after<T>(text: &str, pass: impl FnOnce(&mut Function, &mut Context) -> T) -> String {
    after_with(&NoSnapshot, text, pass)
}

fn after_with<T>(snapshot: &dyn Snapshot, text: &str, pass: impl FnOnce(&mut Function, &mut Context) -> T) -> String {
    let module = parse(text).unwrap();
    let mut function = module.functions[FuncId::new(0)].clone();
    verify(&function, &module).unwrap();
    expand::run(&mut function);
    pass(&mut function, &mut Context::new(&module, snapshot));
    verify(&function, &module).unwrap();
    tidy::run(&mut function);
    verify(&function, &module).unwrap();
    print(&function)
}

fn simplify(function: &mut Function, context: &mut Context) {
    simplify::run(function, context, Sharing::Global);
    tidy::run(function);
}
