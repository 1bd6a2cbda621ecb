% Taking the first item moves the start of the list, so an item that was read before has another position afterwards.
function rotate(queue: mut int[]): int {
	let second = queue.[1];
	queue.append.(queue.remove_at.(0));
	queue.[0] += 100;
	return second + queue.[0] + queue.[-1];
}
let numbers: mut int[] = [1, 2, 3];
print.(List.generate.(3, \(_) => rotate.(numbers))); % prints: [105, 208, 205]

% The queue empties, refills, and passes the counts at which the runtime looks at its room.
let names: mut str[] = [];
let var letters = 0;
for size of [1, 1, 300, 2, 129] do {
	for i from 0 to size do { names.append.("""name {{ i }}"""); };
	for i from 0 to size do {
		let name = names.remove_at.(0);
		assert.(name == """name {{ i }}""" && names.count == size - i - 1);
		letters += name.count;
	};
};
print.(letters); % prints: 3236
names.remove_at.(0); % error: 3100
