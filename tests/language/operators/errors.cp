"a" + "b";     % error: 2301
1 < "a";       % error: 2301
-"a";          % error: 2301
int null;      % error: 2301
[1] + [2];     % error: 2301
1 < 2 < 3;     % error: 2301
let t: [?: int] = [];
t.0 + 1;       % error: 2301
