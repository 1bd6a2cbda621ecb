function f(a: int, $b: int ?= 5): 0 ... 9 => mod.(a + b, 10);
let fewer: \(0 ... 3) => int = f;
let unlabelled: \(int, int) => int? = f;
let optional: \(int, b?: int) => anything = f;
print.([fewer.(1), unlabelled.(1, 1), optional.(1, b= 2), optional.(2)]); % prints: [6, 2, 3, 7]
