% A template writes whole words, which spill past the end of each part, and appends in place where there is room.

function two(a: str, b: str): str => """{{ a }}{{ b }}""";
function three(a: str, b: str, c: str): str => """{{ a }}{{ b }}{{ c }}""";
function wrapped(a: str): str => """<{{ a }}>""";
function labelled(a: str, n: int): str => """{{ a }}, item number {{ n }}""";
function number(n: int): str => """{{ n }}""";
function twice(a: str): str => """{{ a }}{{ a }}""";
function with_own_end(a: str): str => """{{ a }}{{ a.slice.(-3) }}""";

function check(text: str, parts: str[]): void {
	let var at = 0;
	for part of parts do {
		for i from 0 to part.count do {
			assert.(text.[at] == part.[i], text);
			at += 1;
		};
	};
	assert.(text.count == at && text == parts.join.(""), text);
}

let COUNTS: int[] = [0, 1, 3, 7, 8, 9, 15, 16, 17, 31, 32, 33];
for i of COUNTS do {
	let a = "abcdefghijklmnopqrstuvwxyz0123456789".slice.(0, i);
	check.(wrapped.(a), ["<", a, ">"]);
	check.(labelled.(a, 42), [a, ", item number 42"]);
	check.(twice.(a), [a, a]);
	for j of COUNTS do {
		let b = "ABCDEFGHIJKLMNOPQRSTUVWXYZ!#$&()*+,-".slice.(0, j);
		check.(two.(a, b), [a, b]);
		check.(three.("", a, b), [a, b]);
		check.(three.(a, b, "é"), [a, b, "é"]);
	};
};

let var power = 1;
for zeros from 0 to 19 do {
	check.(number.(power), ["1", "0".repeat.(zeros)]);
	check.(number.(-power), ["-1", "0".repeat.(zeros)]);
	check.(number.(power - 1), ["9".repeat.(zeros), if zeros == 0 then "0" else ""]);
	power *= 10;
};
print.([number.(1234567), number.(12345678), number.(-9223372036854775807 - 1)].join.(" "));
% prints: 1234567 12345678 -9223372036854775808

% Each step is kept, and so is a second string made from it, which must not share its room.
for step of ("x", "1234567", "0123456789abcdef", "0123456789abcdefg") do {
	let steps: mut str[] = [""];
	let forks: mut str[] = [];
	let hashed: mut str{} = {};
	for i from 0 to 70 do {
		let before = steps.-1;
		if mod.(i, 23) == 22 then {
			forks.append.(two.(before, "?"));
			steps.append.(two.(before, step));
		} else {
			steps.append.(two.(two.(before, ""), step));
			forks.append.(two.(before, "?"));
		};
		if mod.(i, 30) == 29 then {
			hashed.[steps.-1] = true;
		};
	};
	for i from 0 to 70 do {
		check.(steps.[i], [step.repeat.(i)]);
		check.(forks.[i], [step.repeat.(i), "?"]);
	};
	assert.(hashed.has.(step.repeat.(30)) && hashed.has.(step.repeat.(60)));
};

let var echo = "abc";
for _ from 0 to 100 do {
	echo = with_own_end.(echo);
};
print.(twice.(echo) == "abc".repeat.(202)); % prints: true
