% A loop over a string gives code points of every width, and ASCII ones equal their literals.
let seen = List.<str>();
for _ from 0 to 3 do {
	seen.clear.();
	for c of "a\u{0}\u{7f}\u{80}é€😀~" do {
		seen.append.("""{{ c.count }}{{ c == "~" || c == "\u{7f}" || c == "é" }}""");
	};
};
print.(seen.join.(" ")); % prints: 1false 1false 1true 2false 2true 3false 4false 1true
