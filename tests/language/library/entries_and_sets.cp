let ages: mut {str -> int} = {"Kai" -> 30, "Lu" -> 4, "Mo" -> 9};
delete ages.["Lu"];
let pairs: mut [str, int][] = ages.entries.();
let sizes: [:int] = [entries= 1, b= 2];
print.([pairs, sizes.entries.(), sizes.entries]); % prints: [[["Kai", 30], ["Mo", 9]], [[.entries, 1], [.b, 2]], 1]

% An entry that can be called comes before the method.
let mixed: [:(\() => int) | (\() => str)] = [entries= \() => "entry"];
function run<F narrows \() => int>(actions: [:F]): int => actions.entries.();
print.([mixed.entries.(), run.<\() => int>([entries= \() => 5])]); % prints: ["entry", 5]

let (left, right) = ({"c", "a", "b"}, {"d", "b", "c"});
print.([left.union.(right), left.intersection.(right), left.difference.(right)]); % prints: [{"c", "a", "b", "d"}, {"c", "b"}, {"a"}]
print.([left.union.({}) === left, left.difference.(left), right.intersection.({"c", "d"})]); % prints: [false, {}, {"d", "c"}]
