% Hashing and bit work: the SHA-256 and CRC-32 of generated files, and a digest of all the digests.

type Byte = 0 ... 255;
type Word = 0 ... 4_294_967_295;

let var seed = 1;
function random_below(limit: int): int {
	seed = bit_and.(seed * 1664525 + 1013904223, \xffff_ffff);
	return mod.(shr.(seed, 8), limit);
}

function word(n: int): Word => bit_and.(n, \xffff_ffff);
function rotate(x: Word, by: int): Word => word.(bit_or.(shr.(x, by), shl.(x, 32 - by)));
function xor3(a: int, b: int, c: int): int => bit_xor.(bit_xor.(a, b), c);

%%% SHA-256 takes its constants from the fractions of the roots of the first primes. %%%
function root_fractions(count: int, degree: float): Word[] {
	let fractions: mut Word[] = [];
	let var candidate = 2;
	while fractions.count < count do {
		let var divisor = 2;
		while mod.(candidate, divisor) != 0 do {
			divisor += 1;
		};
		if divisor == candidate then {
			let root = candidate ^ (1.0 / degree);
			fractions.append.(word.(int ((root - floor.(root)) * 4_294_967_296.0)));
		};
		candidate += 1;
	};
	return fractions;
}

function make_crc_table(): Word[] {
	let table: mut Word[] = [];
	for byte from 0 to 256 do {
		let var crc: Word = byte;
		for _ from 0 to 8 do {
			crc =
				if bit_and.(crc, 1) == 1 then bit_xor.(shr.(crc, 1), \xedb8_8320) else shr.(crc, 1);
		};
		table.append.(crc);
	};
	return table;
}

let INITIAL_STATE = root_fractions.(8, 2.0);
let ROUND_CONSTANTS = root_fractions.(64, 3.0);
let CRC_TABLE = make_crc_table.();

function crc32(bytes: Byte[]): Word {
	let var crc: Word = \xffff_ffff;
	for byte of bytes do {
		crc = bit_xor.(CRC_TABLE.[bit_and.(bit_xor.(crc, byte), 255)], shr.(crc, 8));
	};
	return word.(bit_not.(crc));
}

function read_word(bytes: Byte[], at: int): Word =>
	shl.(bytes.[at], 24) + shl.(bytes.[at + 1], 16) + shl.(bytes.[at + 2], 8) + bytes.[at + 3];

function append_word(bytes: mut Byte[], value: int): void {
	for shift from 24 to -8 by -8 do {
		bytes.append.(bit_and.(shr.(value, shift), 255));
	};
}

function compress(state: mut Word[], w: mut Word[], bytes: Byte[], offset: int): void {
	for i from 0 to 16 do {
		w.[i] = read_word.(bytes, offset + 4 * i);
	};
	for i from 16 to 64 do {
		let (x, y) = (w.[i - 15], w.[i - 2]);
		let s0 = xor3.(rotate.(x, 7), rotate.(x, 18), shr.(x, 3));
		let s1 = xor3.(rotate.(y, 17), rotate.(y, 19), shr.(y, 10));
		w.[i] = word.(w.[i - 16] + s0 + w.[i - 7] + s1);
	};
	let (var a, var b, var c, var d): Word[4] = (state.0, state.1, state.2, state.3);
	let (var e, var f, var g, var h): Word[4] = (state.4, state.5, state.6, state.7);
	for i from 0 to 64 do {
		let choice = bit_xor.(bit_and.(e, f), bit_and.(bit_not.(e), g));
		let majority = xor3.(bit_and.(a, b), bit_and.(a, c), bit_and.(b, c));
		let s1 = xor3.(rotate.(e, 6), rotate.(e, 11), rotate.(e, 25));
		let s0 = xor3.(rotate.(a, 2), rotate.(a, 13), rotate.(a, 22));
		let t = h + s1 + choice + ROUND_CONSTANTS.[i] + w.[i];
		set (h, g, f, e) = (g, f, e, word.(d + t));
		set (d, c, b, a) = (c, b, a, word.(t + s0 + majority));
	};
	let results = [a, b, c, d, e, f, g, h];
	for i from 0 to 8 do {
		state.[i] = word.(state.[i] + results.[i]);
	};
}

function sha256(bytes: Byte[]): Word[] {
	let state = List.<Word>(INITIAL_STATE);
	let schedule = List.filled.<Word>(64, 0);
	let whole = bytes.count - mod.(bytes.count, 64);
	for offset from 0 to whole by 64 do {
		compress.(state, schedule, bytes, offset);
	};
	let tail = bytes.slice.(whole);
	tail.append.(128);
	while mod.(tail.count, 64) != 56 do {
		tail.append.(0);
	};
	append_word.(tail, shr.(bytes.count, 29));
	append_word.(tail, bytes.count * 8);
	for offset from 0 to tail.count by 64 do {
		compress.(state, schedule, tail, offset);
	};
	return state;
}

function hex(value: Word): str {
	let var text = "";
	for shift from 28 to -4 by -4 do {
		let digit = bit_and.(shr.(value, shift), 15);
		text = """{{ text }}{{ "0123456789abcdef".slice.(digit, digit + 1) }}""";
	};
	return text;
}

function make_file(): Byte[] {
	let bytes: mut Byte[] = [];
	for _ from 0 to random_below.(16_384) do {
		bytes.append.(random_below.(256) as <Byte>);
	};
	return bytes;
}

let manifest: mut Byte[] = [];
let var total = 0;
for _ from 0 to parse_int.(args.0) as <int> do {
	let file = make_file.();
	total += file.count;
	for part of sha256.(file) do {
		append_word.(manifest, part);
	};
	append_word.(manifest, crc32.(file));
};
print.("""bytes {{ total }}""");
print.("""sha256 {{ sha256.(manifest).map.(hex).join.("") }}""");
print.("""crc32 {{ hex.(crc32.(manifest)) }}""");
