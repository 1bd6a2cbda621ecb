% Into a union, a spliced tuple takes the member that keeps the most.
let pair = [1, 2];
let both: ([int] | int[])[] = [#[pair, pair]];
print.(both); % prints: [[1, 2], [1, 2]]
