function f($a: int, $b: int): int => a + b;
let label: \(a: int, c: int) => int = f;     % error: 2303
let optional: \(int, ?: int) => int = f;     % error: 2303
let fewer: \(int) => int = f;                % error: 2303
let wider: \(int | str, int) => int = f;     % error: 2303
let converts: \(int, int) => float = f;      % error: 2303
