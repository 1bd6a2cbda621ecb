function twice(f: \(int) => int, n: int): int => f.(f.(n));
let half: \(int) => float = \(n) => n / 2; % warning: 2501
let log_it: \(str) => void = \(s) => s.count;
let table: [:\(int, int) => int] = [add= \(a, b) => a + b];
let sign = \(n: int) { if n < 0 then { return "minus"; }; return n; };
log_it.("x");
print.([twice.(\(n) => n * 3, 2), half.(5), table.add.(1, 2), sign.(-1), sign.(1)]); % prints: [18, 2.0, 3, "minus", 1]
