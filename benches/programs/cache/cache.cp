% Replays web requests against a cache that is limited in bytes, expires pages, and evicts the least recently used.

type Page = [size: int, expires: int];

let CAPACITY = 8_000_000;
let SECTIONS: str[] = ["news", "shop/items", "users", "static/images", "api/v2/orders"];

let var state = 1;
function random_below(limit: int): int {
	state = bit_and.(state * 1664525 + 1013904223, \xFFFFFFFF);
	return mod.(shr.(state, 8), limit);
}

% A map keeps its keys in the order of insertion, so the first is the least recently used.
let pages: mut {str -> Page} = {};
let var used = 0;
let var hits = 0;
let var expired = 0;
let var evicted = 0;
let var fetched = 0;

function remove(path: str): void {
	let page = pages?.[path];
	if page != null then {
		used -= page.size;
		delete pages.[path];
	};
}

function store(path: str, page: Page): void {
	pages.[path] = page;
	used += page.size;
	for (oldest, _) of pages do {
		if used <= CAPACITY then {
			break;
		};
		remove.(oldest);
		evicted += 1;
	};
}

function request(path: str, now: int): void {
	let page = pages?.[path];
	if page != null then {
		if page.expires > now then {
			hits += 1;
			delete pages.[path];
			pages.[path] = page;
			return;
		};
		expired += 1;
		remove.(path);
	};
	let size = 200 + random_below.(4000);
	fetched += size;
	store.(path, [$size, expires= now + 1000 + random_below.(30_000)]);
}

% A few pages get most of the requests.
function random_path(): str {
	let id = random_below.(1 + random_below.(1 + random_below.(40_000)));
	return """/{{ SECTIONS.[mod.(id, SECTIONS.count)] }}/{{ id }}""";
}

for now from 0 to parse_int.(args.[0]) || 0 do {
	let path = random_path.();
	if random_below.(20) == 0 then {
		remove.(path);
	} else {
		request.(path, now);
	};
};
print.("""{{ hits }} hits, {{ expired }} expired, {{ evicted }} evicted""");
print.("""{{ pages.count }} pages of {{ used }} bytes, {{ fetched }} fetched""");
