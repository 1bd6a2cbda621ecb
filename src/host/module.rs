//! A module of Rust functions, and the declarations that the checker sees of it.

use std::fmt::{self, Write};
use std::panic::AssertUnwindSafe;
use std::rc::Rc;
use std::sync::Arc;

use counterpoint_runtime::border::Shape;
use counterpoint_runtime::vm::HostBody;

use super::exports::Exports;
use super::function::HostFunction;
use crate::permission::Permission;
use crate::value::ToScript;

/// Rust functions and types that scripts import by the module's name, once it is in
/// [`CompileOptions::host_modules`](crate::CompileOptions::host_modules).
///
/// ```
/// use counterpoint::{CompileOptions, HostModule, Program, RunOptions, Streams};
///
/// let text = HostModule::new("text", [])
///     .function("shout", |words: &str| words.to_uppercase())
///     .function("digit(of: str): 0 ... 9", |digit: &str| digit.parse::<i64>());
/// let mut options = CompileOptions::default();
/// options.host_modules.push(text);
///
/// let source = r#"from "text" import shout, digit; print.([shout.("hi"), digit.("7")]);"#;
/// let program = Program::compile("main.cp", source, &options).expect("it is well typed");
/// let mut output = Vec::new();
/// program.run(&RunOptions::default(), Streams::new().stdout(&mut output))?;
/// assert_eq!(output, b"[\"HI\", 7]\n");
/// # Ok::<(), counterpoint::Diagnostic>(())
/// ```
#[derive(Clone)]
pub struct HostModule {
    pub(crate) name: String,
    pub(super) functions: Vec<Arc<Definition>>,
    pub(super) needs: Vec<Permission>,
    types: Vec<Shape>,
}

/// Makes a function's body for one instance.
type Binder = Box<dyn Fn(Rc<Exports>) -> HostBody + Send + Sync>;

pub(super) struct Definition {
    /// As the host wrote it.
    signature: String,
    pub parameters: Vec<Shape>,
    pub result: Shape,
    /// Programs and their options stay `UnwindSafe`: a panic in the function never unwinds out of a run.
    pub bind: AssertUnwindSafe<Binder>,
}

impl HostModule {
    /// An empty module. An import of exactly this name means it, and no file.
    ///
    /// `needs` is the permissions that its functions need, and may be `[]`. Where one is denied, a call is error 3503.
    pub fn new(name: impl Into<String>, needs: impl IntoIterator<Item = Permission>) -> Self {
        Self { name: name.into(), functions: Vec::new(), needs: needs.into_iter().collect(), types: Vec::new() }
    }

    /// Adds a function, and exports the structs and enums that it takes or gives.
    ///
    /// `signature` is its name, and the rest then follows from its Rust types. Or it is a header in the language's own
    /// syntax, which can name parameters, give them defaults, and set ranges: `roll(sides: 2 ... 100 ?= 6): 1 ... 100`.
    /// A mistake in a header is an error of the program that imports the module, and one that does not match the Rust
    /// types is error 2303 when that starts.
    #[must_use]
    pub fn function<Marker, F: HostFunction<Marker>>(mut self, signature: impl Into<String>, function: F) -> Self {
        let ((parameters, result), function) = (F::shapes(), Arc::new(function));
        let bind: Binder = Box::new(move |exports| {
            let function = function.clone();
            Box::new(move |call| F::answer(&function, call, &exports))
        });
        let definition = Definition { signature: signature.into(), parameters, result, bind: AssertUnwindSafe(bind) };
        self.functions.push(Arc::new(definition));
        self
    }

    /// Exports a struct or an enum that none of the functions mentions, with any that it holds.
    #[must_use]
    pub fn export_type<T: ToScript>(mut self) -> Self {
        self.types.push(T::shape());
        self
    }

    /// What messages call it.
    pub(crate) fn path(&self) -> String {
        format!("<{}>", self.name)
    }

    /// Its types and functions in Counterpoint, with bodies that only panic.
    ///
    /// Saved beside the scripts, under the module's name, this lets `counterpoint check` and editors understand them.
    pub fn declarations(&self) -> String {
        self.source_with("panic.(\"Only the host can run this function.\");")
    }

    /// What the checker is given. A body that never finishes fits any signature, and this one uses no name.
    pub(crate) fn source(&self) -> String {
        self.source_with("while true do {};")
    }

    fn source_with(&self, body: &str) -> String {
        let (mut source, mut named) = (String::new(), Vec::new());
        let mentioned = self.functions.iter().flat_map(|function| function.parameters.iter().chain([&function.result]));
        self.types.iter().chain(mentioned).for_each(|shape| shape.collect_named(&mut named));
        for named in named {
            _ = writeln!(source, "public type {} = {};", Shape::Named(named), (named.define)());
        }
        for function in &self.functions {
            _ = writeln!(source, "public function {}\n{{ {body} }}", function.header());
        }
        source
    }
}

impl Definition {
    /// The signature, with whatever it leaves out.
    fn header(&self) -> String {
        let mut header = self.signature.trim().to_owned();
        if !header.contains('(') {
            let parameters =
                self.parameters.iter().zip(1..).map(|(shape, number)| format!("argument{number}: {shape}"));
            _ = write!(header, "({})", parameters.collect::<Vec<_>>().join(", "));
        }
        if ends_at_parameters(&header) {
            // A collection is fresh, so the script may change it.
            _ = match &self.result {
                Shape::Unit => write!(header, ": void"),
                Shape::List(item) => write!(header, ": mut ({item})[]"),
                map @ Shape::Map(..) => write!(header, ": mut {map}"),
                result => write!(header, ": {result}"),
            };
        }
        header
    }
}

/// Whether the first parenthesis of a header is closed by its last character.
fn ends_at_parameters(header: &str) -> bool {
    let mut depth = 0;
    let closes_all = |character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        character == ')' && depth == 0
    };
    header.find(closes_all).is_some_and(|position| position + 1 == header.len())
}

impl fmt::Debug for HostModule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let functions: Vec<_> = self.functions.iter().map(|function| function.header()).collect();
        f.debug_struct("HostModule").field("name", &self.name).field("functions", &functions).finish_non_exhaustive()
    }
}
