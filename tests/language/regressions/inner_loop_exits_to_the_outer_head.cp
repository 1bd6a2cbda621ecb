% The inner loop reads what the outer one carries, and leaves straight for the outer one's head.
let var limit = 40;
let var turns = 0;
while limit > 0 do {
	let bound = limit;
	let var i = 0;
	while i < bound do {
		limit = bound - 10;
		turns += 1;
		i += 1;
	};
};
print.(turns); % prints: 100
