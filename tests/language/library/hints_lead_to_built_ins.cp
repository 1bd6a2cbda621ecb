let xs: mut int[] = [1];
sum.(xs); % error: 2101
% says: `xs.sum.()`
Infinity; % error: 2101
% says: write `INF`
xs.findIndex; % error: 2304
% says: `find_index`
"a".padEnd; % error: 2304
% says: `pad_end`
({1 -> 2}).items; % error: 2304
% says: `entries`
xs.sort.(\(x: int) => x); % error: 2306
% says: sort_by_key
