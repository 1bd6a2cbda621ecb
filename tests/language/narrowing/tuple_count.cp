function sum(t: [int, int, int]): int => t.0 + t.1 + t.2;
function f(t: [int, ?: int, ?: int]): int => if t.count == 3 then sum.(t) else if t.count > 1 then t.1 else t.0;
function g(t: [int] | [str, str]): anything => if t.count == 1 then t.0 + 1 else t.1;
function h(t: [?: int, ?: str]): int => if t?.1 != null then t.0 else 0;
function last(t: [int, ?: str]): str => if t.count == 2 then t.-1 else "";
print.([f.([1, 2, 3]), f.([1, 2]), f.([1]), g.(["a", "b"]), h.([4, "x"]), last.([1, "z"])]); % prints: [6, 2, 1, "b", 4, "z"]
