% Solves a sudoku, given as 81 digits with a dot or 0 for each blank.
%
%     counterpoint run examples/sudoku.cp [PUZZLE]

% A range is also a machine type: a digit takes one byte, and a set of digits two.
type Digit = 0 ... 9;
type Digits = 0 .. 1024;

let grid = List.filled.<Digit>(81, 0);
% The digits that each row, column and box has, a bit for each.
let taken = List.filled.<Digits>(27, 0);

function groups(cell: int): [int, int, int] => [
	cell / 9,
	9 + mod.(cell, 9),
	18 + cell / 27 * 3 + mod.(cell, 9) / 3,
];

function allows(cell: int, digit: Digit): bool {
	let (row, column, box) = groups.(cell);
	return bit_and.(bit_or.(taken.[row], bit_or.(taken.[column], taken.[box])), shl.(1, digit))
		== 0;
}

%%% Puts a digit in a blank cell, or takes it out again. %%%
function toggle(cell: int, digit: Digit): void {
	grid.[cell] = if grid.[cell] == 0 then digit else 0;
	for group of groups.(cell) do {
		taken.[group] = bit_xor.(taken.[group], shl.(1, digit));
	};
}

%%% The blank cell that allows the fewest digits. %%%
function hardest_cell(): int? {
	let var best: [cell: int?, choices: int] = [cell= null, choices= 10];
	for cell from 0 to 81 do {
		if grid.[cell] == 0 then {
			let var choices = 0;
			for digit from 1 to 10 do {
				choices += if allows.(cell, digit) then 1 else 0;
			};
			if choices < best.choices then {
				best = [$cell, $choices];
			};
		};
	};
	return best.cell;
}

function solve(): bool {
	let cell = hardest_cell.();
	if cell == null then {
		return true;
	};
	for digit from 1 to 10 do {
		if allows.(cell, digit) then {
			toggle.(cell, digit);
			if solve.() then {
				return true;
			};
			toggle.(cell, digit);
		};
	};
	return false;
}

let puzzle = args?.[0]
	|| "..53.....8......2..7..1.5..4....53...1..7...6..32...8..6.5....9..4....3......97..";
assert.(puzzle.count == 81, "a puzzle has 81 cells");
for cell from 0 to 81 do {
	let digit = puzzle.[cell] - "0".[0];
	if digit >= 1 && digit <= 9 then {
		assert.(
			allows.(cell, digit),
			"""the {{ digit }} in row {{ cell / 9 + 1 }} clashes with another""",
		);
		toggle.(cell, digit);
	};
};
unless solve.() then {
	eprint.("There is no solution.");
	exit.(1);
};
for row from 0 to 9 do {
	print.(grid.slice.(row * 9, row * 9 + 9).join.(" "));
};
