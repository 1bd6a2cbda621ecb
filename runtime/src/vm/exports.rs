//! Calls that a host makes of the program's functions, from outside or from within a call of its own.
//!
//! Arguments are written straight into a frame, and results are read from there, so a call allocates nothing of its own.

use counterpoint_frontend::diagnostic::Code;
use counterpoint_frontend::source::Span;
use counterpoint_frontend::types::{Type, TypeId};
use counterpoint_ir::ssa::FuncId;

use super::calls::Route;
use super::error::catching_panics;
use super::{Cause, Raised, Step, Vm};
use crate::border::{BorderPlanner, Crossed, Reading, Refusal, Shape, Source, Target, Writing, Written};
use crate::bytecode::HEADER_SLOTS;
use crate::value::Field;
use crate::{Failure, Outcome};

/// A function whose signature has been matched against Rust types.
pub(super) struct Export {
    function: FuncId,
    arguments: Writing,
    argument_slots: usize,
    result: Reading,
    /// How many slots the result has, if any may point into the heap.
    result_roots: usize,
}

#[derive(Clone, Copy)]
pub struct ExportId(u32);

impl Vm<'_> {
    /// Plans calls of a function with these Rust types. Errors call its parameters by `names`.
    ///
    /// # Safety
    /// The function must have the type `ty` and capture nothing, and whatever globals it reads must have been set.
    pub unsafe fn export(
        &mut self,
        function: FuncId,
        ty: TypeId,
        names: &[String],
        [arguments, result]: [&Shape; 2],
    ) -> Outcome<ExportId> {
        let store = &mut self.runtime.store;
        let Type::Function(signature) = store.schema.types.get(ty).clone() else {
            return Err(Failure::internal("an export is no function"));
        };
        let (mut parameters, mut argument_slots) = (Vec::new(), 0);
        for (&parameter, name) in signature.parameters.iter().zip(names) {
            let passed = store.schema.passed_type(parameter);
            let descriptor = store.descriptor_in_words(passed, argument_slots);
            argument_slots += descriptor.offsets.len();
            parameters.push((name.clone(), Field { name: None, ty: parameter.ty, descriptor }));
        }
        let returned = store.descriptor_in_words(signature.result, 0);
        let result_roots = if returned.shape.scanned { returned.offsets.len() } else { 0 };

        let name = &self.module.functions[function].name;
        let refused = |part| {
            move |refusal: Refusal| refusal.into_failure(Code::NotAssignable, &format!("the {part} of `{name}`"))
        };
        let mut planner = BorderPlanner::new(store, &mut self.host.plans);
        let arguments = planner.writing_arguments(arguments, &parameters).map_err(refused("parameters"))?;
        let result = planner.reading(result, returned).map_err(refused("result"))?;

        self.make_room_for(argument_slots.max(returned.offsets.len()));
        let export = self.host.owned_exports.keep(Export { function, arguments, argument_slots, result, result_roots });
        self.host.exports.push(export);
        Ok(ExportId(self.host.exports.len() as u32 - 1))
    }

    /// Calls a function with the arguments that `write` gives. It fails unless it is made on the machine's own stack: see
    /// [`Vm::adopt_stack`].
    #[inline(always)]
    pub fn call_export<R>(
        &mut self,
        ExportId(id): ExportId,
        write: impl for<'c> FnOnce(Target<'c>) -> Crossed<Written<'c>>,
        read: impl FnOnce(Source) -> Crossed<R>,
    ) -> Result<R, Box<Raised>> {
        if self.host.stopping.is_some() || !self.is_on_own_stack() {
            return Err(self.refuse_call());
        }
        let (pins, attempts) = (self.runtime.heap.pins(), self.suspend_attempts());
        let outcome = catching_panics(
            #[inline(always)]
            || {
                let (export, frame) = (self.host.exports[id as usize], self.next_frame());
                self.check_limits(frame)?;
                // SAFETY: the frame is free, and the check leaves room for the arguments and the results, which the plans were
                // made for. Pins keep both alive while the frame is no root.
                unsafe {
                    (0..export.argument_slots).for_each(|slot| frame.add(slot).write_volatile(0));
                    Target::fill(&mut self.runtime, frame as u64, &export.arguments, write)
                        .map_err(|refusal| self.refused(refusal, "arguments", export))?;
                    self.enter_export(export.function, frame)?;
                    (0..export.result_roots).for_each(|slot| _ = self.runtime.heap.pin(*frame.add(slot)));
                    Source::take(&mut self.runtime, frame as u64, &export.result, read)
                        .map_err(|refusal| self.refused(refusal, "result", export))
                }
            },
        );
        self.runtime.heap.unpin(pins);
        let outcome = outcome.map_err(|cause| self.end_call(*cause));
        self.resume_attempts(attempts);
        outcome
    }

    /// A frame above every one in use. An interpreted caller of the host does not say where its own ends.
    #[inline(always)]
    fn next_frame(&self) -> *mut u64 {
        if self.host.depth == 0 {
            return self.stacks.free;
        }
        let innermost = self.control.frame.get() as *mut u64;
        self.stacks.free.max(innermost.wrapping_add(self.control.extent.get() + HEADER_SLOTS as usize))
    }

    /// # Safety
    /// As for [`Vm::follow`].
    unsafe fn enter_export(&mut self, function: FuncId, frame: *mut u64) -> Step {
        // SAFETY: passed on to the caller.
        unsafe {
            match self.route(function)? {
                Route::Native(entry) => self.enter_native(entry, frame),
                route => {
                    // A host enters optimised code most cheaply, so its calls earn that as an optimised caller's do.
                    self.calls_from_native[function] += 1;
                    self.check_room(frame)?;
                    self.follow(route, frame)
                }
            }
        }
    }

    #[cold]
    fn refused(&self, refusal: Refusal, part: &str, export: &Export) -> Box<Cause> {
        let name = &self.module.functions[export.function].name;
        refusal.into_failure(Code::Data, &format!("the {part} of `{name}`")).into()
    }

    #[cold]
    fn refuse_call(&self) -> Box<Raised> {
        let message = "A call back into the script must be made on the stack that the host function was called on.";
        let elsewhere = || Box::new(Failure::new(Code::BadCall, message).into());
        self.host.stopping.clone().unwrap_or_else(elsewhere)
    }

    /// What a script cannot catch, a host function cannot either: it ends the calls around that one too.
    #[cold]
    fn end_call(&mut self, mut cause: Cause) -> Box<Raised> {
        if let Cause::Failure(failure) = &mut cause {
            failure.abridge();
        }
        let raised = Box::new(self.with_trace(cause));
        if self.host.depth > 0 && !raised.cause.can_be_caught() {
            self.host.stopping = Some(raised.clone());
        }
        raised
    }

    /// Where a function was declared, for an error that arose in no call.
    pub fn span_of(&self, ExportId(id): ExportId) -> Span {
        self.module.functions[self.host.exports[id as usize].function].span
    }
}
