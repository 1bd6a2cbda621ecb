let m = {"a" -> 1, "b" -> 2};
let s = {1, 2};
let d: mut [:int] = [x= 1, y= 2];
delete m.["a"];
delete s.[1];
delete d.x;
print.([m, s, d]); % prints: [{"b" -> 2}, {2}, [y= 2]]
