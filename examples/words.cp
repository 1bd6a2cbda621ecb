% The commonest words of standard input; an argument says how many to show.
%
%     counterpoint run examples/words.cp 5 < README.md

let counts: mut {str -> int} = {};

%%% Every byte of a character outside ASCII is taken for a letter. %%%
function is_letter(byte: 0 .. 256): bool => byte >= "a".[0] && byte <= "z".[0] || byte >= 128;

function count_words(line: str): void {
	let var start = 0;
	for end from 0 to line.count + 1 do {
		if end < line.count && is_letter.(line.[end]) then {
			continue;
		};
		if end > start then {
			let word = line.slice.(start, end);
			counts.[word] = (counts?.[word] || 0) + 1;
		};
		start = end + 1;
	};
}

let shown = parse_int.(args?.[0] || "10") || panic.("the argument is how many words to show");
for line of read_stdin.().lower.().lines.() do {
	count_words.(line);
};

% Both sorts are stable, so words with equal counts stay in alphabetical order.
let words = counts.keys.();
words.sort.();
words.sort_by.(\(a, b) => counts.[b] - counts.[a]);
for word of words.slice.(0, shown) do {
	print.("""{{ counts.[word] }} {{ word }}""");
};
