% A short list shares one object with its items. Using either end, growing and sorting must leave its header whole.
function exercise(n: int): int[] {
	let xs: mut int[] = [n, n + 1, n + 2];
	xs.remove_at.(0);
	xs.insert.(0, -1);
	xs.insert.(0, -2);
	for i from 0 to mod.(n, 20) do {
		xs.append.(i);
		if mod.(i, 3) == 0 then {
			xs.remove_at.(0);
		};
	};
	let copy = xs.slice.(0, 3);
	copy.sort_by.(\(a, b) => b - a);
	copy.insert.(0, xs.count);
	copy.append.(xs.sum.());
	return copy;
}
function words(n: int): str {
	let parts: mut str[] = [];
	for i from 0 to mod.(n, 9) do {
		parts.append.("""{{ n }}:{{ i }}""");
	};
	return parts.join.(" ");
}
let kept: mut (int[])[] = [];
let var letters = 0;
for n from 0 to 200 do {
	kept.append.(exercise.(n));
	letters += words.(n).count;
};
print.([kept.[0], kept.[199], letters]); % prints: [[4, 1, -1, -2, 0], [16, 5, 4, 3, 168], 4149]
