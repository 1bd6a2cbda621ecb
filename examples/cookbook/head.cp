from "std:process" import parse_args;

type Flags = [limit?: 1 ... 1000, numbered: bool, rest: str[]];

let flags = parse_args.<Flags>(about= "Prints the first lines of each file.");
for path of flags.rest do {
	let first = read_file.(path).lines.().slice.(0, flags?.limit || 10);
	for (i, line) of first.enumerate.() do {
		print.(if flags.numbered then """{{ i + 1 }} {{ line }}""" else line);
	};
};
