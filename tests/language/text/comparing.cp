% Strings are compared a word at a time. Each test has a function of its own, so that the optimiser finds it hot.

function equal(a: str, b: str): bool => a == b;
function less(a: str, b: str): bool => a < b;
function at_most(a: str, b: str): bool => a <= b;
function starts(a: str, b: str): bool => a.starts_with.(b);
function ends(a: str, b: str): bool => a.ends_with.(b);

% The same, a byte at a time.
function order(a: str, b: str): int {
	for i from 0 to min.(a.count, b.count) do {
		if a.[i] != b.[i] then {
			return a.[i] - b.[i];
		};
	};
	return a.count - b.count;
}

function is_at(a: str, offset: int, b: str): bool {
	if offset < 0 || offset + b.count > a.count then {
		return false;
	};
	for i from 0 to b.count do {
		if a.[offset + i] != b.[i] then {
			return false;
		};
	};
	return true;
}

let LETTERS = "abcdefghijklmnopqrstuvwxyz0123456789ABCDEFGHIJ";
let texts: mut str[] = ["\u{0}", "a\u{0}", "abcdefg\u{0}", "abcdefgh\u{0}", "é", "abcdefgé", "b", "`z"];
for count of (0, 1, 2, 7, 8, 9, 15, 16, 17, 24, 25, 32, 33, 40) do {
	let text = LETTERS.slice.(0, count);
	texts.append.(text);
	for at of (0, 7, 8, 16, count - 9, count - 1) do {
		if 0 <= at && at < count then {
			texts.append.("""{{ text.slice.(0, at) }}~{{ text.slice.(at + 1) }}""");
		};
	};
};

let var pairs = 0;
for a of texts do {
	for original of texts do {
		let b = """<{{ original }}>""".slice.(1, -1);
		let sign = order.(a, b);
		assert.(equal.(a, b) == (sign == 0) && less.(a, b) == (sign < 0) && at_most.(a, b) == (sign <= 0), b);
		assert.(starts.(a, b) == is_at.(a, 0, b) && ends.(a, b) == is_at.(a, a.count - b.count, b), b);
		pairs += 1;
	};
};
print.(pairs == texts.count ^ 2 && pairs > 5000); % prints: true

% A literal becomes constants in the code.
type Case = [literal: str, test: \(str) => [bool, bool, bool, bool]];
function check(($literal, $test): Case): void {
	for a of texts do {
		let sign = order.(a, literal);
		let expected = [sign == 0, sign < 0, is_at.(a, 0, literal), is_at.(a, a.count - literal.count, literal)];
		assert.(test.(a) == expected, """{{ a }} with {{ literal }}""");
	};
}
let cases: Case[] = [
	[literal= "", test= \(a) => [a == "", a < "", a.starts_with.(""), a.ends_with.("")]],
	[literal= "a", test= \(a) => ["a" == a, "a" > a, a.starts_with.("a"), a.ends_with.("a")]],
	[literal= "\u{0}", test= \(a) => [a == "\u{0}", a < "\u{0}", a.starts_with.("\u{0}"), a.ends_with.("\u{0}")]],
	[literal= "a\u{0}", test= \(a) => [a == "a\u{0}", a < "a\u{0}", a.starts_with.("a\u{0}"), a.ends_with.("a\u{0}")]],
	[literal= "é", test= \(a) => [a == "é", a < "é", a.starts_with.("é"), a.ends_with.("é")]],
	[
		literal= "abcdefgh",
		test= \(a) => [a == "abcdefgh", a < "abcdefgh", a.starts_with.("abcdefgh"), a.ends_with.("abcdefgh")],
	],
	[
		literal= "abcdefghi",
		test= \(a) => [a == "abcdefghi", a < "abcdefghi", a.starts_with.("abcdefghi"), a.ends_with.("abcdefghi")],
	],
];
for each of cases do {
	check.(each);
};

function is_seventeen(a: str): bool => a == "abcdefghijklmnopq";
print.(texts.filter.(is_seventeen)); % prints: ["abcdefghijklmnopq"]

% One character is looked for in a literal without a call.
function among_few(part: str): int? => "a\u{0}`b".find.(part);
function among_many(part: str): int? => "é0123456789abcdefa\u{1}".find.(part);
function is_among_none(part: str): bool => "".contains.(part);
function first_offset(text: str, part: str): int? {
	for offset from 0 to text.count + 1 do {
		if is_at.(text, offset, part) then {
			return offset;
		};
	};
	return null;
}
let parts: mut str[] = ["", "é", "ab", "\u{ff}"];
for code from 0 to 128 do {
	parts.append.(from_code_point.(code));
};
for part of parts do {
	assert.(among_few.(part) == first_offset.("a\u{0}`b", part), part);
	assert.(among_many.(part) == first_offset.("é0123456789abcdefa\u{1}", part), part);
	assert.(is_among_none.(part) == (part == ""));
};
print.(among_many.("f")); % prints: 17
