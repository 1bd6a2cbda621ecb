% Finds the shortest way between two towns. A program in three modules, with tests:
%
%     counterpoint run examples/routes/main.cp examples/routes/roads.json Ashby Eastmere
%     counterpoint test examples/routes

from "./network.cp" import Road, shortest_route;

if args.count != 3 then {
	eprint.("usage: main.cp ROADS.json FROM TO");
	exit.(2);
};
let roads = parse_json.<Road[]>(read_file.(args.0));
let route = shortest_route.(roads, start= args.1, goal= args.2);
if route == null then {
	eprint.("""No road leads from {{ args.1 }} to {{ args.2 }}.""");
	exit.(1);
};
print.("""{{ route.km }} km: {{ route.stops.join.(" -> ") }}""");
