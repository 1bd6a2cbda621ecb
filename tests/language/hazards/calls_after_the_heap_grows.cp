% Code compiled before and after gigabytes of heap are mapped must still reach each other.
% skip: gc-stress check-values
% flags: --max-heap 16G
function early(n: int): int => if n < 2 then n else early.(n - 1) + early.(n - 2);
function late(n: int): int => if n == 0 then early.(20) else late.(n - 1) + early.(3);
print.(early.(22)); % prints: 17711
let untouched = [List.filled.<0 .. 256>(2_500_000_000, 0), List.filled.<0 .. 256>(2_500_000_000, 0)];
print.(late.(20_000) + untouched.1.[2_400_000_000]); % prints: 46765
