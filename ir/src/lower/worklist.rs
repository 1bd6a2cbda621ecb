//! The functions that lowering has been asked for, each of which is made once.

use counterpoint_frontend::hir::FunctionId;
use counterpoint_frontend::source::Span;
use counterpoint_frontend::types::TypeId;
use rustc_hash::FxHashMap;

use crate::ssa::{FuncId, Function, Module};

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Job {
    Source(Instance),
    Helper(Helper),
}

/// A source function, with a type for each type parameter in its scope.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Instance {
    pub function: FunctionId,
    pub substitution: Vec<(TypeId, TypeId)>,
}

/// What a call knows of an argument that the parameter's type does not say.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Known {
    /// It is a closure with this code.
    Code(FuncId),
    /// It is a collection itself, and not a view of one.
    Unviewed,
}

/// A function that lowering makes for itself.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Helper {
    /// Builds the tables of constants that have been asked for.
    Tables,
    /// Calls a function with no arguments, and discards its result.
    Start(FunctionId),
    /// Converts a large or recursive tuple or record.
    Convert { from: TypeId, to: TypeId },
    /// Tests a large or recursive tuple or record.
    Test { from: TypeId, to: TypeId },
    /// Copies a value of several slots to the heap, to be a payload.
    Box(TypeId),
    /// The code of a closure that calls a declared function.
    Value(Instance),
    /// The code of a closure that calls a method on the object that is its one capture.
    Method(Instance),
    /// The code of a closure that calls another as if it had a supertype.
    Adapter { from: TypeId, to: TypeId },
    /// The code of a closure that calls another and gives a boxed `[ok= true, value= …]`.
    Attempt { function: TypeId, outcome: TypeId },
    /// A large built-in, expanded for one call: it is specialised for what that knows, and profiles point there.
    Builtin { instance: Instance, known: Box<[Option<Known>]>, call: Span },
}

#[derive(Default)]
pub struct Worklist {
    functions: FxHashMap<Job, FuncId>,
    pending: Vec<(FuncId, Job, Span)>,
}

impl Worklist {
    /// The function for a job, which is queued if it is new.
    pub fn request(&mut self, module: &mut Module, job: Job, span: Span) -> FuncId {
        *self.functions.entry(job).or_insert_with_key(|job| {
            let id = module.functions.push(Function::default());
            self.pending.push((id, job.clone(), span));
            id
        })
    }

    pub fn pop(&mut self) -> Option<(FuncId, Job, Span)> {
        self.pending.pop()
    }

    pub fn is_empty(&self) -> bool {
        self.pending.is_empty()
    }

    /// Forgets every function, since some now call one that will never be lowered.
    pub fn abandon(&mut self) {
        self.pending.clear();
        self.functions.clear();
    }
}
