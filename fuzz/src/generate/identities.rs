//! Operations with one constant operand, which an optimiser rewrites, tried on every awkward value of the other.

use super::Generator;
use super::scalars::FLOATS;

impl Generator {
    pub fn float_identities(&mut self) -> String {
        let results = self.several(4..=8, |g| {
            let constant = g.pick(&["0.0", "(-0.0)", "1.0", "(-1.0)", "2.0", "0.5", "0", "1", "x"]);
            let (left, right) = if g.chance(50) { ("x", constant) } else { (constant, "x") };
            match g.below(8) {
                0 => format!("{}.({left}, {right})", g.pick(&["min", "max"])),
                1 => format!("{left} {} {right}", g.ordering()),
                2 => format!("x / {}", g.pick(&["1.0", "-1.0", "2.0", "3.0", "0.25", "5.0e-324"])),
                _ => format!("{left} {} {right}", g.pick(&["+", "-", "*"])),
            }
        });
        each_value("float", &FLOATS.replace(' ', ", "), &results)
    }

    pub fn division_identities(&mut self) -> String {
        let (low, high) = (self.pick(&[0, 0, -1, i64::MIN]), self.edge().max(1));
        let divisors = self.several(2..=3, |g| if g.chance(50) { g.edge() } else { g.random.i64(1..) >> g.below(63) });
        let (mut dividends, mut results) = (vec![low, high], Vec::new());
        for divisor in divisors.into_iter().filter(|&divisor| divisor != 0) {
            let last_multiple = high - high.wrapping_rem(divisor);
            dividends.extend([last_multiple, last_multiple - 1, divisor].map(|word| word.clamp(low, high)));
            results.push(format!("x / {divisor}, mod.(x, {divisor}), rem.(x, {divisor})"));
        }
        let dividends: Vec<_> = dividends.iter().map(i64::to_string).collect();
        each_value(&format!("({low} ... {high})"), &dividends.join(", "), &results)
    }
}

/// Parsing the values keeps them unknown to the optimiser.
fn each_value(ty: &str, values: &str, results: &[String]) -> String {
    format!("for x of parse_json.<{ty}[]>(\"[{values}]\") do {{\nprint.([x, {}]);\n}};\n", results.join(", "))
}
