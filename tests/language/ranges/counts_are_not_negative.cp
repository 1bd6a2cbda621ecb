function natural(n: 0 ... 9223372036854775807): int => n;
let xs = List.<int>([4, 5]);
print.(natural.(xs.count * 2 + "abc".count)); % prints: 7
for i from 1 to xs.count do { print.(natural.(i - 1)); }; % prints: 0
