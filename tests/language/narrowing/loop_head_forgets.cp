function f(var n: int?): void {
	if n == null then { return; };
	while true do {
		print.(n + 1); % error: 2301
		n = null;
	};
}
function g(var n: int?): void {
	n = 1;
	for i from 0 to 2 do {
		print.(n + 1); % error: 2301
		if i == 0 then { set (n, _) = (null, 0); };
	};
}
