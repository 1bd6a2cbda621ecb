let tree: Node = [id= 1, label= "root", children= [[id= 2, label= "leaf", children= []]]];
type Parent = [children: Node[]];
type Node = Parent & Base & [label: str];
type Base = [id: int];
type Stream = \() => [int, Stream];
function total(n: Node): int => n.children.fold.(n.id, \(sum, child) => sum + total.(child));
function from_n(n: int): Stream => \() => [n, from_n.(n + 1)];
print.([total.(tree), from_n.(5).().1.().0]); % prints: [3, 6]
