function pair<A, B>(a: A, b: B): [A, B] => [a, b];
function singleton<T>(item: T): mut T[] => [item];
function apply<T, U>(f: \(T) => U, value: T): U => f.(value);
function or_else<T>(value: T?, fallback: T): T => if value != null then value else fallback;
let xs = singleton.(1);
xs.append.(2);
let floats: mut float[] = singleton.(1);
let digit: 0 ... 9 = 4;
let kept: 0 ... 9 = pair.(digit, "a").0;
let exact: 3 = or_else.(null, 3);
print.([xs, floats, kept, exact, apply.(\(s) => s.count, "four"), or_else.(parse_int.("x"), 0)]);
% prints: [[1, 2], [1.0], 4, 3, 4, 0]
