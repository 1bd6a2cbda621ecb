for x of [1, "a"] do { print.(x); };
% prints: 1
% prints: a
for x: float of [2] do { print.(x); }; % prints: 2.0
for (k, v) of Dict.<int>([z= 1]) do { print.([k, v]); }; % prints: [.z, 1]
for x of [] do { print.(x); };
function total(xs: int[] | float[] | [int, int]): float { let var sum = 0.0; for x of xs do { sum += x; }; return sum; }
print.([total.(List.<int>([1])), total.(List.<float>([0.5])), total.([1, 2])]); % prints: [1.0, 0.5, 3.0]
