from "std:collections" import Heap;
from "std:fs" import stat, walk;

let largest = Heap.<[int, str]>(compare);
for path of walk.(args?.[0] || ".") do {
	largest.push.([stat.(path)?.size || 0, path]);
	if largest.count > 3 then {
		largest.pop.();
	};
};
while largest.count > 0 do {
	let (size, path) = largest.pop.();
	print.("""{{ to_str.(size).pad_start.(10) }} {{ path }}""");
};
