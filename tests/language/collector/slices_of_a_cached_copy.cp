% A long slice near the end is copied once, and later ones share that copy, but never one of a string that has gone.
let var wrong = 0;
for round from 0 to 40 do {
	let text = """{{ 100 + round }},""".repeat.(3000);
	for skipped from 0 to 20 do {
		let tail = text.slice.(-1200 + 4 * skipped);
		if tail != """{{ 100 + round }},""".repeat.(300 - skipped) then { wrong += 1; };
	};
};
print.(wrong); % prints: 0
