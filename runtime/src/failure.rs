//! Why a program stopped before its end.

use counterpoint_frontend::diagnostic::Code;
use counterpoint_ir::ssa::Fault;

/// How many bytes are reported of the message of an error that ends a run.
const LONGEST_REPORT: usize = 1 << 20;

/// At most this many bytes of a text, and a mark if there are more.
pub(crate) fn abridged(text: &str, bytes: usize) -> String {
    let head = &text[..text.floor_char_boundary(bytes)];
    [head, if head.len() < text.len() { "…" } else { "" }].concat()
}

/// The failure is boxed so that a result fits in two registers.
pub type Outcome<T> = Result<T, Box<Failure>>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    Error {
        code: Code,
        message: String,
        hint: Option<String>,
    },
    /// The program called `exit`.
    Exit(u8),
    /// Whatever was reading the output has gone, so the program ends quietly.
    ClosedOutput,
    /// The run was asked to stop while a native was waiting.
    Interrupted,
}

impl Failure {
    #[cold]
    pub fn new(code: Code, message: impl Into<String>) -> Box<Self> {
        Box::new(Self::Error { code, message: message.into(), hint: None })
    }

    #[cold]
    pub fn hinted(code: Code, message: impl Into<String>, hint: impl Into<String>) -> Box<Self> {
        Box::new(Self::Error { code, message: message.into(), hint: Some(hint.into()) })
    }

    /// An error with a message that the program gave, which may be of any length.
    #[cold]
    pub fn from_program(code: Code, message: &str, hint: Option<String>) -> Box<Self> {
        let mut copy = String::new();
        if copy.try_reserve_exact(message.len()).is_err() {
            return Self::no_working_memory();
        }
        copy.push_str(message);
        Box::new(Self::Error { code, message: copy, hint })
    }

    /// Cuts a huge message short, since reporting an error copies it several times.
    pub(crate) fn abridge(&mut self) {
        if let Self::Error { message, .. } = self
            && message.len() > LONGEST_REPORT
        {
            *message = abridged(message, LONGEST_REPORT);
        }
    }

    /// The error for a failed guard with these operands.
    #[cold]
    pub fn fault(fault: Fault, a: i64, b: i64) -> Box<Self> {
        match fault {
            Fault::Void => Self::undefined("The entry is absent; `?.` reads an absent entry as `null`."),
            Fault::NoValue => Self::undefined("This gave `void`, which cannot be used as a value."),
            Fault::Empty => Self::undefined("The list is empty."),
            Fault::Index => Self::undefined(format!("The index is {a}, but the count is {b}.")),
            Fault::IndexFromEnd => Self::fault(Fault::Index, a.wrapping_sub(b), b),
            Fault::DivisionByZero => Self::new(Code::DivisionByZero, "Division by zero."),
            Fault::NotANumber => Self::new(Code::NotANumber, "The result is not a number."),
            Fault::ZeroStep => Self::new(Code::Panic, "The step of a `for` loop is zero."),
        }
    }

    #[cold]
    pub(crate) fn undefined(hint: impl Into<String>) -> Box<Self> {
        Self::hinted(Code::Void, "Value is undefined.", hint)
    }

    #[cold]
    pub(crate) fn cannot_start() -> Box<Self> {
        Self::new(Code::HeapLimit, "The system gave too little memory to start.")
    }

    #[cold]
    pub(crate) fn timed_out() -> Box<Self> {
        Self::new(Code::TimeLimit, "The program ran past its time limit.")
    }

    #[cold]
    pub fn bad_argument(message: String) -> Box<Self> {
        Self::new(Code::Panic, message)
    }

    #[cold]
    pub fn out_of_memory(limit: usize) -> Box<Self> {
        let message = format!("Out of memory: the heap is limited to {} MiB.", limit >> 20);
        Self::hinted(Code::HeapLimit, message, "Keep less data alive, or raise the limit with `--max-heap`.")
    }

    #[cold]
    pub(crate) fn too_many_atoms(limit: usize) -> Box<Self> {
        let message =
            format!("Out of memory: the heap is limited to {} MiB, and atoms take up much of it.", limit >> 20);
        let hint =
            "Atoms are never freed. Read names that have no bound as `str`, or raise the limit with `--max-heap`.";
        Self::hinted(Code::HeapLimit, message, hint)
    }

    #[cold]
    pub fn no_working_memory() -> Box<Self> {
        let message = "Out of memory: the system has too little left for this operation.";
        Self::hinted(Code::HeapLimit, message, "Work on smaller values, or give the process more memory.")
    }

    /// For what a checked program cannot bring about.
    #[cold]
    pub(crate) fn internal(problem: &str) -> Box<Self> {
        Self::hinted(Code::Internal, format!("Internal error: {problem}."), "This is a bug in Counterpoint.")
    }
}
