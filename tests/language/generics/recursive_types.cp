type Tree<T> = [value: T, children: Forest.<T>];
type Forest<T> = Tree.<T>[];
type Chain<T> = [T, Chain.<T>] | null;
type WithId<T> = T & [id: int];
function size<T>(tree: Tree.<T>): int => tree.children.fold.(1, \(n, child) => n + size.(child));
function length<T>(chain: Chain.<T>): int => if chain == null then 0 else 1 + length.(chain.1);
let tree: Tree.<str> = [value= "a", children= [[value= "b", children= []]]];
let chain: Chain.<int> = [1, [2, null]];
let user: WithId.<[name: str]> = [name= "u", id= 7];
print.([size.(tree), length.(chain), length.([1, [2, [3, null]]]), user.id]); % prints: [2, 2, 3, 7]
