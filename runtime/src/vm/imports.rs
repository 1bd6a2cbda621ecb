//! Calls that the program makes of a host's functions.
//!
//! Such a function runs to its end before any error is raised for it, and a call back into the program lands its errors
//! inside that call. So nothing jumps over a frame of the host's.

use std::marker::PhantomData;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use counterpoint_frontend::diagnostic::Code;
use counterpoint_frontend::library::Permission;
use counterpoint_frontend::types::TypeId;
use counterpoint_ir::builtin::host_takes_slots;

use super::{Step, Vm, panic_message};
use crate::border::{BorderPlanner, Crossed, Reading, Refusal, Shape, Source, Target, Writing, Written};
use crate::value::{Descriptor, ValueLocation};
use crate::{Failure, Outcome};

/// How many host functions may be waiting for calls back into the program. An error takes a trace in each.
const MAX_DEPTH: usize = 200;

pub type HostBody = Box<dyn for<'a> Fn(HostCall<'a>) -> Outcome<Returned<'a>>>;

/// A host function, as the program declares it and as Rust does.
pub struct HostSignature<'a> {
    pub name: &'a str,
    pub parameters: Vec<(String, TypeId)>,
    pub result: TypeId,
    pub parameter_shapes: &'a [Shape],
    pub result_shape: &'a Shape,
    pub needs: Vec<Permission>,
}

pub(super) struct Import {
    name: String,
    parameters: Vec<(String, Reading)>,
    result: Writing,
    /// The result, if it has too many slots to be its own payload.
    boxed_result: Option<&'static Descriptor>,
    needs: Vec<Permission>,
    body: HostBody,
}

/// One call of a host function.
pub struct HostCall<'a> {
    vm: &'a mut Vm<'a>,
    import: &'a Import,
    words: &'a [u64],
}

/// The payload of a call's result.
pub struct Returned<'a>(u64, PhantomData<fn(&'a ()) -> &'a ()>);

impl Vm<'_> {
    /// Gives the next host function its body, unless its Rust types do not match its declaration.
    ///
    /// # Safety
    /// The types must be those that lowering passes to the host function of this number, and expects of it.
    pub unsafe fn import(&mut self, signature: HostSignature, body: HostBody) -> Outcome<()> {
        let HostSignature { name, parameters, result, parameter_shapes, result_shape, needs } = signature;
        let refused =
            |refusal: Refusal| refusal.into_failure(Code::NotAssignable, &format!("the host function `{name}`"));
        let (declared, taken) = (parameters.len(), parameter_shapes.len());
        if declared != taken {
            let problem = format!("the number of parameters is {declared} in the signature, but {taken} in Rust");
            return Err(refused(Refusal::misfit(problem)));
        }
        let store = &mut self.runtime.store;
        let takes_slots = host_takes_slots(parameters.iter().map(|&(_, ty)| store.descriptor(ty).offsets.len()).sum());
        let (mut planned, mut word) = (Vec::new(), 0);
        for ((name, ty), shape) in parameters.into_iter().zip(parameter_shapes) {
            let in_memory = store.descriptor(ty);
            let is_direct = takes_slots || in_memory.offsets.len() <= 1;
            let in_words = store.descriptor_in_words(if is_direct { ty } else { TypeId::INT }, word);
            word += in_words.offsets.len();
            let mut planner = BorderPlanner::new(store, &mut self.host.plans);
            let plan = match is_direct {
                true => planner.reading(shape, in_words),
                false => {
                    planner.reading(shape, in_memory).map(|plan| Reading::Indirect(in_words.offsets[0], plan.into()))
                }
            };
            let plan = plan.map_err(|refusal| refused(refusal.within(&name)))?;
            planned.push((name, plan));
        }
        let boxed_result = Some(store.descriptor(result)).filter(|result| result.offsets.len() > 1);
        let returned = boxed_result.unwrap_or_else(|| store.descriptor_in_words(result, 0));
        let result = BorderPlanner::new(store, &mut self.host.plans).writing(result_shape, returned);
        let result = result.map_err(|refusal| refused(refusal.within("result")))?;
        let import = Import { name: name.to_owned(), parameters: planned, result, boxed_result, needs, body };
        self.host.imports.push(Rc::new(import));
        Ok(())
    }

    /// # Safety
    /// The arguments must be those of [`Builtin::Host`](counterpoint_ir::builtin::Builtin::Host), and lie where the
    /// collector finds them.
    #[inline(always)]
    pub(super) unsafe fn call_import(&mut self, arguments: &[u64]) -> Step<u64> {
        let (import, words) = (self.host.imports[arguments[0] as usize].clone(), &arguments[1..]);
        self.runtime.require(&import.needs)?;
        if self.host.depth == MAX_DEPTH {
            return Err(too_deep().into());
        }
        let pins = self.runtime.heap.pins();
        self.host.depth += 1;
        let call = HostCall { vm: self.shortened(), import: &import, words };
        let outcome = catch_unwind(AssertUnwindSafe(|| (import.body)(call).map(|Returned(payload, _)| payload)));
        self.host.depth -= 1;
        self.runtime.heap.unpin(pins);
        if let Some(raised) = self.host.stopping.take() {
            return Err(self.raise_again(*raised));
        }
        // A request to stop lowers this limit, and the script might return without another check.
        if self.control.frame_limit.get() == 0 {
            self.poll()?;
        }
        Ok(outcome.unwrap_or_else(|panic| Err(panicked(&import, &panic_message(&*panic))))?)
    }

    #[inline(always)]
    fn shortened<'a>(&'a mut self) -> &'a mut Vm<'a> {
        // SAFETY: the machine's lifetime is that of its streams, which nothing replaces.
        unsafe { &mut *std::ptr::from_mut(self).cast::<Vm<'a>>() }
    }
}

