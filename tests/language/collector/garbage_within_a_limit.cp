% flags: --max-heap 8M
% skip: gc-stress check-values
type Node = [id: int, links: mut Node[]];
let var total = 0;
for i from 0 to 500_000 do {
	let node: Node = [id= i, links= []];
	node.links.append.(node);
	total += node.links.0.id;
};
print.(total); % prints: 124999750000
for _ from 0 to 100 do {
	total = List.filled.<int>(300_000, 1).count;
};
print.(total); % prints: 300000
