// @ts-check
"use strict";

/**
 * @typedef {{kind: "number" | "name" | "symbol" | "end", text: string}} Token
 * @typedef {"add" | "subtract" | "multiply" | "divide" | "less" | "equal" | "and" | "or"} Operator
 * @typedef {{kind: "number", value: number}
 *   | {kind: "variable", name: string}
 *   | {kind: "not", operand: Expression}
 *   | {kind: "binary", operator: Operator, left: Expression, right: Expression}
 *   | {kind: "call", name: string, first: Expression, second: Expression}} Expression
 * @typedef {{kind: "assign", name: string, value: Expression}
 *   | {kind: "print", value: Expression}
 *   | {kind: "if", test: Expression, yes: Statement[], no: Statement[]}
 *   | {kind: "while", test: Expression, body: Statement[]}} Statement
 * @typedef {Map<string, number>} Variables
 */

const MODULUS = 10_007;
const NAMES = ["x", "y", "total", "count", "width", "height", "rate", "limit"];
const OPERATORS = ["+", "+", "-", "*", "*", "/", "<", "==", "and", "or"];

let state = 1;
/** @type {(limit: number) => number} */
function randomBelow(limit) {
	state = (Math.imul(state, 1664525) + 1013904223) | 0;
	return (state >>> 8) % limit;
}

/** @type {(choices: string[]) => string} */
const pick = (choices) => choices[randomBelow(choices.length)];

/** @type {(depth: number) => string} */
function writeExpression(depth) {
	const choice = randomBelow(depth === 0 ? 2 : 10);
	if (choice === 0) return `${randomBelow(1000)}`;
	if (choice === 1) return pick(NAMES);
	if (choice === 2) return `!${writeExpression(depth - 1)}`;
	if (choice === 3) {
		const name = randomBelow(2) === 0 ? "min" : "max";
		return `${name}(${writeExpression(depth - 1)}, ${writeExpression(depth - 1)})`;
	}
	const text = `${writeExpression(depth - 1)} ${pick(OPERATORS)} ${writeExpression(depth - 1)}`;
	return choice < 7 ? `(${text})` : text;
}

/** @type {(lines: string[], depth: number, length: number) => void} */
function writeBlock(lines, depth, length) {
	for (let i = 0; i < length; i++) {
		const choice = randomBelow(depth === 0 ? 6 : 10);
		if (choice < 5) {
			lines.push(`${pick(NAMES)} = ${writeExpression(3)};`);
		} else if (choice === 5) {
			lines.push(`print ${writeExpression(2)};`);
		} else if (choice < 8) {
			lines.push(`if ${writeExpression(2)} {`);
			writeBlock(lines, depth - 1, 2);
			lines.push("} else {");
			writeBlock(lines, depth - 1, 1);
			lines.push("}");
		} else {
			const counter = `i${depth}`;
			lines.push(`${counter} = 0; while ${counter} < ${2 + randomBelow(8)} {`);
			writeBlock(lines, depth - 1, 3);
			lines.push(`${counter} = ${counter} + 1; }`);
		}
	}
}

/** @type {(code: number) => boolean} */
const isDigit = (code) => code >= 48 && code <= 57;
/** @type {(code: number) => boolean} */
const isLetter = (code) => code >= 97 && code <= 122;

/** @type {(source: string) => Token[]} */
function tokenize(source) {
	/** @type {Token[]} */
	const found = [];
	let at = 0;
	while (at < source.length) {
		const start = at, code = source.charCodeAt(at++);
		if (code === 32 || code === 10) continue;
		if (isDigit(code)) {
			while (at < source.length && isDigit(source.charCodeAt(at))) at++;
			found.push({ kind: "number", text: source.slice(start, at) });
		} else if (isLetter(code)) {
			while (at < source.length && (isLetter(source.charCodeAt(at)) || isDigit(source.charCodeAt(at)))) at++;
			found.push({ kind: "name", text: source.slice(start, at) });
		} else {
			if (code === 61 && source.charCodeAt(at) === 61) at++;
			found.push({ kind: "symbol", text: source.slice(start, at) });
		}
	}
	found.push({ kind: "end", text: "" });
	return found;
}

/** @type {Token[]} */
let tokens = [];
let position = 0;

/** @type {() => Token} */
const advance = () => tokens[position++];

/** @type {(text: string) => boolean} */
function accept(text) {
	if (tokens[position].text !== text) return false;
	position++;
	return true;
}

/** @type {(text: string) => void} */
function expect(text) {
	if (!accept(text)) throw new Error(`expected ${text} at token ${position}`);
}

/** @type {(operator: Operator, left: Expression, right: Expression) => Expression} */
const binary = (operator, left, right) => ({ kind: "binary", operator, left, right });

