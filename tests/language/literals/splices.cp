let tail: [int, ?: int] = [2];
let patch: [a?: int, c: int] = [c= 3];
let full: [a?: int, c: int] = [a= 9, c= 3];
print.([1, #tail]);           % prints: [1, 2]
print.([a= "x", ##patch]);    % prints: [a= "x", c= 3]
print.([a= "x", ##full]);     % prints: [a= 9, c= 3]
let typed: [c: str] = [##full, c= "over"];
print.(typed);                % prints: [c= "over"]
let xs: mut float[] = [2, #[3]];
let ys: float[] = [0, #xs];
print.(ys);                   % prints: [0.0, 2.0, 3.0]
