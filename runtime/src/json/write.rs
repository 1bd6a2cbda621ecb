//! Writes any value as JSON, without spaces.

use std::fmt::Write;
use std::mem;

use counterpoint_frontend::diagnostic::Code;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::has_named_keys;
use crate::heap::{Pins, TryInsert, TryPush, room_to_copy};
use crate::object::Text;
use crate::value::{Entries, Key, Printer, Sink, Store, Style, Value, write_float};
use crate::{Failure, Outcome};

struct Open {
    entries: Entries,
    is_object: bool,
    /// Of a collection or object, which may turn up inside itself.
    identity: Option<u64>,
    /// Going back to these lets go of the copy that was made if the container is a view.
    pins: Pins,
    is_first: bool,
    /// In a map that is written as pairs, the value whose key is being written, and whether a pair is open.
    value: Option<Value>,
    in_pair: bool,
}

fn no_json_for(what: &str) -> Box<Failure> {
    Failure::new(Code::Data, format!("JSON cannot hold {what}."))
}

impl Store<'_> {
    pub(crate) fn json_text(&mut self, value: Value) -> Outcome<Text> {
        let mut printer = self.printer(Sink::Text);
        self.with_pinned(value, |this| this.write_json(&mut printer, value))?;
        self.printed_text(printer)
    }

    /// The text of a string, or the name of an atom.
    pub(crate) fn spelling(&self, value: Value) -> Option<&str> {
        match value {
            Value::Text(text) => Some(text.as_str()),
            Value::Atom(name) => Some(self.schema.names.text(name)),
            _ => None,
        }
    }

    fn write_json(&mut self, printer: &mut Printer, value: Value) -> Outcome<()> {
        let mut open: SmallVec<[Open; 4]> = SmallVec::new();
        let mut inside = FxHashSet::default();
        let mut next = Some(value);
        while self.flush_or_reserve(printer)? {
            if let Some(value) = next {
                match self.open_json(value)? {
                    Some(container) => {
                        if let Some(identity) = container.identity
                            && !inside.try_add(identity)?
                        {
                            let is_object = matches!(value, Value::Object(_));
                            return Err(no_json_for(if is_object {
                                "an object that contains itself"
                            } else {
                                "a collection that contains itself"
                            }));
                        }
                        printer.text.push(if container.is_object { '{' } else { '[' });
                        open.try_push(container)?;
                    }
                    None => self.write_json_scalar(printer, value)?,
                }
            }
            let Some(innermost) = open.last_mut() else { break };
            next = self.write_json_lead_in(printer, innermost)?;
            if next.is_none() {
                printer.text.push(if innermost.is_object { '}' } else { ']' });
                innermost.identity.map(|identity| inside.remove(&identity));
                self.heap.unpin(innermost.pins);
                open.pop();
            }
        }
        Ok(())
    }

    fn open_json(&mut self, value: Value) -> Outcome<Option<Open>> {
        let pins = self.heap.pins();
        let Some(entries) = self.entries(value)? else { return Ok(None) };
        let collection = if let Value::Collection(collection) = value { Some(collection) } else { None };
        let is_object = match entries.style() {
            Style::Map => collection.is_some_and(|map| has_named_keys(&self.schema.types, map.parts.key.ty)),
            style => style == Style::Named || matches!(value, Value::Object(_)),
        };
        let identity = value.identity();
        Ok(Some(Open { entries, is_object, identity, pins, is_first: true, value: None, in_pair: false }))
    }

    /// Writes what comes before the next value of a container, and gives that value.
    fn write_json_lead_in(&mut self, printer: &mut Printer, open: &mut Open) -> Outcome<Option<Value>> {
        let out = &mut printer.text;
        if open.value.is_some() {
            out.push(',');
            return Ok(open.value.take());
        } else if mem::take(&mut open.in_pair) {
            out.push(']');
        }
        let Some((key, value)) = self.next_entry(&mut open.entries) else { return Ok(None) };
        if !mem::take(&mut open.is_first) {
            out.push(',');
        }
        let key = match key {
            Key::None => return Ok(Some(value)),
            Key::Name(name) => Value::Atom(name),
            Key::Value(key) => self.read(key),
        };
        if !open.is_object {
            out.push('[');
            (open.value, open.in_pair) = (Some(value), true);
            return Ok(Some(key));
        }
        self.write_json_scalar(printer, key)?;
        printer.text.push(':');
        Ok(Some(value))
    }

    fn write_json_scalar(&mut self, printer: &mut Printer, value: Value) -> Outcome<()> {
        let out = &mut printer.text;
        match value {
            Value::Null | Value::Void => out.push_str("null"),
            Value::Bool(truth) => out.push_str(if truth { "true" } else { "false" }),
            Value::Int(number) => out.push_str(itoa::Buffer::new().format(number)),
            Value::Float(number) if number.is_finite() => write_float(out, number),
            Value::Float(number) => {
                return Err(no_json_for(if number.is_nan() { "`nan`" } else { "an infinite float" }));
            }
            Value::Text(text) => {
                out.push('"');
                self.write_escaped(printer, text.as_str(), escape)?;
                printer.text.push('"');
            }
            _ => {
                let name = self.spelling(value).ok_or_else(|| no_json_for("a function"))?;
                room_to_copy([name])?;
                out.push('"');
                escape(out, name);
                out.push('"');
            }
        }
        Ok(())
    }
}

fn escape(out: &mut String, mut text: &str) {
    while let Some(at) = text.bytes().position(|byte| matches!(byte, ..0x20 | b'"' | b'\\')) {
        out.push_str(&text[..at]);
        match text.as_bytes()[at] {
            byte @ (b'"' | b'\\' | b'\n' | b'\r' | b'\t') => out.extend(char::from(byte).escape_default()),
            0x08 => out.push_str("\\b"),
            0x0c => out.push_str("\\f"),
            byte => _ = write!(out, "\\u{byte:04x}"),
        }
        text = &text[at + 1..];
    }
    out.push_str(text);
}
