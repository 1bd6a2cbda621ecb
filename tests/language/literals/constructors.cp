let xs = List.([1, 2]);
xs.append.(30);
let floats = List.<float>(xs);
let unique = Set.<int>([1, 1, 2]);
let pairs = Map.<str, float>([["a", 1], ["b", 2.5]]);
let inferred = Map.([[1, "x"]]);
inferred.[2] = "y";
let dict = Dict.<int>([b= 1, a= 2]);
let wanted: mut str[] = List.();
print.([floats, unique, pairs, inferred, dict, wanted, List.<int>(unique), List.filled.(2, 0)]);
% prints: [[1.0, 2.0, 30.0], {1, 2}, {"a" -> 1.0, "b" -> 2.5}, {1 -> "x", 2 -> "y"}, [b= 1, a= 2], [], [1, 2], [0, 0]]
