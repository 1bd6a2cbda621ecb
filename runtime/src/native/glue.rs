//! What [`natives!`](crate::natives) makes of a function: an entry for each tier, and a description for the compiler.

use std::hint::black_box;
use std::marker::PhantomData;
use std::mem::transmute;

use counterpoint_frontend::types::TypeId;
use counterpoint_ir::builtin::{self, REGISTER_FLOATS, REGISTER_WORDS, in_registers};
use counterpoint_ir::native::{Classes, Native, Passing, Returning};
use counterpoint_ir::ssa::Class;
use cranelift_entity::EntityRef;

use super::{Arguments, Context, Effect, Return};
use crate::builtins::Interpreted;
use crate::vm::service::{self, Service};
use crate::vm::{Step, Vm};
use crate::{Outcome, Runtime};

/// A native, as the library lists it.
pub struct Definition {
    pub signature: &'static str,
    pub doc: &'static str,
    pub effect: Effect,
    pub native: &'static Native,
}

/// What the Rust types of a native say about it.
pub struct RustSignature {
    has_context: bool,
    parameters: &'static [Passing],
    result: Returning,
    can_fail: bool,
}

/// Implemented by [`natives!`](crate::natives).
///
/// # Safety
/// `call` must take exactly the parameters that `RUST_SIGNATURE` lists, and give the result that it says.
pub unsafe trait Function {
    const SIGNATURE: &str;
    const EFFECT: Effect;
    const RUST_SIGNATURE: RustSignature;

    /// # Safety
    /// The arguments must be what `RUST_SIGNATURE` says.
    unsafe fn call<'h>(cx: &mut Context<'h>, arguments: &mut Arguments<'h>) -> Outcome<u64>;
}

impl Definition {
    pub const fn of<F: Function>(doc: &'static str) -> Self {
        Self { signature: F::SIGNATURE, doc, effect: F::EFFECT, native: Entries::<F>::NATIVE }
    }
}

impl RustSignature {
    pub const fn new<R: Return>(has_context: bool, parameters: &'static [Passing]) -> Self {
        Self { has_context, parameters, result: R::RETURNING, can_fail: R::CAN_FAIL }
    }

    /// What the optimiser may assume. A declared effect that the types belie stops the build.
    const fn effect(&self, declared: Effect) -> builtin::Effect {
        let (mut takes_references, mut takes_collections, mut mutates) = (false, false, false);
        let mut parameters = self.parameters;
        while let [first, rest @ ..] = parameters {
            let passing = if let Passing::Optional(inner) = first { **inner } else { *first };
            takes_references |= passing.is_reference();
            takes_collections |= matches!(passing, Passing::Any | Passing::List | Passing::MutableList);
            mutates |= matches!(passing, Passing::MutableList);
            parameters = rest;
        }
        let is_pure = !self.has_context && !self.can_fail && !takes_collections;
        // Such a result lies in a word that the next call overwrites.
        let is_lent = matches!(self.result, Returning::OptionalInt | Returning::OptionalFloat);
        match declared {
            Effect::Pure if !is_pure => panic!("a pure native has no context, takes no collection and cannot fail"),
            Effect::Computes if mutates => panic!("a native that takes a `ListMut` has the effect `Mutates`"),
            _ if mutates => builtin::Effect::WritesList,
            Effect::Pure if is_lent => builtin::Effect::Reads,
            Effect::Pure if takes_references => builtin::Effect::Inspects,
            Effect::Pure => builtin::Effect::Pure,
            Effect::Computes | Effect::Mutates | Effect::External(_) => builtin::Effect::Reads,
        }
    }
}

/// Whether a signature is that of a function, and not of a value such as `args`.
const fn is_called(signature: &str) -> bool {
    let mut rest = signature.as_bytes();
    while let [first, others @ ..] = rest
        && !matches!(*first, b':' | b'(' | b'<')
    {
        rest = others;
    }
    !matches!(rest, [b':', ..])
}

struct Entries<F>(PhantomData<F>);

impl<F: Function> Entries<F> {
    const CLASSES: &'static Classes = &Classes::of(F::RUST_SIGNATURE.parameters, F::RUST_SIGNATURE.result);
    const REGISTERS: Option<&'static [Class]> = in_registers(Self::CLASSES.as_slice());
    const NATIVE: &'static Native = &Native {
        name: name_in(F::SIGNATURE),
        parameters: F::RUST_SIGNATURE.parameters,
        result: F::RUST_SIGNATURE.result,
        classes: Self::CLASSES.as_slice(),
        effect: F::RUST_SIGNATURE.effect(F::EFFECT),
        is_constant: !is_called(F::SIGNATURE) && !matches!(F::EFFECT, Effect::External(_)),
        entry: service::enter::<Self>,
        // SAFETY: it is given its type back before it is called.
        interpreted: unsafe { transmute::<Interpreted, unsafe fn()>(Self::run) },
    };

    /// # Safety
    /// The words must be the native's arguments.
    #[inline(always)]
    unsafe fn run(runtime: &mut Runtime, words: &[u64]) -> Outcome<u64> {
        // Every tier comes through here, so no native can run without what it declares that it needs.
        if let Effect::External(needs) = F::EFFECT {
            runtime.require(needs)?;
        }
        let words = &words[..const { Self::CLASSES.as_slice().len() }];
        let result = match (F::RUST_SIGNATURE.result, words.last()) {
            (Returning::Payload, Some(&ty)) => TypeId::new(ty as usize),
            _ => TypeId::NEVER,
        };
        let mut cx = Context::new(runtime, result);
        // SAFETY: as the caller promises.
        let outcome = unsafe { F::call(&mut cx, &mut Arguments::new(words)) };
        cx.release();
        if F::RUST_SIGNATURE.has_context {
            // The arguments stay in this frame, where the collector finds them, wherever the native put its handles.
            black_box(words);
        }
        outcome
    }
}

impl<F: Function> Service for Entries<F> {
    #[inline(always)]
    unsafe fn serve(vm: &mut Vm, words: [u64; REGISTER_WORDS], floats: [f64; REGISTER_FLOATS]) -> Step<u64> {
        // SAFETY: these are the arguments that the IR gave it.
        Ok(unsafe { service::with_arguments(Self::REGISTERS, words, floats, |all| Self::run(&mut vm.runtime, all)) }?)
    }
}

/// The word that ends where the parameters or the type begin.
const fn name_in(signature: &str) -> &str {
    let (bytes, mut start, mut end) = (signature.as_bytes(), 0, 0);
    while !matches!(bytes[end], b'(' | b'<' | b':') {
        end += 1;
        if bytes[end - 1] == b' ' {
            start = end;
        }
    }
    signature.split_at(end).0.split_at(start).1
}
