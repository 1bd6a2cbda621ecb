let letters: str[] = ["x", "yy", "z"];
print.(letters.flat_map.(\(letter) => [letter, letter.upper.()])); % prints: ["x", "X", "yy", "YY", "z", "Z"]
print.(letters.flat_map.(\(letter) => letter.bytes.().slice.(1))); % prints: [121]
let groups: mut {int -> mut str[]} = letters.group_by.(\(letter) => letter.count);
print.([groups, List.<int>().group_by.(\(n) => n)]); % prints: [{1 -> ["x", "z"], 2 -> ["yy"]}, {}]
let numbered: mut [int, str][] = letters.enumerate.();
print.([numbered.-1, letters.zip.([1.5, 2.5]), letters.zip.(List.<int>())]); % prints: [[2, "z"], [["x", 1.5], ["yy", 2.5]], []]

let grid = List.generate.(2, \(_) => List.filled.(2, 0));
grid.[0].[0] = 1;
let halves: mut float[] = List.generate.(2, \(i) => i);
let indices = List.generate.(2, \(i) => i);
indices.append.(-1);
print.([grid, halves, indices, List.generate.(0, \(i) => i)]); % prints: [[[1, 0], [0, 0]], [0.0, 1.0], [0, 1, -1], []]

let queue: mut str[] = ["a", "b", "c", "d"];
queue.remove_at.(0);
queue.extend.(queue);
queue.extend.([]);
queue.reserve.(50);
queue.extend.(["e".repeat.(2)]);
print.(queue); % prints: ["b", "c", "d", "b", "c", "d", "ee"]
indices.extend.("hi".bytes.());
print.(indices); % prints: [0, 1, -1, 104, 105]
print.(attempt.(\() => queue.reserve.(-1)).ok); % prints: false
print.(List.generate.(-2, \(i) => i)); % error: 3303
% says: not -2
