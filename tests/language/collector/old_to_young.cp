% Each kind of old object is given young ones, with garbage made in between.
let list = List.filled.<str>(50, "item ");
let table = Map.<str, [int, str]>();
let var captured = "";
function remember(text: str): void {
	captured = text;
}
for i from 0 to 4000 do {
	list.[mod.(i, 50)] = """item {{ i }}""";
	table.["""key {{ mod.(i, 70) }}"""] = [i, """value {{ i }}"""];
	remember.("""captured {{ i }}""");
	delete table.["""key {{ mod.(i * 3, 70) }}"""];
	list.insert.(0, list.pop.());
	list.reverse.();
	list.append.(list.remove_at.(0));
	"garbage ".repeat.(20); % warning: 2505
	assert.(captured == """captured {{ i }}""");
	assert.(list.[mod.(i * 7, 50)].starts_with.("item ") );
};
for (key, (i, value)) of table do {
	assert.(key == """key {{ mod.(i, 70) }}""" && value == """value {{ i }}""");
};
print.(captured); % prints: captured 3999
