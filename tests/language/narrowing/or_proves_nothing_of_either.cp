function f(a: int?, b: int?): int => if a != null || b != null then a + 1 else 0; % error: 2301
function g(a: int?, b: int?): int => if a != null && b != null then 0 else a + 1; % error: 2301
