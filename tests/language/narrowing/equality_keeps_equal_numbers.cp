function f(x: int | float): 1 | 1.0 | null => if x == 1 then x else null;
function zero(x: float): 0.0 | -0.0 | null => if x == 0 then x else null;
function exact(x: int | float): 1 | null => if x === 1 then x else null;
print.([f.(1.0), zero.(-0.0), exact.(1.0), exact.(1)]); % prints: [1.0, -0.0, null, 1]
