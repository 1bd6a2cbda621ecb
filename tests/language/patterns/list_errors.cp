let words = "a b".split.(" ");
let (a: int, b: str) = words; % error: 2303
let ($count) = words; % error: 2303 % says: by position
let (c) = {1, 2}; % error: 2303
let (d, e): [str, str] = words; % error: 2303
function f(value: [int, ?: int] | int[], maybe: int[]?) {
	let (g, h) = value; % error: 2303
	let (i) = maybe; % error: 2303
}
