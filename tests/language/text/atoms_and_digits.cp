% A template takes the text of an atom from a cache, and the digits of a small number from a table.
type Shape = .DOT | .`two words` | .A_RATHER_LONG_NAME;
let SHAPES: Shape[] = [.DOT, .`two words`, .A_RATHER_LONG_NAME];
function shown(shape: Shape, other: Shape?): str => """{{ shape }}/{{ other }}/{{ .DOT }}""";
for shape of SHAPES do {
	assert.(shown.(shape, shape) == shown.(shape, null).replace.("null", """{{ shape }}"""));
};
print.(SHAPES.map.(\(shape) => """{{ shape }}!""").join.(" ")); % prints: .DOT! .`two words`! .A_RATHER_LONG_NAME!
print.(shown.(.DOT, null)); % prints: .DOT/null/.DOT

function number(n: int): str => """{{ n }};""";
for thousands of List.<int>([0, 1, 9, 10, 99, 100, 437, 999, 1000, 9999]) do {
	for units of List.<int>([0, 1, 9, 10, 99, 100, 508, 999]) do {
		let n = 1000 * thousands + units;
		assert.(number.(n).slice.(0, -1) == to_radix.(n, 10));
		assert.(number.(-n).slice.(0, -1) == to_radix.(-n, 10));
	};
};

% Every size of cell that is allocated without a call, and the first few that are not.
function framed(text: str): str => """[{{ text }}]""";
function followed(text: str): str => """{{ text }}].""";
let made = List.generate.(130, \(count) => [framed.("x".repeat.(count)), followed.("x".repeat.(count))]);
for count from 0 to 130 do {
	assert.(made.[count].0.bytes.() == "]".pad_start.(count + 1, fill= "x").pad_start.(count + 2, fill= "[").bytes.());
	assert.(made.[count].1.bytes.() == "].".pad_start.(count + 2, fill= "x").bytes.());
};
