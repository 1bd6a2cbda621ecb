% An index that is known to be negative becomes a sum and one check, and its error still quotes it as written.
function top_two(xs: int[]): int => xs.[-1] * 10 + xs.[-2]; % error: 3100
function back(xs: int[], depth: 1 ... 3): int => xs.[-depth];
let xs: mut int[] = [1, 2, 3];
for _ from 0 to 3 do { assert.(top_two.(xs) == 32 && back.(xs, 3) == 1); };
xs.pop.();
print.(attempt.(\() => back.(xs, 3)).ok); % prints: false
xs.pop.();
print.(top_two.(xs)); % says: The index is -2, but the count is 1.
