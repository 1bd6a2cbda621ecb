let nan = INF - INF;
print.([1 / INF, min.(INF, 2.5), max.(-INF, -7), INF > 1.7e308]); % prints: [0.0, 2.5, -7.0, true]
print.([is_nan.(nan), is_nan.(INF), is_nan.(3), [1.0, nan].find_index.(is_nan)]); % prints: [true, false, false, 1]
print.([asin.(1) == PI / 2, acos.(-1) == PI, atan.(INF) == PI / 2, atan.(0)]); % prints: [true, true, true, 0.0]
print.([log2.(0.25), log10.(0.01), log2.(0), hypot.(5, -12), hypot.(1.0e300, 0)]); % prints: [-2.0, -2.0, -inf, 13.0, 1.0e300]

function code_of(action: \() => float): int {
	let outcome = attempt.(action);
	return if outcome.ok then 0 else outcome.code;
}
print.([code_of.(\() => asin.(1.5)), code_of.(\() => acos.(-2)), code_of.(\() => atan.(nan))]); % prints: [3201, 3201, 3201]
print.([code_of.(\() => log2.(-1)), code_of.(\() => log10.(-INF))]); % prints: [3201, 3201]

function channel(n: int): 0 ... 255 => clamp.(n, 0, 255);
function unit(x: float): float => clamp.(x, 0, 1);
function either(x: int | float): int | float => clamp.(x, 1, 4);
print.([channel.(-1), channel.(77), channel.(300), unit.(1.5), unit.(nan)]); % prints: [0, 77, 255, 1.0, nan]
print.([either.(9), either.(2.5), clamp.(5, 0.5, 3), clamp.(5, 8, 2)]); % prints: [4, 2.5, 3.0, 8]

print.([gcd.(84, 36), gcd.(-7, 0), gcd.(0, 0), gcd.(17, 5), gcd.(-9223372036854775808, 6)]); % prints: [12, 7, 0, 1, 2]
print.([12, 30, 42].fold.(0, gcd)); % prints: 6

seed_random.(5);
let rolls = List.generate.(200, \(_) => random_int.(-2, 2));
seed_random.(5);
print.([rolls == List.generate.(200, \(_) => random_int.(-2, 2)), Set.(rolls) == {-2, -1, 0, 1}]); % prints: [true, true]
print.(random_int.(-9223372036854775808, 9223372036854775807) < 9223372036854775807); % prints: true
random_int.(4, 4); % error: 3303
