#include <stdio.h>
#include <stdlib.h>

typedef struct Tree {
	struct Tree *left, *right;
} Tree;

static Tree *build(int depth) {
	if (depth == 0) return NULL;
	Tree *tree = malloc(sizeof *tree);
	tree->left = build(depth - 1);
	tree->right = build(depth - 1);
	return tree;
}

static int size(const Tree *tree) {
	return tree ? 1 + size(tree->left) + size(tree->right) : 0;
}

static void release(Tree *tree) {
	if (!tree) return;
	release(tree->left);
	release(tree->right);
	free(tree);
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	int deepest = atoi(argv[1]);
	Tree *kept = build(deepest);
	for (int depth = 4; depth <= deepest; depth += 4) {
		int trees = 1 << (deepest - depth + 6), nodes = 0;
		for (int i = 0; i < trees; i++) {
			Tree *tree = build(depth);
			nodes += size(tree);
			release(tree);
		}
		printf("%d trees of depth %d: %d\n", trees, depth, nodes);
	}
	printf("%d\n", size(kept));
}
