//! Which passes run.

macro_rules! passes {
    ($($variant:ident $name:literal,)*) => {
        /// A pass that can be switched off. Each is described in the module of the same name.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Pass { $($variant,)* }

        impl Pass {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }
        }
    };
}

passes! {
    Simplify "simplify",
    Thread "thread",
    Reserve "reserve",
    Inline "inline",
    Strings "strings",
    Forward "forward",
    Escape "escape",
    Ranges "ranges",
    Select "select",
    Switch "switch",
    Hoist "hoist",
    Rotate "rotate",
    Version "version",
    Carry "carry",
    Vectorise "vectorise",
    Unroll "unroll",
    Tables "tables",
}

impl Pass {
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|pass| pass.name() == name)
    }
}

/// By default every pass runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    disabled: u32,
    /// The seed from which the optimiser takes its decisions at random, to test it.
    pub chaos: Option<u64>,
}

impl Options {
    /// Only what the back ends need.
    pub const fn none() -> Self {
        Self { disabled: u32::MAX, chaos: None }
    }

    #[must_use]
    pub const fn without(self, pass: Pass) -> Self {
        Self { disabled: self.disabled | 1 << pass as u32, ..self }
    }

    pub const fn runs(self, pass: Pass) -> bool {
        self.disabled & 1 << pass as u32 == 0
    }
}
