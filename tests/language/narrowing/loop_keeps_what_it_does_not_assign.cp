function f(var n: int?): int {
	n = 5;
	let var total = 0;
	for i from 0 to 3 do { total += n; { let var n = 0; n = i; }; };
	return total + n;
}
print.(f.(null)); % prints: 20
