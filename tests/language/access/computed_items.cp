let t: [int, str, ?: bool] = [1, "a"];
function front(i: 0 | 1): int | str => t.[i];
function back(i: -2 ... -1): int | str | bool => t.[i];
function any(i: int): int | str | bool | null => t?.[i];
print.([front.(1), back.(-2), any.(2), any.(-1), any.(9)]); % prints: ["a", 1, null, "a", null]
