//! Pulls JSON from the parser and stores it where the decoder says. Every location starts as zeros.

use counterpoint_frontend::types::TypeId;
use jiter::{Jiter, JiterError, JiterErrorType, JsonErrorType, NumberAny, NumberInt, Peek};

use super::choose::{Choices, Loss};
use super::decoder::{Cases, Decoder, Decoders};
use super::problem::{JsonOrigin, Parsed, PathStep, Problem};
use super::scalar::{store_scalar, store_string, whole_value};
use super::surrogate::replace_lone_surrogates;
use super::{MAX_DEPTH, hint};
use crate::Outcome;
use crate::heap::require_room;
use crate::value::{Store, Value, ValueLocation};

/// How much of a value a message shows.
const SHOWN_BYTES: usize = 60;

pub struct Reader<'r, 'io, 'j> {
    pub store: &'r mut Store<'io>,
    pub decoders: &'r mut Decoders,
    pub json: Jiter<'j>,
    depth: usize,
    pub choices: Choices,
    pub loss: Loss,
    /// The offsets of the escapes that stand in for halves of surrogate pairs, in order.
    lone_surrogates: &'j [usize],
    pub null_as_absent: bool,
    whole_floats: WholeFloats,
}

/// Whether a number such as `14.0` is an `int` while the members of a union are being tried. Anywhere else it is one if it
/// fits no other way, since the whole text would otherwise fail.
#[derive(Clone, Copy, PartialEq, Eq)]
enum WholeFloats {
    NotMet,
    /// Not in this reading, which has turned one down.
    Refused,
    Allowed,
}

/// A payload of the type.
pub fn parse(
    store: &mut Store,
    decoders: &mut Decoders,
    json: &str,
    origin: JsonOrigin,
    ty: TypeId,
    null_as_absent: bool,
) -> Outcome<u64> {
    let json = json.strip_prefix('\u{FEFF}').unwrap_or(json);
    // The parser undoes the escapes of a string in a buffer of its own, which doubles as it grows.
    require_room(2 * json.len()).or_else(|_| require_room(2 * longest_escaped_string(json.as_bytes())))?;
    let mut read = Reader::new(store, decoders, json.as_bytes(), &[], null_as_absent).document(ty);
    if read.as_ref().is_err_and(|problem| problem.is_malformed())
        && let Some((replaced, offsets)) = replace_lone_surrogates(json.as_bytes(), &mut store.heap)?
    {
        read = Reader::new(store, decoders, &replaced, &offsets, null_as_absent).document(ty);
    }
    read.map_err(|problem| problem.into_failure(json, origin))
}

/// The length of the longest string that holds an escape.
fn longest_escaped_string(json: &[u8]) -> usize {
    let (mut longest, mut start, mut escaped) = (0, 0, None);
    for offset in memchr::memchr2_iter(b'"', b'\\', json).chain([json.len()]) {
        match json.get(offset) {
            Some(_) if escaped == Some(offset) => {}
            Some(b'\\') => escaped = Some(offset + 1),
            _ => {
                longest = longest.max(escaped.take().map_or(0, |_| offset - start));
                start = offset;
            }
        }
    }
    longest
}

impl<'r, 'io, 'j> Reader<'r, 'io, 'j> {
    fn new(
        store: &'r mut Store<'io>,
        decoders: &'r mut Decoders,
        json: &'j [u8],
        lone_surrogates: &'j [usize],
        null_as_absent: bool,
    ) -> Self {
        let (json, choices, loss) = (Jiter::new(json), Choices::default(), Loss::default());
        let whole_floats = WholeFloats::NotMet;
        Self { store, decoders, json, depth: 0, choices, loss, lone_surrogates, null_as_absent, whole_floats }
    }

    fn document(mut self, ty: TypeId) -> Parsed<u64> {
        let start = self.json.clone();
        match self.read_all(ty) {
            Err(problem) if problem.is_misfit() && self.whole_floats == WholeFloats::Refused => {
                (self.json, self.choices, self.whole_floats) = (start, Choices::default(), WholeFloats::Allowed);
                self.read_all(ty)
            }
            read => read,
        }
    }

    fn read_all(&mut self, ty: TypeId) -> Parsed<u64> {
        let decoder = self.decoders.decoder_of(self.store, ty);
        let location = ValueLocation::allocate(&mut self.store.heap, decoder.descriptor)?;
        self.next_value(decoder, location)?;
        self.json.finish()?;
        Ok(location.payload())
    }
}

