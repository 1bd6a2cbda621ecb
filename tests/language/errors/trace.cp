% A trace names each running function, whether it was interpreted, compiled or inlined.
function inner(n: int): int => 100 / (500 - n); % error: 3202
function outer(n: int): int => inner.(n) + 1;
let step = \(n: int) => outer.(n);
let var total = 0;
for i from 0 to 1000 do {
	if i == 500 then { print.("nearly"); }; % prints: nearly
	total += step.(i);
};
% trace: inner, outer, <lambda>, <top level>
