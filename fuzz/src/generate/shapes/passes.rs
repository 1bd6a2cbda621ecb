//! Passes over rows of samples, as in image filters and dynamic programming. These are the idioms that the loop passes
//! look for, each with near misses that they must leave alone.

use super::{Macros, Shape};
use crate::generate::Generator;

/// Loops over `source` and `target`, which hold `@Sample`s from 0 to `@top`, and over the floats in `levels`.
const LOOPS: [&str; 16] = [
    "for i from 0 to source.count do { target.[i] = min.(source.[i] + «target.[i]¦amount¦40», @top«¦¦ - 1»); };",
    "for i from 0 to source.count do { target.[i] = max.(source.[i] - «target.[i]¦amount¦40», «0¦0¦1»); };",
    "for i from 0 to source.count do { target.[i] = «(source.[i] + target.[i]) / «2¦3¦7»¦source.[i] / «3¦10¦255»¦mod.(source.[i], «3¦10»)»; };",
    "for i from 0 to levels.count do { levels.[i] = ««abs¦floor¦ceil».(levels.[i] * -1.25)¦-levels.[i]¦sqrt.(abs.(levels.[i]))» + 0.5; };",
    "let var at = «0¦0¦1¦source.count - 1»;
    for i from 0 to source.count / «2¦3¦4» «¦¦by 2» do {
        total += source.[at] * i;
        at += «1¦2¦3¦-2»;
    };",
    "for i from 0 to «3¦6¦source.count / 8» do { total += source.[«i * step¦step * i + 1¦i * step - i»]; };",
    "for i from 1 to costs.count do {
        costs.[i] = «min.(min.(costs.[i - 1] + 1, source.[i]), target.[i] + step)¦max.(source.[i], max.(costs.[i - 1] - 9, target.[i]))»;
    };",
    "for i from 0 to source.count do { target.[i] = «max.(source.[i], target.[i])¦bit_and.(shl.(source.[i], «1¦3»), 255)¦shr.(source.[i], 2)»; };",
    "for sample of source do { total «+= (sample - step) ^ «2¦3¦5»¦= max.(total, sample)¦= min.(total, sample - amount)»; };",
    "let scale = «amount / max.(step, 1)¦sqrt.(float amount)¦amount / 3.0»;
    for i from 0 to levels.count do { levels.[i] = «levels.[i] * 0.5 + scale¦«mod¦rem».(levels.[i] + scale, 7.5)»; };",
    "for sample of source do { if sample «>¦==¦<» amount then { total += «1¦sample»; }; };",
    "for sample of source do {
        let signed = sample - 100 * step;
        if rem.(signed, «2¦4¦6») «==¦!=» 0 then { total += signed / «2¦4»; } else { total -= 1; };
    };",
    "for i from 0 to source.count do {
        let sign = if source.[i] > amount then «1¦5» else «0¦-1»;
        if sign «==¦<¦>» «0¦1¦7» then { total += i; };
    };",
    "let copied: mut int[] = [«¦step¦1, 2, 3»];
    for i from 0 to source.count«¦¦ / 8» do { copied.append.(«source.[i] + step¦bit_xor.(i * i, amount)¦copied.count»); };
    total += copied.sum.() + copied.count;",
    "let var above: mut int[] = [step];
    for sample of source do {
        let row: mut int[] = «[sample]¦[]¦if sample > amount then above.slice.(0, 1) else [0, 1]»;
        for j from 0 to mod.(sample, «3¦7¦18») do { row.append.(above.count + j); };
        total += row.count + above.count;
        above = «row¦if row.count > 2 then row else above»;
    };",
    "for sample of source do {
        let whole = sample * 7919 - 100_000 * step;
        total += whole / «10¦1000¦(amount + 1)» + «mod¦rem».(whole, «10¦1000¦amount + 1»);
    };",
];

const PASSES: &str = r"
    let bright = List.filled.<@Sample>(@length, 0);
    let dark = List.filled.<@Sample>(@length«¦¦ + 1», @top);
    let levels = List.filled.<float>(@length, -2.5);
    let costs = List.filled.<int>(@length, 1000);
    @define(expose)(n: int): void {
        for i from 0 to bright.count do {
            bright.[i] = mod.((n + i) * «37¦7919», @top + 1);
            levels.[i] = mod.(n + i, 19) * 0.75 - 6;
        };
    };
    @define(sweep)(source: @Sample[], target: mut @Sample[], amount: @Sample, step: int): int {
        let var total = 0;
        @loops
        return total;
    };";

impl Generator {
    pub(super) fn passes_over_rows(&mut self) -> Shape {
        let top = self.pick(&[255, 255, 65_535, 256, 1000]);
        let loops = self.several(1..=3, |g| format!("{{\n{}\n}}\n", g.pick(&LOOPS))).concat();
        let macros = Macros::default()
            .with("Sample", format!("(0 ... {top})"))
            .with("top", top)
            .with("length", self.pick(&[7, 16, 33, 50]))
            .with("loops", loops);
        let sweep = r"print.(attempt.(\() => sweep.(bright, «dark¦dark¦bright», mod.(n * 57, @top), «mod.(n, 9) - 1¦2¦if @phase then n * 4294967296 else 1»)));";
        Shape::new(macros, PASSES, &[sweep, "expose.(n);"], "bright, dark, levels, costs")
    }
}
