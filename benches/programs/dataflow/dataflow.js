// @ts-check
"use strict";

/** @typedef {Constant | Average | Blend | Choice | Clamp} Formula */

const LAYERS = 20, WIDTH = 150, LEVELS = 1000;

let seed = 1;
/** @type {(limit: number) => number} */
function randomBelow(limit) {
	seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
	return (seed >>> 8) % limit;
}

/** @type {(digest: number, value: number) => number} */
const mix = (digest, value) => (digest * 31 + value) & 0xffffff;

class Constant {
	/** @param {number} value */
	constructor(value) {
		this.value = value;
	}

	/** @type {() => GraphNode[]} */
	sources() { return []; }

	/** @type {() => number} */
	compute() { return this.value; }
}

class Average {
	/** @param {GraphNode[]} terms */
	constructor(terms) {
		this.terms = terms;
	}

	/** @type {() => GraphNode[]} */
	sources() { return this.terms; }

	/** @type {() => number} */
	compute() {
		let total = 0;
		for (const term of this.terms) total += term.value;
		return (total / this.terms.length) | 0;
	}
}

class Blend {
	/** @param {GraphNode} first @param {GraphNode} second @param {number} share */
	constructor(first, second, share) {
		this.first = first;
		this.second = second;
		this.share = share;
	}

	/** @type {() => GraphNode[]} */
	sources() { return [this.first, this.second]; }

	/** @type {() => number} */
	compute() { return (this.first.value * this.share + this.second.value * (1 - this.share)) | 0; }
}

class Choice {
	/** @param {GraphNode} test @param {GraphNode} low @param {GraphNode} high */
	constructor(test, low, high) {
		this.test = test;
		this.low = low;
		this.high = high;
	}

	/** @type {() => GraphNode[]} */
	sources() { return [this.test, this.low, this.high]; }

	/** @type {() => number} */
	compute() { return this.test.value < LEVELS / 2 ? this.low.value : this.high.value; }
}

class Clamp {
	/** @param {GraphNode} source @param {number} least @param {number} most */
	constructor(source, least, most) {
		this.source = source;
		this.least = least;
		this.most = most;
	}

	/** @type {() => GraphNode[]} */
	sources() { return [this.source]; }

	/** @type {() => number} */
	compute() { return Math.max(this.least, Math.min(this.source.value, this.most)); }
}

class Alarm {
	/** @param {number} threshold */
	constructor(threshold) {
		this.threshold = threshold;
		this.raised = false;
		this.crossings = 0;
	}

	/** @type {(value: number) => void} */
	notice(value) {
		const above = value > this.threshold;
		if (above !== this.raised) {
			this.raised = above;
			this.crossings++;
		}
	}
}

class GraphNode {
	constructor() {
		/** @type {Formula} */
		this.formula = new Constant(0);
		this.value = 0;
		this.height = 0;
		this.stale = false;
		/** @type {GraphNode[]} */
		this.readers = [];
		/** @type {Alarm | null} */
		this.alarm = null;
	}

	/** @type {(reader: GraphNode) => void} */
	dropReader(reader) {
		this.readers[this.readers.indexOf(reader)] = this.readers[this.readers.length - 1];
		this.readers.pop();
	}

	/** @type {(source: GraphNode) => void} */
	liftAbove(source) {
		if (this.height > source.height) return;
		this.height = source.height + 1;
		for (const reader of this.readers) reader.liftAbove(this);
	}

	/** @type {() => boolean} */
	refresh() {
		this.stale = false;
		const value = this.formula.compute();
		if (value === this.value) return false;
		this.value = value;
		if (this.alarm !== null) this.alarm.notice(value);
		return true;
	}
}

class Graph {
	constructor() {
		/** @type {GraphNode[]} */
		this.nodes = [];
		/** @type {GraphNode[][]} */
		this.pending = Array.from({ length: LAYERS }, () => []);
		this.computed = 0;
		this.changed = 0;
	}

