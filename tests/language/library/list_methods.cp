let xs: mut [0 .. 10, str][] = [[1, "a"], [2, "b"]];
xs.insert.(0, [0, "z"]);
xs.insert.(3, [4, "d"]);
xs.insert.(-1, [3, "c"]);
print.(xs.remove_at.(1)); % prints: [1, "a"]
xs.reverse.();
print.(xs); % prints: [[4, "d"], [3, "c"], [2, "b"], [0, "z"]]
print.([xs.slice.(-1), xs.slice.(3, 1)]); % prints: [[[0, "z"]], []]
print.(xs.slice.(0, 2).join.("; ")); % prints: [4, "d"]; [3, "c"]
print.([List.<int>([-10, 0, 9]).join.(", "), List.<str>().join.("-")]); % prints: ["-10, 0, 9", ""]
print.(List.filled.<[0 .. 10, 0 .. 1000]>(3, [7, 999])); % prints: [[7, 999], [7, 999], [7, 999]]
let nulls = List.<null>();
for _ from 0 to 9 do {
	nulls.append.(null);
};
nulls.insert.(2, null);
nulls.reverse.();
print.([nulls.count, nulls.slice.(8)]); % prints: [10, [null, null]]
