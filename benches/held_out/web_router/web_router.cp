% The inside of a web service: parse request lines, match them to routes, and call their handlers.

type Fields = {str -> str};
type Response = [status: int, body: str];
type Handler = \(Fields) => Response;
type Route = [method: str, pattern: str[], handler: Handler];

let TOPICS = ["green+tea", "maps", "old+town+walks", "jazz", "night+trains"];

let var seed = 1;
function random_below(limit: int): int {
	seed = bit_and.(seed * 1664525 + 1013904223, \xffff_ffff);
	return mod.(shr.(seed, 8), limit);
}

function mix(sum: int, value: int): int => mod.(sum * 31 + value, 1_000_000_007);

let routes: mut Route[] = [];
let carts: mut {str -> int} = {};

function route(method: str, pattern: str, handler: Handler): void {
	routes.append.([$method, pattern= pattern.split.("/"), $handler]);
}

function ok(body: str): Response => [status= 200, $body];

function with_number(fields: Fields, name: str, respond: \(int) => Response): Response {
	let number = parse_int.(fields?.[name] || "");
	return if number == null then [status= 400, body= """{{ name }} must be a number"""]
	else respond.(number);
}

route.("GET", "/health", \(_) => ok.("fine"));
route.("GET", "/users/:user", \(fields) => ok.("""<h1>{{ fields.["user"].upper.() }}</h1>"""));
route.(
	"GET",
	"/users/:user/posts/:post",
	\(fields) =>
		with_number.(
			fields,
			"post",
			\(post) => ok.("""post {{ post }} by {{ fields.["user"] }}"""),
		),
);
route.(
	"GET",
	"/search",
	\(fields) =>
		ok.("""results for '{{ fields?.["q"] || "" }}', page {{ fields?.["page"] || "1" }}"""),
);
route.(
	"POST",
	"/carts/:user/items",
	\(fields) =>
		with_number.(fields, "count", \(count) {
			let user = fields.["user"];
			carts.[user] = (carts?.[user] || 0) + count;
			return [status= 201, body= """{{ carts.[user] }} items"""];
		}),
);
route.("DELETE", "/carts/:user", \(fields) {
	let user = fields.["user"];
	if (carts?.[user] || 0) == 0 then {
		return [status= 409, body= "the cart is empty"];
	};
	carts.[user] = 0;
	return ok.("emptied");
});

function fits(pattern: str[], segments: str[]): bool {
	if pattern.count != segments.count then {
		return false;
	};
	for i from 0 to pattern.count do {
		if !pattern.[i].starts_with.(":") && pattern.[i] != segments.[i] then {
			return false;
		};
	};
	return true;
}

function gather_fields(pattern: str[], segments: str[], query: str): Fields {
	let fields: mut {str -> str} = {};
	for pair of query.split.("&") do {
		let equals = pair.find.("=")
			|| {
				continue;
			};
		fields.[pair.slice.(0, equals)] = pair.slice.(equals + 1).replace.("+", " ");
	};
	for i from 0 to pattern.count do {
		if pattern.[i].starts_with.(":") then {
			fields.[pattern.[i].slice.(1)] = segments.[i];
		};
	};
	return fields;
}

function serve(line: str): Response {
	let parts = line.split.(" ");
	let target = parts.1.split.("?");
	let segments = target.0.split.("/");
	let var known_path = false;
	for ($method, $pattern, $handler) of routes do {
		if !fits.(pattern, segments) then {
			continue;
		};
		if method == parts.0 then {
			return handler.(gather_fields.(pattern, segments, target?.1 || ""));
		};
		known_path = true;
	};
	if known_path then {
		return [status= 405, body= """cannot {{ parts.0 }}"""];
	};
	return [status= 404, body= """no page at {{ target.0 }}"""];
}

function make_request(): str {
	let user = """user{{ random_below.(3001) }}""";
	let number = random_below.(499);
	let topic = TOPICS.[random_below.(TOPICS.count)];
	let start = switch random_below.(13) {
		case 0 -> "GET /health"
		case 1, 2 -> """GET /users/{{ user }}"""
		case 3, 4 -> """GET /users/{{ user }}/posts/{{ number }}"""
		case 5 -> """GET /users/{{ user }}/posts/latest"""
		case 6 -> """GET /search?q={{ topic }}"""
		case 7 -> """GET /search?lang=en&q={{ topic }}&page={{ number }}"""
		case 8, 9 -> """POST /carts/{{ user }}/items?count={{ number }}"""
		case 10 -> """DELETE /carts/{{ user }}"""
		case 11 -> """PUT /users/{{ user }}"""
	} default """GET /images/{{ number }}.png""";
	return """{{ start }} HTTP/1.1""";
}

function render(
	($status, $body): Response,
): str => """HTTP/1.1 {{ status }}{{ "\n" }}Content-Length: {{ body.count }}{{ "\n\n" }}{{ body }}""";

let statuses: mut {int -> int} = {};
let var checksum = 0;
for _ from 0 to parse_int.(args.0) as <int> do {
	let response = serve.(make_request.());
	statuses.[response.status] = (statuses?.[response.status] || 0) + 1;
	let text = render.(response);
	checksum = mix.(
		mix.(checksum, text.count),
		text.[text.count - 1 - random_below.(response.body.count)],
	);
};
let seen = statuses.keys.();
seen.sort.();
print.(seen.map.(\(status) => """{{ status }}: {{ statuses.[status] }}""").join.(", "));
print.("""carts {{ carts.count }}, checksum {{ checksum }}""");
