function counts(n: int): (0 ... 64)[3] => [bit_count.(n), leading_zeros.(n), trailing_zeros.(n)];
print.([counts.(0), counts.(-1), counts.(40)]); % prints: [[0, 64, 64], [64, 0, 0], [2, 58, 3]]
print.(counts.(-9223372036854775808)); % prints: [1, 0, 63]

function left(n: int, count: int): [0 ... 255, 0 ... 65535, 0 ... 4294967295, int] => [
	rotate_left.(n, count, bits= 8),
	rotate_left.(n, count, 16),
	rotate_left.(n, count, bits= 32),
	rotate_left.(n, count),
];
print.(left.(\x181, 1)); % prints: [3, 770, 770, 770]
print.(left.(1, -1)); % prints: [128, 32768, 2147483648, -9223372036854775808]
print.(left.(-2, 0)); % prints: [254, 65534, 4294967294, -2]
print.(left.(1, 72)); % prints: [1, 256, 256, 256]

% The width need not be a constant, and rotating back gives the low bits again.
function round_trip(n: int, count: int, bits: 8 | 16 | 32): 0 ... 4294967295 =>
	rotate_right.(rotate_left.(n, count, $bits), count, $bits);
let widths: (8 | 16 | 32)[] = [8, 16, 32];
print.(widths.map.(\(bits) => round_trip.(-3, 37, bits))); % prints: [253, 65533, 4294967293]
print.([rotate_right.(6, 2, bits= 16), rotate_right.(6, 1), [7, 8].map.(bit_count)]); % prints: [32769, 3, [3, 1]]
