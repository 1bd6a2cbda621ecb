let groups: mut {str -> mut int[]} = {};
for n of [1, 2] do {
	let group = groups?.["k"] || [];
	group.append.(n);
	groups.["k"] = group;
};
let chosen = if groups.count > 5 then [] else groups.["k"];
chosen.append.(3);
print.(groups); % prints: {"k" -> [1, 2, 3]}
