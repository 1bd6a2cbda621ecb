% Records with optional entries: price a list of orders, again and again, at changing thresholds.

type Order = [quantity: 1 ... 20, price: int, discount?: 0 ... 50, shipping?: int, gift?: bool];

let var state = 1;
function random_below(limit: int): int {
	state = bit_and.(state * 1664525 + 1013904223, \xffff_ffff);
	return rem.(shr.(state, 8), limit);
}

function make_order(): Order {
	let quantity = (random_below.(20) + 1) as <1 ... 20>;
	let price = random_below.(5000);
	return switch random_below.(4) {
		case 0 -> [$quantity, $price]
		case 1 -> [$quantity, $price, discount= random_below.(51) as <0 ... 50>]
		case 2 -> [$quantity, $price, shipping= random_below.(900)]
	} default [$quantity, $price, discount= 10, shipping= 250, gift= true];
}

function cost(order: Order, free_from: int): int {
	let var cents = order.quantity * order.price;
	if order?.discount != null then {
		cents -= order.quantity * order.discount;
	};
	if cents < free_from then {
		cents += order?.shipping || 499;
	};
	return if order?.gift == true then cents + 150 else cents;
}

let orders = List.<Order>();
for _ from 0 to 100_000 do {
	orders.append.(make_order.());
};
let var total = 0;
for pass from 0 to parse_int.(args.0) as <int> do {
	for order of orders do {
		total += cost.(order, pass * 100);
	};
};
print.(total);
