% Random changes at the ends and in the middle, beside a map from positions that does the same.
function agrees<T narrows Object>(steps: int, make: \(int) => T): bool {
	let list = List.<T>();
	let model = Map.<int, T>();
	let var first = 0;
	let var state = 7;
	for step from 0 to steps do {
		state = mod.(state * 1_103_515_245 + 12_345, 2_147_483_648);
		let choice = mod.(state / 65_536, 16);
		let is_growing = mod.(step / 700, 2) == 0;
		if list.count == 0 || choice < (if is_growing then 12 else 2) then {
			if mod.(choice, 2) == 0 then {
				first -= 1;
				model.[first] = make.(step);
				list.insert.(0, model.[first]);
			} else {
				model.[first + list.count] = make.(step);
				list.append.(model.[first + list.count]);
			};
		} else if mod.(choice, 2) == 0 then {
			if list.remove_at.(0) != model.[first] then { return false; };
			first += 1;
		} else {
			if list.pop.() != model.[first + list.count] then { return false; };
		};
		if list.count > 0 then {
			let at = mod.(state, list.count);
			list.insert.(at, list.remove_at.(at));
			if list.[at] != model.[first + at] then { return false; };
		};
		if mod.(step, 100) == 0 then {
			for at from 0 to list.count do { if list.[at] != model.[first + at] then { return false; }; };
		};
	};
	return true;
}
print.(agrees.<int>(3000, \(n) => n)); % prints: true
print.(agrees.<str>(3000, \(n) => """item {{ n }}""")); % prints: true
print.(agrees.<0 .. 256>(3000, \(n) => mod.(n, 256))); % prints: true
print.(agrees.<[float, 0 .. 9]>(1500, \(n) => [float n, mod.(n, 9)])); % prints: true
print.(agrees.<null>(1500, \(n) => null)); % prints: true

% Everything else works on a list that no longer starts its buffer.
let numbers: mut int[] = [9, 8, 3, 1, 2];
numbers.remove_at.(0);
numbers.sort.();
numbers.remove_at.(0);
numbers.sort_by.(\(a, b) => b - a);
numbers.insert.(0, 0);
numbers.reverse.();
print.(numbers); % prints: [2, 3, 8, 0]
numbers.clear.();
numbers.append.(4);
print.(numbers); % prints: [4]
