let nan = exp.(1000.0) - exp.(1000.0);
let floats: mut float{} = {0.0, -0.0, nan, -nan, 1.0};
print.(floats); % prints: {0.0, -0.0, nan, 1.0}
let cells: mut {[-5 .. 5, str, float] -> int} = {};
cells.[[-1, "ab", 0.5]] = 1;
cells.[[-1, """a{{ cells.count }}""".replace.("1", "b"), 0.5]] += 1;
print.(cells); % prints: {[-1, "ab", 0.5] -> 2}
let list = List.<int>();
let loose: mut Object{} = {1, 1.0, "1", [1], [a= 1], list, List.<int>()};
let narrow: [0 .. 2] = [1];
print.([loose.count, loose.[narrow], loose.[list], loose.[[b= 1]]]); % prints: [7, true, true, false]
let names: mut {str -> int} = {"a" -> 1};
let wider: {str? -> int} = names;
print.([wider?.[null], wider?.["a"]]); % prints: [null, 1]
let units: mut {null -> int} = {null -> 1};
units.[null] += 1;
print.(units); % prints: {null -> 2}
