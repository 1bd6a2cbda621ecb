function f(v: [int, str] | [str] | int): anything => if v is <[int]> then v.1 else if v isnt <int> then v.0 else v + 1;
function g(v: [int | str]): int => if v is <[int]> then 1 else 0;
function digit(n: int): 0 ... 9 => if n is <0 ... 9> then n else 0;
print.([f.([1, "kept"]), f.(["s"]), f.(1), g.([1]), g.(["a"]), digit.(7), digit.(70)]); % prints: ["kept", "s", 2, 1, 0, 7, 0]
