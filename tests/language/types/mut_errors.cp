let rows: mut (int[])[] = [[1]];
rows.0.append.(2); % error: 2401
type A = mut int;  % error: 2301
type B = mut [int, int]; % error: 2301
let read_only: int[] = [1];
let again: mut int[] = read_only; % error: 2303
read_only.sort.(); % error: 2401
"abc".[0] = 1;     % error: 2401
