let pairs: mut [int, int]{} = {[1, 2]};
let same: [int | str, int]{} = pairs;
let fewer: [int]{} = pairs; % error: 2303
let map: mut {[a: int, b: int] -> [a: int, b: int]} = {};
let values: {[a: int, b: int] -> [a: int]} = map;
let keys: {[a: int] -> [a: int]} = map; % error: 2303
