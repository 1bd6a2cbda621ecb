% The commonest words of standard input; an argument says how many to show.
%
%     counterpoint run examples/words.cp 5 < README.md

from "std:regex" import Regex;

% Letters and their accents, in any script, with any apostrophes between them.
let word_pattern = Regex.("""[\p{L}\p{M}]+(?:'[\p{L}\p{M}]+)*""");

%%% One spelling for what reads the same: in lower case, with composed accents, plain apostrophes and no soft hyphens. %%%
function plain(line: str): str =>
	line.lower.().replace.("’", "'").replace.("\u{AD}", "").normalize.();

let shown = parse_int.(args?.[0] || "10") || panic.("the argument is how many words to show");
let counts: mut {str -> int} = {};
for line of read_stdin.().lines.() do {
	for word of word_pattern.find_all.(plain.(line)) do {
		counts.[word.text] = (counts?.[word.text] || 0) + 1;
	};
};

% Both sorts are stable, so words with equal counts stay in alphabetical order.
let words = counts.keys.();
words.sort.();
words.sort_by.(\(a, b) => counts.[b] - counts.[a]);
for word of words.slice.(0, shown) do {
	print.("""{{ counts.[word] }} {{ word }}""");
};
