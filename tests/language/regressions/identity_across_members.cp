% A value that two members of a union both hold is one value, whichever it is in.
let (low, high): [[1 | 2], [2 | 3]] = ([2], [2]);
let (a, b): ([1 | 2] | [2 | 3])[2] = (low, high);
let keys: mut ([1 | 2] | [2 | 3]){} = {a, b};
print.([a === b, keys.count]); % prints: [true, 1]
