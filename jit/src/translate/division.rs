//! Quotients and remainders. The divisor is never zero, since a guard comes first.

use counterpoint_ir::interval::Interval;
use counterpoint_ir::ssa::{Block, IntOp, Op, Storage, Value};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{self, InstBuilder};

use super::Translator;

/// A smaller divisor is more likely to wrap an index round, which may well be negative.
const LEAST_MODULUS: i64 = 1 << 15;

/// Divides by multiplying and shifting. The smaller the dividends are known to be, the less work that takes.
#[derive(Clone, Copy, Debug)]
struct Reciprocal {
    factor: u64,
    /// From 64 on, the high word of the product is needed.
    shift: u32,
}

impl Reciprocal {
    /// For a divisor of two or more, and dividends from zero to `largest`.
    fn new(divisor: i64, largest: i64) -> Self {
        let (divisor, largest) = (divisor as u128, largest as u128);
        let factor = |shift: u32| (1u128 << shift).div_ceil(divisor);
        // Rounding the factor up must add less than one to a dividend.
        let is_exact = |&shift: &u32| (factor(shift) * divisor - (1 << shift)) * largest < 1 << shift;
        let mut shift = (0..126).find(is_exact).unwrap_or(126);
        if factor(shift) * largest > u64::MAX.into() {
            shift = shift.max(64);
        }
        Self { factor: factor(shift) as u64, shift }
    }
}

/// A divisor of the form `2^n - 1` leaves the same remainder from a word as from the sum of its low `n` bits and the rest.
/// This gives the largest word of all ones for which that sum is below twice the divisor.
fn folding_limit(divisor: i64) -> Option<i64> {
    let bits = divisor.count_ones();
    (bits == divisor.trailing_ones() && bits <= 32).then(|| i64::MAX >> (i64::BITS - 2 * bits))
}

impl Translator<'_, '_> {
    pub(super) fn note_quotients(&mut self, block: Block) {
        self.quotients.clear();
        for inst in self.function.blocks[block].insts.iter().map(|&inst| &self.function.insts[inst]) {
            if let (&Op::Int(op), &[left, right]) = (&inst.op, &inst.arguments[..])
                && op.is_quotient()
            {
                self.quotients.insert([left, right], (op, None));
            }
        }
    }

    /// A remainder comes from its quotient, if the block needs that too.
    pub(super) fn division(&mut self, op: IntOp, left: Value, right: Value) -> ir::Value {
        let is_pair = |quotient: IntOp| match quotient {
            IntOp::Div => matches!(op, IntOp::Div | IntOp::Rem) || op == IntOp::Mod && self.range(right).low >= 0,
            IntOp::UnsignedDiv => matches!(op, IntOp::UnsignedDiv | IntOp::UnsignedRem),
            _ => matches!(op, IntOp::NarrowDiv | IntOp::NarrowRem),
        };
        let Some(&(divide, known)) = self.quotients.get(&[left, right]).filter(|shared| is_pair(shared.0)) else {
            return self.lone_division(op, left, right);
        };
        let quotient = known.unwrap_or_else(|| self.lone_division(divide, left, right));
        self.quotients.insert([left, right], (divide, Some(quotient)));
        if op.is_quotient() {
            return quotient;
        }
        let (dividend, divisor) = (self.value(left), self.value(right));
        let whole = match self.function.constant_word(right) {
            Some(divisor) => self.multiply(quotient, divisor),
            None => self.builder.ins().imul(quotient, divisor),
        };
        let remainder = self.builder.ins().isub(dividend, whole);
        if op == IntOp::Mod { self.add_if_negative(remainder, remainder, divisor) } else { remainder }
    }

