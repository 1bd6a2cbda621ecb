compare.(1, "1"); % error: 2301
compare.([1, "a"], [1, 2]); % error: 2301
compare.([x= 1], [x= 2]); % error: 2301
List.<int?>().sort.(); % error: 2301
List.<[int, int[]]>().sort.(); % error: 2301
List.<int>().sort_by_key.(\(n) => [key= n]); % error: 2301
List.<int>().max_by_key.(\(_) => .A); % error: 2301
List.<str>().sum.(); % error: 2302
rotate_left.(1, 1, bits= 12); % error: 2303
% says: have no order
