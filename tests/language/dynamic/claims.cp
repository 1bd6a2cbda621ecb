function hide(value: anything): anything => value;
let record = hide.([a= 1, b= [2, "x", 3.0], c= null]);
print.(record as <[a: 0 .. 2, b: [int, str | bool], z?: int]>); % prints: [a= 1, b= [2, "x"]]
print.([record is <[a: float]>, record is <[a: 2 .. 9]>, record is <[c?: int]>]); % prints: [false, false, false]
print.(record as <[a: int] | [a: int, c: null]>); % prints: [a= 1, c= null]
print.(record as <[b: anything]>); % prints: [b= [2, "x", 3.0]]
let bytes = hide.(List.<0 .. 256>([7]));
print.([bytes is <int[]>, bytes is <mut int[]>, bytes is <(0 .. 8)[]>]); % prints: [true, false, false]
print.((bytes as <int[]>).0); % prints: 7
let pair = hide.([\(n: int) => [n, "extra"], "b"]);
let (make, _) = pair as <[\(0 .. 5) => [int], "a" | "b"]>;
print.(make.(3)); % prints: [3]
bytes as <str[]>; % error: 3301
% says: made with
