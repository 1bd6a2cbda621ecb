for ($name, age= years ?= 0) of [[name= "a", age= 1], [name= "b"]] do { print.([name, years]); };
% prints: ["a", 1]
% prints: ["b", 0]
for (key, (x, y)): [str, [int, int]] of {"p" -> [1, 2]} do { print.([key, x + y]); }; % prints: ["p", 3]
print.(List.<[int, int]>([[1, 2]]).map.(\((a, b)) => a + b)); % prints: [3]
