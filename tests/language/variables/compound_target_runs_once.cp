let xs: mut int[] = [1, 2];
function which(): int { print.("asked"); return 1; }
xs.[which.()] += 10; % prints: asked
print.(xs); % prints: [1, 12]
let m: mut {str -> int} = {};
m.["k"] += 1; % error: 3100
