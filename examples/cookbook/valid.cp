from "std:fs" import create, lines;

type Event = [user: str, rating: 1 ... 5, note?: str];

let clean = create.(args.1);
let var number = 0;
for line of lines.(args.0) do {
	number += 1;
	let event = attempt.(\() => parse_json.<Event>(line));
	if event.ok then {
		clean.print.(to_json.(event.value));
	} else {
		eprint.("""line {{ number }}: {{ event.message }}""");
	};
};
