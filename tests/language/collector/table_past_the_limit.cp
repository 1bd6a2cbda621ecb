% flags: --max-heap 4M
% skip: check-values
let numbers = Map.<int, int>();
for i from 0 to 10_000_000 do {
	numbers.[i] = i; % error: 3402
};
