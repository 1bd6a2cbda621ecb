% A ledger of amounts by key, in an AVL tree that is changed in place. Each node knows the size and total of its subtree.

let KEYS = 30000;

let var seed = 1;
function random_below(limit: int): int {
	seed = bit_and.(seed * 1664525 + 1013904223, \xffff_ffff);
	return mod.(shr.(seed, 8), limit);
}

function mix(digest: int, value: int): int => bit_and.(digest * 31 + value, \xff_ffff);

function height_of(node: Node?): int => node?.height || 0;
function size_of(node: Node?): int => node?.size || 0;
function total_of(node: Node?): int => node?.total || 0;

% A method that reshapes a subtree gives its new root.
class Node {
	new (public readonly key: int, public amount: int) {}
	left: mut Node? = null;
	right: mut Node? = null;
	height: int = 1;
	size: int = 1;
	total: int = amount;

	mut rebalance(): mut Node {
		let (left, right) = (this.left, this.right);
		if left != null && left.height > height_of.(right) + 1 then {
			if left.lean.() > 0 then {
				this.left = left.rotate_left.();
			};
			return this.rotate_right.();
		};
		if right != null && right.height > height_of.(left) + 1 then {
			if right.lean.() < 0 then {
				this.right = right.rotate_right.();
			};
			return this.rotate_left.();
		};
		this.recount.();
		return this;
	}

	mut first(): mut Node {
		let var node = this;
		while node.left != null do {
			node = node.left;
		};
		return node;
	}

	mut without_first(): mut Node? {
		if this.left == null then {
			return this.right;
		};
		this.left = this.left.without_first.();
		return this.rebalance.();
	}

	private lean(): int => height_of.(this.right) - height_of.(this.left);

	private mut recount(): void {
		this.height = 1 + max.(height_of.(this.left), height_of.(this.right));
		this.size = 1 + size_of.(this.left) + size_of.(this.right);
		this.total = this.amount + total_of.(this.left) + total_of.(this.right);
	}

	private mut rotate_left(): mut Node {
		let top = this.right as <mut Node>;
		this.right = top.left;
		top.left = this;
		this.recount.();
		top.recount.();
		return top;
	}

	private mut rotate_right(): mut Node {
		let top = this.left as <mut Node>;
		this.left = top.right;
		top.right = this;
		this.recount.();
		top.recount.();
		return top;
	}
}

% Visits the nodes whose keys are at least `low` and below `high`, in order.
class Cursor {
	private readonly path: mut (Node)[] = [];

	new (root: Node?, private readonly low: int, private readonly high: int) {
		this.descend.(root);
	}

	mut next(): Node? {
		if this.path.count == 0 then {
			return null;
		};
		let node = this.path.pop.();
		if node.key >= this.high then {
			return null;
		};
		this.descend.(node.right);
		return node;
	}

	private mut descend(var node: Node?): void {
		while node != null do {
			if node.key < this.low then {
				node = node.right;
			} else {
				this.path.append.(node);
				node = node.left;
			};
		};
	}
}

class Ledger {
	private root: mut Node? = null;
	added: int = 0;
	removed: int = 0;

	size(): int => size_of.(this.root);
	height(): int => height_of.(this.root);
	between(low: int, high: int): mut Cursor => Cursor.(this.root, low, high);
	total_between(low: int, high: int): int => this.total_below.(high) - this.total_below.(low);

	get(key: int): int? {
		let var node: Node? = this.root;
		while node != null && node.key != key do {
			node = if key < node.key then node.left else node.right;
		};
		return node?.amount;
	}

	key_at(var rank: int): int? {
		let var node: Node? = this.root;
		while node != null do {
			let before = size_of.(node.left);
			if rank == before then {
				return node.key;
			};
			if rank < before then {
				node = node.left;
			} else {
				rank -= before + 1;
				node = node.right;
			};
		};
		return null;
	}

	mut put(key: int, amount: int): void {
		this.root = this.put_under.(this.root, key, amount);
	}

	mut remove(key: int): void {
		this.root = this.remove_under.(this.root, key);
	}

	private total_below(key: int): int {
		let var total = 0;
		let var node: Node? = this.root;
		while node != null do {
			if node.key < key then {
				total += node.amount + total_of.(node.left);
				node = node.right;
			} else {
				node = node.left;
			};
		};
		return total;
	}

	private mut put_under(node: mut Node?, key: int, amount: int): mut Node {
		if node == null then {
			this.added += 1;
			return Node.(key, amount);
		};
		if key < node.key then {
			node.left = this.put_under.(node.left, key, amount);
		} else if key > node.key then {
			node.right = this.put_under.(node.right, key, amount);
		} else {
			node.amount = amount;
		};
		return node.rebalance.();
	}

	private mut remove_under(node: mut Node?, key: int): mut Node? {
		if node == null then {
			return null;
		};
		if key < node.key then {
			node.left = this.remove_under.(node.left, key);
			return node.rebalance.();
		};
		if key > node.key then {
			node.right = this.remove_under.(node.right, key);
			return node.rebalance.();
		};
		this.removed += 1;
		let right = node.right;
		if right == null then {
			return node.left;
		};
		let heir = right.first.();
		heir.right = right.without_first.();
		heir.left = node.left;
		return heir.rebalance.();
	}
}

let operations = parse_int.(args.0) as <int>;
let ledger = Ledger.();
let var found = 0;
let var visited = 0;
let var answers = 0;
for step from 0 to operations do {
	let action = random_below.(100);
	let key = random_below.(KEYS);
	if action < 30 then {
		ledger.put.(key, random_below.(500));
	} else if action < 40 then {
		% Rising keys are what would unbalance a plain search tree.
		ledger.put.(mod.(step / 8, KEYS), random_below.(500));
	} else if action < 65 then {
		ledger.remove.(key);
	} else if action < 80 then {
		let amount = ledger.get.(key);
		if amount != null then {
			found += 1;
			answers = mix.(answers, amount);
		};
	} else if action < 90 then {
		answers = mix.(answers, ledger.total_between.(key, key + random_below.(5000)));
	} else if action < 95 then {
		answers = mix.(answers, ledger.key_at.(random_below.(ledger.size.() + 1)) || KEYS);
	} else {
		for node of ledger.between.(key, key + random_below.(80)) do {
			visited += 1;
			answers = mix.(answers, node.key + node.amount);
		};
	};
};

let var digest = 0;
for node of ledger.between.(0, KEYS) do {
	digest = mix.(digest, node.key + node.height);
};
print.("""added {{ ledger.added }}, removed {{ ledger.removed }}, found {{ found }}, visited {{ visited }}""");
print.("""size {{ ledger.size.() }}, height {{ ledger.height.() }}, total {{ ledger.total_between.(0, KEYS) }}""");
print.("""answers {{ answers }}, digest {{ digest }}""");
