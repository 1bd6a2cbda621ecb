% skip: check-values
let source: mut [a: int][] = [[a= 1]];
let var plain: [a: int][] = source;
for _ from 0 to 100_000 do {
	let wider: [a: int, b?: int][] = plain;
	plain = wider;
};
source.append.([a= 2]);
print.([plain.count, plain.1, plain === source]); % prints: [2, [a= 2], true]
