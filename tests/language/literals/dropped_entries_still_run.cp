function loud(n: int): int { print.(n); return n; }
let t: [int] = [loud.(1), loud.(2)]; % warning: 2309
% prints: 1
% prints: 2
print.(t); % prints: [1]
