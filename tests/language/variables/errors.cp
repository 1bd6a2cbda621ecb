let a: int;              % error: 2203
function f(n: int): void { n = 1; } % error: 2210
f = f;                   % error: 2210
print = 1;               % error: 2210
missing = 1;             % error: 2101
let b: f = 1;            % error: 2103
let c = c;               % error: 2102
function a(): void {}    % error: 2201
