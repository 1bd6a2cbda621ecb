% A branch that never runs appends to another member of a union. That says nothing of the object that the union holds.
function numbers(n: int): int[] {
	let list: mut int[] = [];
	let var either: mut int[] | mut bool[] = list;
	let var k = 1;
	for i from 0 to n do {
		if either is <mut bool[]> then {
			either.append.(true);
		};
		if k * 2 == 3 then {
			either = List.<bool>();
		};
	};
	for i from 0 to n do {
		if i != 100 then {
			list.append.(1000 + i);
		};
	};
	return list;
}
print.([numbers.(4), numbers.(3)]); % prints: [[1000, 1001, 1002, 1003], [1000, 1001, 1002]]
