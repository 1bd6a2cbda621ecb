//! The `public` functions of a running program, and typed handles to them.

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeMap, HashMap};
use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use counterpoint_frontend::diagnostic::{Code, Diagnostic as Problem};
use counterpoint_frontend::hir::{self, FunctionId};
use counterpoint_frontend::source::{Sources, Span};
use counterpoint_frontend::types::TypeId;
use counterpoint_ir::layout::Schema;
use counterpoint_ir::ssa::FuncId;
use counterpoint_jit::Raised;
use counterpoint_runtime::border::Shape;
use counterpoint_runtime::vm::{ExportId, Vm};

use crate::diagnostic::Diagnostic;
use crate::value::{FromScript, ToScript};

/// A `public` function of one [`Instance`](crate::Instance), checked to take `A` and give `R`.
///
/// It is only a number, so it can be copied and kept anywhere. Using it with another instance is error 3602. It cannot be
/// called with other types:
///
/// ```compile_fail,E0308
/// fn wrong(instance: &mut counterpoint::Instance, double: counterpoint::Function<i64, i64>) {
///     instance.call(double, "two");
/// }
/// ```
pub struct Function<A, R> {
    instance: u64,
    export: ExportId,
    /// It is covariant, so that one handle serves for arguments that are borrowed for any time.
    types: PhantomData<fn() -> (A, R)>,
}

/// The `public` functions of the main file, by name.
pub struct Publics(BTreeMap<String, Public>);

struct Public {
    /// `None` for a generic function.
    code: Option<FuncId>,
    ty: TypeId,
    parameters: Vec<String>,
    span: Span,
}

/// A name, and the shapes of the arguments and the result.
type Request = (String, Shape, Shape);

/// Looks up the functions of one instance, which shares this with its host functions.
pub struct Exports {
    instance: u64,
    sources: Arc<Sources>,
    /// Empty until the top level has finished, since a function may read any variable.
    publics: OnceCell<Publics>,
    /// Each lookup so far, so that repeating one takes no more memory.
    answers: RefCell<HashMap<Request, Result<ExportId, Diagnostic>>>,
}

impl Publics {
    /// `lower` has a function lowered, and gives its code.
    pub fn of(
        program: &hir::Program,
        schema: &Schema,
        functions: &[FunctionId],
        mut lower: impl FnMut(FunctionId) -> FuncId,
    ) -> Self {
        let public = |&id: &FunctionId| {
            let function = &program.functions[id];
            let code = (function.type_parameters.is_empty() && function.captures.is_empty()).then(|| lower(id));
            let parameters = parameter_names(program, schema, function).collect();
            let public = Public { code, ty: function.ty, parameters, span: function.span };
            Some((schema.names.text(function.name?).to_owned(), public))
        };
        Self(functions.iter().filter_map(public).collect())
    }
}

/// What errors call each parameter. One that is a pattern goes by its position.
pub(super) fn parameter_names(
    program: &hir::Program,
    schema: &Schema,
    function: &hir::Function,
) -> impl Iterator<Item = String> {
    function.parameters.iter().zip(1..).map(|(parameter, position)| match program.variables[parameter.variable].name {
        Some(name) => schema.names.text(name).to_owned(),
        None => format!("argument{position}"),
    })
}

impl Exports {
    pub(crate) fn new(sources: &Arc<Sources>) -> Self {
        static INSTANCES: AtomicU64 = AtomicU64::new(0);
        let instance = INSTANCES.fetch_add(1, Ordering::Relaxed);
        Self { instance, sources: sources.clone(), publics: OnceCell::new(), answers: RefCell::default() }
    }

    /// Lets a host look the functions up.
    ///
    /// # Safety
    /// The functions must be in the one `Vm` that this is used with, and their top levels must have finished.
    pub(crate) unsafe fn publish(&self, publics: Publics) {
        self.publics.get_or_init(|| publics);
    }

    pub(crate) fn function<A: ToScript, R: FromScript>(
        &self,
        vm: &mut Vm,
        name: &str,
    ) -> Result<Function<A, R>, Diagnostic> {
        let export = self.export(vm, (name.to_owned(), A::shape(), R::shape()))?;
        Ok(Function { instance: self.instance, export, types: PhantomData })
    }

    fn export(&self, vm: &mut Vm, request: Request) -> Result<ExportId, Diagnostic> {
        let early = "A host function can call the script only in an instance whose top level has finished.";
        let publics = self.publics.get().ok_or_else(|| Diagnostic::unplaced(Code::BadCall, early, &self.sources))?;
        let public = publics.0.get(&request.0).ok_or_else(|| self.no_function(publics, &request.0))?;
        let link = |(name, arguments, result): &Request| {
            let Some(code) = public.code else {
                let error = Problem::error(Code::NotAssignable, public.span, format!("`{name}` is generic"));
                return Err(Diagnostic::new(error.hint("call it from a public function that is not"), &self.sources));
            };
            // SAFETY: as the caller of `publish` promised.
            unsafe { vm.export(code, public.ty, &public.parameters, [arguments, result]) }
                .map_err(|failure| Diagnostic::raised(failure.into(), public.span, &self.sources))
        };
        self.answers.borrow_mut().entry(request).or_insert_with_key(link).clone()
    }

    fn no_function(&self, publics: &Publics, name: &str) -> Diagnostic {
        let hint = match publics.0.keys().map(String::as_str).collect::<Vec<_>>().join("`, `") {
            known if known.is_empty() => "write `public` before a function's declaration".to_owned(),
            known => format!("its public functions are `{known}`"),
        };
        let message = format!("the script has no public function `{name}`");
        Diagnostic::new(Problem::error(Code::NeverDeclared, Span::default(), message).hint(hint), &self.sources)
    }

    /// What a handle stands for, if it is from this instance.
    #[inline]
    pub(crate) fn export_of<A, R>(&self, function: Function<A, R>) -> Result<ExportId, Diagnostic> {
        if function.instance == self.instance { Ok(function.export) } else { Err(self.foreign_handle()) }
    }

    #[cold]
    fn foreign_handle(&self) -> Diagnostic {
        Diagnostic::unplaced(Code::BadCall, "The function was looked up in another instance.", &self.sources)
    }

    #[cold]
    pub(crate) fn failure(&self, vm: &Vm, export: ExportId, raised: Raised) -> Diagnostic {
        Diagnostic::raised(raised, vm.span_of(export), &self.sources)
    }
}

impl<A, R> Clone for Function<A, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<A, R> Copy for Function<A, R> {}

impl<A, R> fmt::Debug for Function<A, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Function").finish_non_exhaustive()
    }
}
