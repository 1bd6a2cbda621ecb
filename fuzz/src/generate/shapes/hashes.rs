//! Hash functions: a few words mixed by random steps, each masked to about 32 bits, with a float kept alongside.

use super::sketch::substitute;
use super::{Macros, Shape};
use crate::generate::Generator;

/// The steps for the words `#0`, `#1` and `#2`, before masking. `#3` and `#4` are counts that mostly add up to 32.
const STEPS: [&str; 9] = [
    "bit_or.(shl.(#0, #3), «ushr¦shr».(#0, #4))",
    "bit_or.(bit_and.(shl.(#1, #3), @mask), ushr.(«#1¦#1¦#2», #4))",
    "#0 «+¦-» #1 + «#2¦byte¦1518500249¦4294967295»",
    "bit_xor.(#0, byte) * «16777619¦2654435761¦-7¦#1»",
    "bit_xor.(#0, «shl¦shr¦ushr».(#1, «#3¦byte»))",
    "bit_or.(bit_and.(#0, #1), bit_and.(bit_not.(#0), #2))",
    "«#0 / «3¦8»¦mod.(#0 + #1, 65521)¦-#1»",
    "mod.(#0 * «31¦33¦48271¦1103515245» «+ byte¦+ #1¦- #1¦», «65535¦1000003¦1000000007¦2147483647¦4294967295»)",
    "@arithmetic(#0, #1, byte)",
];

const HASH: &str = r"
    let var spread = 0.5;
    @define(scramble)(n: int): int {
        let var a: @Word = bit_and.(n * 2654435761, @mask);
        let var b: @Word = bit_and.(-1 - age, @mask);
        let var c: @Word = 1732584193;
        for i from 0 to «1¦4¦9¦20» do {
            let byte = mod.(n + i * 61, 256);
            @steps
            «¦spread = «spread - a * 1.0e-9¦b / (spread * spread + 1.0)¦c * 0.5 - spread * 0.25»;»
        };
        return «a + b * 3 - c¦bit_xor.(bit_xor.(a, b), c)»;
    };";

impl Generator {
    pub(super) fn hash_function(&mut self) -> Shape {
        let mask: i64 = self.pick(&[0xffff_ffff, 0xffff_ffff, 0xffff_ffff, 0x7fff_ffff, 0x1_ffff_ffff]);
        let steps = self.several(2..=6, |g| {
            let mut words = ["a", "b", "c"];
            g.random.shuffle(&mut words);
            let left = g.random.i64(0..=32);
            let counts = [left, 32 - left + g.pick(&[0, 0, 0, 1])].map(|count| count.to_string());
            let arguments = words.into_iter().chain(counts.iter().map(String::as_str));
            format!("{} = bit_and.({}, @mask);\n", words[0], substitute(g.pick(&STEPS), arguments))
        });
        let word = if self.chance(50) { "int".into() } else { format!("0 ... {mask}") };
        let macros = Macros::default().with("mask", mask).with("Word", word).with("steps", steps.concat());
        Shape::new(macros, HASH, &["@mix(scramble.(n))"], "spread")
    }
}
