function first(v: [int, int] | int[] | str): int => v.[0];
function size(v: [int] | str | int{} | [a: int]): int => v.count;
print.([first.([1, 2]), first.(List.<int>([3])), first.("A"), size.({1, 2}), size.([a= 1])]); % prints: [1, 3, 65, 2, 1]
