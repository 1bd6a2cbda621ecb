% A wide record that is updated in a list is still a value: no other copy of it changes.
type Wide = [n: int, name: str, scale: float, rest: int[12], flag?: bool];
function make(n: int): Wide => [$n, name= """w{{ n }}""", scale= 0.5, rest= [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, n]];
function bumped(wide: Wide, times: int): Wide =>
	if times == 0 then wide else bumped.([##wide, n= wide.n + 1], times - 1);

let wides = List.filled.<Wide>(3, make.(0));
wides.insert.(1, make.(7));
let (first, copy) = (wides.[0], wides.slice.(0));
for n from 0 to 40 do {
	let i = mod.(n, 4);
	wides.[i] = [##wides.[i], $n];
};
print.([first.n, copy.[0].n, wides.[0].n, wides.[1].name, bumped.(wides.[1], 5).n]); % prints: [0, 0, 36, "w7", 42]

let maybe: mut (Wide | str)[] = ["none", wides.[1]];
let seen: anything[] = wides;
let fewer: [n: int | float, name: str][] = wides;
print.([maybe.[1] == seen.[1], fewer.[-1], (seen.[1] as <Wide>).rest.[11]]); % prints: [true, [n= 39, name= "w0"], 7]

let by_value: mut {Wide -> Wide} = {};
for wide of [make.(1), make.(2), make.(1)] do {
	by_value.[wide] = [##wide, flag= true];
};
delete by_value.[make.(2)];
for (key, value) of by_value do {
	print.([key.n, value?.flag, by_value.count]); % prints: [1, true, 1]
};
print.(parse_json.<{Wide -> Wide}>(to_json.(by_value)) == by_value); % prints: true
wides.sort_by.(\(a, b) => b.n - a.n);
print.(wides.map.(\(wide) => wide.n)); % prints: [39, 38, 37, 36]