    fn lone_division(&mut self, op: IntOp, left: Value, right: Value) -> ir::Value {
        let (a, b, dividend, divisor) = (self.value(left), self.value(right), self.range(left), self.range(right));
        let is_narrow = matches!(op, IntOp::NarrowDiv | IntOp::NarrowRem);
        let dividend = dividend.meet(Storage::U32.range()).filter(|_| is_narrow).unwrap_or(dividend);
        match divisor.as_single() {
            Some(divisor @ 2..) if dividend.low >= 0 && op.is_quotient() => {
                self.quotient(a, Reciprocal::new(divisor, dividend.high))
            }
            Some(divisor @ 2..) if dividend.low >= 0 => self.natural_remainder(a, dividend.high, divisor),
            Some(divisor @ 2..) if op == IntOp::Mod => match self.likely_largest(left, divisor) {
                Some(largest) => {
                    let is_unlikely = self.builder.ins().ushr_imm_u(a, i64::from(largest.count_ones()));
                    self.either(
                        is_unlikely,
                        |this| this.floored_remainder(a, dividend, divisor),
                        |this| this.natural_remainder(a, largest, divisor),
                    )
                }
                None => self.floored_remainder(a, dividend, divisor),
            },
            Some(divisor @ 2..) if matches!(op, IntOp::Div | IntOp::Rem) => {
                let quotient = self.truncated_quotient(a, divisor);
                if op.is_quotient() { quotient } else { self.rest(a, quotient, divisor) }
            }
            _ if is_narrow => self.narrow_division(op, a, b),
            Some(_) => self.wide_division(op, a, b, dividend, divisor),
            None => {
                // Most operands turn out to be small and positive, and the processor divides those faster.
                let both = self.builder.ins().bor(a, b);
                let is_wide = self.builder.ins().ushr_imm_u(both, 32);
                self.either(
                    is_wide,
                    |this| this.wide_division(op, a, b, dividend, divisor),
                    |this| this.narrow_division(op, a, b),
                )
            }
        }
    }

    /// A bound of the form `2^n - 1`, if the dividend looks like a step of a hash or a random generator, `x * factor + y`,
    /// where `x` is itself a remainder. Each step waits for the last, so a test that is predicted is better than work.
    fn likely_largest(&self, dividend: Value, divisor: i64) -> Option<i64> {
        let (a, b) = self.function.operands_of(IntOp::Add, dividend).unwrap_or((dividend, dividend));
        let (_, factor) = [a, b].into_iter().find_map(|term| self.function.with_constant(IntOp::Mul, term))?;
        (factor > 0 && divisor >= LEAST_MODULUS).then_some(())?;
        // What is added may be large too, and a wider bound costs nothing unless it is too wide for folding.
        let least = divisor.checked_mul(factor)?;
        Some(folding_limit(divisor).filter(|&limit| limit >= least).unwrap_or(i64::MAX))
    }

    /// For a dividend from zero to `largest`.
    fn natural_remainder(&mut self, dividend: ir::Value, largest: i64, divisor: i64) -> ir::Value {
        if folding_limit(divisor).is_some_and(|limit| largest <= limit) {
            let high = self.builder.ins().ushr_imm_u(dividend, i64::from(divisor.count_ones()));
            let low = self.builder.ins().band_imm_u(dividend, divisor);
            let sum = self.builder.ins().iadd(high, low);
            let reduced = self.builder.ins().iadd_imm_s(sum, -divisor);
            return self.builder.ins().umin(sum, reduced);
        }
        let quotient = self.quotient(dividend, Reciprocal::new(divisor, largest));
        self.rest(dividend, quotient, divisor)
    }

    /// Flipping the bits of a negative dividend, and then of its quotient, rounds down.
    fn floored_remainder(&mut self, dividend: ir::Value, range: Interval, divisor: i64) -> ir::Value {
        let sign = self.builder.ins().sshr_imm_u(dividend, 63);
        let natural = self.builder.ins().bxor(dividend, sign);
        let quotient = self.quotient(natural, Reciprocal::new(divisor, range.high.max(!range.low)));
        let quotient = self.builder.ins().bxor(quotient, sign);
        self.rest(dividend, quotient, divisor)
    }

    fn quotient(&mut self, dividend: ir::Value, Reciprocal { factor, shift }: Reciprocal) -> ir::Value {
        let product = if shift < 64 {
            self.multiply(dividend, factor.cast_signed())
        } else {
            let factor = self.word(factor);
            self.builder.ins().umulhi(dividend, factor)
        };
        self.builder.ins().ushr_imm_u(product, i64::from(shift % 64))
    }

    /// Rounds towards zero, for any dividend and a divisor of two or more, by the method of Granlund and Montgomery.
    fn truncated_quotient(&mut self, dividend: ir::Value, divisor: i64) -> ir::Value {
        let (sign, bits) = (self.builder.ins().sshr_imm_u(dividend, 63), (divisor - 1).ilog2() + 1);
        if divisor.count_ones() == 1 {
            let bias = self.builder.ins().ushr_imm_u(if bits == 1 { dividend } else { sign }, i64::from(64 - bits));
            let biased = self.builder.ins().iadd(dividend, bias);
            return self.builder.ins().sshr_imm_u(biased, i64::from(bits));
        }
        let factor = |shift: u32| (1u128 << (64 + shift)) / divisor as u128 + 1;
        let is_exact = |&shift: &u32| factor(shift) * divisor as u128 - (1 << (64 + shift)) <= 2 << shift;
        let shift = (0..bits).find(is_exact).unwrap_or(bits - 1);
        let word = self.word(factor(shift) as u64);
        let mut high = self.builder.ins().smulhi(dividend, word);
        // If the factor has its top bit set, the signed product lacks one dividend.
        if factor(shift) > i64::MAX as u128 {
            high = self.builder.ins().iadd(high, dividend);
        }
        let rounded_down = self.builder.ins().sshr_imm_u(high, i64::from(shift));
        self.builder.ins().isub(rounded_down, sign)
    }

