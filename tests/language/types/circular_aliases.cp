type A = B;       % error: 2308
type B = A?;
type C = C.0;     % error: 2308
let a: A = 1;
let b: B = "follows from the first error";
