//! The text form of values.

use std::mem;

use counterpoint_frontend::name::Name;
use counterpoint_frontend::syntax::is_plain_word;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{Entries, Key, Store, Style, Value};
use crate::heap::{Pins, TryInsert, TryPush, room_to_copy};
use crate::object::Text;
use crate::{Failure, Outcome};

/// How much of a value an error message shows.
const EXCERPT_BYTES: usize = 200;
/// Text is passed on to a stream in pieces of about this size.
const PIECE_BYTES: usize = 16 << 10;
/// A string is written this much at a time, which is within a piece even if every byte is escaped.
const CHUNK_BYTES: usize = PIECE_BYTES / 8;

/// Where text is going, which decides what happens when there is a lot of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sink {
    Stdout,
    Stderr,
    /// A string, which has to fit the heap.
    Text,
    /// Only this many bytes are wanted.
    Excerpt(usize),
}

/// Text on its way to a sink.
pub struct Printer {
    pub text: String,
    sink: Sink,
}

struct Open {
    entries: Entries,
    closer: char,
    /// Of a collection or object, which may turn up inside itself.
    identity: Option<u64>,
    /// Going back to these lets go of the copy that was made if the container is a view.
    pins: Pins,
    is_first: bool,
    /// In a map, the value whose key is being written.
    value: Option<Value>,
}

