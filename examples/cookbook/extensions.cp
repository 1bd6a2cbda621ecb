from "std:fs" import lines, walk;
from "std:path" import extension;

let counts: mut {str -> int} = {};
for path of walk.(args?.[0] || ".") do {
	let var count = 0;
	for _ of lines.(path, lossy= true) do {
		count += 1;
	};
	counts.[extension.(path)] = (counts?.[extension.(path)] || 0) + count;
};
for (kind, count) of counts do {
	print.("""{{ to_str.(count).pad_start.(8) }} .{{ kind }}""");
};
