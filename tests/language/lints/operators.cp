let var (count, text) = (0, "");
let ages = {"Io" -> 30};
print.(count || 10); % prints: 0 % warning: 2502 % says: `if count != 0 then count else 10`
print.(ages.["Io"] || 1); % prints: 30 % warning: 2502 % says: `ages?.["Io"] || 1`
print.(parse_int.(text) || count || 1); % prints: 0 % warning: 2502
text ||= "none"; % warning: 2502

let verbose = true;
let found = parse_int.("4");
print.([verbose || count > 0, ages?.["Bo"] || 1, if found != null then found || 0 else 0]); % prints: [true, 1, 4]
function or<T>(value: T, other: T): T => value || other;

count = 3;
print.(-count ^ 2); % prints: 9 % warning: 2503 % says: `-(count ^ 2)`
print.(-2 ^ 2); % prints: 4 % warning: 2503
print.([(-count) ^ 2, -(count ^ 2), (-2) ^ 2, 1 - count ^ 2, 2.0 ^ -1]); % prints: [9, -9, 4, -8, 0.5]
