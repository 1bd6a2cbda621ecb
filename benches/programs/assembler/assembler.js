// @ts-check
"use strict";

/** @typedef {{opcode: number, operand: number}} Instruction */

const PUSH = 0, LOAD = 1, STORE = 2, DUP = 3, ADD = 4, SUB = 5, MUL = 6, DIV = 7, MOD = 8;
const JUMP = 10, JNZ = 11, CALL = 12, RET = 13, HALT = 14;
const MNEMONICS = "push load store dup add sub mul div mod less jump jnz call ret halt".split(" ");
const OPCODES = new Map(MNEMONICS.map((name, opcode) => [name, opcode]));

const ROUTINES = [
	"store 0; push 0; store 1",
	"search: load 0; call chain; load 1; add; store 1",
	"load 0; push 1; sub; dup; store 0; push 60; mod; jnz search",
	"load 1; halt",
	"chain: store 2; push 0",
	"step: load 2; push 2; less; jnz done",
	"push 1; add; load 2; push 2; mod; jnz odd",
	"load 2; push 2; div; store 2; jump step",
	"odd: load 2; push 3; mul; push 1; add; store 2; jump step",
	"done: ret",
];

let state = 1;
/** @type {(limit: number) => number} */
function randomBelow(limit) {
	state = (Math.imul(state, 1664525) + 1013904223) | 0;
	return (state >>> 8) % limit;
}

/** @type {() => string} */
function writeSource() {
	const lines = [`push ${randomBelow(1000)}`];
	for (let i = 0; i < 100; i++) {
		lines.push(`push ${2 + randomBelow(90)}; mul; push ${randomBelow(1000)}; add; push 9973; mod`);
		lines.push(`dup; push ${randomBelow(9973)}; less; jnz skip${i}; push 7; add`);
		lines.push(`skip${i}: push 1; add`);
	}
	return `${lines.join("\n")}\n${ROUTINES.join("\n")}`;
}

/** @type {(source: string) => Instruction[]} */
function assemble(source) {
	/** @type {Map<string, number>} */
	const labels = new Map();
	/** @type {string[][]} */
	const statements = [];
	for (const line of source.split("\n")) {
		const colon = line.indexOf(":");
		if (colon >= 0) labels.set(line.slice(0, colon), statements.length);
		for (const statement of line.slice(colon + 1).split(";")) statements.push(statement.trim().split(" "));
	}
	return statements.map((words) => ({
		opcode: /** @type {number} */ (OPCODES.get(words[0])),
		operand: words.length === 1 ? 0 : labels.get(words[1]) ?? parseInt(words[1], 10),
	}));
}

/** @type {(opcode: number, a: number, b: number) => number} */
function apply(opcode, a, b) {
	switch (opcode) {
		case ADD: return a + b;
		case SUB: return a - b;
		case MUL: return a * b;
		case DIV: return Math.trunc(a / b);
		case MOD: return a % b;
		default: return a < b ? 1 : 0;
	}
}

/** @type {(stack: number[]) => number} */
const pop = (stack) => /** @type {number} */ (stack.pop());

let executed = 0;

/** @type {(code: Instruction[]) => number} */
function run(code) {
	/** @type {number[]} */
	const stack = [], returns = [], memory = new Array(8).fill(0);
	for (let next = 0; ;) {
		const { opcode, operand } = code[next++];
		executed++;
		switch (opcode) {
			case PUSH: stack.push(operand); break;
			case LOAD: stack.push(memory[operand]); break;
			case STORE: memory[operand] = pop(stack); break;
			case DUP: stack.push(stack[stack.length - 1]); break;
			case JUMP: next = operand; break;
			case JNZ: if (pop(stack) !== 0) next = operand; break;
			case CALL: returns.push(next); next = operand; break;
			case RET: next = pop(returns); break;
			case HALT: return pop(stack);
			default: {
				const b = pop(stack);
				stack.push(apply(opcode, pop(stack), b));
			}
		}
	}
}

let assembled = 0, total = 0;
for (let programs = Number(process.argv[2]); programs > 0; programs--) {
	const code = assemble(writeSource());
	assembled += code.length;
	total += run(code);
}
console.log(`${assembled} assembled, ${executed} executed, total ${total}`);
