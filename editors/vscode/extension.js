// Starts `counterpoint lsp` for VS Code. Every feature but highlighting is the server's.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

/**
 * The last start or stop. Each waits for the one before, so that two servers never run at once.
 * @type {Promise<void>}
 */
let pending = Promise.resolve();

/** @returns {Promise<void>} */
async function stop() {
	const running = client;
	client = undefined;
	// A server that has died, or never started, cannot be asked to stop.
	await running?.dispose().catch(() => {});
}

/**
 * @param {vscode.OutputChannel} outputChannel
 * @returns {Promise<void>}
 */
async function start(outputChannel) {
	const command = vscode.workspace.getConfiguration("counterpoint").get("path", "") || "counterpoint";
	const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "counterpoint" }));
	client = new LanguageClient("counterpoint", "Counterpoint", { command, args: ["lsp"] }, { documentSelector, outputChannel });
	try {
		await client.start();
	} catch {
		vscode.window.showErrorMessage(`Cannot run "${command}". Install Counterpoint, or set "counterpoint.path".`);
	}
}

/**
 * @param {vscode.ExtensionContext} context
 * @returns {Promise<void>}
 */
function activate(context) {
	const output = vscode.window.createOutputChannel("Counterpoint");
	/** @returns {Promise<void>} */
	const restart = () => (pending = pending.then(stop).then(() => start(output)));
	context.subscriptions.push(
		output,
		vscode.commands.registerCommand("counterpoint.restart", restart),
		vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("counterpoint.path") && restart()),
	);
	return restart();
}

/** @returns {Promise<void>} */
function deactivate() {
	return (pending = pending.then(stop));
}

module.exports = { activate, deactivate };
