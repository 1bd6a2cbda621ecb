% Allocation: many short-lived trees, built and walked while one large tree stays alive.

type Tree = [left: Tree, right: Tree] | null;

function build(depth: int): Tree =>
	if depth == 0 then null else [left= build.(depth - 1), right= build.(depth - 1)];

function size(tree: Tree): int =>
	if tree == null then 0 else 1 + size.(tree.left) + size.(tree.right);

let deepest = parse_int.(args.0) as <int>;
let kept = build.(deepest);
for depth from 4 to deepest + 1 by 4 do {
	let trees = shl.(1, deepest - depth + 6);
	let var nodes = 0;
	for _ from 0 to trees do {
		nodes += size.(build.(depth));
	};
	print.("""{{ trees }} trees of depth {{ depth }}: {{ nodes }}""");
};
print.(size.(kept));
