#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

// Versions share nodes, so nodes count their references. A function that takes children takes over a reference to each.
typedef struct Node {
	long key, balance;
	int height, references;
	struct Node *left, *right;
} Node;

enum { KEPT_VERSIONS = 32, BATCH = 100 };

static uint32_t seed = 1;
static int random_below(int limit) {
	seed = seed * 1664525u + 1013904223u;
	return (int)(seed >> 8) % limit;
}

static long mix(long sum, long value) { return (sum * 31 + value) % 1000000007; }

static Node *retain(Node *tree) {
	if (tree) tree->references++;
	return tree;
}

static void release(Node *tree) {
	if (!tree || --tree->references > 0) return;
	release(tree->left);
	release(tree->right);
	free(tree);
}

static int height(const Node *tree) { return tree ? tree->height : 0; }

static Node *node(long key, long balance, Node *left, Node *right) {
	Node *made = malloc(sizeof *made);
	int taller = height(left) > height(right) ? height(left) : height(right);
	*made = (Node){key, balance, 1 + taller, 1, left, right};
	return made;
}

static Node *with_children(const Node *top, Node *left, Node *right) {
	return node(top->key, top->balance, left, right);
}

static Node *rebalanced(const Node *top, Node *left, Node *right) {
	Node *result;
	if (height(left) > height(right) + 1) {
		Node *inner = left->right;
		if (height(inner) > height(left->left)) {
			Node *lower = with_children(left, retain(left->left), retain(inner->left));
			result = with_children(inner, lower, with_children(top, retain(inner->right), right));
		} else {
			result = with_children(left, retain(left->left), with_children(top, retain(inner), right));
		}
		release(left);
	} else if (height(right) > height(left) + 1) {
		Node *inner = right->left;
		if (height(inner) > height(right->right)) {
			Node *upper = with_children(right, retain(inner->right), retain(right->right));
			result = with_children(inner, with_children(top, left, retain(inner->left)), upper);
		} else {
			result = with_children(right, with_children(top, left, retain(inner)), retain(right->right));
		}
		release(right);
	} else {
		result = with_children(top, left, right);
	}
	return result;
}

static Node *deposit(const Node *tree, long key, long amount) {
	if (!tree) return node(key, amount, NULL, NULL);
	if (key < tree->key) return rebalanced(tree, deposit(tree->left, key, amount), retain(tree->right));
	if (key > tree->key) return rebalanced(tree, retain(tree->left), deposit(tree->right, key, amount));
	return node(key, tree->balance + amount, retain(tree->left), retain(tree->right));
}

static const long *balance_of(const Node *tree, long key) {
	while (tree) {
		if (key == tree->key) return &tree->balance;
		tree = key < tree->key ? tree->left : tree->right;
	}
	return NULL;
}

static Node *open_accounts(long low, long high) {
	if (low >= high) return NULL;
	long middle = (low + high) / 2;
	Node *left = open_accounts(low, middle);
	Node *right = open_accounts(middle + 1, high);
	return node(middle * 4, random_below(1000), left, right);
}

static long total(const Node *tree) { return tree ? total(tree->left) + tree->balance + total(tree->right) : 0; }

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	int accounts = atoi(argv[1]);
	Node *current = open_accounts(0, accounts), *versions[KEPT_VERSIONS];
	for (int i = 0; i < KEPT_VERSIONS; i++) versions[i] = retain(current);
	long found = 0, checksum = 0;
	for (int batch = 0; batch < accounts / 4000; batch++) {
		int branch = random_below(accounts * 4);
		for (int i = 0; i < BATCH; i++) {
			int key = branch + random_below(400);
			Node *next = deposit(current, key, random_below(1000));
			release(current);
			current = next;
		}
		release(versions[batch % KEPT_VERSIONS]);
		versions[batch % KEPT_VERSIONS] = retain(current);
		const Node *audited = versions[random_below(KEPT_VERSIONS)];
		for (int i = 0; i < BATCH / 4; i++) {
			const long *balance = balance_of(audited, random_below(accounts * 4));
			if (balance) {
				found++;
				checksum = mix(checksum, *balance);
			}
		}
	}
	printf("height %d, total %ld\n", height(current), total(current));
	printf("found %ld, checksum %ld\n", found, checksum);
}
