//! Intrinsics for strings. Whether they give the right answers is for the scripts in `tests/language/text`.

use super::{after, simplify};
use crate::opt::{strings, tidy};

/// The built-ins that each block calls once both stages have run, leaving out blocks that call none.
fn calls(text: &str) -> Vec<String> {
    let text = after(text, |function, context| {
        function.blocks.values_mut().for_each(|block| block.frequency = 1.0);
        strings::read(function, context);
        simplify(function, context);
        strings::write(function, context);
        tidy::run(function);
    });
    let is_call = |word: &&str| word.starts_with("text_") || ["concat", "new", "print"].contains(word);
    let blocks = text.split("\nb").map(|block| block.split_whitespace().filter(is_call).collect::<Vec<_>>().join(" "));
    blocks.filter(|calls| !calls.is_empty()).collect()
}

#[test]
fn a_part_that_is_only_compared_is_never_made() {
    let before = "function f -> word {
        b0(bytes, count, head, other):
            part = builtin text_part bytes, count, head, other
            same = builtin text_equal part, other
            return same
        }";
    assert_eq!(calls(before), ["text_ends_equal"]);
}

#[test]
fn a_part_is_made_only_on_the_path_that_keeps_it() {
    let before = "function f -> word {
        b0(bytes, count, head, other):
            part = builtin text_part bytes, count, head, other
            branch head, b1, b2
        b1 cold:
            return part
        b2:
            return other
        }";
    // Had it stayed in the first block, which is hot, it would have become a `new`.
    assert_eq!(calls(before), ["text_part"]);
}

#[test]
fn a_part_is_not_sunk_into_a_loop() {
    let before = "function f {
        b0(bytes, count, head, other):
            part = builtin text_part bytes, count, head, other
            jump b1
        b1 cold:
            builtin print 0, part
            branch head, b1, b2
        b2:
            return
        }";
    let mut calls = calls(before);
    calls.sort();
    assert_eq!(calls, ["new", "print", "text_part"]);
}
