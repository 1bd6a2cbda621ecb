% Narrowing through a writable field, where an alias could have changed the field.
class Slot {
	new (public item: int?) {}
	extra?: int;
	inner: mut Slot? = null;
	size: int = 0;
	mut append(value: int): void { this.item = null; }
	mut next(): int? => null;
}
class Frozen { new (public readonly item: int?) {} }
function clear(slot: mut Slot): int {
	slot.item = null;
	return 9;
}

function calls(a: mut Slot, xs: int[]): void {
	if a.item != null then { clear.(a); print.(a.item + 1); };               % error: 2301
	% says: ended at the call `clear.(a)`
	if a.item != null then { Slot.(1); print.(a.item + 1); };                % error: 2301
	if a.item != null then { print.(xs.map.(\(x) => x)); print.(a.item + 1); }; % error: 2301
	if a.item != null then { print.(attempt.(\() => 1)); print.(a.item + 1); }; % error: 2301
	if a.item != null then { for x of a do { print.(a.item + x); }; };       % error: 2301
	if a.item != null && clear.(a) > 0 then { print.(a.item + 1); };         % error: 2301
	assert.(a.item != null, """{{ clear.(a) }}""");
	print.(a.item + 1);                                                      % error: 2301
}

function writes(a: mut Slot, b: mut Slot, either: mut Slot | Frozen): void {
	if a.item != null then { b.item = 1; print.(a.item + 1); };              % error: 2301
	% says: ended at the change to `b.item`
	if a?.extra != null then { delete b.extra; print.(a.extra + 1); };       % error: 2301
	if a.inner != null && a.inner.item != null then { b.inner = b; print.(a.inner?.item + 1); }; % error: 2301
	if either.item != null then { b.item = null; print.(either.item + 1); }; % error: 2301
	set (a.item, b.item) = (1, null);
	print.(a.item + 1);                                                      % error: 2301
}

function loops(a: mut Slot, b: mut Slot): void {
	if a.item != null then { while b.size < 1 do { print.(a.item + 1); b.append.(1); }; }; % error: 2301
	% says: in this loop
	if a.item != null then {
		for i from 0 to 2 do {
			for j from 0 to 2 do { print.(a.item + 1); };                    % error: 2301
			if i == 1 then { b.item = null; };
		};
	};
	if a.item != null then { do { print.(a.item + 1); } while clear.(b) > 0; }; % error: 2301
}

function later(a: mut Slot, pair: [?: int]): void {
	if a.item == null then { return; };
	print.(\() => a.item + 1);                                               % error: 2301
	let [value ?= a.item + 1] = pair;                                        % error: 2301
	print.(a.item + value);
	{
		function inside(): int => a.item + 1;                                % error: 2301
		print.(inside);
	};
}

function too_late(a: mut Slot, var b: mut Slot): void {
	if a.size >= 0 && a.size < (clear.(a) as <0 ... 9>) then { let n: 0 ... 9 = a.size; print.(n); }; % error: 2303
	if a.inner != null then { a.inner.item = clear.(a); if a.inner != null then { print.(a.inner.item + 1); }; }; % error: 2301
	if a.inner != null then { a.inner.inner = a; if a.inner != null then { print.(a.inner.inner.size); }; }; % error: 2304
	b.item = { b = a; 1; };
	print.(b.item + 1);                                                      % error: 2301
	switch a.item { case null -> 0  case clear.(a) -> 1 } default a.item + 1; % error: 2301
}
