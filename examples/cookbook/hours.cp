from "std:fs" import lines;
from "std:regex" import Regex;

let stamp = Regex.("""[T ](?<hour>\d\d):\d\d:\d\d""");
let counts: mut {str -> int} = {};
for line of lines.(args.0, lossy= true) do {
	let time = stamp.parse.<[hour: str]>(line);
	if time != null then {
		counts.[time.hour] = (counts?.[time.hour] || 0) + 1;
	};
};
let rows = counts.entries.();
rows.sort.();
print.(rows.map.(\(row) => """{{ row.0 }}:00 {{ row.1 }}""").join.("\n"));
