//! The code that digests, hashes and compares a key, and probes an index for it. It computes what the runtime does.

use super::site::{Site, part};
use crate::abi;
use crate::builtin::Builtin;
use crate::ssa::{Access, Block, Class, Condition, IntOp, Op, Region, Storage, Value};
use crate::table::{
    DIGEST_COUNT_SHIFT, DIGEST_LONG, DIGEST_MASKS, DIGEST_SIZE, TAG_SHIFT, TableLayout, VACANT, header, secrets,
};

pub const SLOT: Access = part(0, Storage::U32);
pub const SLOT_SIZE: u32 = 4;
/// The share of keys that are taken to be too long for a digest.
const LONG_SHARE: f32 = 0.25;

const fn text_word(offset: u32) -> Access {
    Access { region: Region::Text, offset, storage: Storage::I64 }
}

/// The words that an entry starts with.
pub struct Key {
    pub layout: TableLayout,
    pub words: Vec<Value>,
    /// What the digest of each string adds to the hash.
    digest_terms: Vec<Value>,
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
    /// The key that the call is given. One with a mark in place of a string is left to the built-in.
    pub fn key(&mut self, layout: TableLayout) -> Key {
        let mut words = self.call.arguments[2..].to_vec();
        let (plain_words, mut digest_terms) = (words.len() - layout.texts.count_ones() as usize, Vec::new());
        for position in (0..words.len()).filter(|position| layout.texts >> position & 1 == 1) {
            let text = words[position];
            if layout.has_marked_texts() {
                self.expect_with(Condition::AboveOrEq, text, abi::FIRST_ADDRESS);
            }
            let [first, second, term] = self.digest(text, plain_words + 2 * digest_terms.len());
            words.extend([first, second]);
            digest_terms.push(term);
        }
        Key { layout, words, digest_terms }
    }

    /// The two words, and what they add to the hash after this many others. For a long string that takes little work.
    fn digest(&mut self, text: Value, before: usize) -> [Value; 3] {
        let count = self.load(Access::TEXT_COUNT, text);
        let (long, done) = (self.split_off_long(count), self.block());
        let arrive = |this: &mut Self, first, second| {
            let terms = [this.term(before, first), this.term(before + 1, second)];
            let term = this.at.int(IntOp::Add, terms[0], terms[1]);
            this.jump(done, &[first, second, term]);
        };
        let bytes = self.load(Access::TEXT_BYTES, text);
        let masks = self.at.constant(DIGEST_MASKS.as_ptr() as i64);
        let mask = self.offset(masks, count, 8);
        let mask = self.load(part(0, Storage::I64), mask);
        let tail = self.load(text_word(abi::text::WORD), bytes);
        let tail = self.at.int(IntOp::And, tail, mask);
        let high = self.at.int_with(IntOp::Shl, count, DIGEST_COUNT_SHIFT.into());
        let digest = [self.load(Access::TEXT_HEAD, text), self.at.int(IntOp::Or, tail, high)];
        arrive(self, digest[0], digest[1]);

        self.at.block = long;
        let second = self.at.constant(DIGEST_LONG.cast_signed());
        let (state, zero) = (self.load(Access::TEXT_STATE, text), self.at.constant(0));
        let unhashed = self.split(Condition::Gt, state, zero);
        arrive(self, state, second);
        self.at.block = unhashed;
        let hash = self.at.word(Op::Builtin(Builtin::TextHash), &[text]);
        arrive(self, hash, second);

        self.at.block = done;
        [(); 3].map(|()| self.at.function.add_parameter(done, Class::Word))
    }

    /// Goes on where a string of this count is all in its digest, and gives a block for where it is not.
    fn split_off_long(&mut self, count: Value) -> Block {
        let size = self.at.constant(DIGEST_SIZE as i64);
        let long = self.split(Condition::Below, count, size);
        self.at.function.blocks[long].frequency *= LONG_SHARE;
        long
    }

    fn hash(&mut self, key: &Key) -> Value {
        let image = key.significant().take_while(|&(offset, _)| offset < u32::from(key.layout.image_words) * 8);
        let mut terms: Vec<_> = image.enumerate().map(|(before, (_, word))| self.term(before, word)).collect();
        terms.extend(&key.digest_terms);
        terms.into_iter().reduce(|sum, term| self.at.int(IntOp::Add, sum, term)).expect("a key has a word")
    }

    /// What a word adds to the hash after this many others.
    fn term(&mut self, before: usize, word: Value) -> Value {
        let Some(secret) = before.checked_sub(1).map(|position| secrets().words[position]) else { return word };
        let whole = self.at.int_with(IntOp::Mul, word, secret.whole.cast_signed());
        if Storage::U32.range().covers(self.at.function.evident_range(word)) {
            return whole;
        }
        let upper_half = self.at.int_with(IntOp::Shr, word, 32);
        let upper = self.at.int_with(IntOp::Mul, upper_half, secret.upper.cast_signed());
        self.at.int(IntOp::Add, whole, upper)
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
        let (no_candidate, collision) = (self.split(Condition::Below, position, used), self.block());
        let entry = self.entry_address(key.layout, position);
        self.proceed_if_same(key, entry, collision);
        let found = std::mem::replace(&mut self.at.block, no_candidate);

        // Whether one slot is vacant is hard to predict. The probe ends if either of two is, which is far likelier.
        const { assert!(VACANT == 0) };
        let next = self.slot_after(slot, mask);
        let address = self.slot_address(next);
        let (following, vacant) = (self.load(SLOT, address), self.at.constant(VACANT.into()));
        let least = self.at.int(IntOp::Min, contents, following);
        self.proceed_if(Condition::Eq, least, vacant, collision);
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
        for position in (0..u32::from(key.layout.image_words)).filter(|position| key.layout.texts >> position & 1 == 1)
        {
            self.proceed_if_same_bytes(key.words[position as usize], entry, position * 8, otherwise);
        }
    }

    /// For a string whose digest is that of the one at this offset in the entry.
    fn proceed_if_same_bytes(&mut self, text: Value, entry: Value, offset: u32, otherwise: Block) {
        let count = self.load(Access::TEXT_COUNT, text);
        let (long, same) = (self.split_off_long(count), self.block());
        self.jump(same, &[]);

        self.at.block = long;
        let own = self.load(part(offset, Storage::I64), entry);
        self.proceed_if(Condition::Ne, own, text, same);
        let own_count = self.load(Access::TEXT_COUNT, own);
        self.proceed_if(Condition::Eq, own_count, count, otherwise);
        let [a, b] = [text, own].map(|text| self.load(Access::TEXT_BYTES, text));
        // An iteration takes two pairs of words from the end of the rest, so most keys need one. Pairs may overlap.
        let (header, mut left) = self.open_loop(count);
        let zero = self.at.constant(0);
        let mut differences = zero;
        for _ in 0..2 {
            let start = self.at.int_with(IntOp::Sub, left, DIGEST_SIZE as i64);
            left = self.at.int(IntOp::Max, start, zero);
            let pairs = [a, b].map(|bytes| self.offset(bytes, left, 1));
            for access in [0, abi::text::WORD].map(text_word) {
                let [a, b] = pairs.map(|address| self.load(access, address));
                let difference = self.at.int(IntOp::Xor, a, b);
                differences = self.at.int(IntOp::Or, differences, difference);
            }
        }
        self.proceed_if(Condition::Eq, differences, zero, otherwise);
        self.proceed_if(Condition::Ne, left, zero, same);
        self.jump(header, &[left]);
        self.at.block = same;
    }
}
