% Text: format lines, split them into fields, change and search the fields, and hash the result.

let colours: str[] = ["red", "orange", "yellow", "green", "blue", "indigo", "violet"];

function digest(text: str, start: int): int {
	let var hash = start;
	for i from 0 to text.count do {
		hash = bit_and.(hash * 31 + text.[i], \xff_ffff);
	};
	return hash;
}

let var hash = 0;
let var matches = 0;
for i from 0 to parse_int.(args.0) as <int> do {
	let line = """item-{{ i }},{{ colours.[mod.(i, 7)] }},{{ mod.(i * 37, 1000) }} units""";
	let fields = line.split.(",");
	if fields.[2].contains.("7 u") then {
		matches += 1;
	};
	let label = """{{ fields.[1].upper.() }}:{{ fields.[0].slice.(5) }}:{{ fields.[2] }}""";
	hash = digest.(label, hash);
};
print.("""{{ matches }} {{ hash }}""");
