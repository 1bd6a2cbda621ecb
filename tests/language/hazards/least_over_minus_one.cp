% The one division that overflows wraps, whether its operands are constants or not.
function all(a: int, b: int): anything => [a / b, rem.(a, b), mod.(a, b), a / -1, abs.(a)];
function narrow(a: -2147483648 .. 0, b: -1 | 1): int => a / b;
let least = -9223372036854775808;
for _ from 0 to 3 do { assert.(all.(least, -1) == [least, 0, 0, least, least]); };
print.(least / -1); % prints: -9223372036854775808
print.(narrow.(-2147483648, -1)); % prints: 2147483648
