% A loop that appends is checked for room once. It must still grow a list that has too little, and keep the count right.
function squares(out: mut int[], n: int): void {
	for i from 0 to n do {
		out.append.(bit_xor.(i * i, n));
	};
}
function both(a: mut int[], b: mut int[], n: int): void {
	for i from 0 to n do {
		a.append.(i);
		b.append.(-i);
	};
}
function ratios(out: mut int[], n: int): void {
	for i from 0 to n do {
		out.append.(1000 / (70 - i));
	};
}
let var total = 0;
let kept: mut int[] = [];
for n from 0 to 90 do {
	let out: mut int[] = [7];
	squares.(out, n);
	squares.(kept, mod.(n, 7));
	both.(out, out, n);
	total += out.count + out.sum.();
};
print.([total, kept.count, kept.sum.()]); % prints: [5299028, 267, 2075]
let partial: mut int[] = [];
print.([attempt.(\() { ratios.(partial, 99); }).ok, partial.count, partial.[-1]]); % prints: [false, 70, 1000]
