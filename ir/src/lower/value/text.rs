//! Reads strings, and tests them for equality. What is a call here, the optimiser's `strings` pass spells out.
//!
//! ```text
//! s == "if"      s.head == the word of "if" && s.count == 2
//! s == t         text_equal(s, t)
//! ```

use counterpoint_frontend::types::TypeId;

use crate::abi;
use crate::builtin::Builtin;
use crate::lower::Body;
use crate::lower::builder::Merge;
use crate::lower::value::typed::Typed;
use crate::ssa::{Access, Condition, Op, Storage, Value, Values};

impl Body<'_> {
    fn literal_text(&self, text: Value) -> Option<&str> {
        let (&Op::Text(name), _) = self.b.definition(text)? else { return None };
        Some(self.schema.names.text(name))
    }

    pub fn text_count(&mut self, text: Value) -> Value {
        match self.literal_text(text).map(str::len) {
            Some(count) => self.b.word(count as i64),
            None => self.b.load(Access::TEXT_COUNT, text, Storage::U32.range()),
        }
    }

    pub fn byte(&mut self, text: Value, index: Value) -> Value {
        let byte = self.b.word_op(Op::Byte, &[text, index]);
        self.b.ranged(byte, Storage::U8.range())
    }

    /// The code point that starts at an offset, as a string, and its count.
    pub fn character(&mut self, text: Value, offset: Value) -> (Value, Value) {
        let (byte, mut merge) = (self.byte(text, offset), Merge::default());
        let is_ascii = self.b.compare_with(Condition::Lt, byte, 0x80);
        let wide = self.b.split(is_ascii);
        let first = Op::Text(self.schema.names.intern("\0"));
        let first = self.b.constant(first);
        let ascii = [self.b.word_op(Op::Offset { stride: abi::text::SIZE }, &[first, byte]), self.b.word(1)];
        self.b.arrive(&mut merge, Values::from_slice(&ascii));
        self.b.enter(wide);
        let character = self.b.builtin(Builtin::TextCharacter, &[text, offset]);
        let count = self.text_count(character);
        self.b.arrive(&mut merge, Values::from_slice(&[character, count]));
        self.b.merge(merge).map_or((character, count), |merged| (merged[0], merged[1]))
    }

    pub fn texts_equal(&mut self, a: Value, b: Value) -> Value {
        let short_literal = |text| self.literal_text(text).filter(|literal| literal.len() <= abi::text::WORD as usize);
        let Some((literal, other)) = short_literal(b).zip(Some(a)).or_else(|| short_literal(a).zip(Some(b))) else {
            return self.b.builtin(Builtin::TextEqual, &[a, b]);
        };
        let (expected, length) = (abi::text::head_of(literal.as_bytes()), literal.len() as i64);
        let same_count = |this: &mut Self| {
            let count = this.text_count(other);
            Typed::bool(this.b.compare_with(Condition::Eq, count, length))
        };
        if length == 0 {
            return same_count(self).slots[0];
        }
        let head = self.b.load(Access::TEXT_HEAD, other, Storage::I64.range());
        let same_head = self.b.compare_with(Condition::Eq, head, expected);
        self.if_else(same_head, TypeId::BOOL, same_count, |_| Typed::unit(TypeId::FALSE)).slots[0]
    }
}
