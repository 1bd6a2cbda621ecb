use std::hint::black_box;

use counterpoint_frontend::diagnostic::Code;

use super::block::{BLOCK_SIZE, Block};
use super::collect::POISON;
use super::*;

/// Runs a test with a heap that scans its frames.
fn with_heap(options: HeapOptions, test: fn(&mut Heap)) {
    let mut heap = Heap::new(options).unwrap();
    let base = 0u64;
    // SAFETY: the test is called from this frame, through a pointer so that it cannot be inlined.
    unsafe { heap.set_stack(0..&raw const base as usize) };
    black_box(test)(&mut heap);
}

const STRESS: HeapOptions = HeapOptions { limit: None, stress: true };

fn limited(mebibytes: usize) -> HeapOptions {
    HeapOptions { limit: Some(mebibytes << 20), stress: false }
}

fn load(object: u64, word: usize) -> u64 {
    // SAFETY: tests stay within their objects.
    unsafe { *(object as *const u64).add(word) }
}

fn store(heap: &Heap, object: u64, word: usize, value: u64) {
    // SAFETY: as for `load`.
    unsafe {
        *(object as *mut u64).add(word) = value;
        heap.remember(object + 8 * word as u64);
    }
}

fn pair(heap: &mut Heap, first: u64, second: u64) -> Outcome<u64> {
    let object = heap.allocate(16, true)?;
    // SAFETY: the object is new, and of this size.
    unsafe { *(object as *mut [u64; 2]) = [first, second] };
    Ok(object)
}

#[test]
fn every_size_has_the_smallest_class_that_holds_it() {
    let sizes: Vec<_> = (0..SizeClass::COUNT).map(|index| SizeClass::from_index(index).size()).collect();
    for size in 0..=BLOCK_SIZE {
        let class = SizeClass::of(size, size % 2 == 1);
        assert_eq!(class.map(SizeClass::size), sizes.iter().copied().find(|&cell| cell >= size), "{size}");
        assert!(class.is_none_or(|class| class.scanned() == (size % 2 == 1)));
    }
}

#[test]
fn every_offset_resolves_to_its_cell() {
    for class in (0..SizeClass::COUNT).step_by(2).map(SizeClass::from_index) {
        let mut block = Block::UNUSED;
        block.assign(Usage::Cells(class), false);
        assert!((0..BLOCK_SIZE).all(|offset| block.cell_at(offset) == offset / class.size()), "{}", class.size());
    }
}

#[test]
fn marking_loses_nothing_when_its_stack_cannot_grow() {
    with_heap(HeapOptions::default(), |heap| {
        heap.mark_stack.most_capacity = 0;
        // Each row has more branches than the stack has room for, and each branch is all that keeps its leaf alive.
        let (rows, width) = (300, 400);
        let table = heap.allocate_zeroed(8 * rows, true).unwrap();
        for position in 0..rows {
            let row = heap.allocate_zeroed(8 * width * (1 + position % 2 * 10), true).unwrap();
            store(heap, table, position, row);
            for column in 0..width {
                let leaf = pair(heap, (position * width + column) as u64, 0).unwrap();
                let branch = pair(heap, leaf, 0).unwrap();
                store(heap, row, column, branch);
            }
        }
        for collection in [Collection::Minor, Collection::Full] {
            heap.collect(collection);
            (0..500_000).for_each(|_| _ = pair(heap, u64::MAX, 0).unwrap());
            for number in 0..rows * width {
                assert_eq!(load(load(load(load(table, number / width), number % width), 0), 0), number as u64);
            }
        }
    });
}

#[test]
fn a_long_chain_survives_without_recursion() {
    with_heap(HeapOptions::default(), |heap| {
        let mut chain = (1..=1_000_000).fold(0, |chain, number| pair(heap, number, chain).unwrap());
        heap.collect(Collection::Full);
        assert!(heap.budget.old_bytes >= 16_000_000);
        for number in (1..=1_000_000).rev() {
            assert_eq!(load(chain, 0), number);
            chain = load(chain, 1);
        }
    });
}

#[test]
fn cycles_are_reclaimed() {
    with_heap(limited(2), |heap| {
        for _ in 0..500_000 {
            let first = pair(heap, 0, 0).unwrap();
            let second = pair(heap, first, 0).unwrap();
            store(heap, first, 0, second);
        }
    });
}

#[test]
fn stress_poisons_what_only_a_pointer_free_object_points_to() {
    with_heap(STRESS, |heap| {
        let holder = heap.allocate(8 * 64, false).unwrap();
        for word in 0..64 {
            let object = pair(heap, 1, 2).unwrap();
            store(heap, holder, word, object);
        }
        heap.collect(Collection::Full);
        // A stale word on the stack may keep a few.
        let poisoned = (0..64).filter(|&word| load(load(holder, word), 0) == u64::from_ne_bytes([POISON; 8]));
        assert!(poisoned.count() > 48);
    });
}

