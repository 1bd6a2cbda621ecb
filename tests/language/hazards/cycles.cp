% Printing and comparing end on cycles of any length, through any kind of collection.
type Node = [name: str, next: mut Node[]];
function ring(length: int): Node {
	let first: Node = [name= "n", next= []];
	let var last = first;
	for _ from 1 to length do { last = [name= "n", next= [last]]; };
	first.next.append.(last);
	return first;
}
print.(ring.(2) == ring.(3)); % prints: true
print.(ring.(1)); % prints: [name= "n", next= [[name= "n", next= ...]]]
let map: mut {int -> anything} = {};
map.[1] = map;
print.((map, map == map)); % prints: [{1 -> ...}, true]
