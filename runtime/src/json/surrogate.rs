//! Lets JSON with half of a surrogate pair be read, as long as the program does not want that string.
//!
//! An escape such as `\ud83d` on its own is valid JSON, but no string can hold it, and the parser refuses it even when
//! skipping. So after a failure the text is read again with each such escape replaced, and their offsets at hand.

use crate::Outcome;
use crate::heap::{Heap, TryPush};

const ESCAPE_BYTES: usize = 6;

pub type Offsets = smallvec::SmallVec<[usize; 2]>;

/// A copy of the text in which every lone surrogate is U+FFFD, and where they were; `None` if there are none.
pub fn replace_lone_surrogates(json: &[u8], heap: &mut Heap) -> Outcome<Option<(Vec<u8>, Offsets)>> {
    let unit_at = |offset: usize| {
        let digits = json.get(offset..offset + ESCAPE_BYTES)?.strip_prefix(b"\\u")?;
        digits.iter().try_fold(0, |unit, &digit| Some(unit * 16 + char::from(digit).to_digit(16)?))
    };
    let (mut offsets, mut next) = (Offsets::new(), 0);
    while let Some(offset) = json.get(next..).and_then(|rest| Some(next + memchr::memchr(b'\\', rest)?)) {
        next = offset + 2;
        match unit_at(offset) {
            Some(0xd800..0xdc00) if matches!(unit_at(offset + ESCAPE_BYTES), Some(0xdc00..0xe000)) => {
                next = offset + 2 * ESCAPE_BYTES;
            }
            Some(0xd800..0xe000) => offsets.try_push(offset)?,
            _ => {}
        }
    }
    if offsets.is_empty() {
        return Ok(None);
    }
    let mut copy = heap.workspace(json.len())?;
    copy.extend_from_slice(json);
    offsets.iter().for_each(|&offset| copy[offset..offset + ESCAPE_BYTES].copy_from_slice(b"\\ufffd"));
    Ok(Some((copy, offsets)))
}
