//! Identities of comparisons, guards and selections.

use super::Simpler;
use super::floats::constant_float;
use crate::interval::Interval;
use crate::opt::edit::Cursor;
use crate::ssa::Condition::{self, Eq, Ge, Gt, Le, Lt, Ne};
use crate::ssa::{Class, Fault, Function, IntOp, Op, Value};

pub fn is_truth(function: &Function, value: Value) -> bool {
    let compares = function.definition(value).is_some_and(|data| matches!(data.op, Op::Compare(_) | Op::IsView { .. }));
    compares || Interval::BOOL.covers(function.values[value].range)
}

fn outcome(function: &Function, condition: Condition, a: Value, b: Value) -> Option<bool> {
    if function.class(a) == Class::Float {
        let (a, b) = (constant_float(function, a)?, constant_float(function, b)?);
        return Some(a.partial_cmp(&b).map_or(condition == Ne, |order| condition.holds_for_words(order as i64, 0)));
    }
    if a == b {
        return Some(condition.holds_for_words(0, 0));
    }
    if let (Some(a), Some(b)) = (function.constant_word(a), function.constant_word(b)) {
        return Some(condition.holds_for_words(a, b));
    }
    function.evident_range(a).decide(condition, function.evident_range(b))
}

/// A test of a converted word against zero, or against itself, as a test of the word.
fn on_words(at: &mut Cursor, a: Value, b: Value) -> Option<[Value; 2]> {
    let word = at.function.definition(a).filter(|data| data.op == Op::IntToFloat)?.arguments[0];
    if a == b {
        return Some([word, word]);
    }
    (constant_float(at.function, b)? == 0.0).then(|| [word, at.constant(0)])
}

pub fn guard(at: &mut Cursor, condition: Condition, fault: Fault, a: Value, b: Value) -> Option<Simpler> {
    if outcome(at.function, condition, a, b) == Some(true) {
        return Some(Simpler::Nothing);
    }
    Simpler::op(Op::Guard(condition, fault), &on_words(at, a, b)?)
}

pub fn comparison(at: &mut Cursor, condition: Condition, a: Value, b: Value) -> Option<Simpler> {
    if let Some(holds) = outcome(at.function, condition, a, b) {
        return Simpler::word(holds.into());
    }
    if at.function.class(a) == Class::Float {
        return Simpler::op(Op::Compare(condition), &on_words(at, a, b)?);
    }
    if at.function.constant_word(a).is_some() {
        return Simpler::op(Op::Compare(condition.swapped()), &[b, a]);
    }
    // Flipping every bit reverses the order of words.
    if let Some((flipped, -1)) = at.function.with_constant(IntOp::Xor, a) {
        return Simpler::op(Op::Compare(condition.swapped()), &[flipped, at.int_with(IntOp::Xor, b, -1)]);
    }
    let constant = at.function.constant_word(b)?;
    if let Some((truth, yes, no)) = two_valued(at.function, a) {
        return match (condition.holds_for_words(yes, constant), condition.holds_for_words(no, constant)) {
            (true, false) => Some(Simpler::Value(truth)),
            (false, true) => Simpler::op(Op::Int(IntOp::Xor), &[truth, at.constant(1)]),
            (both, _) => Simpler::word(both.into()),
        };
    }
    if let (Eq | Ne | Lt | Le | Gt | Ge, 0, Some(compared)) = (condition, constant, three_way(at.function, a)) {
        return Simpler::op(Op::Compare(condition), &compared);
    }
    if !matches!(condition, Eq | Ne) || constant != 0 {
        return None;
    }
    // Whether a remainder is zero does not depend on its sign.
    let (dividend, divisor) = at.function.with_constant(IntOp::Rem, a).filter(|&(_, divisor)| divisor > 0)?;
    (divisor & (divisor - 1) == 0).then_some(())?;
    Simpler::op(Op::Compare(condition), &[at.int_with(IntOp::And, dividend, divisor - 1), b])
}

/// The words `a` and `b` of `(a > b) - (a < b)`, which compares with zero as they do with each other.
fn three_way(function: &Function, value: Value) -> Option<[Value; 2]> {
    let truths = &function.definition(value).filter(|data| data.op == Op::Int(IntOp::Sub))?.arguments;
    let (Gt, a, b) = function.word_comparison(truths[0])? else { return None };
    (function.word_comparison(truths[1])? == (Lt, a, b)).then_some([a, b])
}

/// The truth value that picks a word from two constants, and those constants.
fn two_valued(function: &Function, value: Value) -> Option<(Value, i64, i64)> {
    if is_truth(function, value) {
        return Some((value, 1, 0));
    }
    let arguments = &function.definition(value).filter(|data| data.op == Op::Select)?.arguments;
    Some((arguments[0], function.constant_word(arguments[1])?, function.constant_word(arguments[2])?))
}

pub fn select(at: &mut Cursor, truth: Value, yes: Value, no: Value) -> Option<Simpler> {
    let function = &*at.function;
    if let Some(word) = function.constant_word(truth) {
        return Some(Simpler::Value(if word == 0 { no } else { yes }));
    }
    if yes == no {
        return Some(Simpler::Value(yes));
    }
    match (function.constant_word(yes), function.constant_word(no)) {
        (Some(1), Some(0)) => return Some(Simpler::Value(truth)),
        (Some(0), Some(1)) => return Simpler::op(Op::Int(IntOp::Xor), &[truth, at.constant(1)]),
        _ => {}
    }
    if function.with_constant(IntOp::Add, yes) == Some((no, 1)) {
        return Simpler::op(Op::Int(IntOp::Add), &[no, truth]);
    }
    let (condition, a, b) = function.word_comparison(truth)?;
    let in_order = (a, b) == (yes, no);
    (in_order || (b, a) == (yes, no)).then_some(())?;
    match if in_order { condition } else { condition.swapped() } {
        Lt | Le => Simpler::op(Op::Int(IntOp::Min), &[a, b]),
        Gt | Ge => Simpler::op(Op::Int(IntOp::Max), &[a, b]),
        _ => None,
    }
}
