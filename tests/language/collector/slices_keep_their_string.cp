function middle(i: int): str => """{{ "<".repeat.(40) }}{{ """{{ i }} """.repeat.(30) }}>""".slice.(40, -1);
let slices = List.<str>();
for i from 0 to 3000 do {
	slices.append.(middle.(i));
	"garbage ".repeat.(100); % warning: 2505
};
for i from 0 to 3000 do {
	assert.(slices.[i] == """{{ i }} """.repeat.(30));
};
print.(slices.count); % prints: 3000
