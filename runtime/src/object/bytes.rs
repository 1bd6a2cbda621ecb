//! Comparing bytes that may lie outside any string. Most are so few that calling the C library would cost more.

#[inline(always)]
pub fn same_bytes(a: &[u8], b: &[u8]) -> bool {
    let count = a.len();
    // SAFETY: both sides have `count` bytes, which is at least the size that is read.
    count == b.len()
        && unsafe {
            match count {
                0 => true,
                1..4 => (a[0], a[count / 2], a[count - 1]) == (b[0], b[count / 2], b[count - 1]),
                4..8 => ends::<u32>(a.as_ptr(), count) == ends(b.as_ptr(), count),
                8..=16 => ends::<u64>(a.as_ptr(), count) == ends(b.as_ptr(), count),
                _ => a == b,
            }
        }
}

/// The first and last `T` of `count` bytes, which may overlap.
#[inline(always)]
unsafe fn ends<T>(start: *const u8, count: usize) -> (T, T) {
    // SAFETY: the caller has `count` bytes, no fewer than a `T`.
    unsafe { (start.cast::<T>().read_unaligned(), start.add(count - size_of::<T>()).cast::<T>().read_unaligned()) }
}
