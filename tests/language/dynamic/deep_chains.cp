% skip: gc-stress check-values
type Chain = [int, Chain] | null;
type Small = [0 .. 10, Small] | null;
function chain(last: int): anything {
	let var links: Chain = [last, null];
	for _ from 1 to 1_000_000 do {
		links = [1, links];
	};
	return links;
}
let (a, b, c) = (chain.(1), chain.(1), chain.(10));
print.([a == b, a === b, a == c]); % prints: [true, true, false]
print.([a is <Small>, c is <Small>]); % prints: [true, false]
print.({a, b, c, a as <Small>}.count); % prints: 2
print.(["""{{ a }}""".count, to_json.(a).count]); % prints: [5000004, 4000004]