	/** @type {(formula: Formula) => GraphNode} */
	add(formula) {
		const node = new GraphNode();
		this.nodes.push(node);
		this.define(node, formula);
		return node;
	}

	/** @type {(node: GraphNode, formula: Formula) => void} */
	define(node, formula) {
		for (const source of node.formula.sources()) source.dropReader(node);
		node.formula = formula;
		node.height = 0;
		for (const source of formula.sources()) {
			source.readers.push(node);
			node.liftAbove(source);
		}
		this.invalidate(node);
	}

	/** @type {(node: GraphNode, value: number) => void} */
	assign(node, value) {
		if (node.formula instanceof Constant) {
			node.formula.value = value;
			this.invalidate(node);
		} else {
			this.define(node, new Constant(value));
		}
	}

	/** @type {() => void} */
	settle() {
		for (let height = 0; height < LAYERS; height++) {
			const bucket = this.pending[height];
			for (let node; (node = bucket.pop()) !== undefined; ) {
				if (node.height > height) this.pending[node.height].push(node);
				else this.update(node);
			}
		}
	}

	/** @type {(node: GraphNode) => void} */
	update(node) {
		this.computed++;
		if (!node.refresh()) return;
		this.changed++;
		for (const reader of node.readers) this.invalidate(reader);
	}

	/** @type {(node: GraphNode) => void} */
	invalidate(node) {
		if (node.stale) return;
		node.stale = true;
		this.pending[node.height].push(node);
	}
}

/** @type {(graph: Graph, index: number) => GraphNode} */
function randomSource(graph, index) {
	const layer = Math.max(0, Math.floor(index / WIDTH) - 1 - randomBelow(2));
	return graph.nodes[layer * WIDTH + ((index + randomBelow(9)) % WIDTH)];
}

/** @type {(graph: Graph, index: number) => Formula} */
function randomFormula(graph, index) {
	const kind = randomBelow(10), first = randomSource(graph, index);
	if (kind < 3) {
		const terms = [first];
		for (let more = 1 + randomBelow(4); more > 0; more--) terms.push(randomSource(graph, index));
		return new Average(terms);
	}
	if (kind < 6) return new Blend(first, randomSource(graph, index), randomBelow(17) / 16);
	if (kind < 8) return new Choice(first, randomSource(graph, index), randomSource(graph, index));
	return new Clamp(first, randomBelow(LEVELS / 2), LEVELS / 2 + randomBelow(LEVELS / 2));
}

const rounds = Number(process.argv[2]);
const graph = new Graph();
/** @type {Alarm[]} */
const alarms = [];
for (let index = 0; index < LAYERS * WIDTH; index++) {
	const node = graph.add(index < WIDTH ? new Constant(randomBelow(LEVELS)) : randomFormula(graph, index));
	if (randomBelow(8) === 0) {
		node.alarm = new Alarm(400 + randomBelow(200));
		alarms.push(node.alarm);
	}
}
graph.settle();

let samples = 0;
for (let round = 0; round < rounds; round++) {
	graph.assign(graph.nodes[randomBelow(WIDTH)], randomBelow(LEVELS));
	for (let edit = 0; edit < 4; edit++) {
		const index = WIDTH + randomBelow((LAYERS - 1) * WIDTH);
		if (randomBelow(16) === 0) graph.assign(graph.nodes[index], randomBelow(LEVELS));
		else graph.define(graph.nodes[index], randomFormula(graph, index));
	}
	graph.settle();
	samples = mix(samples, graph.nodes[randomBelow(LAYERS * WIDTH)].value);
}

let digest = 0, outdated = 0, crossings = 0;
for (const node of graph.nodes) {
	digest = mix(digest, node.value + node.height);
	if (node.value !== node.formula.compute()) outdated++;
}
for (const alarm of alarms) crossings += alarm.crossings;
console.log(`computed ${graph.computed}, changed ${graph.changed}, out of date ${outdated}`);
console.log(`${alarms.length} alarms, ${crossings} crossings`);
console.log(`samples ${samples}, digest ${digest}`);
