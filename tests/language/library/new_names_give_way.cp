% A declaration hides a built-in, even from a function that is written before it.
function distance(): int => INF + gcd.(1);
let INF = 99;
function gcd(n: int): int => n;
let compare = \(a: str) => a.count;
print.([distance.(), compare.("abc")]); % prints: [100, 3]

% The parameters that a built-in has gained exist only in a direct call.
let (parse, encode, next, find) = (parse_int, to_json, read_line, "abc".find);
let values: anything[] = [parse, encode, next, find];
print.([values.0 is <\(str) => int?>, values.0 is <\(str, ?: int) => int?>]); % prints: [true, false]
print.([values.1 is <\(anything, ?: int) => str>, values.2 is <\(?: str) => str?>]); % prints: [false, false]
