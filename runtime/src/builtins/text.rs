//! Templates, and joining.

use counterpoint_frontend::name::Name;
use counterpoint_ir::abi;

use super::Values;
use crate::object::{Text, TextWriter, decimal_length};
use crate::value::{Sink, Value, write_float};
use crate::{Outcome, Runtime};

/// The length of the text form of a string or an integer.
#[inline(always)]
fn plain_length(value: Value) -> Option<usize> {
    match value {
        Value::Text(text) => Some(text.count()),
        Value::Int(number) => Some(decimal_length(number)),
        _ => None,
    }
}

#[inline(always)]
fn write_plain(writer: &mut TextWriter, value: Value) {
    match value {
        Value::Text(text) => writer.push_text(text),
        Value::Int(number) => writer.push_int(number),
        _ => {}
    }
}

impl Runtime<'_> {
    #[inline]
    pub(super) fn concat(&mut self, values: Values) -> Outcome<Text> {
        // The string to append to is the first that is not empty, unless something else comes before it.
        let (mut first, mut rest) = (Text::empty(), values);
        while first.count() == 0
            && let Some(Some(Value::Text(text))) = rest.plain().next()
        {
            (first, rest) = (text, Values(&rest.0[1..]));
        }
        let Some(length) = rest.plain().try_fold(0, |length, value| Some(length + plain_length(value?)?)) else {
            return self.concat_rendered(first, rest);
        };
        self.heap.append_text(first, length, |writer| {
            for value in rest.plain() {
                let Some(value) = value else { break };
                write_plain(writer, value);
            }
        })
    }

    #[inline(never)]
    fn concat_rendered(&mut self, first: Text, rest: Values) -> Outcome<Text> {
        let mut printer = self.printer(Sink::Text);
        for position in 0..rest.count() {
            let value = rest.get(self, position);
            self.render(&mut printer, value)?;
            self.flush_or_reserve(&mut printer)?;
        }
        let text = self.heap.append_text(first, printer.text.len(), |writer| writer.push(&printer.text));
        self.recycle(printer);
        text
    }

    pub(super) fn float_text(&mut self, number: f64) -> Outcome<Text> {
        let mut printer = self.printer(Sink::Text);
        write_float(&mut printer.text, number);
        self.printed_text(printer)
    }

    #[inline]
    pub(super) fn atom_text(&mut self, atom: Name) -> Outcome<Text> {
        self.statics.atom_text(atom).map_or_else(|| self.render_atom(atom), Ok)
    }

    #[cold]
    fn render_atom(&mut self, atom: Name) -> Outcome<Text> {
        let mut printer = self.printer(Sink::Text);
        self.render(&mut printer, Value::Atom(atom))?;
        let text = self.statics.add_atom_text(atom, &printer.text);
        self.recycle(printer);
        Ok(text)
    }

    /// Joins strings or integers.
    #[inline(always)]
    pub(super) fn join_plain(
        &mut self,
        mut items: impl ExactSizeIterator<Item = Value> + Clone,
        separator: Text,
    ) -> Outcome<Text> {
        let lengths = items.clone().filter_map(plain_length);
        let Some(first) = items.next() else { return Ok(Text::empty()) };
        let (head, count) = (separator.head(), separator.count());
        let length = lengths.fold(items.len() as u128 * count as u128, |sum, length| sum + length as u128);
        let length = usize::try_from(length).unwrap_or(usize::MAX);
        self.heap.build_text(
            length,
            #[inline(always)]
            |writer| {
                write_plain(writer, first);
                for item in items {
                    if count <= abi::text::WORD as usize {
                        writer.push_head(head, count);
                    } else {
                        writer.push_text(separator);
                    }
                    write_plain(writer, item);
                }
            },
        )
    }

    #[inline]
    pub(super) fn character(&mut self, text: Text, offset: usize) -> Outcome<Text> {
        let character = text.piece().part(offset..text.count()).and_then(|rest| rest.code_points().next());
        self.heap.piece_text(character.expect("a code point starts there"))
    }
}
