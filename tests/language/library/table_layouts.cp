% For each layout of key, a map must agree with a list of numbers under random writes, removals and loops.
% `key` gives different keys for different numbers, and makes them afresh each time.
let var state = 7;
function below(limit: int): int {
	state = bit_and.(state * 1103515245 + 12345, \x7fff_ffff);
	return mod.(shr.(state, 9), limit);
}

function agrees<K>(key: \(int) => K, keys: int): bool {
	let var map: mut {K -> [int, str]} = {};
	let order: mut int[] = [];
	for step from 0 to 100 + keys * 6 do {
		let number = below.(keys);
		let at = order.index_of.(number);
		assert.(map.has.(key.(number)) == (at != null));
		let is_draining = step > keys * 2 && step < keys * 5;
		if below.(10) < (if is_draining then 10 else 1) then {
			delete map.[key.(number)];
			if at != null then {
				order.remove_at.(at);
			};
		} else if at == null then {
			map.[key.(number)] = [number, """{{ number }}"""];
			order.append.(number);
		} else {
			assert.(map.[key.(number)].1 == """{{ number }}""");
		};
		if below.(keys) < 2 then {
			let var seen = 0;
			for (own, (value, _)) of map do {
				assert.(value == order.[seen] && own === key.(value));
				seen += 1;
			};
			assert.(seen == order.count);
		};
		if keys < 10 && below.(9) == 0 then {
			order.clear.();
			if below.(2) == 0 then {
				map.clear.();
			} else {
				map = {};
			};
		};
	};
	return map.count == order.count;
}

function check<K>(key: \(int) => K): bool => agrees.<K>(key, 6) && agrees.<K>(key, 90);

% Of every length up to 23 bytes, and alike but for the last byte or a trailing zero.
function text(n: int): str {
	let last = if n < 24 then "" else from_code_point.(n / 24 - 1);
	return """{{ "abcdefghijklmnopqrstuvwxyz".slice.(0, mod.(n, 24)) }}{{ last }}""";
}

let nan = exp.(1000.0) - exp.(1000.0);
function real(n: int): float => switch n {
	case 0 -> 0.0
	case 1 -> -0.0
	case 2 -> if below.(2) == 0 then nan else -nan
} default n / 8.0;

type Small = -20 ... 20;
function small(n: int): Small => mod.(n, 41) - 20;

print.(check.<int>(\(n) => n - 50)); % prints: true
print.(check.<int>(\(n) => shl.(n, 57))); % prints: true
print.(check.<int?>(\(n) => if n == 1 then null else n)); % prints: true
print.(check.<float>(real)); % prints: true
print.(check.<float?>(\(n) => if n == 3 then null else real.(n))); % prints: true
print.(check.<str>(text)); % prints: true
print.(check.<str?>(\(n) => if n == 0 then null else text.(n - 1))); % prints: true
print.(check.<[int, int]>(\(n) => [shl.(n, 63), n / 2 - 9])); % prints: true
print.(check.<[Small, bool, Small]>(\(n) => [small.(n / 8), mod.(n, 2) == 0, small.(mod.(n / 2, 4))])); % prints: true
print.(check.<[x: float, y: Small]>(\(n) => [x= real.(mod.(n, 4)), y= small.(n / 4)])); % prints: true
print.(check.<[str, int, str]>(\(n) => [text.(mod.(n, 20)), n / 60, text.(n / 20 * 3)])); % prints: true
print.(check.<[name?: str, id: Small]>(\(n) => if n < 3 then [id= small.(n)] else [name= text.(n - 3), id= 0])); % prints: true
print.(check.<[int, ?: float]>(\(n) => if n < 2 then [n] else [0, real.(n - 2)])); % prints: true
print.(check.<int | float>(\(n) => if mod.(n, 2) == 0 then n / 2 else real.(n / 2))); % prints: true
print.(check.<int | str>(\(n) => if mod.(n, 2) == 0 then n else text.(n))); % prints: true
type Tagged = [kind: .WORD, text: str] | [kind: .PAIR, text: str, size: Small] | .NONE;
function tagged(n: int): Tagged {
	if n == 2 then {
		return .NONE;
	};
	return if mod.(n, 2) == 0 then [kind= .WORD, text= text.(n / 2)] else [kind= .PAIR, text= text.(n / 2), size= 0];
}
print.(check.<Tagged>(tagged)); % prints: true
function loose(n: int): anything => switch mod.(n, 3) {
	case 0 -> real.(n / 3)
	case 1 -> text.(n)
} default [n, text.(n)];
print.(check.<Object>(\(n) => loose.(n) as <Object>)); % prints: true
