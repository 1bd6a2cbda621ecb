//! Loops over slices of numbers, in the widest vectors that the CPU has.
//!
//! Each loop is plain Rust that LLVM can vectorise, and is compiled once for each width.

use crate::platform::cpu::with_widest_vectors;

/// A search tests this many bytes with no branch, and only then looks for the place of a match.
const BLOCK_BYTES: usize = 256;
/// What is left is narrowed down by this many, so that few items are tested one by one.
const SMALL_BLOCK_BYTES: usize = 32;
/// This many items of 16 bits cannot overflow a sum of 32.
const NARROW_ITEMS: usize = 1 << 15;

macro_rules! multiversion {
    ($($(#[$doc:meta])* pub fn $name:ident<T: Copy + $bound:path>($($parameter:ident: $ty:ty),*) -> $result:ty $body:block)*) => {$(
        $(#[$doc])*
        pub fn $name<T: Copy + $bound>($($parameter: $ty),*) -> $result {
            with_widest_vectors(#[inline(always)] move || $body)
        }
    )*};
}

multiversion! {
    /// The sum, which wraps.
    pub fn sum<T: Copy + Into<i64>>(items: &[T]) -> i64 {
        let mut total = 0i64;
        if size_of::<T>() <= 2 {
            // Narrow lanes take twice as many items at a time.
            for block in items.chunks(NARROW_ITEMS) {
                let mut part = 0i32;
                for &item in block {
                    part = part.wrapping_add(item.into() as i32);
                }
                total = total.wrapping_add(part.into());
            }
        } else {
            for &item in items {
                total = total.wrapping_add(item.into());
            }
        }
        total
    }

    /// Whether two slices of one length are `==` item by item. For floats, that is not the same as having the same bytes.
    pub fn equal<T: Copy + PartialEq>(left: &[T], right: &[T]) -> bool {
        let size = BLOCK_BYTES / size_of::<T>();
        let (left, right) = (left.chunks_exact(size), right.chunks_exact(size));
        let rests = (left.remainder(), right.remainder());
        for (left, right) in left.zip(right) {
            let mut differs = false;
            for (a, b) in left.iter().zip(right) {
                differs |= a != b;
            }
            if differs {
                return false;
            }
        }
        rests.0 == rests.1
    }
}

pub fn fill(items: &mut [u64], item: u64) {
    // Wide vectors do not repay their start on a short list.
    if size_of_val(items) < BLOCK_BYTES {
        return items.fill(item);
    }
    with_widest_vectors(
        #[inline(always)]
        move || items.iter_mut().for_each(|place| *place = item),
    );
}

/// The position of the first item that passes a cheap test.
pub fn position<T: Copy>(items: &[T], test: impl Fn(T) -> bool + Copy) -> Option<usize> {
    let start = with_widest_vectors(
        #[inline(always)]
        move || {
            let start = skip_blocks::<T, BLOCK_BYTES>(items, test);
            start + skip_blocks::<T, SMALL_BLOCK_BYTES>(&items[start..], test)
        },
    );
    Some(start + items[start..].iter().position(|&item| test(item))?)
}

/// How many items lie in the whole blocks at the start that have none that passes the test.
#[inline(always)]
fn skip_blocks<T: Copy, const BYTES: usize>(items: &[T], test: impl Fn(T) -> bool) -> usize {
    let mut start = 0;
    for block in items.chunks_exact(BYTES / size_of::<T>()) {
        let mut is_found = false;
        for &item in block {
            is_found |= test(item);
        }
        if is_found {
            break;
        }
        start += block.len();
    }
    start
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_search_and_a_comparison_see_every_position() {
        for count in [0, 1, 31, 32, 33, 64, 100] {
            let zeros = vec![0.0; count];
            assert_eq!(position(&zeros, |item| item == 1.0), None);
            assert!(equal(&zeros, &vec![-0.0; count]));
            for at in 0..count {
                let mut marked = zeros.clone();
                marked[at..].fill(1.0);
                assert_eq!(position(&marked, |item| item == 1.0), Some(at));
                marked.fill(0.0);
                marked[at] = f64::NAN;
                assert!(!equal(&marked, &marked));
            }
        }
    }

    #[test]
    fn a_sum_outgrows_its_items_and_wraps_at_64_bits() {
        assert_eq!(sum(&vec![u16::MAX; 100_000]), 6_553_500_000);
        assert_eq!(sum(&vec![i16::MIN; 100_000]), -3_276_800_000);
        assert_eq!(sum(&[u32::MAX; 3]), 12_884_901_885);
        assert_eq!(sum(&[i64::MAX, 1]), i64::MIN);
    }
}
