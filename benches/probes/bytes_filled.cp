% A list of one-byte items, made at its full size. The items are not zero, so every page is touched.

let bytes = List.filled.<0 ... 255>(parse_int.(args.0) as <int>, 7);
print.(bytes.count);
