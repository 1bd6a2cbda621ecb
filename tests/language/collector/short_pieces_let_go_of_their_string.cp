% flags: --max-heap 8M
% skip: gc-stress
let kept: mut str[] = [];
for round from 0 to 60 do {
	let name = """a name too long to be copied for its size alone {{ round }}""";
	let padded = \() => """{{ name }}
{{ " ".repeat.(300_000) }}""";
	kept.append.(padded.().split.("\n").0);
	kept.append.(padded.().lines.().0);
	kept.append.(padded.().trim.());
	% Each of these slices is most of the one before.
	let var rest = padded.();
	while rest.count > 2 * name.count do { rest = rest.slice.(0, rest.count * 3 / 4); };
	kept.append.(rest.trim.());
	kept.append.(rest);
};
print.(Set.(kept.map.(\(piece) => piece.trim.())).count); % prints: 60
