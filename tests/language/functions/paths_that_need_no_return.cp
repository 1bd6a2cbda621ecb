function a(): int { while true do { return 1; }; }
function b(n: int): int { if n > 0 then { return 2; } else { panic.("no"); }; }
function c(): int { let n = 1; n + 2 }
function d(n: int): int | void { if n > 0 then { return n; }; }
d.(0);
print.([a.(), b.(1), c.(), d.(4)]); % prints: [1, 2, 3, 4]
print.(d.(0)); % error: 3100
