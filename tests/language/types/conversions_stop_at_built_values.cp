let ints = [1, 2];
let a: [float, float] = ints;   % error: 2303
let b: float[] = ints;          % error: 2303
let c: mut int[] = ints;        % error: 2303
let rows = [[1], [2]];
let d: int[][] = rows;          % error: 2303
let e: int = 1.0;               % error: 2303
