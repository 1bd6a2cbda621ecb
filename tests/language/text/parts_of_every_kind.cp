% A template gives what joining its parts does, whatever their kinds and lengths.
let letters = "abcdefghijklmnopqrstuvwxyzé".repeat.(12);
function joined(parts: anything[]): str => parts.join.("");

let numbers: int[] = [0, -1, 9, -999_999, -1_000_000, 9_999_999, 10_000_000, 2 ^ 63];
let reals: float[] = [0.0, -0.0, 0.1, 1.0e21, -2.5e-7, INF];
let var all = "";
let var count = 0;
for length of [0, 1, 8, 15, 16, 17, 23, 24, 25, 32, 33, 40, 41, 255, 256, 257] do {
	let text = letters.slice.(0, length);
	for i from 0 to numbers.count do {
		let (n, x, truth) = (numbers.[i], reals.[mod.(i, reals.count)], mod.(i, 3) == 0);
		assert.("""{{ n }}{{ text }}""" == joined.([n, text]));
		assert.("""{{ truth }}{{ text }}{{ x }}{{ text }}.""" == joined.([truth, text, x, text, "."]));
		assert.("""{{ text }}{{ text }}""" == text.repeat.(2));
		assert.("""{{ x }}""" == joined.([x]) && """{{ truth }}""" == joined.([truth]));
		all = """{{ all }}{{ text }}""";
		count += length;
		assert.(all.count == count && all.ends_with.(text));
	};
};
print.("""{{ -12 + args.count }} {{ args.count == 0 }} {{ 0.5 + args.count }}"""); % prints: -12 true 0.5
