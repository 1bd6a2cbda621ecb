% One unit of the source that `check` is timed on. Each copy gets its own number in place of NNN.

type ItemNNN = [name: str, count: 1 ... 99, price: float, noteNNN?: str];
type EventNNN = [kind: .ADD, item: ItemNNN] | [kind: .REMOVE, index: int] | [kind: .CLEAR];

function applyNNN(items: mut ItemNNN[], event: EventNNN): void {
	if event.kind == .ADD then {
		items.append.(event.item);
	} else if event.kind == .REMOVE then {
		if event.index >= 0 && event.index < items.count then {
			items.remove_at.(event.index);
		};
	} else {
		items.clear.();
	};
}

% The sum of the prices, less a discount in percent.
function totalNNN(items: ItemNNN[], $discount: 0 ... 100 ?= 0): float {
	let var sum = 0.0;
	for item of items do {
		let ($count, $price) = item;
		sum += price * count;
	};
	return sum * (100 - discount) / 100;
}

function describeNNN(item: ItemNNN): str {
	let note = item?.noteNNN || "no note";
	return """{{ item.count }} of {{ item.name }} ({{ note }})""";
}

function tallyNNN(items: ItemNNN[]): {str -> int} {
	let tally: mut {str -> int} = {};
	for i from 0 to items.count do {
		let name = items.[i].name;
		tally.[name] = (tally?.[name] || 0) + mod.(i * 31 + 7, 10);
	};
	return tally;
}

function reportNNN(): void {
	let items = List.<ItemNNN>();
	applyNNN.(items, [kind= .ADD, item= [name= "bolt", count= 12, price= 0.25]]);
	let dear = items.filter.(\(item) => item.price > 0.1);
	print.(dear.map.(describeNNN).join.(", "));
	print.((totalNNN.(items, discount= 5), tallyNNN.(items).count));
}
