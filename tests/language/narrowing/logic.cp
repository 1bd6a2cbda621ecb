function both(a: int?, b: int?): int => if a != null && b != null then a + b else 0;
function neither(a: int?, b: int?): int => if !(a == null || b == null) then a * b else 0;
function nor(a: int?, b: int?): int => if a == null !| b == null then a - b else 0;
function nand(a: int?, b: int?): int => if a != null !& b != null then 0 else a / b;
function truthy(r: [n: int]?): int? => r && r.n;
print.([both.(1, 2), neither.(2, 3), nor.(5, 1), nand.(8, 2), truthy.([n= 9]), truthy.(null)]);
% prints: [3, 6, 4, 4, 9, null]
