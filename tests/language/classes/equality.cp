% `===` is identity, and `==` compares the fields of objects of one class.
class Ring { new (public size: float, private mark: int ?= 0) {} after: mut Ring? = null; }
class Twin { new (public size: float) {} }
class Cell<T> { new (public value: T) {} }

let (a, b) = (Ring.(1), Ring.(1));
let seen: Ring = a;
let all: anything[] = [a, seen, b, Ring.(1, 9), Twin.(1), [size= 1.0, after= null]];
print.(all.map.(\(other) => other == a));  % prints: [true, true, true, false, false, false]
print.(all.map.(\(other) => other === a)); % prints: [true, true, false, false, false, false]
print.([Cell.<int>(1) == Cell.<int>(1), Cell.<int>(1) == Cell.<int?>(1)]); % prints: [true, false]

% One object is one key, however it is seen.
let either: mut {mut Ring | Ring -> int} = {};
either.[a] = 1;
either.[seen] = 2;
let pairs: mut {[Ring?, int] -> int} = {[a, 1] -> 3, [null, 1] -> 4};
let any: mut Object{} = {a, seen, b};
a.size = 2.5;
print.([either.count, either.[a], pairs?.[[a, 1]], pairs?.[[b, 1]], any.count]); % prints: [1, 2, 3, null, 2]

% A read-only object is found among `mut` keys, through a view and by `==`.
let (direct, nested, wide): [mut (mut Ring){}, mut ([mut Ring, int] | int){}, Ring{}] = ({a}, {[a, 1], 2}, {seen});
let (view, nested_view): [Object{}, Object{}] = (direct, nested);
print.([view.[seen], view.[Twin.(1)], nested_view.[[seen, 1]], nested_view.[[seen]], nested_view.[[seen, 1, 1]]]);
% prints: [true, false, true, false, false]
print.([direct == wide, wide == direct]); % prints: [true, true]

% Cycles of different lengths end.
let c = Ring.(2.5);
b.size = 2.5;
set (a.after, b.after, c.after) = (a, c, b);
print.(a == b); % prints: true
print.(b);      % prints: Ring.(size= 2.5, after= Ring.(size= 2.5, after= ...))
print.([a, a]); % prints: [Ring.(size= 2.5, after= ...), Ring.(size= 2.5, after= ...)]
c.size = parse_float.("nan") as <float>;
print.([c == c, c === c]); % prints: [false, true]
print.(to_json.(a));       % error: 3502
% says: an object that contains itself
