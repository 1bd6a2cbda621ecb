function clamp(n: int): 0 ... 99 => max.(0, min.(n, 99));
function size(n: -300 ... 200): 0 ... 300 => abs.(n);
function top(n: int): 0 ... 255 => ushr.(n, 56);
function pack(a: 0 ... 255, b: 0 ... 255): 0 ... 65535 => bit_or.(shl.(a, 8), b);
function flip(n: 0 ... 255): -256 ... -1 => bit_not.(n);
function sign(n: int): -4 ... 4 => rem.(n, 5);
function below(n: int): -4 ... 0 => mod.(n, -5);
print.([clamp.(120), size.(-300), top.(-1), pack.(1, 2), flip.(0), sign.(-9), below.(9)]);
% prints: [99, 300, 255, 258, -1, -4, -1]
