% What is known of a variable holds whichever of a target's key and its default assigns it.
let none: [?: int] = [];
let sizes: mut int[] = [0, 0];
let var word: str? = null;

word = "abc";
set (sizes.[{ word = null; 0 }] ?= word.count) = none;
print.([sizes, word]); % prints: [[3, 0], null]

set (sizes.[{ word = "de"; 1 }] ?= { word = null; 7 }) = none;
print.([sizes, word.count]); % prints: [[3, 7], 2]

% An entry that the source cannot have, with a default that is built as the target's type.
let rows: mut float[][] = [[]];
word = "f";
set (_, rows.[{ word = null; 0 }] ?= [word.count, 2]) = [0];
print.(rows); % prints: [[1.0, 2.0]]

% If neither assigns a variable, they run as they are written.
function noted(n: int): int {
	print.(n);
	return n;
}
set (sizes.[noted.(0)] ?= noted.(9)) = none;
% prints: 0
% prints: 9
