let xs: mut int[] = [1, 2];
let var a = 0;
let var f: float = 0;
set (xs.[0], xs.[1]) = (xs.[1], xs.[0]);
set (x= a, y= (f, _)) = [x= 5, y= [6, 7]];
print.([xs, a, f]); % prints: [[2, 1], 5, 6.0]
