let xs: int[] = [1, 2];
let zeros = xs.map.(\(_) => 0);
zeros.append.(5);
let bytes: (0 ... 255)[] = xs.map.(\(n) => mod.(n, 256));
let rows: mut float[][] = xs.map.(\(n) => [n]);
print.([zeros, bytes, rows]); % prints: [[0, 0, 5], [1, 2], [[1.0], [2.0]]]
