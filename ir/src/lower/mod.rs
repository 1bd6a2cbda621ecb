//! Lowers a checked program to SSA. Here every construct of the language gets its one meaning, for both tiers.
//!
//! The whole program is lowered before it runs, starting from its modules and following calls, each generic function once
//! for each set of type arguments. That is how it is known which lists can be views. The program has no errors.
//!
//! | Folder | Job |
//! | --- | --- |
//! | `builder` | Blocks, instructions and SSA construction; it knows no source types |
//! | `value` | Typed values: their slots, memory, coercion, tests and comparison |
//! | `expr`, `stmt`, `function` | The constructs of the language |
//! | `library` | The built-ins that the compiler must understand |

mod builder;
mod expr;
mod function;
mod globals;
mod library;
mod stmt;
mod updates;
mod value;
mod worklist;

use std::sync::Arc;

use counterpoint_frontend::hir::{FunctionId, FunctionKind, Program, VariableId};
use counterpoint_frontend::source::Span;
use counterpoint_frontend::types::TypeId;

use self::builder::Builder;
use self::function::expand::Expansions;
use self::globals::Globals;
use self::stmt::control::EnclosingLoops;
use self::stmt::variable::Bindings;
use self::value::reach::DynamicTypes;
use self::value::weight::Weights;
use self::worklist::{Helper, Instance, Job, Worklist};
use crate::layout::Schema;
use crate::native::Native;
use crate::ssa::{FuncId, Function, Global, Module};

/// The most specialisations of generic functions that a program may need.
pub const MAX_SPECIALISATIONS: usize = 20_000;

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Loops look for an interruption on each iteration.
    pub interruptible: bool,
    /// Every value is checked against its static type, and all that the checker proved is tested.
    pub check_values: bool,
    /// Calls and loop iterations are counted, in [`Module::counters`].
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
    worklist: Worklist,
    globals: Globals,
    dynamic: DynamicTypes,
    weights: Weights,
    /// How many expressions the program had when it was last lowered.
    seen_exprs: usize,
}

/// The lowering of one function. Its methods are spread over the folders by job; what changes as it works is kept in
/// parts that each have a small interface of their own.
struct Body<'a> {
    shared: &'a mut Lowering,
    program: &'a Program,
    schema: &'a mut Schema,
    module: &'a mut Module,
    b: Builder,
    substitution: Vec<(TypeId, TypeId)>,
    result: TypeId,
    bindings: Bindings,
    loops: EnclosingLoops,
    expansions: Expansions,
}

impl Lowering {
    pub fn new(options: Options, natives: Arc<Vec<&'static Native>>) -> Self {
        Self { options, natives, ..Self::default() }
    }

    /// Has the next [`Lowering::lower`] take in a top-level function that is not generic, even if nothing calls it.
    pub fn include(&mut self, program: &Program, module: &mut Module, function: FunctionId) -> FuncId {
        let instance = Instance { function, substitution: Vec::new() };
        self.worklist.request(module, Job::Source(instance), program.functions[function].span)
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
        let first_new = std::mem::replace(&mut self.seen_exprs, program.exprs.len());
        updates::note_updated_records(program, first_new, schema);
        let mut entries: Vec<_> = (roots.iter())
            .map(|&root| match &program.functions[root] {
                function if function.kind == FunctionKind::Module => self.include(program, module, root),
                function => self.worklist.request(module, Job::Helper(Helper::Start(root)), function.span),
            })
            .collect();
        let mut specialisations = 0;
        while let Some((id, job, span)) = self.worklist.pop() {
            specialisations += usize::from(matches!(&job, Job::Source(instance) if !instance.substitution.is_empty()));
            if specialisations > MAX_SPECIALISATIONS {
                self.worklist.abandon();
                return Err(TooManySpecialisations(span));
            }
            let function = self.body(program, schema, module, id, span).run(job);
            module.functions[id] = function;
            if self.worklist.is_empty() {
                self.request_adapters(schema, module, span);
            }
        }
        if self.globals.has_unbuilt_tables() {
            let id = module.functions.push(Function::default());
            let function = self.body(program, schema, module, id, Span::default()).run(Job::Helper(Helper::Tables));
            module.functions[id] = function;
            entries.insert(0, id);
        }
        Ok(entries)
    }

    /// The globals that hold each top-level variable.
    pub fn variable_globals(&self) -> impl Iterator<Item = (VariableId, &[Global])> {
        self.globals.variables()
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
            bindings: Bindings::default(),
            loops: EnclosingLoops::default(),
            expansions: Expansions::default(),
        }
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
        self.shared.worklist.request(self.module, job, self.b.source.span)
    }

    /// A type from the checked program, as it is in this specialisation.
    fn resolve(&mut self, ty: TypeId) -> TypeId {
        if self.substitution.is_empty() { ty } else { self.schema.types.substitute(ty, &self.substitution) }
    }

    /// Builds with errors reported at `span`, unless that is in a built-in, whose errors belong to its call.
    fn at<T>(&mut self, span: Span, build: impl FnOnce(&mut Self) -> T) -> T {
        let span = if self.expansions.is_active() { self.b.source.span } else { span };
        let outer = std::mem::replace(&mut self.b.source.span, span);
        let built = build(self);
        self.b.source.span = outer;
        built
    }
}
