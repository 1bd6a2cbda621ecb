function f(n: 0 ... 20): 0 ... 9 | float => n;
let n: int? = 3;
let x: float? = n;
let p: [x: float, all: float[]] = [x= 1, all= [2, 3.5]];
let either: int | float = 2;
let chosen: float = if n == 3 then 1 else 2.5;
print.([f.(9), f.(10), x, p, either, chosen]); % prints: [9, 10.0, 3.0, [all= [2.0, 3.5], x= 1.0], 2, 1.0]
