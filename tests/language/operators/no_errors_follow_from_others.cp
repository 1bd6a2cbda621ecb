let a = nowhere + 1;           % error: 2101
let b: Missing = [a, a.x];     % error: 2101
function f(x: Missing): int => x.y + b.(\(z) => z); % error: 2101
for item of a do { print.(item.name + f.(item)); };
let (c, d) = a;
if a is <int> && c then { d.[0] = 1; };
print.(switch a { case 1 -> max.(a, 1) });
