% A slice is read where it lies, and made only when it is kept. The bounds are tried on either side of every edge.

function between(text: str, start: int, end: int): str => text.slice.(start, end);
function rest(text: str, start: int): str => text.slice.(start);
function one(text: str, start: int): str => text.slice.(start, start + 1);
function three(text: str, start: int): str => text.slice.(start, start + 3);
function nine(text: str, start: int): str => text.slice.(start, start + 9);
function is_between(text: str, start: int, end: int, other: str): bool => text.slice.(start, end) == other;
function first_four(text: str): str => text.slice.(0, 4);
function inside(text: str): str => text.slice.(1, -1);
function last(text: str): str => text.slice.(-1);
function backwards(text: str): str => text.slice.(-1, 0);

% The same, a code point at a time. It is `null` if a bound splits one.
function expected(text: str, start: int, end: int): str? {
	let position = \(bound: int): int => max.(0, min.(text.count, if bound < 0 then bound + text.count else bound));
	let low = position.(start);
	let high = max.(low, position.(end));
	let kept: mut str[] = [];
	let var at = 0;
	for character of text do {
		let next = at + character.count;
		if at < low && low < next || at < high && high < next then {
			return null;
		};
		if low <= at && at < high then {
			kept.append.(character);
		};
		at = next;
	};
	return kept.join.("");
}

let var errors = 0;
function check(text: str, start: int, end: int, slice: \() => str): void {
	let outcome = attempt.(slice);
	let wanted = expected.(text, start, end);
	if outcome.ok then {
		assert.(outcome.value == wanted, """{{ text }} {{ start }} {{ end }}""");
	} else {
		assert.(wanted == null && outcome.code == 3303);
		errors += 1;
	};
}

let BOUNDS: int[] = [-50, -9, -2, -1, 0, 1, 2, 3, 7, 8, 9, 10, 16, 17, 18, 33, 34, 39, 40, 41, 9223372036854775807];
for text of ("", "a", "abcdefgh", "aé€😀bcdefghé", "0123456789abcdefghijklmnopqrstuvwxyzABCD") do {
	for start of BOUNDS do {
		for end of BOUNDS do {
			check.(text, start, end, \() => between.(text, start, end));
			let wanted = expected.(text, start, end);
			if wanted != null then {
				assert.(is_between.(text, start, end, wanted) && !is_between.(text, start, end, """{{ wanted }}b"""));
			};
		};
		check.(text, start, text.count, \() => rest.(text, start));
		check.(text, start, start + 1, \() => one.(text, start));
		check.(text, start, start + 3, \() => three.(text, start));
		check.(text, start, start + 9, \() => nine.(text, start));
	};
	check.(text, 0, 4, \() => first_four.(text));
	check.(text, 1, -1, \() => inside.(text));
	check.(text, -1, text.count, \() => last.(text));
	check.(text, -1, 0, \() => backwards.(text));
};
print.(errors > 100); % prints: true

% Only some slices are kept, and their parent is gone by the time that they are made or read.
function repeated(seed: int, width: int): str[] {
	let text = """{{ seed }}-abcdefghijklmnopqrs-""".repeat.(2);
	let seen: mut {str -> int} = {};
	let twice: mut str[] = [];
	for i from 0 to text.count - width + 1 do {
		let piece = text.slice.(i, i + width);
		if seen.has.(piece) then {
			twice.append.(piece);
		} else {
			seen.[piece] = i;
		};
	};
	return twice;
}
print.([repeated.(1, 2).count, repeated.(2, 8).-1, repeated.(3, 16).0, repeated.(4, 22)]);
% prints: [21, "mnopqrs-", "3-abcdefghijklmn", ["4-abcdefghijklmnopqrs-"]]

function character(code: int): str => from_code_point.(code);
print.([character.(65), character.(127).count, character.(128).count, attempt.(\() => character.(-1)).ok]);
% prints: ["A", 1, 2, false]
