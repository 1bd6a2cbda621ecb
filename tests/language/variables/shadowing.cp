let n = 1;
{
	let n = n + 1;
	{ let n = "inner"; print.(n); }; % prints: inner
	print.(n); % prints: 2
};
let max = max.(n, 7);
let _ = 1;
let _ = 2;
print.([n, max]); % prints: [1, 7]
