% These hide names that `sort_by` and `filter` use, before either is first checked.
function min(a: int, b: int): int => 0;
let merge = "mine";
type T = str;
let var kept = 0;
let xs: mut int[] = [3, 1, 2];
xs.sort_by.(\(a, b) => a - b);
print.(xs.filter.(\(x) => { kept += 1; x > 1; })); % prints: [2, 3]
print.([merge, kept, min.(1, 2)]); % prints: ["mine", 3, 0]
