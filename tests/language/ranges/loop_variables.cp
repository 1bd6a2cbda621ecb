function digit(d: 0 ... 9): int => d;
let var total = 0;
for i from 0 to 10 do { total += digit.(i); };
for i from 9 to -1 by -3 do { total += digit.(i); };
function last(n: 1 ... 10): int { let var seen = 0; for i from 0 to n do { seen = digit.(i); }; return seen; }
print.([total, last.(4)]); % prints: [63, 3]