/** @type {() => Expression} */
function parseExpression() {
	let left = parseConjunction();
	while (accept("or")) left = binary("or", left, parseConjunction());
	return left;
}

/** @type {() => Expression} */
function parseConjunction() {
	let left = parseComparison();
	while (accept("and")) left = binary("and", left, parseComparison());
	return left;
}

/** @type {() => Expression} */
function parseComparison() {
	let left = parseSum();
	for (;;) {
		if (accept("<")) left = binary("less", left, parseSum());
		else if (accept("==")) left = binary("equal", left, parseSum());
		else return left;
	}
}

/** @type {() => Expression} */
function parseSum() {
	let left = parseProduct();
	for (;;) {
		if (accept("+")) left = binary("add", left, parseProduct());
		else if (accept("-")) left = binary("subtract", left, parseProduct());
		else return left;
	}
}

/** @type {() => Expression} */
function parseProduct() {
	let left = parsePrimary();
	for (;;) {
		if (accept("*")) left = binary("multiply", left, parsePrimary());
		else if (accept("/")) left = binary("divide", left, parsePrimary());
		else return left;
	}
}

/** @type {() => Expression} */
function parsePrimary() {
	if (accept("!")) return { kind: "not", operand: parsePrimary() };
	if (accept("(")) {
		const inner = parseExpression();
		expect(")");
		return inner;
	}
	const token = advance();
	if (token.kind === "number") return { kind: "number", value: Number(token.text) };
	if (token.kind !== "name") throw new Error(`unexpected ${token.text}`);
	if (!accept("(")) return { kind: "variable", name: token.text };
	const first = parseExpression();
	expect(",");
	const second = parseExpression();
	expect(")");
	return { kind: "call", name: token.text, first, second };
}

/** @type {() => Statement[]} */
function parseBlock() {
	const statements = [];
	expect("{");
	while (!accept("}")) statements.push(parseStatement());
	return statements;
}

/** @type {() => Statement} */
function parseStatement() {
	if (accept("if")) {
		const test = parseExpression(), yes = parseBlock();
		expect("else");
		return { kind: "if", test, yes, no: parseBlock() };
	}
	if (accept("while")) return { kind: "while", test: parseExpression(), body: parseBlock() };
	if (accept("print")) {
		const value = parseExpression();
		expect(";");
		return { kind: "print", value };
	}
	const name = advance().text;
	expect("=");
	const value = parseExpression();
	expect(";");
	return { kind: "assign", name, value };
}

/** @type {(operator: Operator, left: Expression, right: Expression, variables: Variables) => number} */
function evaluateBinary(operator, left, right, variables) {
	const a = evaluate(left, variables);
	if (operator === "and" && a === 0 || operator === "or" && a !== 0) return a;
	const b = evaluate(right, variables);
	switch (operator) {
		case "add": return (a + b) % MODULUS;
		case "subtract": return (a - b + MODULUS) % MODULUS;
		case "multiply": return a * b % MODULUS;
		case "divide": return b === 0 ? 0 : Math.trunc(a / b);
		case "less": return a < b ? 1 : 0;
		case "equal": return a === b ? 1 : 0;
		default: return b;
	}
}

/** @type {(name: string, a: number, b: number) => number} */
const call = (name, a, b) => name === "min" ? Math.min(a, b) : Math.max(a, b);

/** @type {(e: Expression, variables: Variables) => number} */
function evaluate(e, variables) {
	switch (e.kind) {
		case "number": return e.value;
		case "variable": return variables.get(e.name) ?? 0;
		case "not": return evaluate(e.operand, variables) === 0 ? 1 : 0;
		case "binary": return evaluateBinary(e.operator, e.left, e.right, variables);
		case "call": return call(e.name, evaluate(e.first, variables), evaluate(e.second, variables));
	}
}

let steps = 0, printed = 0;

/** @type {(statements: Statement[], variables: Variables) => void} */
function execute(statements, variables) {
	for (const s of statements) {
		steps++;
		if (s.kind === "assign") variables.set(s.name, evaluate(s.value, variables));
		else if (s.kind === "print") printed = (printed * 31 + evaluate(s.value, variables)) % 1_000_003;
		else if (s.kind === "if") execute(evaluate(s.test, variables) !== 0 ? s.yes : s.no, variables);
		else while (evaluate(s.test, variables) !== 0) execute(s.body, variables);
	}
}

const scripts = Number(process.argv[2]);
let tokenCount = 0;
for (let i = 0; i < scripts; i++) {
	const lines = ["{"];
	writeBlock(lines, 3, 12);
	lines.push("}");
	tokens = tokenize(lines.join("\n"));
	position = 0;
	tokenCount += tokens.length;
	execute(parseBlock(), new Map());
}
console.log(`${tokenCount} tokens, ${steps} steps`);
console.log(`output ${printed}`);
