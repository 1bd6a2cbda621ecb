function key(): int { print.("evaluated"); return 0; }
function f(xs: int[]?): int? => xs?.[key.()];
print.(f.(null)); % prints: null
print.(null?.[key.()]); % prints: null
print.(f.([4]));
% prints: evaluated
% prints: 4
