// @ts-check
"use strict";

/** @typedef {Map<string, string>} Fields */
/** @typedef {{status: number, body: string}} Reply */
/** @typedef {(fields: Fields) => Reply} Handler */

const TOPICS = ["green+tea", "maps", "old+town+walks", "jazz", "night+trains"];

let seed = 1;
/** @type {(limit: number) => number} */
function randomBelow(limit) {
	seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
	return (seed >>> 8) % limit;
}

/** @type {(sum: number, value: number) => number} */
const mix = (sum, value) => (sum * 31 + value) % 1_000_000_007;

/** @type {{method: string, pattern: string[], handler: Handler}[]} */
const routes = [];
/** @type {Map<string, number>} */
const carts = new Map();

/** @type {(method: string, pattern: string, handler: Handler) => void} */
function route(method, pattern, handler) {
	routes.push({ method, pattern: pattern.split("/"), handler });
}

/** @type {(body: string) => Reply} */
const ok = (body) => ({ status: 200, body });

/** @type {(fields: Fields, name: string, respond: (number: number) => Reply) => Reply} */
function withNumber(fields, name, respond) {
	const number = parseInt(fields.get(name) ?? "", 10);
	return Number.isNaN(number) ? { status: 400, body: `${name} must be a number` } : respond(number);
}

route("GET", "/health", () => ok("fine"));
route("GET", "/users/:user", (fields) => ok(`<h1>${fields.get("user")?.toUpperCase()}</h1>`));
route("GET", "/users/:user/posts/:post", (fields) =>
	withNumber(fields, "post", (post) => ok(`post ${post} by ${fields.get("user")}`)));
route("GET", "/search", (fields) => ok(`results for '${fields.get("q") ?? ""}', page ${fields.get("page") ?? "1"}`));
route("POST", "/carts/:user/items", (fields) => withNumber(fields, "count", (count) => {
	const user = fields.get("user") ?? "", items = (carts.get(user) ?? 0) + count;
	carts.set(user, items);
	return { status: 201, body: `${items} items` };
}));
route("DELETE", "/carts/:user", (fields) => {
	const user = fields.get("user") ?? "";
	if (!carts.get(user)) return { status: 409, body: "the cart is empty" };
	carts.set(user, 0);
	return ok("emptied");
});

/** @type {(pattern: string[], segments: string[]) => boolean} */
function fits(pattern, segments) {
	return pattern.length === segments.length && pattern.every((part, i) => part.startsWith(":") || part === segments[i]);
}

/** @type {(pattern: string[], segments: string[], query: string) => Fields} */
function gatherFields(pattern, segments, query) {
	/** @type {Fields} */
	const fields = new Map();
	for (const pair of query.split("&")) {
		const equals = pair.indexOf("=");
		if (equals >= 0) fields.set(pair.slice(0, equals), pair.slice(equals + 1).replaceAll("+", " "));
	}
	for (let i = 0; i < pattern.length; i++) {
		if (pattern[i].startsWith(":")) fields.set(pattern[i].slice(1), segments[i]);
	}
	return fields;
}

/** @type {(line: string) => Reply} */
function serve(line) {
	const [verb, target] = line.split(" ");
	const [path, query = ""] = target.split("?");
	const segments = path.split("/");
	let knownPath = false;
	for (const { method, pattern, handler } of routes) {
		if (!fits(pattern, segments)) continue;
		if (method === verb) return handler(gatherFields(pattern, segments, query));
		knownPath = true;
	}
	return knownPath ? { status: 405, body: `cannot ${verb}` } : { status: 404, body: `no page at ${path}` };
}

/** @type {() => string} */
function makeRequest() {
	const user = `user${randomBelow(3001)}`, number = randomBelow(499), topic = TOPICS[randomBelow(TOPICS.length)];
	let start;
	switch (randomBelow(13)) {
		case 0: start = "GET /health"; break;
		case 1: case 2: start = `GET /users/${user}`; break;
		case 3: case 4: start = `GET /users/${user}/posts/${number}`; break;
		case 5: start = `GET /users/${user}/posts/latest`; break;
		case 6: start = `GET /search?q=${topic}`; break;
		case 7: start = `GET /search?lang=en&q=${topic}&page=${number}`; break;
		case 8: case 9: start = `POST /carts/${user}/items?count=${number}`; break;
		case 10: start = `DELETE /carts/${user}`; break;
		case 11: start = `PUT /users/${user}`; break;
		default: start = `GET /images/${number}.png`;
	}
	return `${start} HTTP/1.1`;
}

/** @type {(reply: Reply) => string} */
const render = ({ status, body }) => `HTTP/1.1 ${status}\nContent-Length: ${body.length}\n\n${body}`;

/** @type {Map<number, number>} */
const statuses = new Map();
let checksum = 0;
for (let n = Number(process.argv[2]); n > 0; n--) {
	const reply = serve(makeRequest());
	statuses.set(reply.status, (statuses.get(reply.status) ?? 0) + 1);
	const text = render(reply);
	checksum = mix(mix(checksum, text.length), text.charCodeAt(text.length - 1 - randomBelow(reply.body.length)));
}
console.log([...statuses].sort((a, b) => a[0] - b[0]).map(([status, count]) => `${status}: ${count}`).join(", "));
console.log(`carts ${carts.size}, checksum ${checksum}`);
