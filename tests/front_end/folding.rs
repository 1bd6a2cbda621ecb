//! The checker folds operations on constants to find their types. Whatever it folds must be what the tiers compute, to
//! the bit, or a value would lie outside its type.

use std::fmt::Write;

use fastrand::Rng;

use crate::support::in_every_tier;

/// In these, `A` and `B` are the operands.
const ON_NUMBERS: &[&str] = &[
    "A + B",
    "A - B",
    "A * B",
    "A / B",
    "A ^ B",
    "A ^ 2",
    "A ^ 2.0",
    "A ^ 3",
    "A ^ 0.5",
    "-A",
    "int A",
    "float A",
    "?A",
    "A < B",
    "A <= B",
    "A > B",
    "A >= B",
    "A !< B",
    "A !> B",
    "A == B",
    "A != B",
    "A === B",
    "A !== B",
    "mod.(A, B)",
    "rem.(A, B)",
    "min.(A, B)",
    "max.(A, B)",
    "abs.(A)",
];
const ON_INTS: &[&str] =
    &["bit_and.(A, B)", "bit_or.(A, B)", "bit_xor.(A, B)", "bit_not.(A)", "shl.(A, B)", "shr.(A, B)", "ushr.(A, B)"];

/// A literal, and the name of its kind.
fn number(random: &mut Rng, is_int: bool) -> (String, &'static str) {
    const INTS: [i64; 8] = [0, -1, 2, 63, 64, (1 << 53) + 1, i64::MIN, i64::MAX];
    const FLOATS: [f64; 7] = [0.0, -0.0, 2.0, -1.5, 9007199254740992.0, 1e300, 5e-324];
    match (is_int, random.bool()) {
        (true, true) => (random.choice(INTS).unwrap().to_string(), "int"),
        (true, false) => (random.i64(-70..70).to_string(), "int"),
        (false, true) => (format!("{:?}", random.choice(FLOATS).unwrap()), "float"),
        (false, false) => (format!("{:?}", f64::from(random.i32(-9000..9000)) / 1000.0), "float"),
    }
}

/// Prints each operation on literals, and on the same numbers read from text, where nothing can fold them.
fn program(cases: impl Iterator<Item = (&'static str, [(String, &'static str); 2])>) -> String {
    let mut source = String::new();
    for (operation, operands) in cases {
        let fill = |[a, b]: [String; 2]| operation.replace('A', &a).replace('B', &b);
        let folded = fill(operands.clone().map(|(literal, _)| format!("({literal})")));
        let run = fill(operands.map(|(literal, kind)| format!("(parse_{kind}.('{literal}') as <{kind}>)")));
        let show = "if r.ok then r.value else r.code";
        _ = writeln!(
            source,
            "{{ let r = attempt.(\\() => {folded}); print.(\"\"\"{folded} gives {{{{ {show} }}}}\"\"\"); }}"
        );
        _ = writeln!(
            source,
            "{{ let r = attempt.(\\() => {run}); print.(\"\"\"{folded} gives {{{{ {show} }}}}\"\"\"); }}"
        );
    }
    source
}

fn assert_pairs_agree(source: &str) {
    let outputs = in_every_tier(source, &["--check-values"]).map(|outcome| outcome.success());
    let lines: Vec<&str> = outputs[0].lines().collect();
    assert_eq!(lines.len(), source.lines().count());
    for [folded, run] in lines.as_chunks().0 {
        assert_eq!(folded, run);
    }
    assert!(outputs.iter().all(|output| *output == outputs[0]), "the tiers differ");
}

#[test]
fn folded_and_run_results_agree() {
    let mut random = Rng::with_seed(11);
    let operations = ON_NUMBERS.iter().map(|&text| (text, false)).chain(ON_INTS.iter().map(|&text| (text, true)));
    let cases = operations.flat_map(|operation| [operation; 3]).map(|(text, needs_ints)| {
        let kinds = [needs_ints || random.bool(), needs_ints || random.bool()];
        (text, kinds.map(|is_int| number(&mut random, is_int)))
    });
    assert_pairs_agree(&program(cases));
}

#[test]
fn a_square_is_the_same_however_its_exponent_is_known() {
    // For about one float in a thousand, the C library's `pow` rounds a square differently from a product.
    let bases = (1..200_000).map(|n| f64::from(n) / 1000.0).filter(|x| x.powf(std::hint::black_box(2.0)) != x * x);
    let cases = bases.take(8).chain([1.1]).flat_map(|base| {
        ["A ^ B", "A ^ 2.0", "A ^ 2"].map(|text| (text, [(format!("{base:?}"), "float"), ("2.0".to_owned(), "float")]))
    });
    assert_pairs_agree(&program(cases));
}
