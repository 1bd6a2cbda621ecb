function tens(n: 1 | 3): 10 | 30 => n * 10;
function sum(a: 0 | 100, b: 1 | 2): 1 | 2 | 101 | 102 => a + b;
function half(n: 1 | 3): 0.5 | 1.5 => n / 2.0;
let yes: true = 2 < 3;
let no: false = "a" == "b";
let five: 5.0 = 2 + 3.0;
print.([tens.(3), sum.(100, 2), half.(1), yes, no, five]); % prints: [30, 102, 0.5, true, false, 5.0]
