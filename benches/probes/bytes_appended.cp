% A list of one-byte items, grown an item at a time.

let bytes = List.<0 ... 255>();
for i from 0 to parse_int.(args.0) as <int> do {
	bytes.append.(mod.(i, 256));
};
print.(bytes.count);
