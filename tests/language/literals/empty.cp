let list: mut int[] = [];
let dict: mut [:int] = [];
let record: [a?: int] = [];
let a_set: mut int{} = {};
let map: mut {int -> int} = {};
print.([list.count, dict.count, record.count, a_set.count, map.count]); % prints: [0, 0, 0, 0, 0]
