let a: 2 .. 5 = 5;    % error: 2303
let b: 5 .. 2 = 2;    % error: 2303
let c: 5 ... 2 = 1;   % error: 2303
let d: 0 .. 4 & 4 .. 8 = 4; % error: 2303
