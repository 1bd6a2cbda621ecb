//! Runs what the assembler makes for this processor, with the constants, offsets and distances that have no short form.

use counterpoint_runtime::platform::CodePages;
use counterpoint_runtime::vm::Stub;

use super::Register::{Result, Temp1};
use super::*;

/// The second argument of a stub, on both processors. No operation changes it.
const FRAME: Register = Register::Argument(1);
const WORDS: [i64; 14] =
    [0, 1, -1, 7, -7, 127, 128, 4095, 4096, -4096, 0xffff_0000, -0x1_0000_0001, i64::MIN, i64::MAX];
const FLOATS: [f64; 8] = [0.0, -0.0, 1.5, -2.5, 1e19, -1e19, f64::INFINITY, f64::NAN];

/// Runs code that stays within the frame, and gives its `Result`. That also replaces the frame's first word.
fn run(frame: &mut [i64], body: impl FnOnce(&mut Assembler)) -> i64 {
    let mut code = Assembler::new(1);
    code.finish_stub(at(FRAME, 0));
    code.bind(Label(0));
    body(&mut code);
    code.return_from_baseline();
    let mut pages = CodePages::reserve(4 << 20).unwrap();
    let (stub, entry) = (pages.addresses().start, code.offset_of(Label(0)) as usize);
    pages.write(&[(stub, code.finish())]).unwrap();
    // SAFETY: the code starts with a stub, and changes no register that C keeps.
    unsafe { std::mem::transmute::<usize, Stub>(stub)(stub + entry, frame.as_mut_ptr().cast(), std::ptr::null_mut()) };
    frame[0]
}

/// Each pair of words, with the second as a constant and as the frame's second word.
fn pairs() -> impl Iterator<Item = ([i64; 2], Source)> {
    let pairs = WORDS.into_iter().flat_map(|a| WORDS.map(|b| [a, b]));
    pairs.flat_map(|pair| [(pair, Source::Constant(pair[1])), (pair, at(FRAME, 8).into())])
}

#[test]
fn operations_on_words_agree_with_the_interpreter() {
    use IntOp::*;
    let always =
        [Add, Sub, Mul, And, Or, Xor, Min, Max, Shl, Shr, UnsignedShr, RotateLeft, RotateLeft32, Div, Rem, Mod];
    for op in always.into_iter().chain([RotateLeft16, RotateLeft8, CountOnes, LeadingZeros, TrailingZeros]) {
        for ([a, b], mut right) in pairs().filter(|([_, b], _)| *b > 0 || !op.divides()) {
            let mut is_supported = false;
            let result = run(&mut [a, b], |code| {
                code.load(Result, Source::Constant(a));
                if op.divides() {
                    code.load(Temp1, std::mem::replace(&mut right, Temp1.into()));
                }
                is_supported = code.int(op, right).is_ok();
            });
            if is_supported || always.contains(&op) {
                assert_eq!(Some(result), op.evaluate(a, b), "{op:?} of {a} and {b}");
            }
        }
    }
}

#[test]
fn comparisons_of_words_agree_with_the_interpreter() {
    for condition in Condition::ALL {
        for ([a, b], right) in pairs() {
            let result = run(&mut [a, b], |code| {
                let holds = code.compare(condition, at(FRAME, 0).into(), right);
                code.load_truth(Result, holds);
            });
            assert_eq!(result, i64::from(condition.holds_for_words(a, b)), "{condition:?} of {a} and {b}");
        }
    }
}

#[test]
fn a_nan_is_unordered_and_a_conversion_saturates_or_fails() {
    use Condition::*;
    for (a, b) in FLOATS.into_iter().flat_map(|a| FLOATS.map(|b| (a, b))) {
        let [left, right] = [a, b].map(|float| float.to_bits().cast_signed());
        for (condition, expected) in [(Eq, a == b), (Ne, a != b), (Lt, a < b), (Le, a <= b), (Gt, a > b), (Ge, a >= b)]
        {
            let result = run(&mut [left], |code| {
                let holds = code.compare_floats(condition, at(FRAME, 0), Source::Constant(right));
                code.load_truth(Result, holds.negated());
            });
            assert_eq!(result == 0, expected, "{condition:?} of {a} and {b}");
        }
        let truncated = run(&mut [left], |code| {
            if let Some(failed) = code.float_to_int(at(FRAME, 0)) {
                code.load_if(failed, Result, Source::Constant(a as i64));
            }
        });
        assert_eq!(truncated, a as i64);
    }
}

#[test]
fn a_slot_of_any_size_is_reached_at_any_offset() {
    use Storage::*;
    const MIDDLE: usize = 1 << 17;
    let word = -0x0102_0304_0506_0708_i64;
    let low = [(word as u8).into(), (word as i8).into(), (word as u16).into(), (word as i16).into()];
    let extended = low.into_iter().chain([(word as u32).into(), (word as i32).into(), word]);
    for (storage, expected) in [U8, I8, U16, I16, U32, I32, I64].into_iter().zip(extended) {
        for offset in [0, 3, 255, 257, 4095, 4096, 32_760, 32_768, 70_001, -8, -256, -257, -70_001] {
            let mut frame = vec![0; MIDDLE / 4];
            let result = run(&mut frame, |code| {
                let address = Address { base: Temp1, offset };
                code.load_address(Temp1, at(FRAME, MIDDLE as u32));
                code.write(storage, address, Source::Constant(word));
                code.read(storage, Result, address);
            });
            assert_eq!(result, expected, "{storage:?} at {offset}");
            let bytes = frame.iter().flat_map(|word| word.to_le_bytes()).enumerate().skip(8);
            let start = MIDDLE.strict_add_signed(offset as isize);
            let written = bytes.filter(|&(_, byte)| byte != 0).map(|(position, _)| position);
            assert!(written.eq(start..start + storage.size() as usize), "{storage:?} at {offset}");
        }
    }
}

#[test]
fn a_conditional_jump_leads_any_distance_in_either_direction() {
    // On aarch64 these lie on both sides of what one instruction can reach.
    for additions in (262_130..262_146).chain([1]) {
        let result = run(&mut [0, 0], |code| {
            let (again, past) = (code.new_label(), code.new_label());
            code.load(Result, Source::Constant(0));
            code.bind(again);
            code.increment(at(FRAME, 8));
            let is_second = code.compare(Condition::Eq, at(FRAME, 8).into(), Source::Constant(2));
            code.jump_if(is_second, past);
            (0..additions).for_each(|_| assert!(code.int(IntOp::Add, Source::Constant(1)).is_ok()));
            code.bind(past);
            let goes_on = code.compare(Condition::Lt, at(FRAME, 8).into(), Source::Constant(3));
            code.jump_if(goes_on, again);
        });
        assert_eq!(result, 2 * additions);
    }
}
