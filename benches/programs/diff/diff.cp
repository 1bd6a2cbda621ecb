% Revises a file many times. Each revision is compared with the last by their longest common subsequence of lines,
% and the patch is written out, applied and checked.

type Edit = [kind: .KEEP | .REMOVE | .ADD, line: str];

let NAMES: str[] = ["count", "index", "total", "buffer", "result", "node"];

let var state = 1;
function random_below(limit: int): int {
	state = bit_and.(state * 1664525 + 1013904223, \xFFFFFFFF);
	return mod.(shr.(state, 8), limit);
}

function pick(choices: str[]): str => choices.[random_below.(choices.count)];

function random_line(): str => switch random_below.(6) {
	case 0 -> "}"
	case 1 -> """if ({{ pick.(NAMES) }} < {{ random_below.(100) }}) {"""
	case 2 -> """    return {{ pick.(NAMES) }};"""
} default """    {{ pick.(NAMES) }} = {{ pick.(NAMES) }} + {{ random_below.(100) }};""";

function revise(lines: str[]): str[] {
	let revised: mut str[] = [];
	for line of lines do {
		let choice = random_below.(40);
		if choice > 1 then {
			revised.append.(line);
		};
		if choice == 1 || choice == 2 && revised.count < 300 then {
			revised.append.(random_line.());
		};
	};
	while revised.count < 250 do {
		revised.append.(random_line.());
	};
	return revised;
}

% Entry `[i][j]` is how many lines the two files have in common from lines `i` and `j` on.
function common_lengths(old: str[], new: str[]): int[][] {
	let table: mut int[][] = [];
	for _ from 0 to old.count + 1 do {
		table.append.(List.filled.(new.count + 1, 0));
	};
	for i from old.count - 1 to -1 by -1 do {
		let row = table.[i];
		let below = table.[i + 1];
		for j from new.count - 1 to -1 by -1 do {
			row.[j] =
				if old.[i] == new.[j] then below.[j + 1] + 1 else max.(below.[j], row.[j + 1]);
		};
	};
	return table;
}

function compare(old: str[], new: str[]): Edit[] {
	let table = common_lengths.(old, new);
	let edits: mut Edit[] = [];
	let var i = 0;
	let var j = 0;
	while i < old.count || j < new.count do {
		if i < old.count && j < new.count && old.[i] == new.[j] then {
			edits.append.([kind= .KEEP, line= old.[i]]);
			i += 1;
			j += 1;
		} else if j == new.count || i < old.count && table.[i + 1].[j] >= table.[i].[j + 1] then {
			edits.append.([kind= .REMOVE, line= old.[i]]);
			i += 1;
		} else {
			edits.append.([kind= .ADD, line= new.[j]]);
			j += 1;
		};
	};
	return edits;
}

function write_patch(edits: Edit[]): str {
	let lines: mut str[] = [];
	let var kept = 0;
	for edit of edits do {
		if edit.kind == .KEEP then {
			kept += 1;
			continue;
		};
		if kept > 0 then {
			lines.append.("""={{ kept }}""");
		};
		kept = 0;
		lines.append.("""{{ if edit.kind == .ADD then "+" else "-" }}{{ edit.line }}""");
	};
	lines.append.("""={{ kept }}""");
	return lines.join.("\n");
}

function apply_patch(old: str[], patch: str): str[] {
	let new: mut str[] = [];
	let var at = 0;
	for line of patch.lines.() do {
		if line.starts_with.("+") then {
			new.append.(line.slice.(1));
		} else if line.starts_with.("-") then {
			at += 1;
		} else {
			for _ from 0 to parse_int.(line.slice.(1)) || 0 do {
				new.append.(old.[at]);
				at += 1;
			};
		};
	};
	return new;
}

function digest(text: str, var hash: int): int {
	for i from 0 to text.count do {
		hash = bit_and.(hash * 31 + text.[i], \xFFFFFF);
	};
	return hash;
}

let var file = revise.([]);
let var bytes = 0;
let var hash = 0;
for _ from 0 to parse_int.(args.[0]) || 0 do {
	let revised = revise.(file);
	let patch = write_patch.(compare.(file, revised));
	assert.(apply_patch.(file, patch) == revised);
	bytes += patch.count;
	hash = digest.(patch, hash);
	file = revised;
};
print.("""{{ file.count }} lines, {{ bytes }} bytes of patches, digest {{ hash }}""");
