function f(xs: mut int?[], d: mut [:int?]): void {
	if xs.0 != null then { print.(xs.0 + 1); }; % error: 2301
	if d.k != null then { print.(d.k + 1); };   % error: 2301
}
