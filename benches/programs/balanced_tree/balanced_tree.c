#include "../support.h"

enum { KEYS = 30000, GREATEST_HEIGHT = 48 };

static int mix(int digest, int value) { return (digest * 31 + value) & 0xffffff; }

typedef struct Node {
	int key, amount, height, size, total;
	struct Node *left, *right;
} Node;

static int height_of(const Node *node) { return node ? node->height : 0; }
static int size_of(const Node *node) { return node ? node->size : 0; }
static int total_of(const Node *node) { return node ? node->total : 0; }
static int lean(const Node *node) { return height_of(node->right) - height_of(node->left); }

static void recount(Node *node) {
	int left = height_of(node->left), right = height_of(node->right);
	node->height = 1 + (left > right ? left : right);
	node->size = 1 + size_of(node->left) + size_of(node->right);
	node->total = node->amount + total_of(node->left) + total_of(node->right);
}

static Node *rotate_left(Node *node) {
	Node *top = node->right;
	node->right = top->left;
	top->left = node;
	recount(node);
	recount(top);
	return top;
}

static Node *rotate_right(Node *node) {
	Node *top = node->left;
	node->left = top->right;
	top->right = node;
	recount(node);
	recount(top);
	return top;
}

static Node *rebalance(Node *node) {
	Node *left = node->left, *right = node->right;
	if (left && left->height > height_of(right) + 1) {
		if (lean(left) > 0) node->left = rotate_left(left);
		return rotate_right(node);
	}
	if (right && right->height > height_of(left) + 1) {
		if (lean(right) < 0) node->right = rotate_right(right);
		return rotate_left(node);
	}
	recount(node);
	return node;
}

static Node *first(Node *node) {
	while (node->left) node = node->left;
	return node;
}

static Node *without_first(Node *node) {
	if (!node->left) return node->right;
	node->left = without_first(node->left);
	return rebalance(node);
}

typedef struct {
	const Node *path[GREATEST_HEIGHT];
	int depth, low, high;
} Cursor;

static void descend(Cursor *cursor, const Node *node) {
	while (node) {
		if (node->key < cursor->low) {
			node = node->right;
		} else {
			cursor->path[cursor->depth++] = node;
			node = node->left;
		}
	}
}

static const Node *next(Cursor *cursor) {
	if (cursor->depth == 0) return NULL;
	const Node *node = cursor->path[--cursor->depth];
	if (node->key >= cursor->high) return NULL;
	descend(cursor, node->right);
	return node;
}

typedef struct { Node *root; int added, removed; } Ledger;

static void between(const Ledger *ledger, int low, int high, Cursor *cursor) {
	cursor->depth = 0;
	cursor->low = low;
	cursor->high = high;
	descend(cursor, ledger->root);
}

static const int *get(const Ledger *ledger, int key) {
	const Node *node = ledger->root;
	while (node && node->key != key) node = key < node->key ? node->left : node->right;
	return node ? &node->amount : NULL;
}

static const int *key_at(const Ledger *ledger, int rank) {
	for (const Node *node = ledger->root; node;) {
		int before = size_of(node->left);
		if (rank == before) return &node->key;
		if (rank < before) {
			node = node->left;
		} else {
			rank -= before + 1;
			node = node->right;
		}
	}
	return NULL;
}

static int total_below(const Ledger *ledger, int key) {
	int total = 0;
	for (const Node *node = ledger->root; node;) {
		if (node->key < key) {
			total += node->amount + total_of(node->left);
			node = node->right;
		} else {
			node = node->left;
		}
	}
	return total;
}

static int total_between(const Ledger *ledger, int low, int high) { return total_below(ledger, high) - total_below(ledger, low); }

static Node *put_under(Ledger *ledger, Node *node, int key, int amount) {
	if (!node) {
		ledger->added++;
		node = malloc(sizeof *node);
		*node = (Node){key, amount, 1, 1, amount, NULL, NULL};
		return node;
	}
	if (key < node->key) node->left = put_under(ledger, node->left, key, amount);
	else if (key > node->key) node->right = put_under(ledger, node->right, key, amount);
	else node->amount = amount;
	return rebalance(node);
}

static Node *remove_under(Ledger *ledger, Node *node, int key) {
	if (!node) return NULL;
	if (key < node->key) {
		node->left = remove_under(ledger, node->left, key);
		return rebalance(node);
	}
	if (key > node->key) {
		node->right = remove_under(ledger, node->right, key);
		return rebalance(node);
	}
	ledger->removed++;
	Node *left = node->left, *right = node->right;
	free(node);
	if (!right) return left;
	Node *heir = first(right);
	heir->right = without_first(right);
	heir->left = left;
	return rebalance(heir);
}

static void ledger_put(Ledger *ledger, int key, int amount) { ledger->root = put_under(ledger, ledger->root, key, amount); }
static void ledger_remove(Ledger *ledger, int key) { ledger->root = remove_under(ledger, ledger->root, key); }

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	int operations = atoi(argv[1]), found = 0, visited = 0, answers = 0;
	Ledger ledger = {0};
	Cursor cursor;
	for (int step = 0; step < operations; step++) {
		int action = random_below(100), key = random_below(KEYS);
		if (action < 30) {
			ledger_put(&ledger, key, random_below(500));
		} else if (action < 40) {
			ledger_put(&ledger, step / 8 % KEYS, random_below(500));
		} else if (action < 65) {
			ledger_remove(&ledger, key);
		} else if (action < 80) {
			const int *amount = get(&ledger, key);
			if (amount) {
				found++;
				answers = mix(answers, *amount);
			}
		} else if (action < 90) {
			answers = mix(answers, total_between(&ledger, key, key + random_below(5000)));
		} else if (action < 95) {
			const int *ranked = key_at(&ledger, random_below(size_of(ledger.root) + 1));
			answers = mix(answers, ranked ? *ranked : KEYS);
		} else {
			between(&ledger, key, key + random_below(80), &cursor);
			for (const Node *node; (node = next(&cursor));) {
				visited++;
				answers = mix(answers, node->key + node->amount);
			}
		}
	}

	int digest = 0;
	between(&ledger, 0, KEYS, &cursor);
	for (const Node *node; (node = next(&cursor));) digest = mix(digest, node->key + node->height);
	printf("added %d, removed %d, found %d, visited %d\n", ledger.added, ledger.removed, found, visited);
	printf("size %d, height %d, total %d\n", size_of(ledger.root), height_of(ledger.root), total_between(&ledger, 0, KEYS));
	printf("answers %d, digest %d\n", answers, digest);
}
