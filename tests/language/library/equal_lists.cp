function same<T>(a: T[], b: T[]): bool => a == b;
let nan = INF - INF;
let long = List.generate.<0 ... 255>(300, \(i) => mod.(i, 256));
let copy = long.slice.(0);
print.([long == copy, long == List.<int>(long), same.<int>(long, copy), long == copy.slice.(1)]); % prints: [true, true, true, false]
copy.[299] = 0;
print.([long == copy, long == List.<int>(copy)]); % prints: [false, false]

let with_nan = List.filled.(40, nan);
print.([with_nan == with_nan, List.filled.(40, 0.0) == List.filled.(40, -0.0)]); % prints: [false, true]
print.([same.<int | float>([1], [1.0]), same.<1 | 1.0>([1], [1.0]), List.([1]) == List.([1.0])]); % prints: [true, true, true]
print.([same.<int?>([null, 0], [null, 0]), same.<int?>([null], [0])]); % prints: [true, false]
print.([same.<str>(["ab"], ["a".repeat.(1).replace.("a", "ab")]), same.<str>(["ab"], ["ac"])]); % prints: [true, false]

type Row = [id: 0 ... 9, name: str, size?: int, weight: float];
let row: Row = [id= 1, name= "n", weight= 0.0];
print.([same.<Row>([row], [[##row, weight= -0.0]]), same.<Row>([row], [[##row, size= 0]])]); % prints: [true, false]
print.([List.([[a= 1]]) == List.([[b= 1]]), List.<true>([true]) == List.<false>([false])]); % prints: [false, false]
print.([List.<1>([1]) == List.<1.0>([1.0]), List.<1>([1]) == List.<int>([1])]); % prints: [true, true]
print.([List.<[1, int]>([[1, 2]]) == List.<[int, int]>([[1, 2]]), List.<1>() == List.<2>()]); % prints: [true, true]

% Short lists with one type of item take a quicker way, which must agree with the general one.
function both_ways<T>(a: T[], b: T[]): bool {
	let boxed: anything[] = [a, b];
	assert.((a == b) == ([boxed.[0]] == [boxed.[1]]));
	return a == b;
}
print.([both_ways.<int>([], []), both_ways.<int>([1, 2], [1, 2]), both_ways.<int>([1, 2], [1, 3]), both_ways.<int>([1], [1, 0])]); % prints: [true, true, false, false]
print.([both_ways.<float>([0.0], [-0.0]), both_ways.<float>([INF - INF], [INF - INF]), both_ways.<bool>([true], [false])]); % prints: [true, false, false]
