function failure(action: \() => anything): str {
	let result = attempt.(action);
	return if result.ok then "no error" else """{{ result.code }} {{ result.message }}""";
}
print.(failure.(\() => "é".slice.(1))); % prints: 3303 `slice` would split the character "é" at byte 1.
print.(failure.(\() => "a".repeat.(-1))); % prints: 3303 `repeat` takes a count of zero or more, not -1.
print.(failure.(\() => from_code_point.(\xd800))); % prints: 3303 55296 is not the code point of a character.
print.(failure.(\() => List.filled.<int>(-1, 0))); % prints: 3303 `List.filled` takes a count of zero or more, not -1.
print.(failure.(\() => List.<int>().insert.(1, 0))); % prints: 3100 Value is undefined.
print.(failure.(\() => exit.(256))); % prints: 3303 `exit` takes a status in 0 ... 255, not 256.
"ab".repeat.(9223372036854775807); % error: 3402 % warning: 2505