#[test]
fn pins_and_root_ranges_keep_objects_alive() {
    with_heap(STRESS, |heap| {
        let mut globals = vec![0; 50];
        let (start, mut pinned) = (globals.as_mut_ptr(), Vec::new());
        // SAFETY: the vector outlives every collection.
        unsafe { heap.set_roots(Box::new(move |visit| visit(start.cast_const()..start.add(50).cast_const()))) };
        for number in 0..50 {
            // SAFETY: the position is in the vector. An interior pointer is as good as any.
            unsafe { *start.add(number) = pair(heap, 0, number as u64).unwrap() + 8 };
            pinned.push(pair(heap, number as u64, 0).unwrap());
            heap.pin(pinned[number]);
        }
        heap.collect(Collection::Full);
        assert!((0..50).all(|at| load(globals[at], 0) == at as u64 && load(pinned[at], 0) == at as u64));
    });
}

/// Replaces objects of many sizes in an old table at random, and checks that each keeps its contents.
fn churn(heap: &mut Heap, iterations: u64) {
    const SLOTS: usize = 3000;
    let mut random = fastrand::Rng::with_seed(7);
    let table = heap.allocate_zeroed(8 * SLOTS, true).unwrap();
    let mut expected = vec![None; SLOTS];
    let check = |slot: usize, (stamp, words): (u64, usize)| {
        let object = load(load(table, slot), 1);
        assert!([0, words / 2, words - 1].iter().all(|&word| load(object, word) == stamp), "slot {slot}");
    };
    for stamp in 0..iterations {
        let (slot, magnitude) = (random.usize(..SLOTS), random.u32(1..14));
        expected[slot].into_iter().for_each(|old| check(slot, old));
        let holder = pair(heap, 0, 0).unwrap();
        store(heap, table, slot, holder);
        let words = random.usize(1..1 << magnitude);
        let object = heap.allocate(8 * words, random.bool()).unwrap();
        [0, words / 2, words - 1].into_iter().for_each(|word| store(heap, object, word, stamp));
        store(heap, holder, 1, object);
        expected[slot] = Some((stamp, words));
    }
    expected.iter().enumerate().for_each(|(slot, kept)| kept.iter().for_each(|&kept| check(slot, kept)));
}

#[test]
fn old_objects_keep_young_ones_alive() {
    with_heap(limited(48), |heap| {
        churn(heap, 60_000);
        assert!(heap.history.contains(&Collection::Minor) && heap.history.contains(&Collection::Full));
    });
    with_heap(STRESS, |heap| churn(heap, 1500));
}

#[test]
fn a_growing_buffer_keeps_its_contents_wherever_it_goes() {
    with_heap(limited(128), |heap| {
        let mut buffers = [(0, 0); 2];
        for words in (4..=22).map(|magnitude| 1usize << magnitude) {
            // Each is in the way of the other.
            for (buffer, used) in &mut buffers {
                // SAFETY: the buffer has no other owner.
                *buffer = unsafe { heap.resize(*buffer, *used * 8, words * 8, false) }.unwrap();
                (*used..words).step_by(8).for_each(|word| store(heap, *buffer, word, word as u64));
                assert!((0..words).step_by(8).all(|word| load(*buffer, word) == word as u64));
                *used = words;
            }
        }
    });
}

#[test]
fn reused_memory_is_zeroed_on_request() {
    with_heap(limited(32), |heap| {
        for words in [3, 500, 5000, 100_000, 1_000_000].repeat(8) {
            let object = heap.allocate_zeroed(8 * words, false).unwrap();
            for word in (0..words).step_by(97) {
                assert_eq!(load(object, word), 0);
                store(heap, object, word, 1);
            }
        }
    });
}

#[test]
fn the_limit_gives_an_error_and_leaves_the_heap_usable() {
    with_heap(limited(4), |heap| {
        let is_limit = |failure: Box<Failure>| matches!(*failure, Failure::Error { code: Code::HeapLimit, .. });
        assert!([5 << 20, usize::MAX].into_iter().all(|size| heap.allocate(size, false).is_err_and(is_limit)));
        let (mut kept, pins) = (0, heap.pins());
        while let Ok(object) = heap.allocate(64, false) {
            heap.pin(object);
            kept += 64;
        }
        assert!(kept > 3 << 20 && kept <= 4 << 20, "{kept}");
        heap.unpin(pins);
        assert!(heap.allocate(1 << 20, false).is_ok());
    });
}

#[test]
fn dead_survivors_are_cleared_before_they_cut_the_nursery_to_pieces() {
    with_heap(HeapOptions::default(), |heap| {
        // A few objects, scattered through each nursery, are in use at each collection and die soon after.
        let recent = heap.allocate_zeroed(64 * 8, true).unwrap();
        for count in 0..2_000_000 {
            let object = pair(heap, 0, 0).unwrap();
            if count % 499 == 0 {
                store(heap, recent, count / 499 % 64, object);
            }
        }
        let fulls = heap.history.iter().filter(|&&collection| collection == Collection::Full).count();
        assert!(fulls > 1 && fulls < heap.history.len() / 2, "{:?}", heap.history);
    });
}
