let nan = INF - INF;
function sign(a: float, b: float): -1 ... 1 => compare.(a, b);
print.([sign.(1, 2), sign.(0.0, -0.0), sign.(nan, INF), sign.(INF, nan), sign.(nan, nan)]); % prints: [-1, 0, 1, -1, 0]
print.([compare.(true, false), compare.("ab", "abz"), compare.("z", "é"), compare.(2, 2.0)]); % prints: [1, -1, -1, 0]

% An integer is not rounded to compare it with a float.
print.([compare.(9007199254740993, 9007199254740992.0), compare.(9223372036854775807, 2.0 ^ 63)]); % prints: [1, -1]
print.([compare.([1, [2, "b"]], [1, [2, "a"]]), compare.([1, 2], [1.5, 0]), compare.([], [])]); % prints: [1, -1, 0]
print.([compare.([1], [1, 0]), compare.([1, 0], [1])]); % prints: [-1, 1]

type Version = [int, ?: int, ?: str];
let versions: mut Version[] = [[2], [1, 4, "b"], [1, 4], [1], [1, 4, "a"]];
versions.sort.();
print.(versions); % prints: [[1], [1, 4], [1, 4, "a"], [1, 4, "b"], [2]]
print.([compare.(versions.2, versions.1), versions.max_by_key.(\(version) => version)]); % prints: [1, [2]]

let rows: mut [float, bool][] = [[nan, false], [0.0, true], [-0.0, true], [-1.0, true], [0.0, false]];
rows.sort.();
print.(rows); % prints: [[-1.0, true], [0.0, false], [0.0, true], [-0.0, true], [nan, false]]
let truths: mut bool[] = [true, false, true];
truths.sort.();
print.(truths); % prints: [false, true, true]

let names: mut str[] = ["Ida", "Bo", "Eve", "Al", "Otto"];
names.sort_by_key.(\(name) => name.count);
print.(names); % prints: ["Bo", "Al", "Ida", "Eve", "Otto"]
names.sort_by_key.(\(name) => name.count, descending= true);
print.(names); % prints: ["Otto", "Ida", "Eve", "Bo", "Al"]
print.([names.min_by_key.(\(name) => name.count), names.max_by_key.(\(name) => name.count == 3)]); % prints: ["Bo", "Ida"]
print.([[1.0, nan].min_by_key.(\(x) => x), [1.0, nan].max_by_key.(\(x) => x)]); % prints: [1.0, nan]
print.(List.<int>().min_by_key.(\(x) => x)); % prints: null
names.sort_by.(compare);
print.(names); % prints: ["Al", "Bo", "Eve", "Ida", "Otto"]

% A key that fails leaves the list as it was, and one that changes the list does no harm.
print.([attempt.(\() => names.sort_by_key.(\(name) => -name.[2])).ok, names.0]); % prints: [false, "Al"]
names.sort_by_key.(\(name) { names.clear.(); name.[-1]; });
print.(names); % prints: ["Ida", "Eve", "Al", "Bo", "Otto"]
