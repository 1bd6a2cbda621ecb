let wide = [a= 1, b= 2];
let u: [a: int] | [b: int] = wide;             % error: 2303
let v: [a: int] | [b: int] = [a= 1, b= 2];     % error: 2303
let nested = [wide];
let w: [[a: int] | [b: int]] = nested;         % error: 2303
