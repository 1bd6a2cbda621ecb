let (name, unit ?= "m", note?: str) = "depth".split.(" ");
print.([name, unit, note]); % prints: ["depth", "m", null]

let numbers: mut (0 ... 9)[] = [1, 2, 3, 4];
let (_, second, var third) = numbers;
third += 10;
print.([second, third]); % prints: [2, 13]

% A type on an item applies to that item.
let (x: float, y: int) = numbers;
let (tag: str, (z: float, _: int)) = ("nested", numbers);
let ($items: int[], more= (w: int)) = [items= numbers, more= numbers];
print.([x, y, tag, z, items, w]); % prints: [1.0, 2, "nested", 1.0, [1, 2, 3, 4], 1]

% A default runs only for a missing item, which `null` is not.
let gaps: int?[] = [null];
let (present ?= panic.("not needed"), missing ?= present || 5) = gaps;
print.([present, missing]); % prints: [null, 5]

function span((low, high ?= low): int[]): int => high - low;
print.([span.([4]), span.([4, 9, 100])]); % prints: [0, 5]

let rows: int[][] = [[1, 2], [3, 4, 5]];
print.(rows.map.(\((a, b)) => a * b)); % prints: [2, 12]
print.(rows.map.(\((a: int, b: float)) => a * b)); % prints: [2.0, 12.0]
for (a: int, b: int, c: int ?= 0) of rows do { write.(a + b + c); };
print.(""); % prints: 312
let ((corner), (_, middle)) = rows;
print.([corner, middle]); % prints: [1, 4]

let var (left, right) = (0, 0);
set (right, left) = numbers;
print.([left, right]); % prints: [2, 1]

function head<T, L narrows T[]>(list: L): T {
	let (item) = list;
	return item;
}
print.(head.<str, str[]>(["h", "t"])); % prints: h

function either(value: [str, str] | int[]): anything {
	let (a, b) = value;
	return [b, a];
}
print.([either.(["a", "b"]), either.(numbers)]); % prints: [["b", "a"], [2, 1]]

% Parentheses are a tuple if they can be.
let (whole) = (numbers);
let (first) = numbers;
let (one: int) = (numbers);
let (p, q): (int[]) = numbers;
print.([whole, first, one, p, q]); % prints: [[1, 2, 3, 4], 1, 1, 1, 2]

print.(attempt.(\() => span.([])).ok); % prints: false
let (_, _, _, _, _) = numbers; % error: 3100
