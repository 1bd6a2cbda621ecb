//! The codes of every error and warning, at compile time and at run time.

macro_rules! codes {
    ($($family:literal { $($code:ident = $number:literal,)* })*) => {
        /// What kind of problem a diagnostic reports.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u16)]
        pub enum Code {
            $($($code = $number,)*)*
        }

        impl Code {
            /// Every code, in numeric order.
            pub const ALL: &[Code] = &[$($(Code::$code,)*)*];

            /// The name of the code's family, such as `TypeError`.
            pub fn name(self) -> &'static str {
                match self {
                    $($(Code::$code)|* => $family,)*
                }
            }
        }
    };
}

codes! {
    "LexError" {
        BadCharacter = 1101,
        UnfinishedToken = 1102,
        BadEscape = 1103,
        BadSeparator = 1104,
        BadNumber = 1105,
        SuspiciousComment = 1106,
        SuspiciousEscape = 1107,
    }
    "ParseError" {
        UnexpectedToken = 1201,
        PastLimit = 1202,
    }
    "ReferenceError" {
        NeverDeclared = 2101,
        UsedTooEarly = 2102,
        WrongNamespace = 2103,
        BadImport = 2104,
    }
    "AssignmentError" {
        DeclaredTwice = 2201,
        KeyTwice = 2202,
        NotInitialised = 2203,
        FixedReassigned = 2210,
    }
    "TypeError" {
        InvalidOperation = 2301,
        NotSubtype = 2302,
        NotAssignable = 2303,
        NoSuchEntry = 2304,
        NotCallable = 2305,
        ArgumentCount = 2306,
        MissingValue = 2307,
        TooComplex = 2308,
        DroppedEntries = 2309,
        NeverEqual = 2310,
        VoidUsed = 2311,
    }
    "MutabilityError" {
        Immutable = 2401,
    }
    "Lint" {
        TruncatedQuotient = 2501,
        IdleFallback = 2502,
        SignedBase = 2503,
        MistakenQuotes = 2504,
        UnusedResult = 2505,
        KeyBesideSpread = 2506,
        Unused = 2507,
        MistakenBraces = 2508,
    }
    "VoidError" {
        Void = 3100,
    }
    "NanError" {
        NotANumber = 3201,
        DivisionByZero = 3202,
    }
    "ClaimError" {
        Claim = 3301,
    }
    "AssertionError" {
        Assertion = 3302,
    }
    "Panic" {
        Panic = 3303,
    }
    "LimitError" {
        StackLimit = 3401,
        HeapLimit = 3402,
        TimeLimit = 3403,
        Interrupted = 3404,
    }
    "IoError" {
        Io = 3501,
    }
    "DataError" {
        Data = 3502,
    }
    "PermissionError" {
        Denied = 3503,
    }
    "HostError" {
        HostFailed = 3504,
        HostPanicked = 3601,
        BadCall = 3602,
        Exited = 3603,
    }
    "InternalError" {
        Internal = 3900,
    }
}

impl Code {
    pub fn number(self) -> u16 {
        self as u16
    }

    /// Whether it is a warning that only `--deny-lints` makes fatal.
    pub fn is_lint(self) -> bool {
        self.name() == "Lint"
    }

    /// Whether `attempt` catches it.
    pub fn can_be_caught(self) -> bool {
        matches!(self.number() / 100, 31..=33 | 35)
    }

    pub fn from_number(number: u16) -> Option<Code> {
        Self::ALL.iter().copied().find(|code| code.number() == number)
    }
}