impl Store<'_> {
    #[inline]
    pub(crate) fn printer(&mut self, sink: Sink) -> Printer {
        Printer { text: mem::take(&mut self.scratch), sink }
    }

    /// Keeps a printer's buffer for the next one, unless it has become large.
    #[inline]
    pub(crate) fn recycle(&mut self, mut printer: Printer) {
        if printer.text.capacity() <= 16 * PIECE_BYTES {
            printer.text.clear();
            self.scratch = printer.text;
        }
    }

    /// A string of what a printer holds.
    pub(crate) fn printed_text(&mut self, printer: Printer) -> Outcome<Text> {
        let text = self.text(&printer.text);
        self.recycle(printer);
        text
    }

    /// Passes on what a printer for a stream holds.
    #[inline]
    pub(crate) fn drain(&mut self, printer: &mut Printer) -> Outcome<()> {
        let stream = if printer.sink == Sink::Stderr { &mut self.stderr } else { &mut self.stdout };
        let written = stream.write(printer.text.as_bytes());
        printer.text.clear();
        written
    }

    /// Keeps a printer from growing without bound, and says whether it takes more.
    #[inline]
    pub(crate) fn flush_or_reserve(&mut self, printer: &mut Printer) -> Outcome<bool> {
        match printer.sink {
            Sink::Excerpt(wanted) => return Ok(printer.text.len() <= wanted),
            _ if printer.text.len() < PIECE_BYTES => {}
            Sink::Stdout | Sink::Stderr => self.drain(printer)?,
            Sink::Text => self.reserve_text(printer, PIECE_BYTES)?,
        }
        Ok(true)
    }

    /// Makes room for more bytes in a printer whose text is to become a string. May collect.
    pub(crate) fn reserve_text(&mut self, printer: &mut Printer, added: usize) -> Outcome<()> {
        let text = &mut printer.text;
        if text.len() + added > PIECE_BYTES {
            if text.len() > self.longest_text() {
                return Err(Failure::out_of_memory(self.longest_text()));
            }
            // The text will be there twice while it is copied to the heap.
            self.heap.admit_working_memory(2 * (text.len() + added))?;
        }
        let reserved = text.try_reserve(added).or_else(|_| text.try_reserve_exact(added + text.len() / 16));
        reserved.map_err(|_| Failure::no_working_memory())
    }

    /// Writes text of any length as it is. May collect.
    #[inline]
    pub(crate) fn write_text(&mut self, printer: &mut Printer, text: &str) -> Outcome<()> {
        self.write_escaped(printer, text, String::push_str)
    }

    /// Writes text of any length through a function that makes at most six bytes of each. May collect.
    #[inline]
    pub(crate) fn write_escaped(
        &mut self,
        printer: &mut Printer,
        mut text: &str,
        escape: impl Fn(&mut String, &str),
    ) -> Outcome<()> {
        while text.len() > CHUNK_BYTES {
            let (chunk, rest) = text.split_at(text.floor_char_boundary(CHUNK_BYTES));
            escape(&mut printer.text, chunk);
            if !self.flush_or_reserve(printer)? {
                return Ok(());
            }
            text = rest;
        }
        escape(&mut printer.text, text);
        Ok(())
    }

    /// The start of a value's text form, with strings quoted, for a message.
    pub(crate) fn excerpt(&mut self, value: Value) -> Outcome<String> {
        self.start_of(value, EXCERPT_BYTES)
    }

    pub(crate) fn start_of(&mut self, value: Value, bytes: usize) -> Outcome<String> {
        let mut printer = Printer { text: String::new(), sink: Sink::Excerpt(bytes) };
        self.render_quoted(&mut printer, value)?;
        if printer.text.len() > bytes {
            printer.text.truncate(printer.text.floor_char_boundary(bytes));
            printer.text.push('…');
        }
        Ok(printer.text)
    }

    /// Writes a value as `print` does: a string stands as it is.
    #[inline]
    pub(crate) fn render(&mut self, printer: &mut Printer, value: Value) -> Outcome<()> {
        match value {
            Value::Text(text) => self.write_text(printer, text.as_str())?,
            Value::Int(number) => printer.text.push_str(itoa::Buffer::new().format(number)),
            _ => self.render_quoted(printer, value)?,
        }
        Ok(())
    }

    pub(crate) fn render_quoted(&mut self, printer: &mut Printer, value: Value) -> Outcome<()> {
        match value {
            Value::Aggregate(_) | Value::Collection(_) | Value::Object(_) => {
                self.with_pinned(value, |this| this.render_container(printer, value))?;
            }
            scalar => self.render_scalar(printer, scalar)?,
        }
        Ok(())
    }

    fn render_container(&mut self, printer: &mut Printer, container: Value) -> Outcome<()> {
        let mut open: SmallVec<[Open; 4]> = SmallVec::new();
        let mut inside = FxHashSet::default();
        let mut next = Some(container);
        while self.flush_or_reserve(printer)? {
            if let Some(value) = next {
                let pins = self.heap.pins();
                let identity = value.identity();
                if let Some(identity) = identity
                    && !inside.try_add(identity)?
                {
                    printer.text.push_str("...");
                } else if let Some(entries) = self.entries(value)? {
                    let closer = self.render_opener(&mut printer.text, value, entries.style());
                    open.try_push(Open { entries, closer, identity, pins, is_first: true, value: None })?;
                } else {
                    self.render_scalar(printer, value)?;
                }
            }
            let Some(innermost) = open.last_mut() else { break };
            let out = &mut printer.text;
            next = self.render_lead_in(out, innermost)?;
            if next.is_none() {
                out.push(innermost.closer);
                innermost.identity.map(|identity| inside.remove(&identity));
                self.heap.unpin(innermost.pins);
                open.pop();
            }
        }
        Ok(())
    }

    /// Writes how a container starts, and gives the bracket that ends it.
    fn render_opener(&self, out: &mut String, container: Value, style: Style) -> char {
        let (opener, closer) = match (container, style) {
            (Value::Object(object), _) => {
                self.render_name(out, object.class.name);
                (".(", ')')
            }
            (_, Style::Sequence | Style::Named) => ("[", ']'),
            (_, Style::Set | Style::Map) => ("{", '}'),
        };
        out.push_str(opener);
        closer
    }

    /// Writes what comes before the next value of a container, and gives that value.
    fn render_lead_in(&mut self, out: &mut String, open: &mut Open) -> Outcome<Option<Value>> {
        if let Some(value) = open.value.take() {
            out.push_str(" -> ");
            return Ok(Some(value));
        }
        let Some((key, value)) = self.next_entry(&mut open.entries) else { return Ok(None) };
        if !mem::take(&mut open.is_first) {
            out.push_str(", ");
        }
        match key {
            Key::None => {}
            Key::Name(name) => {
                room_to_copy([self.schema.names.text(name)])?;
                self.render_name(out, name);
                out.push_str("= ");
            }
            Key::Value(key) => {
                open.value = Some(value);
                return Ok(Some(self.read(key)));
            }
        }
        Ok(Some(value))
    }

    fn render_scalar(&mut self, printer: &mut Printer, value: Value) -> Outcome<()> {
        let out = &mut printer.text;
        match value {
            Value::Void => out.push_str("void"),
            Value::Null => out.push_str("null"),
            Value::Bool(truth) => out.push_str(if truth { "true" } else { "false" }),
            Value::Int(number) => out.push_str(itoa::Buffer::new().format(number)),
            Value::Float(number) => write_float(out, number),
            Value::Text(text) => {
                out.push('"');
                self.write_escaped(printer, text.as_str(), escape)?;
                printer.text.push('"');
            }
            Value::Atom(name) => {
                room_to_copy([self.schema.names.text(name)])?;
                out.push('.');
                self.render_name(out, name);
            }
            Value::Function(..) => out.push_str("<function>"),
            Value::Aggregate(_) | Value::Collection(_) | Value::Object(_) | Value::Invalid => out.push_str("<invalid>"),
        }
        Ok(())
    }

    fn render_name(&self, out: &mut String, name: Name) {
        let text = self.schema.names.text(name);

        let quote = if is_plain_word(text) { "" } else { "`" };
        out.extend([quote, text, quote]);
    }
}

/// Writes the inside of a literal that reads back as the same string.
fn escape(out: &mut String, text: &str) {
    for character in text.chars() {
        match character {
            '"' | '\\' => out.extend(['\\', character]),
            '\n' | '\t' | '\r' => out.extend(character.escape_default()),
            _ if character.is_control() => out.extend(character.escape_unicode()),
            _ => out.push(character),
        }
    }
}

/// Writes the shortest digits that read back as the same float, in a form that cannot be taken for an integer.
pub fn write_float(out: &mut String, number: f64) {
    if !number.is_finite() {
        return out.push_str(if number.is_nan() {
            "nan"
        } else if number > 0.0 {
            "inf"
        } else {
            "-inf"
        });
    }
    let mut buffer = zmij::Buffer::new();
    let shortest = buffer.format_finite(number);
    let Some((mantissa, exponent)) = shortest.split_once('e') else { return out.push_str(shortest) };
    if (1e-6..1e21).contains(&number.abs()) {
        let plain = number.to_string();
        out.extend([plain.as_str(), if plain.contains('.') { "" } else { ".0" }]);
    } else {
        out.extend([mantissa, if mantissa.contains('.') { "e" } else { ".0e" }, exponent.trim_start_matches('+')]);
    }
}
