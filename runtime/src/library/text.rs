//! Templates.

use super::Values;
use crate::object::{Text, TextWriter};
use crate::value::{Sink, Value};
use crate::{Outcome, Runtime};

/// The length of the text form of a string or an integer.
#[inline(always)]
pub(super) fn plain_length(value: Value) -> Option<usize> {
    match value {
        Value::Text(text) => Some(text.as_str().len()),
        Value::Int(number) => Some(usize::from(number < 0) + (number.unsigned_abs() | 1).ilog10() as usize + 1),
        _ => None,
    }
}

#[inline(always)]
pub(super) fn write_plain(writer: &mut TextWriter, value: Value) {
    match value {
        Value::Text(text) => writer.push(text.as_str()),
        Value::Int(number) => writer.push(itoa::Buffer::new().format(number)),
        _ => {}
    }
}

impl Runtime<'_> {
    pub(super) fn concat(&mut self, values: Values) -> Outcome<Text> {
        // The string to append to is the first that is not empty, unless something else comes before it.
        let (mut first, mut rest) = (self.text("")?, values);
        while first.as_str().is_empty()
            && rest.count() > 0
            && let Value::Text(text) = rest.get(self, 0)
        {
            (first, rest) = (text, Values(&rest.0[1..]));
        }
        if let Some(length) = rest.plain().try_fold(0, |length, value| Some(length + plain_length(value?)?)) {
            let fill = |writer: &mut _| rest.plain().flatten().for_each(|value| write_plain(writer, value));
            return if length == 0 { Ok(first) } else { self.heap.append_text(first, length, fill) };
        }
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

    #[inline]
    pub(super) fn character(&mut self, text: &str, offset: usize) -> Outcome<Text> {
        let length = text.as_bytes()[offset].leading_ones().max(1) as usize;
        self.text(&text[offset..offset + length])
    }
}
