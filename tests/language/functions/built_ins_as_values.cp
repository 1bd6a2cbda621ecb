let xs: int[] = [-1, 4];
let sizes: int[] = xs.map.(abs);
let show = print;
let check = assert;
check.(true);
show.([sizes, xs.fold.(0, max), sizes.map.(sqrt), ["1", "x"].map.(parse_int), xs.filter.({4}.has)]);
% prints: [[1, 4], 4, [1.0, 2.0], [1, null], [4]]
check.(false, "told"); % error: 3302
