% Short-lived lists that refer to themselves. Each passes through a ring, so none can be optimised away.

type Node = [id: int, links: mut Node[]];

let ring = List.filled.<Node?>(256, null);
let var made = 0;
for id from 0 to parse_int.(args.0) as <int> do {
	let links = List.<Node>();
	let node: Node = [$id, $links];
	links.append.(node);
	ring.[mod.(id, 256)] = node;
	made += ring.[mod.(id, 256)]?.links?.count || 0;
};
print.(made);
