let var found = []; % warning: 2309
let var path = [1, 2];
path = [#path, 3]; % warning: 2309
function first(xs: [int]): int => xs.0;
first.([1, 2, 3]); % warning: 2309
% says: write the type `int[]`
[1, 2].fold.([], \(all, x) => [#all, x]); % warning: 2309 2505
type User = [name: str, age?: int];
let user: User = [name= "a", aeg= 3]; % warning: 2309
% says: did you mean `age`?

let pair: [int, int] = [1, 2, 3];
let label: [str] = ["a", 1];
let (head: int) = (1, 2);
let named: User = [name= "a", height= 3];
let var declared: [int, int] = [1, 2];
declared = [1, 2, 3];
