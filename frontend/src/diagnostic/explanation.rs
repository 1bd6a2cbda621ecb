//! What `counterpoint explain` says of one code, and how that is laid out.

#[derive(Clone, Copy, Debug)]
pub struct Explanation {
    pub title: &'static str,
    pub cause: &'static str,
    /// A whole program that gives the code; empty if no program should.
    pub example: &'static str,
    /// The options of `run` that the example needs in order to give it.
    pub options: &'static [&'static str],
    pub fix: &'static str,
    /// The example, put right.
    pub corrected: &'static str,
}

impl std::fmt::Display for Explanation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let indent = |code: &str| code.lines().map(|line| format!("    {line}\n")).collect::<String>();
        writeln!(f, "{}\n\n{}\n", self.title, self.cause)?;
        if self.example.is_empty() {
            return writeln!(f, "{}", self.fix);
        }
        match self.options {
            [] => writeln!(f, "Example:\n")?,
            options => writeln!(f, "Example, run with `{}`:\n", options.join(" "))?,
        }
        write!(f, "{}\n{}\n\n{}", indent(self.example), self.fix, indent(self.corrected))
    }
}

/// For an error that no program can bring about by itself.
pub(super) fn without_example(title: &'static str, cause: &'static str, fix: &'static str) -> Explanation {
    Explanation { title, cause, example: "", options: &[], fix, corrected: "" }
}

/// For a code whose example needs no options.
pub(super) const fn entry(
    title: &'static str,
    cause: &'static str,
    example: &'static str,
    fix: &'static str,
    corrected: &'static str,
) -> Explanation {
    Explanation { title, cause, example, options: &[], fix, corrected }
}
