function loud(n: int): int { print.(n); return n; }
print.(switch loud.(2) { case loud.(1), loud.(2), loud.(3) -> "hit" case loud.(4) -> "late" } default "miss");
% prints: 2
% prints: 1
% prints: 2
% prints: hit
