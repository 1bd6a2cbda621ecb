let xs: float[] = [1.5, 2];
let a: float = xs.fold.(0, \(sum, x) => sum + x);
let b = xs.fold.(0, \(sum: float, x) => sum + x);
let c = xs.fold.([0, 0.0], \((n, sum), x) => [n + 1, sum + x]);
let d: float? = xs.fold.(null, \(best, x) => if best == null || x > best then x else best);
print.([a, b, c, d]); % prints: [3.5, 3.5, [2, 3.5], 2.0]
