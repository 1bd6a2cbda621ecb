% A graph of formulas that is edited and brought up to date. Only what an edit reaches is computed again, lowest first.

type Formula = Constant | Average | Blend | Choice | Clamp;

let LAYERS = 20;
let WIDTH = 150;
let LEVELS = 1000;

let var seed = 1;
function random_below(limit: int): int {
	seed = bit_and.(seed * 1664525 + 1013904223, \xffff_ffff);
	return mod.(shr.(seed, 8), limit);
}

function mix(digest: int, value: int): int => bit_and.(digest * 31 + value, \xff_ffff);

class Constant {
	new (public value: int) {}

	sources(): mut Node[] => [];
	compute(): int => this.value;
}

class Average {
	new (private readonly terms: mut Node[]) {}

	sources(): mut Node[] => this.terms;

	compute(): int {
		let var total = 0;
		for term of this.terms do {
			total += term.value;
		};
		return total / this.terms.count;
	}
}

class Blend {
	new (
		private readonly first: mut Node,
		private readonly second: mut Node,
		private readonly share: float,
	) {}

	sources(): mut Node[] => [this.first, this.second];
	compute(): int => int (this.first.value * this.share + this.second.value * (1.0 - this.share));
}

class Choice {
	new (
		private readonly test: mut Node,
		private readonly low: mut Node,
		private readonly high: mut Node,
	) {}

	sources(): mut Node[] => [this.test, this.low, this.high];
	compute(): int => if this.test.value < LEVELS / 2 then this.low.value else this.high.value;
}

class Clamp {
	new (
		private readonly source: mut Node,
		private readonly least: int,
		private readonly most: int,
	) {}

	sources(): mut Node[] => [this.source];
	compute(): int => max.(this.least, min.(this.source.value, this.most));
}

% Counts the times that a node's value crosses a threshold.
class Alarm {
	new (private readonly threshold: int) {}
	private raised: bool = false;
	crossings: int = 0;

	mut notice(value: int): void {
		let above = value > this.threshold;
		if above != this.raised then {
			this.raised = above;
			this.crossings += 1;
		};
	}
}

class Node {
	formula: mut Formula = Constant.(0);
	value: int = 0;
	% It is always above the height of each source.
	height: int = 0;
	stale: bool = false;
	readonly readers: mut Node[] = [];
	alarm?: mut Alarm;

	mut drop_reader(reader: Node): void {
		let var i = 0;
		while this.readers.[i] !== reader do {
			i += 1;
		};
		this.readers.[i] = this.readers.[-1];
		this.readers.pop.();
	}

	mut lift_above(source: Node): void {
		if this.height <= source.height then {
			this.height = source.height + 1;
			for reader of this.readers do {
				reader.lift_above.(this);
			};
		};
	}

	% Tells whether the value changed.
	mut refresh(): bool {
		this.stale = false;
		let value = this.formula.compute.();
		if value == this.value then {
			return false;
		};
		this.value = value;
		if this?.alarm != null then {
			this.alarm.notice.(value);
		};
		return true;
	}
}

class Graph {
	readonly nodes: mut Node[] = [];
	private readonly pending: mut Node[][] = [];
	computed: int = 0;
	changed: int = 0;

	new () {
		for _ from 0 to LAYERS do {
			this.pending.append.([]);
		};
	}

	mut add(formula: mut Formula): mut Node {
		let node = Node.();
		this.nodes.append.(node);
		this.define.(node, formula);
		return node;
	}

	mut define(node: mut Node, formula: mut Formula): void {
		for source of node.formula.sources.() do {
			source.drop_reader.(node);
		};
		node.formula = formula;
		node.height = 0;
		for source of formula.sources.() do {
			source.readers.append.(node);
			node.lift_above.(source);
		};
		this.invalidate.(node);
	}

	mut assign(node: mut Node, value: int): void {
		if node.formula is <Constant> then {
			node.formula.value = value;
			this.invalidate.(node);
		} else {
			this.define.(node, Constant.(value));
		};
	}

	mut settle(): void {
		for height from 0 to LAYERS do {
			let bucket = this.pending.[height];
			while bucket.count > 0 do {
				let node = bucket.pop.();
				if node.height > height then {
					% An edit lifted it after it was filed.
					this.pending.[node.height].append.(node);
				} else {
					this.update.(node);
				};
			};
		};
	}

	private mut update(node: mut Node): void {
		this.computed += 1;
		if node.refresh.() then {
			this.changed += 1;
			for reader of node.readers do {
				this.invalidate.(reader);
			};
		};
	}

	private mut invalidate(node: mut Node): void {
		if !node.stale then {
			node.stale = true;
			this.pending.[node.height].append.(node);
		};
	}
}

% A node of one of the two layers before that of `index`, so that no edit makes a cycle.
function random_source(graph: Graph, index: int): mut Node {
	let layer = max.(0, index / WIDTH - 1 - random_below.(2));
	return graph.nodes.[layer * WIDTH + mod.(index + random_below.(9), WIDTH)];
}

function random_formula(graph: Graph, index: int): mut Formula {
	let kind = random_below.(10);
	let first = random_source.(graph, index);
	if kind < 3 then {
		let terms: mut Node[] = [first];
		for _ from 0 to 1 + random_below.(4) do {
			terms.append.(random_source.(graph, index));
		};
		return Average.(terms);
	};
	if kind < 6 then {
		return Blend.(first, random_source.(graph, index), share= random_below.(17) / 16.0);
	};
	if kind < 8 then {
		return Choice.(
			first,
			low= random_source.(graph, index),
			high= random_source.(graph, index),
		);
	};
	return Clamp.(
		first,
		least= random_below.(LEVELS / 2),
		most= LEVELS / 2 + random_below.(LEVELS / 2),
	);
}

let rounds = parse_int.(args.0) as <int>;
let graph = Graph.();
let alarms: mut Alarm[] = [];
for index from 0 to LAYERS * WIDTH do {
	let node = graph.add.(
		if index < WIDTH then Constant.(random_below.(LEVELS)) else random_formula.(graph, index),
	);
	if random_below.(8) == 0 then {
		let alarm = Alarm.(400 + random_below.(200));
		node.alarm = alarm;
		alarms.append.(alarm);
	};
};
graph.settle.();

let var samples = 0;
for _ from 0 to rounds do {
	graph.assign.(graph.nodes.[random_below.(WIDTH)], random_below.(LEVELS));
	for _ from 0 to 4 do {
		let index = WIDTH + random_below.((LAYERS - 1) * WIDTH);
		if random_below.(16) == 0 then {
			graph.assign.(graph.nodes.[index], random_below.(LEVELS));
		} else {
			graph.define.(graph.nodes.[index], random_formula.(graph, index));
		};
	};
	graph.settle.();
	samples = mix.(samples, graph.nodes.[random_below.(LAYERS * WIDTH)].value);
};

let var digest = 0;
let var outdated = 0;
for node of graph.nodes do {
	digest = mix.(digest, node.value + node.height);
	if node.value != node.formula.compute.() then {
		outdated += 1;
	};
};
let var crossings = 0;
for alarm of alarms do {
	crossings += alarm.crossings;
};
print.("""computed {{ graph.computed }}, changed {{ graph.changed }}, out of date {{ outdated }}""");
print.("""{{ alarms.count }} alarms, {{ crossings }} crossings""");
print.("""samples {{ samples }}, digest {{ digest }}""");
