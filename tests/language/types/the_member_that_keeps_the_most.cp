let a: [int][] | [int, int][] = [[1, 2]];
let b: [:[int]] | [:[int, int]] = [p= [1, 2]];
let c: [p: [float]] | [p: [float, float]] = [p= [1, 2]];
let d: [p: [int]] | [p: int[]] = [p= [1, 2]];
let e: {int -> [int]} | {int -> [int, int]} = {0 -> [1, 2]};
print.([a, b, c, d, e]); % prints: [[[1, 2]], [p= [1, 2]], [p= [1.0, 2.0]], [p= [1, 2]], {0 -> [1, 2]}]

let pair = [1, 2];
let pairs = [pair];
let f: [int] | int[] = pair;
let g: [int][] | [int, int][] = pairs;
let h: [int][] | [int, int][] = [pair];
let i: [int, int] | int[] = pair;
print.([f, g, h, i is <[int, int]>]); % prints: [[1, 2], [[1, 2]], [[1, 2]], true]

let either: [int, int] | [int] = pair;
let j: [int] | int[] = either;
print.(j); % prints: [1, 2]
