% An inverted index: split documents into words, list where each occurs, and answer ranked queries.

type Posting = [document: int, times: int];
type Hit = [document: int, score: int];
type Index = {str -> mut Posting[]};

let SYLLABLES = "ka lo mi ren tu sha vor ne pil da os gru fe an zi bel hu".split.(" ");

let var seed = 1;
function random_below(limit: int): int {
	seed = bit_and.(seed * 1664525 + 1013904223, \xffff_ffff);
	return mod.(shr.(seed, 8), limit);
}

function mix(sum: int, value: int): int => mod.(sum * 31 + value, 1_000_000_007);

function make_word(): str {
	let var word = "";
	for _ from 0 to 2 + random_below.(3) do {
		word = """{{ word }}{{ SYLLABLES.[random_below.(SYLLABLES.count)] }}""";
	};
	return word;
}

%%% Words early in the vocabulary are far more common than late ones. %%%
function pick_word(vocabulary: str[]): str =>
	vocabulary.[random_below.(1 + random_below.(1 + random_below.(vocabulary.count)))];

function make_document(vocabulary: str[]): str {
	let words: mut str[] = [];
	for _ from 0 to 40 + random_below.(120) do {
		let word = pick_word.(vocabulary);
		words.append.(switch random_below.(12) {
			case 0 -> word.upper.()
			case 1 -> """{{ word }},"""
		} default word);
	};
	return words.join.(" ");
}

function normalize(word: str): str =>
	(if word.ends_with.(",") then word.slice.(0, -1) else word).lower.();

function build_index(documents: str[]): Index {
	let index: mut {str -> mut Posting[]} = {};
	for document from 0 to documents.count do {
		for word of documents.[document].split.(" ").map.(normalize) do {
			let postings = index?.[word];
			if postings == null then {
				index.[word] = [[$document, times= 1]];
			} else if postings.-1.document == document then {
				postings.[-1] = [$document, times= postings.-1.times + 1];
			} else {
				postings.append.([$document, times= 1]);
			};
		};
	};
	return index;
}

%%% The ten best documents that hold any of the query's words. Rare words count for more. %%%
function search(index: Index, documents: int, query: str): Hit[] {
	let scores: mut {int -> int} = {};
	for word of query.split.(" ") do {
		let postings = index?.[word]
			|| {
				continue;
			};
		let weight = documents / postings.count;
		for ($document, $times) of postings do {
			scores.[document] = (scores?.[document] || 0) + times * weight;
		};
	};
	let hits: mut Hit[] = [];
	for (document, score) of scores do {
		hits.append.([$document, $score]);
	};
	hits.sort_by.(
		\(a, b) => if a.score != b.score then b.score - a.score else a.document - b.document,
	);
	return hits.slice.(0, 10);
}

function count_completions(terms: str[], prefix: str): int {
	let var low = 0;
	let var high: int = terms.count;
	while low < high do {
		let middle = (low + high) / 2;
		if terms.[middle] < prefix then {
			low = middle + 1;
		} else {
			high = middle;
		};
	};
	while high < terms.count && terms.[high].starts_with.(prefix) do {
		high += 1;
	};
	return high - low;
}

let size = parse_int.(args.0) as <int>;
let vocabulary: mut str[] = [];
for _ from 0 to 30_000 do {
	vocabulary.append.(make_word.());
};
let documents: mut str[] = [];
for _ from 0 to size do {
	documents.append.(make_document.(vocabulary));
};

let index = build_index.(documents);
let terms = index.keys.();
terms.sort.();
print.("""terms {{ terms.count }}, from {{ terms.0 }} to {{ terms.-1 }}""");

let var checksum = 0;
let var completions = 0;
for _ from 0 to size / 4 do {
	let words = [pick_word.(vocabulary), pick_word.(vocabulary), make_word.()];
	for hit of search.(index, size, """{{ words.0 }} {{ words.1 }} {{ words.2 }}""") do {
		checksum = mix.(mix.(checksum, hit.document), hit.score);
	};
	completions += count_completions.(terms, words.2.slice.(0, 4));
};
print.("""hits {{ checksum }}, completions {{ completions }}""");
