let grid: mut int[][] = [[1]];
grid.0.append.(2);
let maybe: mut int[]? = [];
if maybe != null then { maybe.append.(3); };
print.([grid, maybe]); % prints: [[[1, 2]], [3]]
