% A large live heap: a persistent AVL tree of accounts, updated while its recent versions stay readable.

type Node = [key: int, balance: int, height: int, left: Tree, right: Tree];
type Tree = Node | null;

let KEPT_VERSIONS = 32;
let BATCH = 100;

let var seed = 1;
function random_below(limit: int): int {
	seed = bit_and.(seed * 1664525 + 1013904223, \xffff_ffff);
	return mod.(shr.(seed, 8), limit);
}

function mix(sum: int, value: int): int => mod.(sum * 31 + value, 1_000_000_007);

function height(tree: Tree): int => if tree == null then 0 else tree.height;

function node(key: int, balance: int, left: Tree, right: Tree): Node => [
	$key,
	$balance,
	height= 1 + max.(height.(left), height.(right)),
	$left,
	$right,
];

function with_children(top: Node, left: Tree, right: Tree): Node =>
	node.(top.key, top.balance, left, right);

function rebalanced(top: Node, left: Tree, right: Tree): Node {
	if left != null && left.height > height.(right) + 1 then {
		let inner = left.right;
		if inner != null && inner.height > height.(left.left) then {
			let lower = with_children.(left, left.left, inner.left);
			return with_children.(inner, lower, with_children.(top, inner.right, right));
		};
		return with_children.(left, left.left, with_children.(top, inner, right));
	};
	if right != null && right.height > height.(left) + 1 then {
		let inner = right.left;
		if inner != null && inner.height > height.(right.right) then {
			let upper = with_children.(right, inner.right, right.right);
			return with_children.(inner, with_children.(top, left, inner.left), upper);
		};
		return with_children.(right, with_children.(top, left, inner), right.right);
	};
	return with_children.(top, left, right);
}

%%% A new version in which the account holds `amount` more. It is opened if need be. %%%
function deposit(tree: Tree, key: int, amount: int): Node {
	if tree == null then {
		return node.(key, amount, null, null);
	};
	if key < tree.key then {
		return rebalanced.(tree, deposit.(tree.left, key, amount), tree.right);
	};
	if key > tree.key then {
		return rebalanced.(tree, tree.left, deposit.(tree.right, key, amount));
	};
	return [##tree, balance= tree.balance + amount];
}

function balance_of(var tree: Tree, key: int): int? {
	while tree != null do {
		if key == tree.key then {
			return tree.balance;
		};
		tree = if key < tree.key then tree.left else tree.right;
	};
	return null;
}

%%% The first accounts take every fourth key, which leaves room to open others between them. %%%
function open_accounts(low: int, high: int): Tree {
	if low >= high then {
		return null;
	};
	let middle = (low + high) / 2;
	let left = open_accounts.(low, middle);
	let right = open_accounts.(middle + 1, high);
	return node.(middle * 4, random_below.(1000), left, right);
}

function total(tree: Tree): int =>
	if tree == null then 0 else total.(tree.left) + tree.balance + total.(tree.right);

let accounts = parse_int.(args.0) as <int>;
let var current = open_accounts.(0, accounts);
let versions = List.filled.<Tree>(KEPT_VERSIONS, current);
let var found = 0;
let var checksum = 0;
for batch from 0 to accounts / 4000 do {
	% The deposits of one batch go to accounts that lie close together.
	let branch = random_below.(accounts * 4);
	for _ from 0 to BATCH do {
		current = deposit.(current, branch + random_below.(400), random_below.(1000));
	};
	versions.[mod.(batch, KEPT_VERSIONS)] = current;
	let audited = versions.[random_below.(KEPT_VERSIONS)];
	for _ from 0 to BATCH / 4 do {
		let balance = balance_of.(audited, random_below.(accounts * 4));
		if balance != null then {
			found += 1;
			checksum = mix.(checksum, balance);
		};
	};
};
print.("""height {{ height.(current) }}, total {{ total.(current) }}""");
print.("""found {{ found }}, checksum {{ checksum }}""");
