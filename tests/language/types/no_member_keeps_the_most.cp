let built = [[a= 1, b= 2]];
let a: [a: int][] | [b: int][] = [[a= 1, b= 2]]; % error: 2303
let b: [a: int][] | [b: int][] = built; % error: 2303
% says: each drops something that another keeps
