// @ts-check
"use strict";

/** @typedef {"" | "p" | "ul" | "table" | "pre"} Block */

const WORDS = "the of and a runtime value list record takes gives each when x<y R&D program line error".split(" ");

let state = 1;
/** @type {(limit: number) => number} */
function randomBelow(limit) {
	state = (Math.imul(state, 1664525) + 1013904223) | 0;
	return (state >>> 8) % limit;
}

/** @type {(choices: string[]) => string} */
const pick = (choices) => choices[randomBelow(choices.length)];

/** @type {(length: number) => string} */
function writePhrase(length) {
	const words = [];
	for (let i = 0; i < length; i++) {
		const word = pick(WORDS);
		switch (randomBelow(24)) {
			case 0: words.push(`*${word}*`); break;
			case 1: words.push(`**${word} ${pick(WORDS)}**`); break;
			case 2: words.push(`\`${word}\``); break;
			case 3: words.push(`[${word}](page${randomBelow(100)}.html)`); break;
			default: words.push(word);
		}
	}
	return words.join(" ");
}

/** @type {() => string} */
function writeDocument() {
	const lines = [];
	for (let block = 0; block < 30; block++) {
		const choice = randomBelow(8), length = 1 + randomBelow(4);
		if (choice === 0) {
			lines.push(`${"#".repeat(length)} ${writePhrase(3)}`);
		} else if (choice === 1) {
			lines.push("```");
			for (let i = 0; i < length; i++) lines.push(writePhrase(5));
			lines.push("```");
		} else if (choice === 2) {
			for (let i = 0; i < length; i++) lines.push(`| ${writePhrase(2)} | ${writePhrase(4)} |`);
		} else if (choice === 3) {
			for (let i = 0; i < length; i++) lines.push(`- ${writePhrase(6)}`);
		} else {
			for (let i = 0; i < length; i++) lines.push(writePhrase(12));
		}
		lines.push("");
	}
	return lines.join("\n");
}

/** @type {(text: string) => string} */
const escapeHtml = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

/** @type {(text: string) => string} */
function renderSpans(text) {
	let html = "", plain = 0, at = 0;
	while (at < text.length) {
		const mark = text[at];
		if (mark !== "*" && mark !== "`" && mark !== "[") {
			at++;
			continue;
		}
		const width = mark === "*" && text[at + 1] === "*" ? 2 : 1;
		const end = text.indexOf(mark === "[" ? ")" : mark, at + width);
		if (end < 0) break;
		const inner = text.slice(at + width, end);
		const span = mark === "[" ? renderLink(inner)
			: mark === "`" ? `<code>${escapeHtml(inner)}</code>`
			: width === 2 ? `<strong>${renderSpans(inner)}</strong>`
			: `<em>${renderSpans(inner)}</em>`;
		html += escapeHtml(text.slice(plain, at)) + span;
		plain = at = end + width;
	}
	return html + escapeHtml(text.slice(plain));
}

/** @type {(link: string) => string} */
function renderLink(link) {
	const end = link.indexOf("]");
	return `<a href="${link.slice(end + 2)}">${escapeHtml(link.slice(0, end))}</a>`;
}

/** @type {(line: string) => string} */
function renderHeading(line) {
	const level = line.indexOf(" ");
	return `<h${level}>${renderSpans(line.slice(level + 1))}</h${level}>`;
}

/** @type {(line: string) => string} */
function renderRow(line) {
	const cells = line.slice(1, -1).split("|").map((cell) => `<td>${renderSpans(cell.trim())}</td>`);
	return `<tr>${cells.join("")}</tr>`;
}

/** @type {(line: string, open: Block) => Block} */
function blockOf(line, open) {
	if (line === "```") return open === "pre" ? "" : "pre";
	if (open === "pre") return "pre";
	if (line === "" || line.startsWith("#")) return "";
	if (line.startsWith("- ")) return "ul";
	return line.startsWith("|") ? "table" : "p";
}

/** @type {(document: string) => string} */
function render(document) {
	const html = [];
	/** @type {Block} */
	let open = "";
	for (const line of document.split("\n")) {
		const block = blockOf(line, open);
		if (block !== open) {
			if (open) html.push(`</${open}>`);
			if (block) html.push(`<${block}>`);
			open = block;
		}
		if (line === "" || line === "```") continue;
		switch (block) {
			case "": html.push(renderHeading(line)); break;
			case "p": html.push(renderSpans(line)); break;
			case "ul": html.push(`<li>${renderSpans(line.slice(2))}</li>`); break;
			case "table": html.push(renderRow(line)); break;
			case "pre": html.push(escapeHtml(line));
		}
	}
	html.push("");
	return html.join("\n");
}

/** @type {(text: string, hash: number) => number} */
function digest(text, hash) {
	for (let i = 0; i < text.length; i++) hash = (hash * 31 + text.charCodeAt(i)) & 0xffffff;
	return hash;
}

let bytes = 0, hash = 0;
for (let documents = Number(process.argv[2]); documents > 0; documents--) {
	const html = render(writeDocument());
	bytes += html.length;
	hash = digest(html, hash);
}
console.log(`${bytes} bytes, digest ${hash}`);
