% Stores made while interpreting are seen by native code, and the reverse, also when the loop ends in an error.
let var global = 0;
function peek(): int => global;
function fill(xs: mut int[]): int {
	let var captured = 0;
	let read = \() => captured;
	let outcome = attempt.(\() {
		for i from 0 to 9000 do {
			global += 1;
			captured += 2;
			xs.[0] += 3;
			xs.[1] = 1 / (8000 - i);
		};
	});
	return if outcome.ok then -1 else read.();
}
let xs: mut int[] = [0, 0];
print.([fill.(xs), peek.(), xs.0]); % prints: [16002, 8001, 24003]
