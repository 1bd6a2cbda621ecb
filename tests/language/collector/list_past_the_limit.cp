% flags: --max-heap 8M
% skip: check-values
let numbers = List.<int>();
while true do {
	numbers.append.(0); % error: 3402
	if numbers.count == 800_000 then {
		print.("most of it is usable"); % prints: most of it is usable
	};
};
