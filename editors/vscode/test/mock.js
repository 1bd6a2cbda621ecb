// Stands in for the module `vscode`, as far as the extension and its client library use it.

const { pathToFileURL, fileURLToPath } = require("node:url");

/**
 * The providers that have been registered, by names such as `Hover`.
 * @type {Map<string, any>}
 */
const providers = new Map();
/** @type {Map<string, () => Promise<void>>} */
const commands = new Map();
/** @type {Map<string, any[]>} */
const diagnostics = new Map();
/** @type {string[]} */
const errors = [];
/** @type {Record<string, string>} */
const settings = {};
/** @type {object[]} */
const documents = [];

const disposable = { dispose() {} };

/**
 * Adds the members that no test looks at. A class takes any arguments, and any other member does nothing.
 * @param {Record<string, any>} known
 * @returns {any}
 */
function padded(known) {
	return new Proxy(known, {
		get(_, name) {
			if (typeof name !== "string" || name === "then" || name in known) return Reflect.get(known, name);
			const provided = /^register(\w+)Provider$/.exec(name)?.[1];
			if (provided) return (/** @type {unknown} */ _selector, /** @type {any} */ provider) => register(provided, provider);
			return (known[name] = /^[A-Z]/.test(name) ? class {} : () => disposable);
		},
	});
}

/**
 * @param {string} name
 * @param {any} provider
 * @returns {{ dispose(): void }}
 */
function register(name, provider) {
	providers.set(name, provider);
	return { dispose: () => providers.delete(name) };
}

/**
 * A class that keeps its arguments under these names.
 * @param {...string} fields
 * @returns {any}
 */
function record(...fields) {
	return class {
		/** @param {...unknown} values */
		constructor(...values) {
			fields.forEach((field, index) => Reflect.set(this, field, values[index]));
		}
	};
}

class Uri {
	scheme = "file";

	/** @param {string} fsPath */
	constructor(fsPath) {
		this.fsPath = fsPath;
	}

	/**
	 * @param {string} text
	 * @returns {Uri}
	 */
	static parse(text) {
		return new Uri(fileURLToPath(text));
	}

	/** @returns {string} */
	toString() {
		return pathToFileURL(this.fsPath).href;
	}
}

class WorkspaceEdit {
	/** @type {[string, string][]} */
	replacements = [];

	/**
	 * @param {Uri} uri
	 * @param {unknown} _range
	 * @param {string} text
	 */
	replace(uri, _range, text) {
		this.replacements.push([uri.fsPath, text]);
	}
}

class CodeActionKind {
	static Empty = new CodeActionKind();
	static QuickFix = new CodeActionKind();
}

const vscode = padded({
	version: "1.82.0",
	Uri,
	WorkspaceEdit,
	CodeActionKind,
	Position: record("line", "character"),
	Range: record("startLine", "startCharacter", "endLine", "endCharacter"),
	Diagnostic: record("range", "message"),
	Hover: record("contents"),
	MarkdownString: record("value"),
	CompletionItem: record("label"),
	CodeAction: record("title"),
	InlayHint: record("position", "label"),
	EventEmitter: class {
		event = () => disposable;
		fire() {}
		dispose() {}
	},
	CancellationTokenSource: class {
		token = { isCancellationRequested: false };
		cancel() {}
	},
	env: { appName: "Mock", language: "en" },
	commands: {
		registerCommand: (/** @type {string} */ name, /** @type {any} */ run) => commands.set(name, run) && disposable,
	},
	window: padded({
		visibleTextEditors: [],
		tabGroups: padded({ all: [] }),
		createOutputChannel: () => padded({}),
		showErrorMessage: async (/** @type {string} */ message) => void errors.push(message),
	}),
	workspace: padded({
		textDocuments: documents,
		notebookDocuments: [],
		workspaceFolders: undefined,
		rootPath: undefined,
		createFileSystemWatcher: () => padded({}),
		getConfiguration: () => ({
			get: (/** @type {string} */ key, /** @type {unknown} */ otherwise) => settings[key] ?? otherwise,
		}),
	}),
	languages: padded({
		match: (/** @type {any[]} */ selector, /** @type {any} */ document) =>
			Number(selector.some(({ language }) => language === document.languageId)),
		createDiagnosticCollection: () =>
			padded({ set: (/** @type {Uri} */ uri, /** @type {any[]} */ found) => diagnostics.set(uri.fsPath, found) }),
	}),
});

module.exports = { vscode, providers, commands, diagnostics, errors, settings, documents };
