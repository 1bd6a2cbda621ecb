function one(t: [int]): int => t.0;
let nested: [[int]] = ((4));
let either: int | [int] = (5);
print.([one.((3)), nested, either]); % prints: [3, [[4]], 5]
