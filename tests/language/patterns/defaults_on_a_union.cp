function f(v: [a: int] | [a: int, b: str]): str { let ($b ?= "none") = v; return b; }
print.([f.([a= 1]), f.([a= 1, b= "x"])]); % prints: ["none", "x"]
