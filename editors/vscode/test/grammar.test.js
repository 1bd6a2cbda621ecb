// Runs the packaged grammar through the tokeniser that VS Code uses.

const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const PACKAGED = path.join(__dirname, "../unpacked/extension");
const ROOT = path.join(__dirname, "../../..");

/** @returns {Promise<textmate.IGrammar>} */
async function load() {
	await oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
	const [declared] = require(path.join(PACKAGED, "package.json")).contributes.grammars;
	const file = path.join(PACKAGED, declared.path);
	const registry = new textmate.Registry({
		onigLib: Promise.resolve(oniguruma),
		loadGrammar: async () => textmate.parseRawGrammar(fs.readFileSync(file, "utf8"), file),
	});
	return (await registry.loadGrammar(declared.scopeName)) ?? assert.fail("the grammar does not load");
}

const loaded = load();

test("each kind of token has its scope", async () => {
	const grammar = await loaded;
	for (const [line, word, scope] of [
		["%%% A doc. %%% let a = 1;", "doc", "comment.block.documentation"],
		["%%% A doc. %%% let a = 1;", "let", "storage.type"],
		["let a = 1; % if", "if", "comment.line"],
		["print.('100%'); if", "if", "keyword.control"],
		["print.(1);", "print", "entity.name.function"],
		["public class Tank {", "Tank", "entity.name.type.class"],
		["from 'std:fs' import all as fs;", "import", "keyword.control"],
		["let t = '''a {{ if b then 1 }} while''';", "then", "keyword.control"],
		["let t = '''a {{ if b then 1 }} while''';", "while", "string.quoted.triple"],
		["let c = .RED;", "RED", "constant.other.symbol"],
		["point.default;", "default", "variable.other.property"],
		["let n = \\xff;", "ff", "constant.numeric"],
	]) {
		const token = grammar.tokenizeLine(line, null).tokens.find(({ endIndex }) => endIndex > line.indexOf(word));
		assert.ok(token?.scopes.at(-1)?.startsWith(scope), `${word} in ${line} is ${token?.scopes}`);
	}
});

test("no example or library source ends inside a string or a comment", async () => {
	const grammar = await loaded;
	const sources = ["examples", "library/src"].flatMap((folder) => {
		const names = fs.readdirSync(path.join(ROOT, folder), { recursive: true, encoding: "utf8" });
		return names.filter((name) => name.endsWith(".cp")).map((name) => path.join(ROOT, folder, name));
	});
	assert.ok(sources.length > 0);
	for (const source of sources) {
		const lines = fs.readFileSync(source, "utf8").split("\n");
		const end = lines.reduce((state, line) => grammar.tokenizeLine(line, state).ruleStack, textmate.INITIAL);
		assert.equal(end.depth, 1, source);
	}
});
