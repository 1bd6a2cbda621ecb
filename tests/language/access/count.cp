function size(r: [a: int, b?: int]): 1 | 2 => r.count;
let own = [count= "mine"];
let d: [:int] = [count= 9, other= 1];
print.([size.([a= 1]), own.count, d.count, d.[.count], "né".count, {1 -> 2}.count]); % prints: [1, "mine", 2, 9, 3, 1]
