% A long list is sorted without calling a comparator that only compares keys. The result is that of calling it.
% skip: gc-stress
seed_random.(5);
type Row = [id: int, rank: 0 ... 9, name: str, weight: float, odd: bool, at: [int, int]];
let names: str[] = ["", "a", "a\u{0}", "ab", "é", "a long shared start", "a long shared start, and more"];
let rows = List.generate.<Row>(400, \(id) => [
	$id,
	rank= mod.(random_int.(0, 10), 10),
	name= names.[random_int.(0, names.count)],
	weight= [0.0, -0.0, 1.5, -INF, INF, -2.0].[random_int.(0, 6)],
	odd= mod.(id, 2) == 1,
	at= [random_int.(-3, 3), random_int.(-1_000_000, 1_000_000)],
]);

let var calls = 0;
function agrees<T>(items: T[], order: \(T, T) => int): bool {
	let (direct, counted) = (items.slice.(0), items.slice.(0));
	direct.sort_by.(order);
	calls = 0;
	counted.sort_by.(\(a, b) {
		calls += 1;
		return order.(a, b);
	});
	return calls >= items.count - 1 && to_str.(direct) == to_str.(counted);
}

function by_text(a: str, b: str): int => if a < b then -1 else if a > b then 1 else 0;
function directed(direction: int): \(Row, Row) => int => \(a, b) => direction * (a.at.1 - b.at.1);
let orders: (\(Row, Row) => int)[] = [
	\(a, b) => a.rank - b.rank,
	\(a, b) => -(a.at.1 - b.at.1),
	\(a, b) => if a.name != b.name then by_text.(b.name, a.name) else a.rank - b.rank,
	\(a, b) => compare.([a.odd, b.weight, a.name.count], [b.odd, a.weight, b.name.count]),
	\(a, b) {
		let (first, second) = (a.at.0 - b.at.0, compare.(a.name, b.name));
		return if first != 0 then first else second;
	},
	directed.(1),
	directed.(-1),
	directed.(0),
	\(a, b) => if a.rank < b.rank then -1 else 1,
	\(a, b) => if a.weight <= b.weight then -1 else 1,
	\(_, _) => 1,
	% These only look as if they compared keys.
	\(a, b) => a.rank - b.id,
	\(a, b) => if a.rank == b.rank then 0 else 1,
	\(a, b) => a.rank - b.rank - 1,
	\(a, b) => if a.rank < b.rank then -1 else a.at.0 - b.at.0,
	\(a, b) => if a.rank == 3 then 1 else a.at.0 - b.at.0,
	directed.(2 ^ 61),
];
print.(orders.find_index.(\(order) => !agrees.(rows, order))); % prints: null

% A difference that overflows, and `nan`, are not orders.
let huge = List.generate.(300, \(i) => i * 7_046_029_254_386_353_131);
print.(agrees.(huge, \(a, b) => a - b)); % prints: true
let floats = List.generate.(300, \(i) => if mod.(i, 7) == 3 then parse_float.("nan") || 0.0 else float mod.(i * 37, 101));
print.(agrees.(floats, \(a, b) => if a < b then -1 else if a > b then 1 else 0)); % prints: true

% Keys in other collections, and behind pointers.
let ids = rows.map.(\(row) => row.id - 200);
let counts: mut {str -> int} = {};
for name of names.slice.(1) do {
	counts.[name] = mod.(name.count, 3);
};
let words = rows.map.(\(row) => row.name);
print.(agrees.(ids, \(a, b) => rows.[a].rank - rows.[b].rank)); % prints: true
print.(agrees.(words, \(a, b) => (counts?.[b] || 0) - (counts?.[a] || 0))); % prints: true
print.(agrees.(words.filter.(\(word) => word != ""), \(a, b) => counts.[b] - counts.[a])); % prints: true
print.(agrees.<int[]>(rows.map.(\(row) => List.([row.id, row.rank])), \(a, b) => a.[-1] - b.[-1])); % prints: true
print.(agrees.<int[]>(rows.map.(\(row) => List.filled.<0 ... 9>(1, row.rank)), \(a, b) => a.[0] - b.[0])); % prints: true

% A key that is missing is still an error, and leaves the list as it was.
let before = words.slice.(0);
print.(attempt.(\() => words.sort_by.(\(a, b) => counts.[a] - counts.[b])).ok); % prints: false
print.(words == before); % prints: true
print.(attempt.(\() => ids.sort_by.(\(a, b) => names.[a].count - names.[b].count)).ok); % prints: false
