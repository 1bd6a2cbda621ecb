//! Sorts words that each carry a position, by a most-significant-digit radix sort.
//!
//! A digit is the top bits of a word's distance from the least one, so bits that all the words share cost nothing, and
//! words that lie close together take a single pass.

/// Fewer rows than this are sorted by comparing them.
pub const LEAST_FOR_RADIX: usize = 48;
/// Up to this many are ranked. Comparing every pair costs them less than mispredicted branches would.
const MOST_RANKED: usize = 16;
/// With more buckets than this many bits give, filling them would miss the cache.
const MAX_DIGIT_BITS: u32 = 11;

/// A word of a key, and below it the position that the key started at, which keeps the sort stable.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Row(u128);

impl Row {
    #[inline]
    pub fn new(word: u64, position: usize) -> Self {
        Self((u128::from(word) << 64) | position as u128)
    }

    #[inline]
    pub fn word(self) -> u64 {
        (self.0 >> 64) as u64
    }

    #[inline]
    pub fn position(self) -> usize {
        self.0 as usize
    }
}

#[inline(always)]
pub fn set_words(rows: &mut [Row], mut word: impl FnMut(Row) -> u64) {
    rows.iter_mut().for_each(|row| *row = Row::new(word(*row), row.position()));
}

/// The rows must be in the order of their positions. From [`LEAST_FOR_RADIX`] on, `spare` must have room for them all.
#[inline]
pub fn sort(rows: &mut [Row], spare: &mut Vec<Row>) {
    match rows.len() {
        ..2 => {}
        2..=MOST_RANKED => sort_by_rank(rows),
        count if count < LEAST_FOR_RADIX => rows.sort_unstable(),
        _ => sort_by_digits(rows, spare),
    }
}

/// No two rows are equal, so each belongs after just those that are less.
fn sort_by_rank(rows: &mut [Row]) {
    let mut sorted = [Row(0); MOST_RANKED];
    for &row in &*rows {
        sorted[rows.iter().filter(|&&other| other < row).count() % MOST_RANKED] = row;
    }
    rows.copy_from_slice(&sorted[..rows.len()]);
}

/// Each level takes at least five bits, which bounds the recursion.
fn sort_by_digits(rows: &mut [Row], spare: &mut Vec<Row>) {
    if rows.is_sorted() {
        return;
    }
    // Reversing is stable only if there are no ties.
    if rows.is_sorted_by(|a, b| a.word() > b.word()) {
        return rows.reverse();
    }
    let (least, greatest) = rows.iter().fold((u64::MAX, 0), |(a, b), row| (a.min(row.word()), b.max(row.word())));
    let shift = ((greatest - least).ilog2() + 1).saturating_sub(rows.len().ilog2().min(MAX_DIGIT_BITS));
    let digit = |word: u64| ((word - least) >> shift) as usize;

    // Each bucket's count becomes its start, and then, as it is filled, its end.
    let mut cursors = vec![0; digit(greatest) + 1];
    rows.iter().for_each(|row| cursors[digit(row.word())] += 1);
    cursors.iter_mut().fold(0, |start, cursor| start + std::mem::replace(cursor, start));
    spare.clear();
    spare.extend_from_slice(rows);
    for &row in spare.iter() {
        let cursor = &mut cursors[digit(row.word())];
        rows[*cursor] = row;
        *cursor += 1;
    }
    if shift > 0 {
        let mut start = 0;
        for end in cursors {
            sort(&mut rows[std::mem::replace(&mut start, end)..end], spare);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_comparing_however_the_words_are_spread() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in [0, 2, 16, 17, 47, 48, 1000, 20_000] {
            for (bits, is_skewed) in [(0, false), (3, false), (20, false), (64, false), (64, true)] {
                let mut word =
                    || random.u64(..).unbounded_shr(64 - bits) >> if is_skewed { random.u32(..64) } else { 0 };
                let mut rows: Vec<_> = (0..count).map(|position| Row::new(word(), position)).collect();
                let mut expected = rows.clone();
                expected.sort_unstable();
                sort(&mut rows, &mut Vec::new());
                assert!(rows == expected, "{count} words of {bits} bits");
            }
        }
    }

    #[test]
    fn falling_words_are_sorted_with_their_ties_in_order() {
        for ties in [1, 2] {
            let mut rows: Vec<_> =
                (0..1000).map(|position| Row::new(5000 - position as u64 / ties, position)).collect();
            let mut expected = rows.clone();
            expected.sort_unstable();
            sort(&mut rows, &mut Vec::new());
            assert!(rows == expected, "each word {ties} times");
        }
    }
}
