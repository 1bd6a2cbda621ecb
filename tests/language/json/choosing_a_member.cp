% These types exist before those of the unions below, which must make no difference.
let earlier: [float[], anything[], [n: float], int{}] = [[0.5], [null], [n= 0.5], {1}];
print.(parse_json.<float[] | int[]>("[1, 9007199254740995]")); % prints: [1, 9007199254740995]
print.(parse_json.<float[] | int[]>("[1, 2.5]")); % prints: [1.0, 2.5]
print.(parse_json.<[n: float] | [n: int]>('{"n": 3}')); % prints: [n= 3]
print.(parse_json.<[float] | int[]>("[9007199254740995]")); % prints: [9007199254740995]
print.(parse_json.<int{} | int[]>("[4, 4]")); % prints: [4, 4]
print.(parse_json.<int{} | int[]>("[4]")); % prints: [4]
print.(parse_json.<anything[] | str[]>('["a"]') is <str[]>); % prints: true

% What is kept is counted at every depth.
type Left = [a: [b: [x?: int][]]];
type Right = [a: [b: [y?: int][]]];
print.(parse_json.<Left | Right>('{"a": {"b": [{"y": 1}]}}')); % prints: [a= [b= [[y= 1]]]]
print.(parse_json.<Left | Right>('{"a": {"b": [{"x": 1}, {"y": 2}, {"x": 3}]}}')); % prints: [a= [b= [[x= 1], [], [x= 3]]]]
print.(parse_json.<[[int]] | [[int, int]] | [int[], str]>("[[1, 2]]")); % prints: [[1, 2]]

% Both members fit at each level, and neither keeps everything.
type Chain = [next?: Chain, p?: int] | [next?: Chain, q?: int[]];
let deep = """{{ '{"next":'.repeat.(60) }}{}{{ ',"p":1,"q":[2]}'.repeat.(60) }}""";
print.(to_json.(parse_json.<Chain>(deep)) == deep.replace.('"p":1,', "")); % prints: true
