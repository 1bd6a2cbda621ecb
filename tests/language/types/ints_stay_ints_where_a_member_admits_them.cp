let earlier: float[] = [];
let a: int[] | float[] = [1];
let b: [:float] | [:int] = [a= 1];
let c: [float, int[]] | [int, int[]] = [1, [2]];
let d: [float] | int[] = [1];
let e: mut float[] | mut int[] = [1];
let f: int[] | float[] = [1, 2.5];
print.([a, b, c, d, e, f]); % prints: [[1], [a= 1], [1, [2]], [1], [1], [1.0, 2.5]]

let one: (\() => float) | (\() => int) = \() => 1;
print.(one.()); % prints: 1
