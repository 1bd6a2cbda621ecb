function empty<T ?= int>(): mut T[] => [];
function same<T>(value: T): T => value;
let xs = empty.();
xs.append.(1);
let f = same.<str>;
print.([xs, f.("s"), xs.map.(same.<int>)]); % prints: [[1], "s", [1]]
