let var calls = 0;
let primes: int[] = [2, 3, 5, 7];
function is_odd(n: int): bool {
	calls += 1;
	return mod.(n, 2) == 1;
}
print.([primes.any.(is_odd), primes.all.(is_odd), primes.find.(is_odd), primes.find_index.(is_odd), calls]); % prints: [true, false, 3, 1, 7]
let none: int[] = [];
print.([none.any.(is_odd), none.all.(is_odd), none.find.(is_odd), none.find_index.(is_odd)]); % prints: [false, true, null, null]

let whole: int = primes.sum.();
let real: float = List.<float>([1.0e16, 1.0, 1.0, -1.0e16]).sum.();
print.([whole, real, none.sum.(), [].sum.(), List.<int | float>([1, 0.5]).sum.()]); % prints: [17, 0.0, 0, 0, 1.5]
function total<T narrows int | float>(xs: T[]): int | float => xs.sum.();
print.([total.(primes), total.(List.<float>()), List.filled.<7>(100, 7).sum.()]); % prints: [17, 0.0, 700]

% Long lists go through vectors, at every width of item, and through views.
function check<T narrows int>(filler: T, odd_one: T): [int, int?, bool, int?, int] {
	let xs = List.filled.<T>(600, filler);
	let is_there = xs.contains.(odd_one);
	xs.[590] = odd_one;
	let wide: int[] = xs;
	return [xs.sum.(), xs.index_of.(odd_one), is_there, wide.index_of.(odd_one), wide.sum.()];
}
print.(check.<0 ... 255>(255, 0)); % prints: [152745, 590, false, 590, 152745]
print.(check.<-128 ... 127>(-128, 1)); % prints: [-76671, 590, false, 590, -76671]
print.(check.<0 ... 65535>(65535, 255)); % prints: [39255720, 590, false, 590, 39255720]
print.(check.<0 ... 4294967295>(4294967295, 1)); % prints: [2572685409706, 590, false, 590, 2572685409706]
print.(check.<int>(4611686018427387904, 1)); % prints: [-4611686018427387903, 590, false, 590, -4611686018427387903]
let seen_wide: int[] = List.filled.<0 ... 255>(100, 1);
print.(seen_wide.contains.(257)); % prints: false
let reals = List.generate.(100, \(i) => if i == 40 then INF - INF else 70.0 - i);
print.([reals.index_of.(-0.0), reals.index_of.(INF - INF)]); % prints: [70, null]
