public type Shape = [kind: .DOT] | [kind: .SQUARE, side: int];
public type Pair<A, B ?= A> = [A, B];
public type Row = [id: int];
public let corners = 4;
public let all = "a name like any other";
public let names: mut str[] = [];
public let var latest: int? = null;
public let twice = \(n: int) => n * 2;
let secret = 1;

public function area(shape: Shape, $scale: int ?= 1): int {
	let found = if shape.kind == .DOT then 0 else shape.side ^ 2 * scale * secret;
	latest = found;
	return found;
}

public function first<T>(items: T[]): T => items.0;
