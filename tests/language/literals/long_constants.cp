% Long constant literals are data, and each evaluation still gives fresh collections, at every depth.
function lists(): mut {int -> mut int[]} => {0 -> [0, -1], 1 -> [1, -2], 2 -> [2, -3], 3 -> [3, -4], 4 -> [4, -5], 5 -> [5, -6], 6 -> [6, -7], 7 -> [7, -8], 8 -> [8, -9], 9 -> [9, -10], 10 -> [10, -11], 11 -> [11, -12], 12 -> [12, -13], 13 -> [13, -14], 14 -> [14, -15], 15 -> [15, -16], 16 -> [16, -17], 0 -> []};
let changed = lists.();
changed.[3].append.(9);
delete changed.[4];
print.([lists.().count, lists.().[0], lists.().[3], changed.[3], lists.().keys.().0]); % prints: [17, [], [3, -4], [3, -4, 9], 0]

type Tree = [left: Tree?, weight: float, tags?: str{}];
let trees: Tree[] = [[left= [left= null, weight= 0], weight= 0.5, tags= {"t0"}], [left= null, weight= 1], [left= null, weight= 2], [left= null, weight= 3], [left= null, weight= 4], [left= null, weight= 5], [left= null, weight= 6], [left= null, weight= 7], [left= [left= null, weight= 8], weight= 0.5, tags= {"t8"}], [left= null, weight= 9], [left= null, weight= 10], [left= null, weight= 11], [left= null, weight= 12], [left= null, weight= 13], [left= null, weight= 14], [left= null, weight= 15], [left= [left= null, weight= 16], weight= 0.5, tags= {"t16"}]];
print.(trees.[-1]); % prints: [left= [left= null, weight= 16.0], tags= {"t16"}, weight= 0.5]

let mixed: Object{} = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 1, 1.0, "a", .b, null, [1, "c"], 2 * 30};
print.(List.(mixed).slice.(-7)); % prints: [16, 1.0, "a", .b, null, [1, "c"], 60]
let named: [:{str -> bool}] = [k0= {}, k1= {"a" -> true}, k2= {}, k3= {"a" -> true}, k4= {}, k5= {"a" -> true}, k6= {}, k7= {"a" -> true}, k8= {}, k9= {"a" -> true}, k10= {}, k11= {"a" -> true}, k12= {}, k13= {"a" -> true}, k14= {}, k15= {"a" -> true}, k16= {}];
print.([named.count, named.k1, named.k2, named.k1 === named.k3]); % prints: [17, {"a" -> true}, {}, false]
let pairs = Map.<[int, str], float>([[[0, "x"], 0], [[1, "x"], 1], [[2, "x"], 2], [[3, "x"], 3], [[4, "x"], 4], [[5, "x"], 5], [[6, "x"], 6], [[7, "x"], 7], [[8, "x"], 8], [[9, "x"], 9], [[10, "x"], 10], [[11, "x"], 11], [[12, "x"], 12], [[13, "x"], 13], [[14, "x"], 14], [[15, "x"], 15], [[16, "x"], 16]]);
print.(pairs.[[5, "x"]]); % prints: 5.0

% What has to be computed runs in its place, between the constants.
function loud(n: int): int {
	print.(n);
	return n;
}
let partly: int[] = [loud.(-1), 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, loud.(-2), 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16];
% prints: -1
% prints: -2
print.([partly.count, partly.slice.(17, 20)]); % prints: [36, [16, -2, 0]]
let later: {int -> int} = {5 -> loud.(50), 0 -> 0, 1 -> 1, 2 -> 2, 3 -> 3, 4 -> 4, 5 -> 5, 6 -> 6, 7 -> 7, 8 -> 8, 9 -> 9, 10 -> 10, 11 -> 11, 12 -> 12, 13 -> 13, 14 -> 14, 15 -> 15, 16 -> 16, 6 -> loud.(60)};
% prints: 50
% prints: 60
print.([later.keys.().0, later.[5], later.[6]]); % prints: [5, 5, 60]
let nothings: null[] = [null, null, null, null, null, null, null, null, null, null, null, null, null, null, null, null, null];
print.(nothings.count); % prints: 17
