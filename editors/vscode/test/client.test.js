// Runs the packaged extension, with its real client library and the real server, against a mock of VS Code.

const assert = require("node:assert/strict");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { after, before, test } = require("node:test");
const { setTimeout: sleep } = require("node:timers/promises");
const { vscode, providers, commands, diagnostics, errors, settings, documents } = require("./mock.js");

// Out here, the extension can find no module that was not packaged with it.
const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "counterpoint ")));
fs.cpSync(path.join(__dirname, "../unpacked/extension"), path.join(folder, "extension"), { recursive: true });
const mock = path.join(folder, "node_modules/vscode.js");
fs.mkdirSync(path.dirname(mock));
fs.writeFileSync(mock, `module.exports = require(${JSON.stringify(require.resolve("./mock.js"))}).vscode;`);
const extension = require(path.join(folder, "extension"));

const [main, shapes] = ["main.cp", "shapes.cp"].map((name) => path.join(folder, name));
const text = "from './shapes.cp' import area;\nlet size = area.(3);\nprint(size);\n";
const document = { uri: new vscode.Uri(main), languageId: "counterpoint", version: 1, getText: () => text };
const token = { isCancellationRequested: false, onCancellationRequested: () => ({ dispose() {} }) };
const onArea = new vscode.Position(1, 12);

before(() => {
	fs.writeFileSync(shapes, "%%% Of a square. %%%\npublic function area(side: 0 ... 9): 0 ... 81 => side * side;\n");
	documents.push(document);
	return extension.activate({ subscriptions: [] });
});

after(async () => {
	await extension.deactivate();
	fs.rmSync(folder, { recursive: true });
});

test("an open document gets diagnostics", { timeout: 20_000 }, async (context) => {
	while (!diagnostics.has(main)) await sleep(10, undefined, { signal: context.signal });
	assert.deepEqual(diagnostics.get(main)?.map(({ code }) => code), [1201]);
});

test("hover, completion, signatures and inlay hints come from the server", async () => {
	const hover = await providers.get("Hover").provideHover(document, onArea, token);
	assert.match(hover.contents.value, /Of a square\./);
	const offered = await providers.get("CompletionItem").provideCompletionItems(document, onArea, token, {});
	assert.ok(offered.some((/** @type {{ label: string }} */ item) => item.label === "area"));
	const help = await providers.get("SignatureHelp").provideSignatureHelp(document, new vscode.Position(1, 17), token, {});
	assert.equal(help.signatures.length, 1);
	const hints = await providers.get("InlayHints").provideInlayHints(document, { start: new vscode.Position(0, 0), end: onArea }, token);
	assert.equal(hints[0].label, ": 0 ... 81");
});

test("a rename and a quick fix arrive as edits", async () => {
	const rename = await providers.get("Rename").provideRenameEdits(document, onArea, "square", token);
	assert.deepEqual(rename.replacements, [main, main, shapes].map((file) => [file, "square"]));
	const range = { start: new vscode.Position(2, 5), end: new vscode.Position(2, 5) };
	const [fix] = await providers.get("CodeActions").provideCodeActions(document, range, { diagnostics: [] }, token);
	assert.deepEqual(fix.edit.replacements, [[main, "."]]);
});

test("a wrong path is reported, and a restart recovers from it", async () => {
	settings.path = path.join(folder, "missing");
	await commands.get("counterpoint.restart")?.();
	assert.match(errors.at(-1) ?? "", /Cannot run .*missing/);
	assert.equal(providers.has("Hover"), false);
	delete settings.path;
	await commands.get("counterpoint.restart")?.();
	assert.ok(await providers.get("Hover").provideHover(document, onArea, token));
});
