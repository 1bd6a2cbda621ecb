% Keys on both sides of the length that an entry holds whole, which differ in any one byte.
function key(length: int, odd: int): str => """{{ "k".repeat.(odd) }}!{{ "k".repeat.(length - odd - 1) }}""";

let alone: mut {str -> int} = {};
let paired: mut {[str, 0 ... 1, str?] -> int} = {};
let lengths: int[] = [15, 16, 17, 32, 33, 50];
for round from 0 to 3 do {
	for length of lengths do {
		for odd from 0 to length do {
			let text = key.(length, odd);
			alone.[text] = (alone?.[text] || 0) + 1;
			let inside = """<{{ text }}>""";
			assert.(alone.[inside.slice.(1, -1)] == round + 1);
			let pair: [str, 0 ... 1, str?] = [text, 1, if mod.(odd, 2) == 0 then key.(length, 0) else null];
			if round == 1 then {
				delete paired.[pair];
			} else {
				paired.[pair] = (paired?.[pair] || 0) + 1;
			};
		};
	};
};
print.([alone.count, alone.values.().sum.(), paired.values.().sum.()]); % prints: [163, 489, 163]

% Hashing a string takes the place of its room to grow.
let var growing = "";
let prefixes = Set.<str>();
for i from 0 to 60 do {
	growing = """{{ growing }}{{ mod.(i, 10) }}""";
	if mod.(i, 4) == 3 then {
		prefixes.[growing] = true;
	};
};
print.([prefixes.count, prefixes.has.(growing.slice.(0, 16)), prefixes.has.(growing.slice.(0, 41))]); % prints: [15, true, false]
