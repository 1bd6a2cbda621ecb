% Appending happens in place, yet every string keeps its own value.
let var text = "";
let kept = List.<str>();
for i from 0 to 3000 do {
	text = """{{ text }}{{ mod.(i, 10) }}""";
	if mod.(i, 500) == 499 then {
		kept.append.("""{{ text }}a""");
		kept.append.("""{{ text }}{{ 1.5 }}""");
	};
};
print.(text == "0123456789".repeat.(300)); % prints: true
print.(kept.slice.(0, 4).map.(\(each) => [each.count, each.slice.(-4)])); % prints: [[501, "789a"], [503, "91.5"], [1001, "789a"], [1003, "91.5"]]
print.("""{{ text }}{{ text }}""" == text.repeat.(2)); % prints: true
print.({text -> 1}.["0123456789".repeat.(300)]); % prints: 1
let least = -9223372036854775808;
print.("""{{ least }}|{{ kept.count - 12 }}|{{ kept.count - 2 }}""".count); % prints: 25
