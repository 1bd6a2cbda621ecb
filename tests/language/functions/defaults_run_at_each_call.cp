function fresh(xs: mut int[] ?= [], n: int ?= xs.count): int { xs.append.(n); return xs.count; }
print.([fresh.(), fresh.(), fresh.([7, 7])]); % prints: [1, 1, 3]
