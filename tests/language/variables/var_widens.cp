let var n = 1;
let var pair = [1, [flag= true, name= "a"]];
let start = [0.5, .UP];
let var copy = start;
let digit: 0 ... 9 = 3;
let var any_int = digit;
n = 20;
pair = [2, [flag= false, name= "b"]];
copy = [1.5, .DOWN];
any_int = 100;
print.([n, pair, copy, any_int]); % prints: [20, [2, [flag= false, name= "b"]], [1.5, .DOWN], 100]