impl<'a> HostCall<'a> {
    #[inline(always)]
    pub fn argument<T>(&mut self, position: usize, read: impl FnOnce(Source) -> Crossed<T>) -> Outcome<T> {
        let (name, plan) = &self.import.parameters[position];
        // SAFETY: the plan was made for these words, which keep the arguments alive.
        let taken = unsafe { Source::take(&mut self.vm.runtime, self.words.as_ptr() as u64, plan, read) };
        taken.map_err(|refusal| refused(refusal.within(name), "arguments", self.import))
    }

    /// An argument that is a string, without a copy.
    #[inline(always)]
    pub fn text(&mut self, position: usize) -> Outcome<&'a str> {
        let text = self.argument(position, |source| source.text().map(std::ptr::from_ref))?;
        // SAFETY: a string neither changes nor moves, and the words of the call keep this one alive.
        Ok(unsafe { &*text })
    }

    /// For calling back into the program.
    #[inline(always)]
    pub fn vm<'b>(&'b mut self) -> &'b mut Vm<'b> {
        self.vm.shortened()
    }

    #[inline(always)]
    pub fn finish(self, write: impl for<'c> FnOnce(Target<'c>) -> Crossed<Written<'c>>) -> Outcome<Returned<'a>> {
        let (runtime, mut word) = (&mut self.vm.runtime, 0_u64);
        let mut base = &raw mut word as u64;
        if let Some(result) = self.import.boxed_result {
            word = ValueLocation::allocate(&mut runtime.heap, result)?.base();
            base = word;
            runtime.heap.pin(base);
        }
        // SAFETY: the plan was made for the one word or the new object, either of which holds zeros.
        let written = unsafe { Target::fill(runtime, base, &self.import.result, write) };
        written.map_err(|refusal| refused(refusal, "result", self.import))?;
        Ok(Returned(word, PhantomData))
    }
}

#[cold]
fn refused(refusal: Refusal, part: &str, import: &Import) -> Box<Failure> {
    refusal.into_failure(Code::Data, &format!("the {part} of `{}`", import.name))
}

#[cold]
fn panicked(import: &Import, message: &str) -> Box<Failure> {
    Failure::new(Code::HostPanicked, format!("The host function `{}` panicked: {message}", import.name))
}

#[cold]
fn too_deep() -> Box<Failure> {
    Failure::new(
        Code::StackLimit,
        format!("Calls between the script and its host are nested more than {MAX_DEPTH} deep."),
    )
}
