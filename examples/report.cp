% Validates a log of requests, one JSON record a line, and sums it up by path.
%
%     counterpoint run examples/report.cp < examples/requests.jsonl

% The type is the validator: a missing key, or a number out of range, rejects the line.
type Request = [
	method: .GET | .POST | .PUT | .DELETE,
	path: str,
	status: 100 ... 599,
	millis?: float,
	user?: [name: str, age?: 0 ... 150],
];
type Totals = [requests: int, failures: int, timed: int, millis: float];

let by_path: mut {str -> Totals} = {};
let users = Set.<str>();

function record(request: Request): void {
	let so_far: Totals = by_path?.[request.path]
		|| [requests= 0, failures= 0, timed= 0, millis= 0.0];
	let millis = request?.millis;
	by_path.[request.path] = [
		requests= so_far.requests + 1,
		failures= so_far.failures + (if request.status >= 400 then 1 else 0),
		timed= so_far.timed + (if millis == null then 0 else 1),
		millis= so_far.millis + (millis || 0.0),
	];
	if request?.user != null then {
		users.[request.user.name] = true;
	};
}

let var number = 0;
while true do {
	let line = read_line.();
	if line == null then {
		break;
	};
	number += 1;
	if line.trim.() == "" then {
		continue;
	};
	let parsed = attempt.(\() => parse_json.<Request>(line));
	if parsed.ok then {
		record.(parsed.value);
	} else {
		eprint.("""skipped line {{ number }}: {{ parsed.message }}""");
	};
};

for (path, totals) of by_path do {
	let mean =
		if totals.timed == 0 then "never timed"
		else """{{ fixed.(totals.millis / totals.timed, 1) }} ms""";
	print.("""{{ path }}: {{ totals.requests }} requests, {{ totals.failures }} failed, {{ mean }}""");
};
print.("""{{ users.count }} users""");
