type Shape = [kind: .CIRCLE, radius: float] | [kind: .GROUP, parts: Shape[]] | [kind: .DOT];
type Drawing = [
	title: str?,
	shapes: Shape[],
	by_name: {str -> -5 .. 5},
	flags: [:bool],
	grid: {[int, int] -> sym},
	marks: int{},
	corner: [float, float, ?: float],
	note?: str,
];
let text = """{"by_name":{"a\"\\\n\u0001é":-5},"corner":[1.0e21,-0.0],"flags":{"x y":true},"grid":[[[1,2],"A"]],"marks":[3,1],"shapes":[{"kind":"GROUP","parts":[{"kind":"DOT"},{"kind":"CIRCLE","radius":0.1}]}],"title":null}""";
let drawing = parse_json.<Drawing>(text);
print.(to_json.(drawing) == text); % prints: true
print.(drawing.shapes); % prints: [[kind= .GROUP, parts= [[kind= .DOT], [kind= .CIRCLE, radius= 0.1]]]]
print.([drawing.grid, drawing.marks, drawing?.note]); % prints: [{[1, 2] -> .A}, {3, 1}, null]
print.(to_json.(parse_json.<anything>(text)) == text); % prints: true
