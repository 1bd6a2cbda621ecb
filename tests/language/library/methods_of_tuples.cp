let words = ["b", "a"];
print.([words.join.("-"), words.contains.("z"), [1, 2, 3].map.(\(n) => n * n)]); % prints: ["b-a", false, [1, 4, 9]]
