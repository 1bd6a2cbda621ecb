% Shortest routes, by Dijkstra's algorithm.

from "./heap.cp" import Heap, push, pop;

public type Road = [ends: [str, str], km: 1 ... 10_000];
public type Route = [km: int, stops: str[]];

type Exit = [town: str, km: int];
type Trail = [town: str, before: Trail?];

function exits_by_town(roads: Road[]): {str -> Exit[]} {
	let exits: mut {str -> mut Exit[]} = {};
	for road of roads do {
		let (a, b) = road.ends;
		for (here, town) of [[a, b], [b, a]] do {
			unless exits.has.(here) then {
				exits.[here] = [];
			};
			exits.[here].append.([$town, km= road.km]);
		};
	};
	return exits;
}

function stops_of(var trail: Trail?): str[] {
	let stops = List.<str>();
	while trail != null do {
		stops.append.(trail.town);
		trail = trail.before;
	};
	stops.reverse.();
	return stops;
}

%%% Gives `null` if no roads join the two towns. %%%
public function shortest_route(roads: Road[], $start: str, $goal: str): Route? {
	let exits = exits_by_town.(roads);
	let visited = Set.<str>();
	let frontier: Heap.<Trail> = [];
	push.(frontier, 0, [town= start, before= null]);
	while frontier.count > 0 do {
		let (priority= km, item= trail) = pop.(frontier);
		if trail.town == goal then {
			return [$km, stops= stops_of.(trail)];
		};
		if exits.has.(trail.town) && !visited.[trail.town] then {
			visited.[trail.town] = true;
			for next of exits.[trail.town] do {
				push.(frontier, km + next.km, [town= next.town, before= trail]);
			};
		};
	};
	return null;
}