    fn rest(&mut self, dividend: ir::Value, quotient: ir::Value, divisor: i64) -> ir::Value {
        let whole = self.multiply(quotient, divisor);
        self.builder.ins().isub(dividend, whole)
    }

    fn narrow_division(&mut self, op: IntOp, a: ir::Value, b: ir::Value) -> ir::Value {
        let [a, b] = [a, b].map(|word| self.builder.ins().ireduce(I32, word));
        let ins = self.builder.ins();
        let narrow = if op.is_quotient() { ins.udiv(a, b) } else { ins.urem(a, b) };
        self.builder.ins().uextend(I64, narrow)
    }

    fn wide_division(&mut self, op: IntOp, a: ir::Value, b: ir::Value, left: Interval, right: Interval) -> ir::Value {
        let ins = self.builder.ins();
        match op {
            // The processor traps on `MIN / -1`. Cranelift defines the remainder as zero.
            IntOp::Div if right.contains(-1) && left.contains(i64::MIN) => {
                let negates = ins.icmp_imm_s(IntCC::Equal, b, -1);
                self.either(negates, |this| this.builder.ins().ineg(a), |this| this.builder.ins().sdiv(a, b))
            }
            IntOp::Div => ins.sdiv(a, b),
            IntOp::Rem => ins.srem(a, b),
            IntOp::Mod => self.modulo(a, b, right),
            _ if op.is_quotient() => ins.udiv(a, b),
            _ => ins.urem(a, b),
        }
    }

    /// The remainder, plus the divisor if their signs differ.
    fn modulo(&mut self, a: ir::Value, b: ir::Value, divisor: Interval) -> ir::Value {
        let remainder = self.builder.ins().srem(a, b);
        let mut opposed = remainder;
        if divisor.low < 0 {
            let signs = self.builder.ins().bxor(remainder, b);
            opposed = self.builder.ins().select(remainder, signs, remainder);
        }
        self.add_if_negative(opposed, remainder, b)
    }

    fn add_if_negative(&mut self, tested: ir::Value, word: ir::Value, addend: ir::Value) -> ir::Value {
        let mask = self.builder.ins().sshr_imm_u(tested, 63);
        let correction = self.builder.ins().band(mask, addend);
        self.builder.ins().iadd(word, correction)
    }

    /// The word that `rare` gives if the truth value is not zero, or else the one that `usual` gives.
    fn either(
        &mut self,
        truth: ir::Value,
        rare: impl FnOnce(&mut Self) -> ir::Value,
        usual: impl FnOnce(&mut Self) -> ir::Value,
    ) -> ir::Value {
        let (yes, no, done) = (self.cold_block(), self.new_block(), self.new_block());
        self.builder.ins().brif(truth, yes, &[], no, &[]);
        let outside = (self.frequency, self.is_out_of_line);
        (self.frequency, self.is_out_of_line) = (self.frequencies[yes], true);
        self.arm(yes, rare, done);
        (self.frequency, self.is_out_of_line) = outside;
        self.arm(no, usual, done);
        let word = self.builder.append_block_param(done, I64);
        self.builder.switch_to_block(done);
        word
    }

    fn arm(&mut self, block: ir::Block, compute: impl FnOnce(&mut Self) -> ir::Value, done: ir::Block) {
        self.builder.switch_to_block(block);
        let word = compute(self);
        self.builder.ins().jump(done, &[word.into()]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reciprocal_is_exact_up_to_the_largest_dividend() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut word = move || match random.u8(..3) {
            0 => (i64::MAX >> random.u32(..63)).saturating_add(random.i64(-1..3)),
            _ => random.i64(0..) >> random.u32(..63),
        };
        for _ in 0..20_000 {
            let (divisor, largest) = (word().max(2), word());
            let Reciprocal { factor, shift } = Reciprocal::new(divisor, largest);
            let last_multiple = largest - largest % divisor;
            for dividend in [0, largest, last_multiple, (last_multiple - 1).max(0), word().min(largest)] {
                let product = dividend as u128 * u128::from(factor);
                let product = if shift < 64 { product as u64 } else { (product >> 64) as u64 };
                assert_eq!((product >> (shift % 64)) as i64, dividend / divisor, "{dividend} / {divisor}");
            }
        }
    }
}
