% A counter never wraps, in either direction, whatever the step.
function turns(first: int, bound: int, step: int): int {
	let var count = 0;
	for _ from first to bound by step do { count += 1; }; % error: 3303
	return count;
}
let (least, most) = (-9223372036854775808, 9223372036854775807);
print.(turns.(least, most, most)); % prints: 3
print.(turns.(most, least, least)); % prints: 2
print.(turns.(most - 5, most, 4)); % prints: 2
print.(turns.(least + 5, least, -4)); % prints: 2
print.(turns.(least, least + 1, 9)); % prints: 1
print.([turns.(0, 0, 1), turns.(0, 9, -2), turns.(9, 0, 2), turns.(0, 9, 3)]); % prints: [0, 0, 0, 3]
turns.(0, 1, 0);
