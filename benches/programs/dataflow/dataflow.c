#include "../support.h"

enum { LAYERS = 20, WIDTH = 150, LEVELS = 1000, MOST_SOURCES = 5 };

static int mix(int digest, int value) { return (digest * 31 + value) & 0xffffff; }

typedef struct Node Node;
typedef LIST(Node *) Nodes;
typedef enum { CONSTANT, AVERAGE, BLEND, CHOICE, CLAMP } Kind;
typedef struct {
	Kind kind;
	int count;
	union {
		int value;
		double share;
		struct { int least, most; };
	};
	Node *sources[MOST_SOURCES];
} Formula;
typedef struct { int threshold, crossings; bool raised; } Alarm;
struct Node {
	Formula *formula;
	int value, height;
	bool stale;
	Nodes readers;
	Alarm *alarm;
};
typedef struct {
	Nodes nodes, pending[LAYERS];
	int computed, changed;
} Graph;

static Formula *constant(int value) {
	Formula *formula = malloc(sizeof *formula);
	*formula = (Formula){.kind = CONSTANT, .value = value};
	return formula;
}

static int compute(const Formula *formula) {
	Node *const *sources = formula->sources;
	switch (formula->kind) {
	case CONSTANT: return formula->value;
	case AVERAGE: {
		int total = 0;
		for (int i = 0; i < formula->count; i++) total += sources[i]->value;
		return total / formula->count;
	}
	case BLEND: return (int)(sources[0]->value * formula->share + sources[1]->value * (1.0 - formula->share));
	case CHOICE: return sources[0]->value < LEVELS / 2 ? sources[1]->value : sources[2]->value;
	case CLAMP: {
		int value = sources[0]->value < formula->most ? sources[0]->value : formula->most;
		return value > formula->least ? value : formula->least;
	}
	}
	abort();
}

static void notice(Alarm *alarm, int value) {
	bool above = value > alarm->threshold;
	if (above != alarm->raised) {
		alarm->raised = above;
		alarm->crossings++;
	}
}

static void drop_reader(Node *node, const Node *reader) {
	int i = 0;
	while (node->readers.items[i] != reader) i++;
	node->readers.items[i] = node->readers.items[--node->readers.count];
}

static void lift_above(Node *node, const Node *source) {
	if (node->height > source->height) return;
	node->height = source->height + 1;
	for (int i = 0; i < node->readers.count; i++) lift_above(node->readers.items[i], node);
}

static bool refresh(Node *node) {
	node->stale = false;
	int value = compute(node->formula);
	if (value == node->value) return false;
	node->value = value;
	if (node->alarm) notice(node->alarm, value);
	return true;
}

static void invalidate(Graph *graph, Node *node) {
	if (node->stale) return;
	node->stale = true;
	APPEND(graph->pending[node->height], node);
}

static void define(Graph *graph, Node *node, Formula *formula) {
	for (int i = 0; i < node->formula->count; i++) drop_reader(node->formula->sources[i], node);
	free(node->formula);
	node->formula = formula;
	node->height = 0;
	for (int i = 0; i < formula->count; i++) {
		APPEND(formula->sources[i]->readers, node);
		lift_above(node, formula->sources[i]);
	}
	invalidate(graph, node);
}

static Node *add(Graph *graph, Formula *formula) {
	Node *node = malloc(sizeof *node);
	*node = (Node){.formula = constant(0)};
	APPEND(graph->nodes, node);
	define(graph, node, formula);
	return node;
}

static void assign(Graph *graph, Node *node, int value) {
	if (node->formula->kind == CONSTANT) {
		node->formula->value = value;
		invalidate(graph, node);
	} else {
		define(graph, node, constant(value));
	}
}

static void update(Graph *graph, Node *node) {
	graph->computed++;
	if (!refresh(node)) return;
	graph->changed++;
	for (int i = 0; i < node->readers.count; i++) invalidate(graph, node->readers.items[i]);
}

static void settle(Graph *graph) {
	for (int height = 0; height < LAYERS; height++) {
		Nodes *bucket = &graph->pending[height];
		while (bucket->count > 0) {
			Node *node = bucket->items[--bucket->count];
			if (node->height > height) APPEND(graph->pending[node->height], node);
			else update(graph, node);
		}
	}
}

static Node *random_source(const Graph *graph, int index) {
	int layer = index / WIDTH - 1 - random_below(2);
	if (layer < 0) layer = 0;
	return graph->nodes.items[layer * WIDTH + (index + random_below(9)) % WIDTH];
}

static Formula *random_formula(const Graph *graph, int index) {
	int kind = random_below(10);
	Formula *formula = malloc(sizeof *formula);
	formula->sources[0] = random_source(graph, index);
	formula->kind = kind < 3 ? AVERAGE : kind < 6 ? BLEND : kind < 8 ? CHOICE : CLAMP;
	formula->count = kind < 3 ? 2 + random_below(4) : kind < 6 ? 2 : kind < 8 ? 3 : 1;
	for (int i = 1; i < formula->count; i++) formula->sources[i] = random_source(graph, index);
	if (formula->kind == BLEND) {
		formula->share = random_below(17) / 16.0;
	} else if (formula->kind == CLAMP) {
		formula->least = random_below(LEVELS / 2);
		formula->most = LEVELS / 2 + random_below(LEVELS / 2);
	}
	return formula;
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	int rounds = atoi(argv[1]);
	Graph *graph = calloc(1, sizeof *graph);
	LIST(Alarm *) alarms = {0};
	for (int index = 0; index < LAYERS * WIDTH; index++) {
		Node *node = add(graph, index < WIDTH ? constant(random_below(LEVELS)) : random_formula(graph, index));
		if (random_below(8) == 0) {
			node->alarm = malloc(sizeof(Alarm));
			*node->alarm = (Alarm){.threshold = 400 + random_below(200)};
			APPEND(alarms, node->alarm);
		}
	}
	settle(graph);

	Node **nodes = graph->nodes.items;
	int samples = 0;
	for (int round = 0; round < rounds; round++) {
		Node *input = nodes[random_below(WIDTH)];
		assign(graph, input, random_below(LEVELS));
		for (int edit = 0; edit < 4; edit++) {
			int index = WIDTH + random_below((LAYERS - 1) * WIDTH);
			if (random_below(16) == 0) assign(graph, nodes[index], random_below(LEVELS));
			else define(graph, nodes[index], random_formula(graph, index));
		}
		settle(graph);
		samples = mix(samples, nodes[random_below(LAYERS * WIDTH)]->value);
	}

	int digest = 0, outdated = 0, crossings = 0;
	for (int i = 0; i < graph->nodes.count; i++) {
		digest = mix(digest, nodes[i]->value + nodes[i]->height);
		if (nodes[i]->value != compute(nodes[i]->formula)) outdated++;
	}
	for (int i = 0; i < alarms.count; i++) crossings += alarms.items[i]->crossings;
	printf("computed %d, changed %d, out of date %d\n", graph->computed, graph->changed, outdated);
	printf("%d alarms, %d crossings\n", alarms.count, crossings);
	printf("samples %d, digest %d\n", samples, digest);
}
