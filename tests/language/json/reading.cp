print.(parse_json.<[a: int, b?: str]>(""" {"b": "x", "z": [{"a": 1}], "a": 1, "a": 2} """)); % prints: [a= 2, b= "x"]
print.(parse_json.<[a: [b?: int]]>("""{"a": {"b": 1}, "a": {} }""")); % prints: [a= []]
print.(parse_json.<(0 .. 5 | float)[]>("[1, 5, 1.0, 1e2]")); % prints: [1, 5.0, 1.0, 100.0]
print.(parse_json.<int[]>("[9223372036854775807, -9223372036854775808]")); % prints: [9223372036854775807, -9223372036854775808]
print.(parse_json.<anything>("[9223372036854775808, -0.0]")); % prints: [9223372036854776000.0, -0.0]
print.(parse_json.<str>(""""\ud83d\ude00\/" """)); % prints: 😀/
print.(parse_json.<("a" | .b | true)[]>("""["a", "b", true]""")); % prints: ["a", .b, true]
print.(parse_json.<[:int]>("""{"a": 1, "b": 2, "a": 3}""")); % prints: [a= 3, b= 2]
print.(parse_json.<[int]>("[1, 2]")); % prints: [1]
let loose = parse_json.<anything>("""{"a": [1, null]}""") as <[:anything]>;
print.((loose.a as <anything[]>).count); % prints: 2
