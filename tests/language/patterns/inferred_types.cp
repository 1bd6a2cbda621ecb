let (a, [b, c], (x= d, $y)) = (1, [2, 3], [x= 4, y= 5]);
let (var e, _) = (6, 0);
e += 100;
let (f: float, g, xs: mut int[]) = (7, 8, []);
let (h) = (9);
print.([a, b, c, d, y, e, f, g, xs, h]); % prints: [1, 2, 3, 4, 5, 106, 7.0, 8, [], 9]
