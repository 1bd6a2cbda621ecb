function f(a: int, $b: int, $c: int ?= 0): int => a + b + c;
f.(1, d= 2);        % error: 2304
f.(1, a= 2);        % error: 2304
f.(1, 2, b= 3);     % error: 2202
f.(1, c= 3);        % error: 2306
f.(1, 2, 3, 4);     % error: 2306
