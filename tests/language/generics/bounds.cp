function larger<T narrows int | float>(a: T, b: T): T => if a > b then a else b;
function name<T narrows [name: str]>(value: T): [str, int, T] => [value.name, value.count, value];
function next<T narrows int?>(n: T): int => if n != null then n + 1 else 0;
print.([larger.(1, 2), larger.(1.5, 0.5), name.([name= "a", id= 1]), next.(null), next.(4)]);
% prints: [2, 1.5, ["a", 1, [id= 1, name= "a"]], 0, 5]
