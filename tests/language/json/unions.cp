type Reply = [ok: true, value: int] | [ok: false, why: str];
print.(parse_json.<Reply[]>("""[{"value": 1, "ok": true}, {"ok": false, "why": "no"}]""")); % prints: [[ok= true, value= 1], [ok= false, why= "no"]]
% Without a tag, the member that keeps the most is tried first.
type Loose = [a: int] | [a: int, b: str] | [c: bool];
print.(parse_json.<Loose[]>("""[{"a": 1, "b": "x"}, {"a": 1, "b": 2}, {"c": true}]""")); % prints: [[a= 1, b= "x"], [a= 1], [c= true]]
print.(parse_json.<([int, int] | str[])[]>("""[[1, 2], ["a"], []]""")); % prints: [[1, 2], ["a"], []]
% Each level fits its second member only, which takes no more than one try of each to find out.
type Nest = [inner: Nest, x: int | .A] | [inner: Nest, x: int | bool] | null;
let deep = """{{ '{"inner":'.repeat.(80) }}null{{ ',"x":true}'.repeat.(80) }}""";
print.(to_json.(parse_json.<Nest>(deep)) == deep); % prints: true
