% While a callback allocates, only the library holds the list being read and the one being built.
function words(count: int): mut str[] {
	let xs = List.<str>();
	for i from 0 to count do { xs.append.("""word {{ mod.(i * 7, count) }}"""); };
	return xs;
}
let sorted = words.(12).map.(\(word) => [$word, litter= words.(3)]);
sorted.sort_by.(\(a, b) {
	sorted.clear.();
	return parse_int.(a.word.split.(" ").1) as <int> - parse_int.(b.word.split.(" ").1) as <int>;
});
print.(sorted.filter.(\(entry) => words.(2).count < entry.word.count - 4).map.(\(entry) => entry.word).join.("/"));
% prints: word 10/word 11
print.(words.(3).fold.("", \(text, word) => """{{ words.(2).1 }}{{ text }}{{ word.slice.(-1) }}"""));
% prints: word 1word 1word 1012
