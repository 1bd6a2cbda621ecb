let xs: mut int[] = [1];
delete xs.[0];  % error: 2301
xs.count = 0;   % error: 2401
xs.[0] = "a";   % error: 2303
let r = [a= 1];
r.a += 1;       % error: 2401
let view: {str -> int} = {"a" -> 1};
delete view.["a"]; % error: 2401
