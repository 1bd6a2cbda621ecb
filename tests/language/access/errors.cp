let t: [int, ?: str] = [1];
t.-3;        % error: 2304
t!.[5];      % error: 2304
t.["a"];     % error: 2302
[a= 1].[0];  % error: 2302
[a= 1]?.[.b]; % error: 2304
5.5.count;   % error: 2304
let u: [a: int] | [b: int] = [a= 1];
u.a;         % error: 2304
u?.a;        % error: 2304
({1}).["a"]; % error: 2302
