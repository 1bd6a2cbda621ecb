let a = { let t = 2; t * t };
let b = if a > 3 then { "big" } else { 0 };
let c = unless a > 3 then 1 else 2;
function f(n: int?): int { let sure = n || { return -1; }; return sure + 1; }
print.([a, b, c, f.(null), f.(1)]); % prints: [4, "big", 2, -1, 2]
