function greet(p: [name: str, age: int]): int => p.age;
function f(p: [name: str, age?: int?]): int => if p?.age != null then greet.(p) else -1;
print.([f.([name= "a", age= 3]), f.([name= "b"])]); % prints: [3, -1]
