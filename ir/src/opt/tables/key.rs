//! The code that digests, hashes and compares a key, and probes an index for it. It computes what the runtime does.

use super::site::{Site, part};
use crate::abi;
use crate::ssa::{Access, Block, Condition, IntOp, Region, Storage, Value};
use crate::table::{DIGEST_COUNT_SHIFT, DIGEST_MASKS, DIGEST_SIZE, TAG_SHIFT, TableLayout, VACANT, header, secrets};

pub const SLOT: Access = part(0, Storage::U32);
pub const SLOT_SIZE: u32 = 4;

/// The words that an entry starts with.
pub struct Key {
    pub layout: TableLayout,
    pub words: Vec<Value>,
}

impl Key {
    /// The words that tell keys apart, with their offsets. A string is told by its digest, and not by its address.
    fn significant(&self) -> impl Iterator<Item = (u32, Value)> {
        let words = (0..).zip(self.words.iter().copied());
        words.filter(|(position, _)| u64::from(self.layout.texts) >> position & 1 == 0).map(|(at, word)| (at * 8, word))
    }
}

/// Where a probe starts.
pub struct Home {
    pub slot: Value,
    pub tag: Value,
    pub mask: Value,
}

pub struct Found {
    pub slot: Value,
    pub mask: Value,
    pub position: Value,
    pub entry: Value,
}

impl Site<'_> {
    /// The key that the call is given. One with a string too long for its digest is left to the built-in.
    pub fn key(&mut self, layout: TableLayout) -> Key {
        let mut words = self.call.arguments[2..].to_vec();
        for position in (0..words.len()).filter(|position| layout.texts >> position & 1 == 1) {
            let text = words[position];
            if layout.has_marked_texts() {
                self.expect_with(Condition::AboveOrEq, text, abi::FIRST_ADDRESS);
            }
            words.extend(self.digest(text));
        }
        Key { layout, words }
    }

    fn digest(&mut self, text: Value) -> [Value; 2] {
        let count = self.load(Access::TEXT_COUNT, text);
        self.expect_with(Condition::Below, count, DIGEST_SIZE as i64);
        let bytes = self.load(Access::TEXT_BYTES, text);
        let masks = self.at.constant(DIGEST_MASKS.as_ptr() as i64);
        let mask = self.offset(masks, count, 8);
        let mask = self.load(part(0, Storage::I64), mask);
        let tail = self.load(Access { region: Region::Text, offset: abi::text::WORD, storage: Storage::I64 }, bytes);
        let tail = self.at.int(IntOp::And, tail, mask);
        let count = self.at.int_with(IntOp::Shl, count, DIGEST_COUNT_SHIFT.into());
        [self.load(Access::TEXT_HEAD, text), self.at.int(IntOp::Or, tail, count)]
    }

    fn hash(&mut self, key: &Key) -> Value {
        let words: Vec<_> = key.significant().map(|(_, word)| word).collect();
        let mut hash = words[0];
        for (&word, secret) in words[1..].iter().zip(&secrets().words) {
            hash = self.add_product(hash, word, secret.whole);
            if !Storage::U32.range().covers(self.at.function.evident_range(word)) {
                let upper_half = self.at.int_with(IntOp::Shr, word, 32);
                hash = self.add_product(hash, upper_half, secret.upper);
            }
        }
        hash
    }

    fn add_product(&mut self, sum: Value, word: Value, coefficient: u64) -> Value {
        let product = self.at.int_with(IntOp::Mul, word, coefficient.cast_signed());
        self.at.int(IntOp::Add, sum, product)
    }

    pub fn home(&mut self, key: &Key) -> Home {
        let (hash, multiplier, shift) = (self.hash(key), self.field(header::MULTIPLIER), self.field(header::SHIFT));
        let (spread, ones) = (self.at.int(IntOp::Mul, hash, multiplier), self.at.constant(-1));
        let [slot, mask] = [spread, ones].map(|word| self.at.int(IntOp::UnsignedShr, word, shift));
        let bits = self.at.int_with(IntOp::UnsignedShr, spread, TAG_SHIFT.into());
        let bits = self.at.int_with(IntOp::And, bits, u32::MAX.into());
        Home { slot, tag: self.at.int(IntOp::Or, bits, mask), mask }
    }

    pub fn slot_address(&mut self, slot: Value) -> Value {
        let slots = self.field(header::SLOTS);
        self.offset(slots, slot, SLOT_SIZE)
    }

    pub fn slot_after(&mut self, slot: Value, mask: Value) -> Value {
        let next = self.at.int_with(IntOp::Add, slot, 1);
        self.at.int(IntOp::And, next, mask)
    }

    pub fn entry_address(&mut self, layout: TableLayout, position: Value) -> Value {
        let entries = self.field(header::ENTRIES);
        self.offset(entries, position, layout.stride.into())
    }

    /// Goes on where the key has been found. If it is not there, the call's result is zero.
    pub fn probe(&mut self, key: &Key) -> Found {
        let Home { slot, tag, mask } = self.home(key);
        let (probe, slot) = self.open_loop(slot);
        let address = self.slot_address(slot);
        let contents = self.load(SLOT, address);
        let (position, used) = (self.at.int(IntOp::Xor, contents, tag), self.field(header::USED));
        let other = self.split(Condition::Below, position, used);
        let entry = self.entry_address(key.layout, position);
        self.proceed_if_same(key, entry, other);
        let found = std::mem::replace(&mut self.at.block, other);

        let vacant = self.at.constant(VACANT.into());
        let collision = self.split(Condition::Eq, contents, vacant);
        self.finish_with_zero();
        self.at.block = collision;
        let next = self.slot_after(slot, mask);
        self.jump(probe, &[next]);

        self.at.block = found;
        Found { slot, mask, position, entry }
    }

    /// The tag has agreed, so each of these branches nearly always goes the same way.
    fn proceed_if_same(&mut self, key: &Key, entry: Value, otherwise: Block) {
        for (offset, word) in key.significant() {
            let own = self.load(part(offset, Storage::I64), entry);
            self.proceed_if(Condition::Eq, own, word, otherwise);
        }
    }
}