impl Reader<'_, '_, '_> {
    #[inline(always)]
    pub fn next_value(&mut self, decoder: &'static Decoder, location: ValueLocation) -> Parsed<()> {
        let peek = self.json.peek()?;
        self.value(decoder, location, peek)
    }

    #[inline(always)]
    pub fn value(&mut self, decoder: &'static Decoder, location: ValueLocation, peek: Peek) -> Parsed<()> {
        let start = self.json.current_index();
        if self.try_value(decoder, location, peek)? { Ok(()) } else { Err(self.misfit(decoder.descriptor.ty, start)) }
    }

    /// Reads a value only to see whether it is of a scalar type.
    pub fn fits(&mut self, ty: TypeId, peek: Peek) -> Parsed<bool> {
        let decoder = self.decoders.decoder_of(self.store, ty);
        let location = ValueLocation::allocate(&mut self.store.heap, decoder.descriptor)?;
        self.try_value(decoder, location, peek)
    }

    /// Gives false, having passed over the value, if no member of the type is of its kind or has it.
    fn try_value(&mut self, decoder: &'static Decoder, location: ValueLocation, peek: Peek) -> Parsed<bool> {
        let cases = self.decoders.cases(self.store, decoder);
        Ok(match peek {
            Peek::String => {
                let start = self.json.current_index();
                let string = self.json.known_str()?;
                let is_stored = store_string(self.store, cases, location, string)?;
                self.require_whole_characters(start)?;
                is_stored
            }
            Peek::Array | Peek::Object => {
                match if peek == Peek::Array { &cases.arrays[..] } else { &cases.objects[..] } {
                    [] => self.skip(peek).map(|()| false)?,
                    [only] => self.container(only, location, peek).map(|()| true)?,
                    several => self.one_of(decoder, several, location, peek).map(|()| true)?,
                }
            }
            Peek::Null => {
                self.json.known_null()?;
                store_scalar(self.store, cases.null, location, Value::Null, 0)
            }
            Peek::True | Peek::False => {
                let truth = self.json.known_bool(peek)?;
                store_scalar(self.store, cases.bool, location, Value::Bool(truth), truth.into())
            }
            _ => self.number(cases, location, peek)?,
        })
    }

    /// Fails if what was just read, from this offset on, had half of a surrogate pair.
    #[inline(always)]
    pub fn require_whole_characters(&self, start: usize) -> Parsed<()> {
        if self.lone_surrogates.is_empty() {
            return Ok(());
        }
        let first = self.lone_surrogates.get(self.lone_surrogates.partition_point(|&offset| offset < start));
        match first.filter(|&&offset| offset < self.json.current_index()) {
            Some(&offset) => {
                Err(Problem::misfit("invalid JSON for a string: half of a surrogate pair".to_owned(), offset))
            }
            None => Ok(()),
        }
    }

    #[inline(always)]
    fn number(&mut self, cases: &Cases, location: ValueLocation, peek: Peek) -> Parsed<bool> {
        let start = self.json.current_index();
        let float = match cases.int {
            None => self.json.known_float(peek)?,
            Some((case, low, high)) => match self.any_number(peek)? {
                NumberAny::Int(NumberInt::Int(int)) => {
                    let case = Some(case).filter(|_| (low..=high).contains(&int));
                    if store_scalar(self.store, case, location, Value::Int(int), int as u64) {
                        return Ok(true);
                    }
                    int as f64
                }
                NumberAny::Float(float) => float,
            },
        };
        if self.choices.is_trying() {
            self.note_float(start, float);
        }
        if !float.is_finite() {
            return Err(Problem::misfit(format!("{} is too large for a float", self.shown(start)), start));
        }
        Ok(store_scalar(self.store, cases.float, location, Value::Float(float), float.to_bits())
            || self.store_whole(cases, location, start))
    }

    /// Stores the number that was just read as an `int`, if its exact value is one that the type has.
    #[inline(never)]
    fn store_whole(&mut self, cases: &Cases, location: ValueLocation, start: usize) -> bool {
        let Some(((case, low, high), int)) = cases.int.zip(whole_value(self.json.slice_to_current(start))) else {
            return false;
        };
        if !(low..=high).contains(&int) {
            return false;
        } else if self.choices.is_trying() && self.whole_floats != WholeFloats::Allowed {
            self.whole_floats = WholeFloats::Refused;
            return false;
        }
        self.loss.floated += 1;
        store_scalar(self.store, Some(case), location, Value::Int(int), int as u64)
    }

    /// Passes over a `null` that comes next and stands for something absent. Gives whether there was one.
    #[inline(always)]
    pub fn skip_absent(&mut self) -> Parsed<bool> {
        let is_absent = self.null_as_absent && self.json.peek()? == Peek::Null;
        if is_absent {
            self.json.known_null()?;
        }
        Ok(is_absent)
    }

    /// Counts the loss if the number that was just read as a float is written as an integer.
    fn note_float(&mut self, start: usize, float: f64) {
        let text = self.json.slice_to_current(start);
        if text.iter().all(|&byte| byte == b'-' || byte.is_ascii_digit()) {
            let integer = str::from_utf8(text).ok().and_then(|text| text.parse::<i128>().ok());
            self.loss.floated += 1;
            self.loss.rounded += usize::from(integer != Some(float as i128));
        }
    }

    /// An integer that does not fit 64 bits is a float.
    #[inline(always)]
    fn any_number(&mut self, peek: Peek) -> Parsed<NumberAny> {
        match self.json.known_number(peek) {
            Err(error) if is_out_of_range(&error) => Ok(NumberAny::Float(self.json.known_float(peek)?)),
            number => Ok(number?),
        }
    }

    /// What was just read, from this offset on, for a message.
    fn shown(&self, start: usize) -> String {
        match self.json.slice_to_current(start) {
            [b'[', ..] => "an array".to_owned(),
            [b'{', ..] => "an object".to_owned(),
            text if text.len() > SHOWN_BYTES => {
                let head = text[..SHOWN_BYTES].utf8_chunks().next().map_or("", |chunk| chunk.valid());
                format!("{head}…")
            }
            text => String::from_utf8_lossy(text).into_owned(),
        }
    }

    /// The value that was just read, from this offset on, is not of the type.
    #[cold]
    #[inline(never)]
    pub fn misfit(&mut self, ty: TypeId, start: usize) -> Box<Problem> {
        let (shown, schema) = (self.shown(start), &mut self.store.schema);
        let is_null_for_absent = shown == "null" && schema.types.has_member(ty, TypeId::VOID);
        let ty = schema.types.without_void(ty);
        let is_integer = shown.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit());
        let what = match schema.types.int_part(ty).map(|set| set.intervals()) {
            Some(&[(low, high)]) if is_integer && low < high => format!("{shown} is not in {low} ... {high}"),
            _ => format!("expected {}, but found {shown}", schema.types.display(ty, &schema.names)),
        };
        let problem = Problem::misfit(what, start);
        if is_null_for_absent { problem.hinted(hint::NULL_FOR_ABSENT) } else { problem }
    }

    #[inline(always)]
    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_DEPTH {
            return Err(too_deep(self.json.current_index()));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// Calls `item` at the start of each item of the array that comes next, and gives their count.
    #[inline(always)]
    pub fn each_item(&mut self, mut item: impl FnMut(&mut Self, usize, Peek) -> Parsed<()>) -> Parsed<usize> {
        self.nested(|this| {
            let (mut next, mut count) = (this.json.known_array()?, 0);
            while let Some(peek) = next {
                item(this, count, peek).map_err(|problem| problem.within(PathStep::Index(count)))?;
                (next, count) = (this.json.array_step()?, count + 1);
            }
            Ok(count)
        })
    }

    /// Shows each key of the object that comes next to `look`, and then has `read` deal with its value.
    #[inline(always)]
    pub fn each_key<K>(
        &mut self,
        mut look: impl FnMut(&mut Store, &str) -> K,
        mut read: impl FnMut(&mut Self, K) -> Parsed<()>,
    ) -> Parsed<()> {
        self.nested(|this| {
            let mut next = this.json.known_object()?;
            while let Some(key) = next {
                let found = look(this.store, key);
                read(this, found)?;
                next = this.json.next_key()?;
            }
            Ok(())
        })
    }

    /// Passes over a value, which only has to be JSON.
    pub fn skip(&mut self, peek: Peek) -> Parsed<()> {
        self.loss.dropped += 1;
        match peek {
            Peek::Array => self.each_item(|this, _, peek| this.skip(peek)).map(drop),
            Peek::Object => self.each_key(|_, _| (), |this, ()| this.skip_next()),
            _ => match self.json.known_skip(peek) {
                Err(error) if is_out_of_range(&error) => Ok(self.json.known_float(peek).map(drop)?),
                skipped => Ok(skipped?),
            },
        }
    }

    pub fn skip_next(&mut self) -> Parsed<()> {
        let peek = self.json.peek()?;
        self.skip(peek)
    }
}

fn is_out_of_range(error: &JiterError) -> bool {
    error.error_type == JiterErrorType::JsonError(JsonErrorType::NumberOutOfRange)
}

#[cold]
fn too_deep(offset: usize) -> Box<Problem> {
    Problem::malformed(format!("arrays and objects nest more than {MAX_DEPTH} deep"), offset)
}
