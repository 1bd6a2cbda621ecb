//! Lowers a checked program to SSA. Here every construct of the language gets its one meaning, for both tiers.
//!
//! The whole program is lowered before it runs, starting from its modules and following calls, each generic function once
//! for each set of type arguments. That is how it is known which lists can be views. The program has no errors.

mod access;
mod aggregate;
mod builder;
mod call;
mod collection;
mod constant;
mod control;
mod convert;
mod counting;
mod dynamic;
mod equality;
mod expand;
mod expr;
mod helper;
mod library;
mod literal;
mod locals;
mod operator;
mod reach;
mod test;
mod value;
mod variable;

use std::sync::Arc;

use counterpoint_frontend::hir::{FunctionId, FunctionKind, Program, VariableId};
use counterpoint_frontend::source::Span;
use counterpoint_frontend::types::TypeId;
use rustc_hash::FxHashMap;

use self::builder::Builder;
use self::control::LoopExits;
use self::expand::Expansions;
use self::helper::Helper;
use self::reach::DynamicTypes;
use self::variable::Place;
use crate::layout::Schema;
use crate::native::Native;
use crate::ssa::{ConstantsId, FuncId, Function, Global, Module};

/// The most specialisations of generic functions that a program may need.
pub const MAX_SPECIALISATIONS: usize = 20_000;

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Loops look for an interruption on each turn.
    pub interruptible: bool,
    /// Every value is checked against its static type, and all that the checker proved is tested.
    pub check_values: bool,
    /// Calls and loop turns are counted, in [`Module::counters`].
    pub count: bool,
}

/// The program needs more than [`MAX_SPECIALISATIONS`]; this function is among those that take it there.
#[derive(Debug)]
pub struct TooManySpecialisations(pub Span);

/// What has been lowered so far. It belongs with one [`Module`].
#[derive(Default)]
pub struct Lowering {
    options: Options,
    /// By `NativeId`.
    natives: Arc<Vec<&'static Native>>,
    functions: FxHashMap<Job, FuncId>,
    pending: Vec<(FuncId, Job, Span)>,
    globals: FxHashMap<VariableId, Box<[Global]>>,
    /// Counts the activations of blocks whose functions need an identity.
    identity_counter: Option<Global>,
    /// Tables of constants to build before the code that uses them runs: the global, item type, data and count of each.
    pending_tables: Vec<(Global, TypeId, ConstantsId, usize)>,
    dynamic: DynamicTypes,
    weights: FxHashMap<TypeId, u32>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Job {
    Source(Instance),
    Helper(Helper),
}

/// A source function, with a type for each type parameter in its scope.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Instance {
    function: FunctionId,
    substitution: Vec<(TypeId, TypeId)>,
}

/// The lowering of one function.
struct Body<'a> {
    shared: &'a mut Lowering,
    program: &'a Program,
    schema: &'a mut Schema,
    module: &'a mut Module,
    b: Builder,
    substitution: Vec<(TypeId, TypeId)>,
    result: TypeId,
    places: FxHashMap<VariableId, Place>,
    loops: Vec<LoopExits>,
    expansions: Expansions,
}

impl Lowering {
    pub fn new(options: Options, natives: Arc<Vec<&'static Native>>) -> Self {
        Self { options, natives, ..Self::default() }
    }

    /// Has the next [`Lowering::lower`] take in a top-level function that is not generic, even if nothing calls it.
    pub fn include(&mut self, program: &Program, module: &mut Module, function: FunctionId) -> FuncId {
        let instance = Instance { function, substitution: Vec::new() };
        self.request(module, Job::Source(instance), program.functions[function].span)
    }

    /// Lowers modules, or functions that need no arguments, with all that they use. Gives functions with no parameters
    /// and no results: any that set things up and must run first, and then one for each root.
    pub fn lower(
        &mut self,
        program: &Program,
        schema: &mut Schema,
        module: &mut Module,
        roots: &[FunctionId],
    ) -> Result<Vec<FuncId>, TooManySpecialisations> {
        let mut entries: Vec<_> = (roots.iter())
            .map(|&root| match &program.functions[root] {
                function if function.kind == FunctionKind::Module => self.include(program, module, root),
                function => self.request(module, Job::Helper(Helper::Start(root)), function.span),
            })
            .collect();
        let mut specialisations = 0;
        while let Some((id, job, span)) = self.pending.pop() {
            specialisations += usize::from(matches!(&job, Job::Source(instance) if !instance.substitution.is_empty()));
            if specialisations > MAX_SPECIALISATIONS {
                self.abandon();
                return Err(TooManySpecialisations(span));
            }
            let function = self.body(program, schema, module, id, span).run(job);
            module.functions[id] = function;
            if self.pending.is_empty() {
                self.request_adapters(schema, module, span);
            }
        }
        if !self.pending_tables.is_empty() {
            let id = module.functions.push(Function::default());
            let function = self.body(program, schema, module, id, Span::default()).run(Job::Helper(Helper::Tables));
            module.functions[id] = function;
            entries.insert(0, id);
        }
        Ok(entries)
    }

    /// The globals that hold each top-level variable.
    pub fn variable_globals(&self) -> impl Iterator<Item = (VariableId, &[Global])> {
        self.globals.iter().map(|(&variable, globals)| (variable, &globals[..]))
    }

    /// Forgets every function, since some now call one that will never be lowered.
    fn abandon(&mut self) {
        self.pending.clear();
        self.functions.clear();
    }

    fn body<'a>(
        &'a mut self,
        program: &'a Program,
        schema: &'a mut Schema,
        module: &'a mut Module,
        id: FuncId,
        span: Span,
    ) -> Body<'a> {
        Body {
            shared: self,
            program,
            schema,
            module,
            b: Builder::new(id, span),
            substitution: Vec::new(),
            result: TypeId::VOID,
            places: FxHashMap::default(),
            loops: Vec::new(),
            expansions: Expansions::default(),
        }
    }

    /// The function for a job, which is queued if it is new.
    fn request(&mut self, module: &mut Module, job: Job, span: Span) -> FuncId {
        *self.functions.entry(job).or_insert_with_key(|job| {
            let id = module.functions.push(Function::default());
            self.pending.push((id, job.clone(), span));
            id
        })
    }
}

impl Body<'_> {
    fn run(mut self, job: Job) -> Function {
        let (name, hidden) = match job {
            Job::Source(instance) => {
                let hidden = self.program.is_in_library(instance.function);
                (self.source_function(instance), hidden)
            }
            Job::Helper(helper) => (self.helper(helper).to_owned(), true),
        };
        let results = self.classes(self.result);
        Function { name, hidden, results, ..self.b.finish() }
    }

    fn request(&mut self, job: Job) -> FuncId {
        self.shared.request(self.module, job, self.b.place.span)
    }

    /// A type from the checked program, as it is in this specialisation.
    fn resolve(&mut self, ty: TypeId) -> TypeId {
        if self.substitution.is_empty() { ty } else { self.schema.types.substitute(ty, &self.substitution) }
    }

    /// Builds with errors reported at `span`, unless that is in a built-in, whose errors belong to its call.
    fn at<T>(&mut self, span: Span, build: impl FnOnce(&mut Self) -> T) -> T {
        let span = if self.expansions.is_active() { self.b.place.span } else { span };
        let outer = std::mem::replace(&mut self.b.place.span, span);
        let built = build(self);
        self.b.place.span = outer;
        built
    }
}
