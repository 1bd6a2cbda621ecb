use std::hint::black_box;

use counterpoint_frontend::types::{Collection, CollectionKind, IntSet, Type, TypeId};
use counterpoint_ir::layout::Schema;
use counterpoint_ir::table::secrets;

use crate::object::Table;
use crate::{HeapOptions, Host, Runtime};

/// Makes the slots of a key from a number, which is different for different numbers.
type MakeKey = fn(&mut Runtime, u64) -> Vec<u64>;

fn runtime(stress: bool, stack_base: &u64) -> Runtime<'static> {
    let mut runtime = Runtime::new(Schema::default(), Host::default(), HeapOptions { limit: None, stress }).unwrap();
    // SAFETY: each test calls the rest from the frame that has the base.
    unsafe { runtime.heap.set_stack(0..std::ptr::from_ref(stack_base) as usize) };
    runtime
}

fn new_map(runtime: &mut Runtime, key: TypeId) -> Table {
    let map = Collection { kind: CollectionKind::Map, key, value: TypeId::INT, mutable: true };
    let map = runtime.schema.types.intern(Type::Collection(map));
    runtime.new_table(map).unwrap()
}

fn word_at(address: u64) -> Option<u64> {
    // SAFETY: the address is that of a value, or zero.
    unsafe { (address as *const u64).as_ref().copied() }
}

/// Adds, removes, clears and iterates at random, beside a list of `(serial, key)` that does the same.
fn agrees_with_a_list(runtime: &mut Runtime, key_type: TypeId, make_key: MakeKey, key_count: u64) {
    let mut random = fastrand::Rng::with_seed(11);
    let mut table = new_map(runtime, key_type);
    let mut model: Vec<(u64, u64)> = Vec::new();
    let (mut cursor, mut visited) = (0, 0);
    for serial in 1..key_count.max(100) * 20 {
        let (number, pins) = (random.u64(..key_count), runtime.heap.pins());
        let key = make_key(runtime, number);
        key.iter().for_each(|&slot| _ = runtime.heap.pin(slot));
        let known = model.iter().position(|&(_, key)| key == number);
        let removing = random.u8(..20) < if serial / 2000 % 2 == 1 { 19 } else { 2 };
        let words = runtime.image_of(table, &key);
        let image = &words[..table.layout().image_words.into()];
        // SAFETY: the slots are those of a key, which is added only if it is not there.
        unsafe {
            assert_eq!(word_at(runtime.table_find(table, image).unwrap()), known.map(|at| model[at].0));
            if removing {
                runtime.table_remove(table, image).unwrap();
                known.map(|at| model.remove(at));
            } else if known.is_none() {
                let value = runtime.table_entry(table, &key).unwrap();
                assert_eq!((value as *mut u64).replace(serial), 0);
                model.push((serial, number));
            }
        }
        runtime.heap.unpin(pins);
        if random.u64(..key_count * 4) == 0 {
            table.clear();
            model.clear();
            if random.bool() {
                (table, cursor, visited) = (new_map(runtime, key_type), 0, 0);
            }
        }
        assert_eq!(table.count(), model.len());
        if random.bool() {
            cursor = table.next_cursor(cursor);
            let expected = model.iter().map(|&(serial, _)| serial).find(|&serial| serial > visited);
            assert_eq!((cursor != 0).then(|| word_at(table.value(table.position_of(cursor)))).flatten(), expected);
            visited = expected.unwrap_or(0);
        }
    }
}

#[test]
fn every_kind_of_key_agrees_with_a_list() {
    fn text(runtime: &mut Runtime, number: u64) -> u64 {
        runtime.new_text(&format!("{number:0width$}", width = number as usize % 40)).unwrap()
    }
    let base = 0;
    for stress in [false, true] {
        let mut runtime = runtime(stress, &base);
        let types = &mut runtime.schema.types;
        let (byte, nullable) =
            (types.intern(Type::Int(IntSet::range(-100, 100))), types.union([TypeId::STR, TypeId::NULL]));
        let kinds: [(TypeId, MakeKey); 9] = [
            (types.tuple([byte, byte]), |_, n| vec![(n % 30).wrapping_sub(15), (n / 30).wrapping_sub(10)]),
            (types.tuple([TypeId::INT; 3]), |_, n| vec![n << 63, n >> 1 << 62, n >> 3]),
            (nullable, |runtime, n| vec![if n == 0 { 0 } else { text(runtime, n) }]),
            (types.tuple([TypeId::STR; 2]), |runtime, n| {
                let first = text(runtime, n % 30);
                vec![text(runtime, n / 30), first]
            }),
            (TypeId::INT, |_, number| vec![number << 40]),
            (TypeId::STR, |runtime, number| vec![text(runtime, number)]),
            (types.tuple([TypeId::BOOL, TypeId::FLOAT]), |_, n| vec![n % 2, ((n / 2) as f64).to_bits()]),
            (types.tuple([TypeId::INT, TypeId::STR]), |runtime, n| vec![n % 7, text(runtime, n / 7)]),
            (TypeId::OBJECT, |runtime, n| vec![TypeId::STR.as_u32().into(), text(runtime, n)]),
        ];
        for (key_type, make_key) in kinds {
            // With few keys, tables keep going from tiny to indexed.
            for key_count in [6, 600] {
                black_box(agrees_with_a_list as fn(&mut Runtime, _, _, u64))(
                    &mut runtime,
                    key_type,
                    make_key,
                    key_count,
                );
            }
        }
    }
}

#[test]
fn a_queue_stays_small() {
    let mut runtime = Runtime::new(Schema::default(), Host::default(), HeapOptions::default()).unwrap();
    let table = new_map(&mut runtime, TypeId::INT);
    for key in 0..100_000u64 {
        // SAFETY: each key is new.
        unsafe {
            runtime.table_add(table, &[key]).unwrap();
            runtime.table_remove(table, &[key.wrapping_sub(100)]).unwrap();
        }
    }
    assert_eq!((table.count(), table.capacity()), (100, 256));
}

#[test]
fn a_tiny_table_has_no_index() {
    let mut runtime = Runtime::new(Schema::default(), Host::default(), HeapOptions::default()).unwrap();
    let table = new_map(&mut runtime, TypeId::INT);
    for key in 1..=5 {
        // SAFETY: each key is new.
        unsafe { runtime.table_add(table, &[key]) }.unwrap();
        assert_eq!(table.is_tiny(), key <= 4);
    }
}

#[test]
fn keys_that_one_multiplier_crowds_get_another() {
    let mut runtime = Runtime::new(Schema::default(), Host::default(), HeapOptions::default()).unwrap();
    let (table, first) = (new_map(&mut runtime, TypeId::INT), secrets().multiplier);
    // By Newton's method. Multiples of the inverse all land in the first slot.
    let inverse = (0..6).fold(1u64, |guess, _| guess.wrapping_mul(2u64.wrapping_sub(first.wrapping_mul(guess))));
    let keys = (0..20_000u64).map(|number| number.wrapping_mul(inverse));
    // SAFETY: each key is new.
    keys.clone().for_each(|key| _ = unsafe { runtime.table_add(table, &[key]) }.unwrap());
    // SAFETY: a number is its own image.
    assert!(keys.into_iter().all(|key| unsafe { runtime.table_find(table, &[key]) }.unwrap() != 0));
    assert_ne!(table.multiplier(), first);
    assert!(table.longest_cluster() < 2000);
}
