function f(x: int | float): 1 ... 9223372036854775807 | float => if x > 0 then x else 1;
function g(x: 0 ... 100, limit: 0 ... 10): 0 ... 9 => if limit > x then x else 0;
function h(x: 0 ... 100): 50 ... 100 => if x !< 50 then x else 50;
print.([f.(0.5), g.(3, 4), h.(70)]); % prints: [0.5, 3, 70]
