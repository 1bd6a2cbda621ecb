from "std:fs" import read_bytes;

let bytes = read_bytes.(args.0);
assert.(bytes.count >= 24 && bytes.slice.(0, 4) == [137, 80, 78, 71], "This is not a PNG file.");
function number(at: int): int =>
	bytes.slice.(at, at + 4).fold.(0, \(high, byte) => high * 256 + byte);
print.("""{{ number.(16) }} x {{ number.(20) }}""");
