//! Printing, and the errors that show a value.

use counterpoint_frontend::diagnostic::Code;
use counterpoint_frontend::types::{Type, TypeId};

use super::Values;
use crate::value::{Sink, Value, wrap};
use crate::{Failure, Outcome, Runtime};

/// A string this long goes to its stream without being gathered with the other parts.
const LONG_TEXT: usize = 1 << 10;

/// How much of a value is shown on a terminal, unless it is printed.
const SCREENFUL_BYTES: usize = 4000;

impl Runtime<'_> {
    pub(super) fn print(&mut self, sink: Sink, values: Values, end: &str) -> Outcome<()> {
        let mut printer = self.printer(sink);
        for position in 0..values.count() {
            match values.get(self, position) {
                Value::Text(text) if text.as_str().len() > LONG_TEXT && sink == Sink::Stdout => {
                    self.drain(&mut printer)?;
                    self.stdout.write(text.as_str().as_bytes())?;
                }
                value => self.render(&mut printer, value)?,
            }
        }
        printer.text.push_str(end);
        self.drain(&mut printer)?;
        self.recycle(printer);
        Ok(())
    }

    /// Standard output is flushed first, so that the two streams keep their order when they go to one place.
    pub(super) fn eprint(&mut self, values: Values) -> Outcome<()> {
        self.flush()?;
        self.print(Sink::Stderr, values, "\n")
    }

    pub(super) fn show(&mut self, values: Values, ty: &str) -> Outcome<()> {
        let value = values.get(self, 0);
        if matches!(value, Value::Void) {
            return Ok(());
        }
        let mut printer = self.printer(Sink::Stdout);
        if self.stdout.is_interactive() {
            printer.text += &wrap(&self.start_of(value, SCREENFUL_BYTES)?, ty);
        } else {
            self.render_quoted(&mut printer, value)?;
            printer.text.extend([": ", ty]);
        }
        printer.text.push('\n');
        self.drain(&mut printer)
    }

    /// The arguments are those of [`Builtin::AssertFailed`](counterpoint_ir::builtin::Builtin::AssertFailed).
    pub(super) fn assertion_failure(
        &mut self,
        message: Option<&str>,
        part: u64,
        is_equality: bool,
        sides: Values,
    ) -> Outcome<Box<Failure>> {
        let message = message.unwrap_or("Assertion failed.");
        let mut hints = Vec::from_iter((part > 0).then(|| format!("Part {part} of the condition is false.")));
        if sides.count() == 2 {
            let (left, right) = (sides.get(self, 0), sides.get(self, 1));
            hints.push(if is_equality {
                self.describe_difference(left, right)?
            } else {
                self.describe_sides(left, right)?
            });
        }
        Ok(Failure::from_program(Code::Assertion, message, (!hints.is_empty()).then(|| hints.join(" "))))
    }

    pub(super) fn key_failure(&mut self, values: Values) -> Outcome<Box<Failure>> {
        let key = values.get(self, 0);
        Ok(Failure::undefined(format!(
            "There is no key {}; `?.` reads a missing key as `null`. To start an entry, write \
             `map.[key] = (map?.[key] || 0) + 1` or the like.",
            self.excerpt(key)?
        )))
    }

    pub(super) fn claim_failure(&mut self, values: Values, claimed: TypeId) -> Outcome<Box<Failure>> {
        let value = values.get(self, 0);
        let excerpt = self.excerpt(value)?;
        let display = |ty| self.schema.types.display(ty, &self.schema.names);
        let message = format!("The value {excerpt} is not of type `{}`.", display(claimed));
        let types = &self.schema.types;
        let is_collection = |&ty: &TypeId| matches!(types.get(ty), Type::Collection(_));
        let members = types.members(claimed);
        let entries = members.iter().flat_map(|&member| types.get(member).parts()).flat_map(|part| types.members(part));
        let collection = members.iter().copied().chain(entries).find(is_collection);
        let made_with =
            |own| format!("A collection or function has the type that it was made with, here `{}`.", display(own));
        let hint = match (value, collection) {
            (Value::Collection(own), Some(_)) => format!(
                "{} What it holds does not count: make it with the type that is needed, or claim its own type and then \
                 each item, as in `xs.map.(\\(x) => x as <T>)`.",
                made_with(own.parts.ty)
            ),
            (Value::Collection(own), None) => made_with(own.parts.ty),
            (Value::Function(_, own), _) => made_with(own),
            (Value::Object(own), _) => format!("It is held as `{}`.", display(own.class.ty)),
            (Value::Aggregate(_), Some(collection)) => format!(
                "A literal in brackets is a tuple or a record unless a list or dict is expected where it is written, and \
                 `as` does not convert it. Build it with its type, as in `let items: {} = […];` or `List.([…])`, or \
                 claim a tuple or record type.",
                display(collection)
            ),
            _ => return Ok(Failure::new(Code::Claim, message)),
        };
        Ok(Failure::hinted(Code::Claim, message, hint))
    }
}
