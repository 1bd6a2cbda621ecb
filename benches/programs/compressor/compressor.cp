% Compression: LZ77 finds repeats, a Huffman code packs the result, and expanding must give the input back.

type Byte = 0 ... 255;
type Token = [kind: .LITERAL, byte: Byte] | [kind: .MATCH, length: int, distance: int];
type Tree = [kind: .LEAF, weight: int, symbol: int]
	| [kind: .FORK, weight: int, zero: Tree, one: Tree];
type Code = [bits: int, length: int];

let WINDOW_BITS = 13;
let WINDOW = 2 ^ WINDOW_BITS;
let SHORTEST = 3;
let LONGEST = 66;
let PROBES = 8;
let BUCKETS = 16_384;
let SYMBOLS = 256 + LONGEST - SHORTEST + 1;

let var seed = 1;
function random_below(limit: int): int {
	seed = bit_and.(seed * 1664525 + 1013904223, \xffff_ffff);
	return mod.(shr.(seed, 8), limit);
}

function mix(sum: int, value: int): int => mod.(sum * 31 + value, 1_000_000_007);

function make_text(size: int): Byte[] {
	let words: mut Byte[][] = [];
	for _ from 0 to 800 do {
		let word: mut Byte[] = [];
		for _ from 0 to 2 + random_below.(8) do {
			word.append.((97 + random_below.(1 + random_below.(26))) as <Byte>);
		};
		words.append.(word);
	};
	let text: mut Byte[] = [];
	while text.count < size do {
		for letter of words.[random_below.(1 + random_below.(words.count))] do {
			text.append.(letter);
		};
		text.append.(if random_below.(10) == 0 then 10 else 32);
	};
	return text;
}

function bucket_at(text: Byte[], at: int): int =>
	mod.(text.[at] * 961 + text.[at + 1] * 31 + text.[at + 2], BUCKETS);

function common_length(text: Byte[], earlier: int, at: int): int {
	let limit = min.(LONGEST, text.count - at);
	let var length = 0;
	while length < limit && text.[earlier + length] == text.[at + length] do {
		length += 1;
	};
	return length;
}

function tokenize(text: Byte[]): Token[] {
	let latest = List.filled.<int>(BUCKETS, -1);
	let previous = List.filled.<int>(WINDOW, -1);

	function longest_match(at: int): [length: int, distance: int] {
		let var best = [length= 0, distance= 0];
		if at + SHORTEST > text.count then {
			return best;
		};
		let var earlier = latest.[bucket_at.(text, at)];
		for _ from 0 to PROBES do {
			if earlier < 0 || at - earlier >= WINDOW then {
				break;
			};
			let length = common_length.(text, earlier, at);
			if length > best.length then {
				best = [$length, distance= at - earlier];
			};
			earlier = previous.[mod.(earlier, WINDOW)];
		};
		return best;
	}

	function remember(at: int): void {
		if at + SHORTEST > text.count then {
			return;
		};
		let bucket = bucket_at.(text, at);
		previous.[mod.(at, WINDOW)] = latest.[bucket];
		latest.[bucket] = at;
	}

	let tokens: mut Token[] = [];
	let var at = 0;
	while at < text.count do {
		let ($length, $distance) = longest_match.(at);
		let repeats = length >= SHORTEST;
		tokens.append.(
			if repeats then [kind= .MATCH, $length, $distance]
			else [kind= .LITERAL, byte= text.[at]],
		);
		for _ from 0 to (if repeats then length else 1) do {
			remember.(at);
			at += 1;
		};
	};
	return tokens;
}

function symbol_of(token: Token): int => switch token.kind {
	case .LITERAL -> token.byte
	case .MATCH -> 256 + token.length - SHORTEST
};

function take_lightest(forest: mut Tree[]): Tree {
	let var lightest = 0;
	for i from 1 to forest.count do {
		if forest.[i].weight < forest.[lightest].weight then {
			lightest = i;
		};
	};
	return forest.remove_at.(lightest);
}

function build_tree(tokens: Token[]): Tree {
	let weights = List.filled.<int>(SYMBOLS, 0);
	for token of tokens do {
		weights.[symbol_of.(token)] += 1;
	};
	let forest: mut Tree[] = [];
	for symbol from 0 to SYMBOLS do {
		if weights.[symbol] > 0 then {
			forest.append.([kind= .LEAF, weight= weights.[symbol], $symbol]);
		};
	};
	while forest.count > 1 do {
		let zero = take_lightest.(forest);
		let one = take_lightest.(forest);
		forest.append.([kind= .FORK, weight= zero.weight + one.weight, $zero, $one]);
	};
	return forest.0;
}

function assign_codes(tree: Tree, code: Code, codes: mut Code[]): void {
	if tree.kind == .LEAF then {
		codes.[tree.symbol] = code;
	} else {
		assign_codes.(tree.zero, [bits= code.bits * 2, length= code.length + 1], codes);
		assign_codes.(tree.one, [bits= code.bits * 2 + 1, length= code.length + 1], codes);
	};
}

function pack(tokens: Token[], tree: Tree): Byte[] {
	let codes = List.filled.<Code>(SYMBOLS, [bits= 0, length= 0]);
	assign_codes.(tree, [bits= 0, length= 0], codes);
	let packed: mut Byte[] = [];
	let var pending = 0;
	let var held = 0;

	function put(($bits, $length): Code): void {
		pending = bit_or.(shl.(pending, length), bits);
		held += length;
		while held >= 8 do {
			held -= 8;
			packed.append.(bit_and.(shr.(pending, held), 255));
		};
	}

	for token of tokens do {
		put.(codes.[symbol_of.(token)]);
		if token.kind == .MATCH then {
			put.([bits= token.distance, length= WINDOW_BITS]);
		};
	};
	put.([bits= 0, length= 7]);
	return packed;
}

function expand(packed: Byte[], tree: Tree, size: int): Byte[] {
	let var position = 0;
	function next_bit(): int {
		let bit = bit_and.(shr.(packed.[position / 8], 7 - mod.(position, 8)), 1);
		position += 1;
		return bit;
	}

	let text: mut Byte[] = [];
	while text.count < size do {
		let var node = tree;
		while node.kind == .FORK do {
			node = if next_bit.() == 0 then node.zero else node.one;
		};
		if node.symbol < 256 then {
			text.append.(node.symbol as <Byte>);
			continue;
		};
		let var distance = 0;
		for _ from 0 to WINDOW_BITS do {
			distance = distance * 2 + next_bit.();
		};
		for _ from 0 to node.symbol - 256 + SHORTEST do {
			text.append.(text.[text.count - distance]);
		};
	};
	return text;
}

let text = make_text.(parse_int.(args.0) as <int>);
let tokens = tokenize.(text);
let tree = build_tree.(tokens);
let packed = pack.(tokens, tree);
print.("""{{ text.count }} bytes, {{ tokens.count }} tokens, {{ packed.count }} packed""");
print.("""checksum {{ packed.fold.<int>(0, mix) }}""");
print.("""restored {{ expand.(packed, tree, text.count) == text }}""");
