% Calls: the doubly recursive Fibonacci function.

function fib(n: int): int => if n < 2 then n else fib.(n - 1) + fib.(n - 2);

print.(fib.(parse_int.(args.0) as <int>));
