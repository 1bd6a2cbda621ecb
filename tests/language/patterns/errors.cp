let t: [int, ?: int] = [1];
let (a, b) = t;                      % error: 2303
let (c, d): [int, ?: int] = t;       % error: 2203
let ($e) = t;                        % error: 2303
let (f, g) = Set.<int>([1, 2]);      % error: 2303
let (h: int ?= "x") = ();            % error: 2303
let (i, i) = (1, 2);                 % error: 2201
let (j ?= k, k ?= 1) = ();           % error: 2102
print.(a + b + c + d + e + f + g);
