function same(a: anything, b: anything): anything => [a == b, a === b];
print.(same.([1, [2.0]], [1.0, [2]])); % prints: [true, false]
print.(same.([a= 1, b= 2], Dict.<int>([b= 2, a= 1]))); % prints: [true, false]
print.(same.([a= 1], [b= 1])); % prints: [false, false]
print.(same.({1 -> [1], 2 -> [2]}, {2 -> [2.0], 1 -> [1]})); % prints: [true, false]
print.(same.({1 -> 1}, {2 -> 1})); % prints: [false, false]
print.(same.({1}, [1])); % prints: [false, false]
print.(same.([], Dict.<int>())); % prints: [true, false]
let nan = exp.(1000.0) - exp.(1000.0);
print.(same.([nan], [-nan])); % prints: [false, true]
print.(same.([0.0], [-0.0])); % prints: [true, false]
let partial: [a: int, b?: int] = [a= 1];
print.(same.(partial, [a= 1])); % prints: [true, true]
