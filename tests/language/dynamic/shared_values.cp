% Each of these has 2 ^ 60 leaves, in 60 objects.
type Tree = [Tree, Tree] | int;
type Small = [Small, Small] | 0 .. 10;
function tower(leaf: int): anything {
	let var tree: Tree = leaf;
	for _ from 0 to 60 do {
		tree = [tree, tree];
	};
	return tree;
}
let (a, b, c) = (tower.(1), tower.(1), tower.(10));
print.([a == b, a === b, a == c]); % prints: [true, true, false]
print.([a is <Small>, c is <Small>]); % prints: [true, false]
print.({a, b, c, a as <Small>}.count); % prints: 2
c as <Small>; % error: 3301
