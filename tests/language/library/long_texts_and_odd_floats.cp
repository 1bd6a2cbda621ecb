% A long string is written a chunk at a time, which must not show.
let piece = "é\"\n";
print.("""{{ [piece.repeat.(3000)] }}""" == """["{{ 'é\\"\\n'.repeat.(3000) }}"]"""); % prints: true
print.(parse_json.<str>(to_json.(piece.repeat.(3000))) == piece.repeat.(3000)); % prints: true
% A sigma is lowered by what stands around it, wherever a chunk ends.
for word of ["ΑΣ ", "ΑΣ'Α ", "Α'Σ' "] do {
	for lead from 0 to 8 do {
		let start = "x".repeat.(lead);
		assert.("""{{ start }} {{ word.repeat.(2000) }}""".lower.() == """{{ start }} {{ word.lower.().repeat.(2000) }}""");
	};
};
let floats: mut float[] = [0.0, parse_float.("nan") || 0.0, 2.0, -0.0, -1.0, 0.0, -3.0, -0.0];
floats.sort.();
print.(floats); % prints: [-3.0, -1.0, 0.0, -0.0, 0.0, -0.0, 2.0, nan]
