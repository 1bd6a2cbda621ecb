% Variables of every representation keep their values when a nest of loops turns native midway.
let var sum = 0;
let var half = 0.0;
let var last: [row: int, label?: str]? = null;
let var level: 0 .. 7 = 0;
for row from 0 to 70 do {
	for column from 0 to 70 do {
		sum += row * column;
		half += 0.5;
		level = mod.(level + 1, 7);
		last = if column == 69 then [$row, label= "end"] else [$row];
	};
};
print.((sum, half, level, last)); % prints: [5832225, 2450.0, 0, [label= "end", row= 69]]
