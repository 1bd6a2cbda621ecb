% Spelling out an `append` adds blocks at the end of a function, which must still be inlined in a valid order.
let names: mut str[] = [];
let var long_names = 0;

function intern(name: str): int {
	names.append.(name);
	let id = names.count;
	if name.count > 3 then {
		long_names += id;
	};
	return id;
}

let var last = 0;
for i from 0 to 40 do {
	last = intern.(if i == 7 then "seven" else "n");
};
print.([last, long_names]); % prints: [40, 8]
