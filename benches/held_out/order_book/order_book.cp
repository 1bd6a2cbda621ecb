% An exchange: limit orders, market orders and cancellations are matched by price, and then by age.

type Side = .BUY | .SELL;
type Order = [id: int, trader: int, side: Side, quantity: int, limit?: int];
type Resting = [id: int, trader: int, quantity: int];
type Level = [price: int, queue: mut Resting[]];
type Account = [cash: int, shares: int];

let TRADERS = 500;

let var seed = 1;
function random_below(limit: int): int {
	seed = bit_and.(seed * 1664525 + 1013904223, \xffff_ffff);
	return mod.(shr.(seed, 8), limit);
}

function mix(sum: int, value: int): int => mod.(sum * 31 + value, 1_000_000_007);

% Each side keeps its best price last.
let bids: mut Level[] = [];
let asks: mut Level[] = [];
let open: mut {int -> [side: Side, price: int]} = {};
let accounts = List.filled.<Account>(TRADERS, [cash= 0, shares= 0]);
let var trades = 0;
let var cancelled = 0;

function levels_of(side: Side): mut Level[] => if side == .BUY then bids else asks;

function better(side: Side, a: int, b: int): bool => if side == .BUY then a > b else a < b;

%%% The index of the level that has this price, or else the index at which it belongs. %%%
function locate(side: Side, price: int): int {
	let levels = levels_of.(side);
	let var i: int = levels.count;
	while i > 0 && !better.(side, price, levels.[i - 1].price) do {
		i -= 1;
	};
	return i;
}

function settle(trader: int, shares: int, price: int): void {
	let account = accounts.[trader];
	accounts.[trader] = [cash= account.cash - shares * price, shares= account.shares + shares];
}

function rest(side: Side, price: int, order: Resting): void {
	let levels = levels_of.(side);
	let i = locate.(side, price);
	if i == levels.count || levels.[i].price != price then {
		levels.insert.(i, [$price, queue= []]);
	};
	levels.[i].queue.append.(order);
	open.[order.id] = [$side, $price];
}

function submit(order: Order): void {
	let opposite = levels_of.(if order.side == .BUY then .SELL else .BUY);
	let limit = order?.limit;
	let var wanted = order.quantity;
	while wanted > 0 && opposite.count > 0 do {
		let ($price, $queue) = opposite.-1;
		if limit != null && better.(order.side, price, limit) then {
			break;
		};
		let oldest = queue.0;
		let filled = min.(wanted, oldest.quantity);
		let bought = if order.side == .BUY then filled else -filled;
		settle.(order.trader, bought, price);
		settle.(oldest.trader, -bought, price);
		trades += 1;
		wanted -= filled;
		if filled < oldest.quantity then {
			queue.[0] = [##oldest, quantity= oldest.quantity - filled];
		} else {
			queue.remove_at.(0);
			delete open.[oldest.id];
			if queue.count == 0 then {
				opposite.pop.();
			};
		};
	};
	if wanted > 0 && limit != null then {
		rest.(order.side, limit, [id= order.id, trader= order.trader, quantity= wanted]);
	};
}

function cancel(id: int): void {
	let ($side, $price) = open?.[id]
		|| {
			return;
		};
	let levels = levels_of.(side);
	let i = locate.(side, price);
	let queue = levels.[i].queue;
	let var place = 0;
	while queue.[place].id != id do {
		place += 1;
	};
	queue.remove_at.(place);
	if queue.count == 0 then {
		levels.remove_at.(i);
	};
	delete open.[id];
	cancelled += 1;
}

let var fair = 10_000;
for id from 0 to parse_int.(args.0) as <int> do {
	if random_below.(7) == 0 then {
		fair += random_below.(3) - 1;
	};
	let side: Side = if random_below.(101) < 50 then .BUY else .SELL;
	let order = [$id, trader= random_below.(TRADERS), $side, quantity= 1 + random_below.(99)];
	if random_below.(11) == 0 then {
		submit.(order);
	} else {
		let margin = random_below.(25) - 4;
		submit.([##order, limit= if side == .BUY then fair - margin else fair + margin]);
	};
	if random_below.(5) == 0 then {
		cancel.(id - random_below.(100));
	};
	% An order expires once a thousand newer ones have come in.
	cancel.(id - 1000);
};
let checksum = accounts.fold.<int>(
	0,
	\(sum, account) => mix.(mix.(sum, abs.(account.cash)), abs.(account.shares)),
);
print.("""trades {{ trades }}, cancelled {{ cancelled }}, open {{ open.count }}""");
print.("""levels {{ bids.count }} and {{ asks.count }}, accounts {{ checksum }}""");
