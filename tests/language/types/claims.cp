let v: anything = [1, "a"];
print.(v as <[int]>); % prints: [1]
print.(([1, 2] as <int[]>).count); % prints: 2
let n: int | float = 2;
n as <float>; % error: 3301
